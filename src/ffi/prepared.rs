//! Prepared operands.

use super::{arguments::slices, bigmul_limb_t, status::*};
use crate::{api::prepared::Prepared, limb::product_len, memory::Headed, ops};
use libc::c_int;
use std::{mem::ManuallyDrop, ptr::null_mut};

/// An operand made ready for many products.
pub struct bigmul_prepared {
    _opaque: (),
}

/// Prepares {vp, vn} for products with operands of about un limbs, and stores a handle in
/// `*prepared`. Any other length works too, at about the speed of `bigmul_mul`. The limbs are
/// copied. Returns a status; on failure `*prepared` is untouched.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_prepare(
    prepared: *mut *mut bigmul_prepared,
    vp: *const bigmul_limb_t,
    vn: usize,
    un: usize,
) -> c_int {
    status_of(|| {
        product_len(un, vn)?;
        if prepared.is_null() {
            return Err(Refusal(BIGMUL_ERROR_NULL_POINTER));
        }
        // SAFETY: the contract above.
        unsafe {
            let (_, [v]) = slices((null_mut(), 0), [(vp, vn)])?;
            *prepared = Prepared::new(v, un)?.0.0.into_raw().cast();
        }
        Ok(())
    })
}

/// Writes the un + vn limbs of {up, un} times a prepared operand of vn limbs to rp, which may not
/// overlap up. Any number of threads may use one handle at once. Returns a status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mul_prepared(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    un: usize,
    prepared: *const bigmul_prepared,
) -> c_int {
    status_of(|| {
        // SAFETY: a handle comes from `bigmul_prepare`, and this view only reads it.
        let memory = unsafe { Headed::from_raw(prepared.cast_mut().cast()) };
        let memory = memory.ok_or(Refusal(BIGMUL_ERROR_NULL_POINTER))?;
        let prepared = ManuallyDrop::new(Prepared(ops::prepared::PreparedOperand(memory)));
        let vn = prepared.limbs().len();
        // SAFETY: the contract above.
        let (product, [u]) = unsafe { slices((rp, product_len(un, vn)?), [(up, un)]) }?;
        Ok(prepared.mul_exact(product, u)?)
    })
}

/// Frees a prepared operand, which no thread may still be using. NULL does nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_prepared_free(prepared: *mut bigmul_prepared) {
    // SAFETY: a handle comes from `bigmul_prepare`, and the caller gives it up.
    drop(unsafe { Headed::from_raw(prepared.cast()) }.map(ops::prepared::PreparedOperand));
}
