//! Division.

use super::{arguments::optional_outputs, bigmul_limb_t, bigmul_size_t, status::*};
use crate::{
    Error, MAX_LIMBS,
    ops::{divide, dividend::Dividend},
    os,
};
use std::{ffi::c_int, slice};

/// Divides {np, nn} by {dp, dn}. Writes the quotient to qp, as exactly nn limbs, and the remainder
/// to rp, as exactly dn limbs, both with zeros on top.
///
/// Either output may be NULL, which saves its work. Top limbs may be zero, and nn may be less than
/// dn. The outputs may overlap neither an input nor each other. Returns a status:
/// `BIGMUL_ERROR_DIVISION_BY_ZERO` if the divisor is zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_divrem(
    qp: *mut bigmul_limb_t,
    rp: *mut bigmul_limb_t,
    np: *const bigmul_limb_t,
    nn: usize,
    dp: *const bigmul_limb_t,
    dn: usize,
) -> c_int {
    status_of(|| {
        // SAFETY: the contract above.
        let ([quotient, remainder], operands) =
            unsafe { optional_outputs([(qp, nn), (rp, dn)], [(np, nn), (dp, dn)]) }?;
        Ok(divide::divrem_padded(quotient, remainder, operands)?)
    })
}

/// Divides {np, nn} by {dp, dn}. Writes the nn - dn + 1 limbs of the quotient to qp, and the dn
/// limbs of the remainder to rp.
///
/// nn >= dn >= 1, the divisor's top limb is not 0, and qxn is 0. rp may be np; otherwise the outputs
/// overlap nothing. If the arguments break these rules for lengths, or even the leanest method finds
/// no memory, prints one line and aborts. `bigmul_divrem` returns a status instead.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_tdiv_qr(
    qp: *mut bigmul_limb_t,
    rp: *mut bigmul_limb_t,
    qxn: bigmul_size_t,
    np: *const bigmul_limb_t,
    nn: bigmul_size_t,
    dp: *const bigmul_limb_t,
    dn: bigmul_size_t,
) {
    let (nn, dn) = (nn as usize, dn as usize);
    // SAFETY: the contract above; the divisor is read only if it has a limb.
    unsafe {
        if qxn != 0 || nn > MAX_LIMBS || dn.wrapping_sub(1) >= nn || *dp.add(dn - 1) == 0 {
            refuse(qxn, nn, dp, dn);
        }
        let n = if rp.cast_const() == np {
            Dividend::InPlace(slice::from_raw_parts_mut(rp, nn))
        } else {
            Dividend::Apart(slice::from_raw_parts(np, nn), slice::from_raw_parts_mut(rp, dn))
        };
        let quotient = slice::from_raw_parts_mut(qp, nn - dn + 1);
        divide::divrem(Some(quotient), n, slice::from_raw_parts(dp, dn))
            .unwrap_or_else(|error| fail(nn, dn, &error));
    }
}

/// # Safety
///
/// `dp` has `dn` limbs, if that is at most `nn`.
#[cold]
unsafe fn refuse(qxn: bigmul_size_t, nn: usize, dp: *const bigmul_limb_t, dn: usize) -> ! {
    // SAFETY: it is called only for lengths that are in range.
    let is_zero =
        || dn == 0 || unsafe { slice::from_raw_parts(dp, dn) }.iter().all(|&limb| limb == 0);
    match () {
        () if qxn != 0 => fail(nn, dn, &"qxn is not 0"),
        () if nn > MAX_LIMBS || dn > nn => fail(nn, dn, &"the lengths are out of range"),
        () if is_zero() => fail(nn, dn, &Error::DivisionByZero),
        () => fail(nn, dn, &"the divisor's top limb is 0"),
    }
}

#[cold]
fn fail(nn: usize, dn: usize, cause: &dyn std::fmt::Display) -> ! {
    os::abort(format_args!("cannot divide {} by {} limbs: {cause}", nn as isize, dn as isize))
}
