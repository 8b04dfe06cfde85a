//! Whole products that report failure.

use super::{arguments::slices, bigmul_limb_t, status::*};
use crate::{
    Algorithm, Limb,
    api::product::{Multiply, by_name, or_zero},
    limb::product_len,
    plan::{
        self,
        jump::{self, TABLE_LIMBS},
    },
};
use libc::c_int;

/// Writes the un + vn limbs of {up, un} times {vp, vn} to rp, by the fastest method.
///
/// The lengths come in any order and may be 0. The inputs may overlap each other, and the same
/// pointer and length is a square; the output may overlap neither. Returns a status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mul(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    un: usize,
    vp: *const bigmul_limb_t,
    vn: usize,
) -> c_int {
    // SAFETY: the contract above. Arguments that make slices suit `jump::mul`, which cannot fail
    // within its tables.
    unsafe {
        let small = (1..=TABLE_LIMBS).contains(&un) && (1..=TABLE_LIMBS).contains(&vn);
        if small && slices((rp, un + vn), [(up, un), (vp, vn)]).is_ok() {
            jump::mul(rp, up, un, vp, vn);
            return BIGMUL_OK;
        }
        large_or_refused(rp, (up, un), (vp, vn))
    }
}

#[inline(never)]
unsafe fn large_or_refused(
    rp: *mut Limb,
    u: (*const Limb, usize),
    v: (*const Limb, usize),
) -> c_int {
    // SAFETY: the contract of `bigmul_mul`.
    status_of(|| unsafe { checked_product(rp, u, v, plan::mul) })
}

/// As `bigmul_mul`, by one of the `BIGMUL_ALGORITHM_*` methods.
///
/// The algorithm does the top level whenever the shape can be split its way, recurses into
/// itself down to its cut-off, and below that uses only simpler methods.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mul_with(
    algorithm: c_int,
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    un: usize,
    vp: *const bigmul_limb_t,
    vn: usize,
) -> c_int {
    // SAFETY: the same contract.
    unsafe { bigmul_mul_with_cutoff(algorithm, 0, rp, up, un, vp, vn) }
}

/// As `bigmul_mul_with`, with a cut-off of the caller's: sub-products whose shorter operand has
/// at most `cutoff` limbs go to simpler methods. 0 means the tuned cut-off.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mul_with_cutoff(
    algorithm: c_int,
    cutoff: usize,
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    un: usize,
    vp: *const bigmul_limb_t,
    vn: usize,
) -> c_int {
    let Some(algorithm) = Algorithm::from_number(algorithm) else {
        return BIGMUL_ERROR_UNKNOWN_ALGORITHM;
    };
    // SAFETY: the contract above.
    status_of(|| unsafe { checked_product(rp, (up, un), (vp, vn), by_name(algorithm, cutoff)) })
}

/// Checks the arguments of a whole product and, unless an operand is empty, calls `multiply`.
///
/// # Safety
///
/// As for [`slices`], with `un + vn` limbs at `rp`.
#[inline(always)]
pub(super) unsafe fn checked_product(
    rp: *mut Limb,
    u: (*const Limb, usize),
    v: (*const Limb, usize),
    multiply: impl Multiply,
) -> Result<(), Refusal> {
    // SAFETY: passed on from the caller.
    let (product, [u, v]) = unsafe { slices((rp, product_len(u.1, v.1)?), [u, v]) }?;
    Ok(or_zero(product, u, v, multiply)?)
}
