//! The functions shaped like GMP's.

use super::{
    bigmul_limb_t, bigmul_size_t,
    entry::{self, OrAbort},
};
use crate::arch::{Backend, limbs::raw};

/// Writes the un + vn limbs of {up, un} times {vp, vn} to rp and returns the top one, even if it
/// is 0.
///
/// The lengths come in any order and may be 0. The inputs may overlap each other, and the same
/// pointer and length is a square. The output may overlap neither, except that rp may be up when
/// vn is 1. Short of memory it falls back to leaner methods; if none fits, it prints one line and
/// aborts. `bigmul_mul` returns a status instead.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_mul(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    un: bigmul_size_t,
    vp: *const bigmul_limb_t,
    vn: bigmul_size_t,
) -> bigmul_limb_t {
    // SAFETY: the contract above.
    unsafe { entry::mul::<OrAbort>(rp, up, un as usize, vp, vn as usize) }
}

/// Writes the 2n limbs of {up, n} times {vp, n} to rp, as `bigmul_mpn_mul` does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_mul_n(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    vp: *const bigmul_limb_t,
    n: bigmul_size_t,
) {
    // SAFETY: the contract above.
    unsafe { entry::mul::<OrAbort>(rp, up, n as usize, vp, n as usize) };
}

/// Writes the 2n limbs of the square of {up, n} to rp, as `bigmul_mpn_mul` does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_sqr(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    n: bigmul_size_t,
) {
    // SAFETY: the contract above.
    unsafe { entry::mul::<OrAbort>(rp, up, n as usize, up, n as usize) };
}

/// Writes the low n limbs of {up, n} times v to rp and returns the top limb. n may be 0.
/// The output may overlap the input if rp <= up.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_mul_1(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    n: bigmul_size_t,
    v: bigmul_limb_t,
) -> bigmul_limb_t {
    // SAFETY: the contract above.
    unsafe { raw::mul_1(Backend::current(), rp, up, length(n), v) }
}

/// Adds {up, n} times v to {rp, n} and returns the carry limb. n may be 0.
/// rp may be up; otherwise the two may not overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_addmul_1(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    n: bigmul_size_t,
    v: bigmul_limb_t,
) -> bigmul_limb_t {
    // SAFETY: the contract above.
    unsafe { raw::addmul_1(Backend::current(), rp, up, length(n), v) }
}

/// Subtracts {up, n} times v from {rp, n} and returns the borrow limb. n may be 0.
/// rp may be up; otherwise the two may not overlap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_submul_1(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    n: bigmul_size_t,
    v: bigmul_limb_t,
) -> bigmul_limb_t {
    // SAFETY: the contract above.
    unsafe { raw::submul_1(Backend::current(), rp, up, length(n), v) }
}

/// Writes the low n limbs of {up, n} plus {vp, n} to rp and returns the carry, 0 or 1. n may be 0.
/// rp may be up, vp or both; otherwise it may overlap neither.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_add_n(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    vp: *const bigmul_limb_t,
    n: bigmul_size_t,
) -> bigmul_limb_t {
    // SAFETY: the contract above.
    unsafe { raw::add_or_sub::<false>(Backend::current(), rp, up, vp, length(n)) }
}

/// Writes the low n limbs of {up, n} minus {vp, n} to rp and returns the borrow, 0 or 1. n may
/// be 0. rp may be up, vp or both; otherwise it may overlap neither.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_sub_n(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    vp: *const bigmul_limb_t,
    n: bigmul_size_t,
) -> bigmul_limb_t {
    // SAFETY: the contract above.
    unsafe { raw::add_or_sub::<true>(Backend::current(), rp, up, vp, length(n)) }
}

/// Ends the process on a negative length, which would otherwise run over all of memory.
#[inline(always)]
fn length(n: bigmul_size_t) -> usize {
    #[cold]
    #[inline(never)]
    fn refuse(n: bigmul_size_t) -> ! {
        crate::host::abort(format_args!("a length of {n} limbs is negative"))
    }

    usize::try_from(n).unwrap_or_else(|_| refuse(n))
}
