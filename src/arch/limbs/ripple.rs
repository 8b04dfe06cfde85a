//! Sums in which a carry ripples through a few limbs, and the rest is a copy.
//!
//! Each pointer must be valid for its length. The output may overlap an operand that starts no
//! lower than it.

use super::moves::{complement, copy};
use crate::{arch::rarely, limb::Limb};

/// `out = u + limb`, or `u − limb` with `SUBTRACT`; returns what leaves the top.
///
/// # Safety
///
/// See the top of this file.
#[inline(always)]
pub unsafe fn add_or_sub_limb<const SUBTRACT: bool>(
    out: *mut Limb,
    u: *const Limb,
    len: usize,
    limb: Limb,
) -> Limb {
    // SAFETY: every place is below `len`, and is read before it is written.
    unsafe {
        let step = |at: usize, carry: Limb| {
            let (limb, over);
            (limb, over) = if SUBTRACT {
                (*u.add(at)).overflowing_sub(carry)
            } else {
                (*u.add(at)).overflowing_add(carry)
            };
            *out.add(at) = limb;
            Limb::from(over)
        };
        if len < 2 {
            return if len == 0 { limb } else { step(0, limb) };
        }
        // The first carry is often unpredictable, so no branch waits for it.
        let (mut carry, mut at) = (step(1, step(0, limb)), 2);
        while carry != 0 {
            rarely();
            if at == len {
                return 1;
            }
            (carry, at) = (step(at, 1), at + 1);
        }
        if u != out {
            copy::<false>(out.add(at), u.add(at), len - at);
        }
        0
    }
}

/// `out = 0 − u`; returns the borrow.
///
/// # Safety
///
/// See the top of this file.
#[inline(always)]
pub unsafe fn negate(out: *mut Limb, u: *const Limb, len: usize) -> Limb {
    for at in 0..len {
        // SAFETY: every place is below `len`, and is read before it is written.
        unsafe {
            let limb = *u.add(at);
            *out.add(at) = limb.wrapping_neg();
            if limb != 0 {
                complement(out.add(at + 1), u.add(at + 1), len - at - 1);
                return 1;
            }
        }
    }
    0
}
