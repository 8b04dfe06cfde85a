//! Modular powers, and prepared moduli.

use super::{
    arguments::{in_place_or_apart, optional_outputs, slices},
    bigmul_limb_t,
    status::*,
};
use crate::{
    memory::Headed,
    ops::modular::{self, PreparedModulus},
};
use libc::c_int;
use std::{mem::ManuallyDrop, ptr::null_mut};

/// A modulus or divisor made ready for many uses.
pub struct bigmul_modulus {
    _opaque: (),
}

/// Writes {bp, bn} to the power {ep, en} modulo {mp, mn} to rp, as mn limbs with zeros on top.
///
/// The modulus is any number but 0, odd or even. The base may exceed it, bn and en may be 0, and
/// x^0 is 1 modulo m. The output may overlap no input. Returns a status.
///
/// Not constant-time: its time and its memory accesses reveal the operands, so keep secrets away.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_powm(
    rp: *mut bigmul_limb_t,
    bp: *const bigmul_limb_t,
    bn: usize,
    ep: *const bigmul_limb_t,
    en: usize,
    mp: *const bigmul_limb_t,
    mn: usize,
) -> c_int {
    status_of(|| {
        // SAFETY: the contract above.
        let (result, [base, exponent, modulus]) =
            unsafe { slices((rp, mn), [(bp, bn), (ep, en), (mp, mn)]) }?;
        Ok(modular::powm(result, base, exponent, modulus)?)
    })
}

/// Prepares {mp, mn}, which is any number but 0, and stores a handle in `*modulus`. The limbs are
/// copied, and any number of threads may use one handle at once. Returns a status; on failure
/// `*modulus` is untouched.
///
/// Not constant-time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_modulus_new(
    modulus: *mut *mut bigmul_modulus,
    mp: *const bigmul_limb_t,
    mn: usize,
) -> c_int {
    status_of(|| {
        if modulus.is_null() {
            return Err(Refusal(BIGMUL_ERROR_NULL_POINTER));
        }
        // SAFETY: the contract above.
        unsafe {
            let (_, [m]) = slices((null_mut(), 0), [(mp, mn)])?;
            modulus.write_unaligned(PreparedModulus::new(m)?.0.into_raw().cast());
        }
        Ok(())
    })
}

/// A view of a handle that only reads it.
///
/// # Safety
///
/// The handle must be null or come from `bigmul_modulus_new`, and outlive the view.
#[inline(always)]
pub(super) unsafe fn view(
    modulus: *const bigmul_modulus,
) -> Result<ManuallyDrop<PreparedModulus>, Refusal> {
    // SAFETY: passed on from the caller; the view is never dropped.
    let memory = unsafe { Headed::from_raw(modulus.cast_mut().cast()) };
    Ok(ManuallyDrop::new(PreparedModulus(memory.ok_or(Refusal(BIGMUL_ERROR_NULL_POINTER))?)))
}

/// Writes {up, mn} times {vp, mn} modulo a prepared modulus of mn limbs to rp, as mn limbs.
///
/// The operands need not be reduced. rp may be up or vp or both, but may overlap them in no other
/// way. Returns a status.
///
/// Not constant-time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_modulus_mul(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    vp: *const bigmul_limb_t,
    modulus: *const bigmul_modulus,
) -> c_int {
    status_of(|| {
        // SAFETY: the contract above.
        let modulus = unsafe { view(modulus) }?;
        // SAFETY: likewise.
        let (result, [u, v]) = unsafe { in_place_or_apart(rp, [up, vp], modulus.stated_len()) }?;
        Ok(modulus.mul(result, u, v)?)
    })
}

/// As `bigmul_powm`, for a prepared modulus of mn limbs.
///
/// Not constant-time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_modulus_pow(
    rp: *mut bigmul_limb_t,
    bp: *const bigmul_limb_t,
    bn: usize,
    ep: *const bigmul_limb_t,
    en: usize,
    modulus: *const bigmul_modulus,
) -> c_int {
    status_of(|| {
        // SAFETY: the contract above.
        let modulus = unsafe { view(modulus) }?;
        // SAFETY: likewise.
        let (result, [base, exponent]) =
            unsafe { slices((rp, modulus.stated_len()), [(bp, bn), (ep, en)]) }?;
        Ok(modulus.pow(result, base, exponent)?)
    })
}

/// As `bigmul_divrem`, by a prepared divisor of mn limbs: qp takes nn limbs and rp takes mn, and
/// either may be NULL.
///
/// Not constant-time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_modulus_divrem(
    qp: *mut bigmul_limb_t,
    rp: *mut bigmul_limb_t,
    np: *const bigmul_limb_t,
    nn: usize,
    modulus: *const bigmul_modulus,
) -> c_int {
    status_of(|| {
        // SAFETY: the contract above.
        let modulus = unsafe { view(modulus) }?;
        // SAFETY: likewise.
        let ([quotient, remainder], [number]) =
            unsafe { optional_outputs([(qp, nn), (rp, modulus.stated_len())], [(np, nn)]) }?;
        Ok(modulus.divrem(quotient, remainder, number)?)
    })
}

/// Frees a prepared modulus, which no thread may still be using. NULL does nothing.
///
/// Not constant-time, and it does not wipe the memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_modulus_free(modulus: *mut bigmul_modulus) {
    // SAFETY: a handle comes from `bigmul_modulus_new`, and the caller gives it up.
    drop(unsafe { Headed::from_raw(modulus.cast()) }.map(PreparedModulus));
}
