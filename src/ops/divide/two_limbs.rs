//! A short quotient by a divisor of two limbs, which does not repay a reciprocal.
//!
//! This is Knuth's algorithm D on the CPU's divider. Dividing by the top limb alone gives a limb that
//! is at most 2 too large, and the sign of the remainder shows by how much.

use super::estimate::{joined, normalising_shift, top_pair, wide};
use crate::{
    arch::{limbs::FastDivider, rarely},
    limb::Limb,
    ops::dividend::Dividend,
};
use std::hint::select_unpredictable;

/// As [`divrem`](super::divrem). An empty `quotient` is not wanted.
// Inlined, so that a caller with constant lengths gets straight-line code.
#[inline(always)]
pub fn divide(divider: FastDivider, quotient: &mut [Limb], n: &mut Dividend<'_>, d: &[Limb]) {
    let (&[low, high], [limbs @ .., next, top]) = (d, n.limbs()) else {
        unreachable!("both have two limbs")
    };
    let shift = normalising_shift(d);
    let (d, mut next, mut at) = (top_pair(&[low, high]) << shift, *next, limbs.len());
    let mut rest = top_pair(&[joined(*top, next, shift), joined(0, *top, shift)]);
    loop {
        let below = limbs.get(at.wrapping_sub(1)).copied().unwrap_or(0);
        let (high, low, brought) = ((rest >> 64) as Limb, rest as Limb, joined(next, below, shift));
        let (mut limb, mut is_over, carry);
        if let Some((quotient, left)) = divider.try_step(high, low, (d >> 64) as Limb) {
            limb = quotient;
            (rest, is_over) = top_pair(&[brought, left]).overflowing_sub(wide(limb, d as Limb));
        } else {
            // The top limbs are equal, so the estimate is B − 1. What it leaves of them may pass a limb.
            rarely();
            let (left, is_long) = low.overflowing_add(high);
            limb = Limb::MAX;
            (rest, is_over) = top_pair(&[brought, left]).overflowing_sub(wide(limb, d as Limb));
            is_over &= !is_long;
        }
        (rest, carry) = rest.overflowing_add(select_unpredictable(is_over, d, 0));
        (limb, is_over) = (limb - Limb::from(is_over), is_over & !carry);
        if is_over {
            rarely();
            (limb, rest) = (limb - 1, rest.wrapping_add(d));
        }
        if let Some(place) = quotient.get_mut(at) {
            *place = limb;
        }
        if at == 0 {
            break;
        }
        (at, next) = (at - 1, below);
    }
    if let Some([low, high]) = n.remainder(2) {
        (*low, *high) = ((rest >> shift) as Limb, (rest >> shift >> 64) as Limb);
    }
}
