//! Products modulo B^n − 1 and B^n + 1.

use super::{arguments::slices, bigmul_limb_t, status::*};
use crate::{
    Limb,
    api::wrap::{reduced, residue_len},
    nat::WrapModulus,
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
    // SAFETY: the contract above.
    unsafe { mulmod(rp, (WrapModulus::cyclic, n), (up, un), (vp, vn)) }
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
    // SAFETY: the contract above.
    unsafe { mulmod(rp, (WrapModulus::negacyclic, n), (up, un), (vp, vn)) }
}

/// A length of at least n, and below 2n, for which `bigmul_mulmod_bnm1` is fast.
///
/// It never falls as n grows, and depends only on n and the back end. 0, and lengths past
/// `BIGMUL_MAX_LIMBS`, come back unchanged.
#[unsafe(no_mangle)]
pub extern "C" fn bigmul_mulmod_bnm1_next_size(n: usize) -> usize {
    crate::mulmod_bnm1_next_size(n)
}

/// As `bigmul_mulmod_bnm1_next_size`, for `bigmul_mulmod_bnp1`.
#[unsafe(no_mangle)]
pub extern "C" fn bigmul_mulmod_bnp1_next_size(n: usize) -> usize {
    crate::mulmod_bnp1_next_size(n)
}

/// # Safety
///
/// As for [`slices`], with a residue's limbs at `rp`.
#[inline(always)]
unsafe fn mulmod(
    rp: *mut Limb,
    ring: (impl Fn(usize) -> WrapModulus + Copy, usize),
    u: (*const Limb, usize),
    v: (*const Limb, usize),
) -> c_int {
    status_of(
        #[inline(always)]
        || {
            // SAFETY: passed on from the caller.
            let (residue, [u, v]) = unsafe { slices((rp, residue_len(ring, u.1, v.1)?), [u, v]) }?;
            Ok(reduced(residue, ring, u, v)?)
        },
    )
}
