//! Algorithms by name and number. The `BIGMUL_ALGORITHM_*` constants come from `build.rs`.

use crate::Algorithm;
use libc::{c_char, c_int};
use std::ffi::CStr;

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
    crate::algorithm_for(un, vn) as c_int
}
