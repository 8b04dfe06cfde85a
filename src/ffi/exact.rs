//! Exact division.

use super::{arguments::slices, bigmul_limb_t, bigmul_size_t, status::*};
use crate::{Error, arch::limbs::raw, ops::exact, os};
use std::ffi::c_int;

/// Divides {np, nn} by {dp, dn}, which must divide it. Writes the quotient to qp, as exactly nn limbs
/// with zeros on top. It takes less work than `bigmul_divrem`.
///
/// If the divisor does not divide, the quotient is unspecified, and nothing else goes wrong. Top limbs
/// may be zero. The output may not overlap an input. Returns a status: `BIGMUL_ERROR_DIVISION_BY_ZERO`
/// if the divisor is zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_divexact(
    qp: *mut bigmul_limb_t,
    np: *const bigmul_limb_t,
    nn: usize,
    dp: *const bigmul_limb_t,
    dn: usize,
) -> c_int {
    status_of(|| {
        // SAFETY: the contract above.
        let (quotient, [n, d]) = unsafe { slices((qp, nn), [(np, nn), (dp, dn)]) }?;
        Ok(exact::padded(quotient, n, d)?)
    })
}

/// Divides {up, n} by d, which must divide it, and writes the n limbs of the quotient to qp.
///
/// qp may be up; otherwise they do not overlap. n may be 0. If d is 0, it prints one line and aborts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_divexact_1(
    qp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    n: bigmul_size_t,
    d: bigmul_limb_t,
) {
    if d == 0 {
        os::abort(format_args!("cannot divide: {}", Error::DivisionByZero));
    }
    if n > 0 {
        // SAFETY: the contract above.
        unsafe { raw::divexact_1(qp, up, n as usize, d) }
    }
}
