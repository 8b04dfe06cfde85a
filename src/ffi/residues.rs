//! Residues that stay in their own form.

use super::{
    arguments::{in_place_or_apart, slices},
    bigmul_limb_t,
    modular::{bigmul_modulus, view},
    status::*,
};
use libc::c_int;

/// The limbs of a residue modulo a prepared modulus, or 0 for NULL.
///
/// A residue is a number in whatever form is fastest for its modulus. The caller owns its limbs,
/// and may copy them with memcpy. The form is private, holds only with this very handle, and is not
/// for storing. Limbs that no function here wrote give some value, and nothing worse.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_residue_limbs(modulus: *const bigmul_modulus) -> usize {
    // SAFETY: the handle comes from `bigmul_modulus_new`.
    unsafe { view(modulus) }.map_or(0, |modulus| modulus.residue_len())
}

/// Writes the residue of {up, un} to xp. The number need not be reduced, and un may be 0. The
/// output may not overlap it. Returns a status.
///
/// Not constant-time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_residue_from(
    xp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    un: usize,
    modulus: *const bigmul_modulus,
) -> c_int {
    status_of(|| {
        // SAFETY: the contract above.
        let modulus = unsafe { view(modulus) }?;
        // SAFETY: likewise.
        let (x, [number]) = unsafe { slices((xp, modulus.residue_len()), [(up, un)]) }?;
        Ok(modulus.enter(x, number)?)
    })
}

/// Writes the least number that the residue at xp stands for to rp, as the mn limbs that the
/// modulus was prepared with. The output may not overlap the residue. Returns a status.
///
/// Not constant-time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_residue_to(
    rp: *mut bigmul_limb_t,
    xp: *const bigmul_limb_t,
    modulus: *const bigmul_modulus,
) -> c_int {
    status_of(|| {
        // SAFETY: the contract above.
        let modulus = unsafe { view(modulus) }?;
        // SAFETY: likewise.
        let (result, [x]) =
            unsafe { slices((rp, modulus.stated_len()), [(xp, modulus.residue_len())]) }?;
        Ok(modulus.leave(result, x)?)
    })
}

/// Writes the product of the residues at ap and bp to xp. The same pointer twice is a square, which
/// is faster. xp may be ap or bp or both, but may overlap them in no other way. Returns a status.
///
/// Not constant-time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_residue_mul(
    xp: *mut bigmul_limb_t,
    ap: *const bigmul_limb_t,
    bp: *const bigmul_limb_t,
    modulus: *const bigmul_modulus,
) -> c_int {
    status_of(|| {
        // SAFETY: the contract above.
        let modulus = unsafe { view(modulus) }?;
        // SAFETY: likewise.
        let (x, factors) = unsafe { in_place_or_apart(xp, [ap, bp], modulus.residue_len()) }?;
        Ok(modulus.residue_mul(x, factors)?)
    })
}

/// As `bigmul_residue_mul`, for the sum. It needs no memory.
///
/// Not constant-time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_residue_add(
    xp: *mut bigmul_limb_t,
    ap: *const bigmul_limb_t,
    bp: *const bigmul_limb_t,
    modulus: *const bigmul_modulus,
) -> c_int {
    // SAFETY: the contract above.
    unsafe { sum::<false>(xp, [ap, bp], modulus) }
}

/// As `bigmul_residue_add`, for the first residue less the second.
///
/// Not constant-time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_residue_sub(
    xp: *mut bigmul_limb_t,
    ap: *const bigmul_limb_t,
    bp: *const bigmul_limb_t,
    modulus: *const bigmul_modulus,
) -> c_int {
    // SAFETY: the contract above.
    unsafe { sum::<true>(xp, [ap, bp], modulus) }
}

/// # Safety
///
/// As for [`bigmul_residue_add`].
#[inline(always)]
unsafe fn sum<const SUBTRACT: bool>(
    xp: *mut bigmul_limb_t,
    terms: [*const bigmul_limb_t; 2],
    modulus: *const bigmul_modulus,
) -> c_int {
    status_of(|| {
        // SAFETY: passed on from the caller.
        let modulus = unsafe { view(modulus) }?;
        // SAFETY: likewise.
        let (x, terms) = unsafe { in_place_or_apart(xp, terms, modulus.residue_len()) }?;
        modulus.residue_sum::<SUBTRACT>(x, terms);
        Ok(())
    })
}
