//! Powers.

use super::{arguments::slices, bigmul_limb_t, status::*};
use crate::ops::pow;
use libc::c_int;

/// Stores in *rn a number of limbs that suffices for {up, un} to the power e.
///
/// It is at least 1, and at most one more than the power has. Returns a status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_pow_size(
    rn: *mut usize,
    up: *const bigmul_limb_t,
    un: usize,
    e: bigmul_limb_t,
) -> c_int {
    status_of(|| {
        // SAFETY: the contract above.
        let (_, [base]) = unsafe { slices((std::ptr::null_mut(), 0), [(up, un)]) }?;
        if rn.is_null() {
            return Err(Refusal(BIGMUL_ERROR_NULL_POINTER));
        }
        let len = pow::len(base, e)?;
        // SAFETY: the caller passes room for a `size_t`.
        unsafe { rn.write_unaligned(len) };
        Ok(())
    })
}

/// Writes {up, un} to the power e to rp, as exactly rn limbs with zeros on top. 0^0 is 1.
///
/// rn is at least what `bigmul_pow_size` gives; un may be 0. The output may not overlap the
/// input. Returns a status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_pow(
    rp: *mut bigmul_limb_t,
    rn: usize,
    up: *const bigmul_limb_t,
    un: usize,
    e: bigmul_limb_t,
) -> c_int {
    status_of(|| {
        // SAFETY: the contract above.
        let (power, [base]) = unsafe { slices((rp, rn), [(up, un)]) }?;
        Ok(pow::pow(power, base, e)?)
    })
}
