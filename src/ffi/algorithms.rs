//! Algorithms by name and number.

use crate::{Algorithm, dispatch, multiplier::Shape};
use libc::{c_char, c_int};
use std::ffi::CStr;

/// The fastest method for the operands and the CPU.
pub const BIGMUL_ALGORITHM_AUTO: c_int = 0;
/// Egyptian multiplication, by additions alone.
pub const BIGMUL_ALGORITHM_DOUBLE_AND_ADD: c_int = 1;
/// Every digit by every digit.
pub const BIGMUL_ALGORITHM_SCHOOLBOOK: c_int = 2;
/// Divide and conquer with four half-size products.
pub const BIGMUL_ALGORITHM_SPLIT: c_int = 3;
/// Three half-size products.
pub const BIGMUL_ALGORITHM_KARATSUBA: c_int = 4;
/// Toom-2.5: three pieces by two, in four products.
pub const BIGMUL_ALGORITHM_TOOM32: c_int = 5;
/// Five third-size products.
pub const BIGMUL_ALGORITHM_TOOM3: c_int = 6;
/// Seven quarter-size products.
pub const BIGMUL_ALGORITHM_TOOM4: c_int = 7;
/// Toom-Cook with more pieces as the operands grow.
pub const BIGMUL_ALGORITHM_TOOM_KNUTH: c_int = 8;
/// A floating-point FFT with a proved rounding bound.
pub const BIGMUL_ALGORITHM_COMPLEX_FFT: c_int = 9;
/// A transform modulo 2^N + 1.
pub const BIGMUL_ALGORITHM_SCHOENHAGE_STRASSEN: c_int = 10;
/// A truncated transform modulo several primes.
pub const BIGMUL_ALGORITHM_NTT: c_int = 11;
/// Harvey and van der Hoeven's method, with scaled-down parameters.
pub const BIGMUL_ALGORITHM_HARVEY_HOEVEN: c_int = 12;

// cbindgen needs literals, so they are checked against the enum here.
const _: () = {
    assert!(BIGMUL_ALGORITHM_AUTO == Algorithm::Auto as c_int);
    assert!(BIGMUL_ALGORITHM_DOUBLE_AND_ADD == Algorithm::DoubleAndAdd as c_int);
    assert!(BIGMUL_ALGORITHM_SCHOOLBOOK == Algorithm::Schoolbook as c_int);
    assert!(BIGMUL_ALGORITHM_SPLIT == Algorithm::Split as c_int);
    assert!(BIGMUL_ALGORITHM_KARATSUBA == Algorithm::Karatsuba as c_int);
    assert!(BIGMUL_ALGORITHM_TOOM32 == Algorithm::Toom32 as c_int);
    assert!(BIGMUL_ALGORITHM_TOOM3 == Algorithm::Toom3 as c_int);
    assert!(BIGMUL_ALGORITHM_TOOM4 == Algorithm::Toom4 as c_int);
    assert!(BIGMUL_ALGORITHM_TOOM_KNUTH == Algorithm::ToomKnuth as c_int);
    assert!(BIGMUL_ALGORITHM_COMPLEX_FFT == Algorithm::ComplexFft as c_int);
    assert!(BIGMUL_ALGORITHM_SCHOENHAGE_STRASSEN == Algorithm::SchoenhageStrassen as c_int);
    assert!(BIGMUL_ALGORITHM_NTT == Algorithm::Ntt as c_int);
    assert!(BIGMUL_ALGORITHM_HARVEY_HOEVEN == Algorithm::HarveyHoeven as c_int);
};

/// The name of an algorithm, such as "karatsuba". Algorithms are numbered from 0 without gaps;
/// any other number gives NULL.
#[unsafe(no_mangle)]
pub extern "C" fn bigmul_algorithm_name(algorithm: c_int) -> *const c_char {
    Algorithm::from_number(algorithm).map_or(std::ptr::null(), |known| known.c_name().as_ptr())
}

/// The number of the algorithm of this name, in any letter case. -1 if there is none or `name`
/// is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_algorithm_from_name(name: *const c_char) -> c_int {
    if name.is_null() {
        return -1;
    }
    // SAFETY: the caller passes a C string.
    let name = unsafe { CStr::from_ptr(name) };
    name.to_str().ok().and_then(Algorithm::from_name).map_or(-1, |known| known as c_int)
}

/// The algorithm that "auto" picks here for the top level of an un by vn product. Never "auto".
#[unsafe(no_mangle)]
pub extern "C" fn bigmul_algorithm_for(un: usize, vn: usize) -> c_int {
    let [un, vn] = [un, vn].map(|len| len.clamp(1, crate::MAX_LIMBS / 2));
    dispatch::Auto::current().algorithm_for(Shape::product(un, vn)) as c_int
}
