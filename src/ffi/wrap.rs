//! Products modulo B^n − 1 and B^n + 1.

use super::{arguments::slices, bigmul_limb_t, status::*};
use crate::{
    MAX_LIMBS,
    arch::Backend,
    dispatch::run_planned,
    limb::product_len,
    multiplier::Operands,
    product::wrap::{cyclic, negacyclic},
};
use libc::c_int;

/// Writes to rp the n limbs of the least residue of {up, un} times {vp, vn} modulo B^n - 1.
///
/// n is at least 1. The operands have any lengths, 0 included, and may overlap each other; the
/// output may overlap neither. Where n comes from `bigmul_mulmod_bnm1_next_size`, large operands
/// of n limbs cost about half of their whole product. Returns a status.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mulmod_bnm1(
    rp: *mut bigmul_limb_t,
    n: usize,
    up: *const bigmul_limb_t,
    un: usize,
    vp: *const bigmul_limb_t,
    vn: usize,
) -> c_int {
    status_of(|| {
        check_lengths(n, un, vn)?;
        // SAFETY: the contract above.
        let (residue, [u, v]) = unsafe { slices((rp, n), [(up, un), (vp, vn)]) }?;
        match Operands::detect(u, v) {
            Some(operands) if cyclic::try_small(residue, operands) => {}
            Some(operands) => run_planned(
                |auto| cyclic::scratch_len(auto, n, operands.shape()),
                |auto, scratch| cyclic::mul(auto, residue, operands, scratch),
            )?,
            None => residue.fill(0),
        }
        Ok(())
    })
}

/// Writes to rp the n + 1 limbs of the least residue of {up, un} times {vp, vn} modulo B^n + 1.
///
/// The top limb is 0, except in the residue B^n. Otherwise as `bigmul_mulmod_bnm1`, with fast
/// lengths from `bigmul_mulmod_bnp1_next_size`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mulmod_bnp1(
    rp: *mut bigmul_limb_t,
    n: usize,
    up: *const bigmul_limb_t,
    un: usize,
    vp: *const bigmul_limb_t,
    vn: usize,
) -> c_int {
    status_of(|| {
        check_lengths(n, un, vn)?;
        // SAFETY: the contract above.
        let (residue, [u, v]) = unsafe { slices((rp, n.saturating_add(1)), [(up, un), (vp, vn)]) }?;
        match Operands::detect(u, v) {
            Some(operands) => run_planned(
                |auto| negacyclic::scratch_len(auto, n, operands.shape()),
                |auto, scratch| negacyclic::mul(auto, residue, operands, scratch),
            )?,
            None => residue.fill(0),
        }
        Ok(())
    })
}

/// A length of at least n, and below 2n, for which `bigmul_mulmod_bnm1` is fast.
///
/// It never falls as n grows, and depends only on n and the back end. 0, and lengths past
/// `BIGMUL_MAX_LIMBS`, come back unchanged.
#[unsafe(no_mangle)]
pub extern "C" fn bigmul_mulmod_bnm1_next_size(n: usize) -> usize {
    match n {
        1..MAX_LIMBS => cyclic::next_len(Backend::current(), n).min(MAX_LIMBS),
        _ => n,
    }
}

/// As `bigmul_mulmod_bnm1_next_size`, for `bigmul_mulmod_bnp1`.
#[unsafe(no_mangle)]
pub extern "C" fn bigmul_mulmod_bnp1_next_size(n: usize) -> usize {
    match n {
        1..MAX_LIMBS => negacyclic::next_len(Backend::current(), n).min(MAX_LIMBS - 1),
        _ => n,
    }
}

#[inline]
fn check_lengths(n: usize, un: usize, vn: usize) -> Result<(), Refusal> {
    product_len(un, vn)?;
    if n == 0 { Err(Refusal(BIGMUL_ERROR_INVALID_ARGUMENT)) } else { Ok(()) }
}
