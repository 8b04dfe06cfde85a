//! A short quotient by a divisor of two limbs, which does not repay a reciprocal.
//!
//! This is Knuth's algorithm D on the CPU's divider. Dividing by the top limb alone gives a limb that
//! is at most 2 too large, and the sign of the remainder shows by how much.

use super::{
    estimate::{top_pair, wide},
    registers,
};
use crate::{
    arch::{limbs::try_divide_wide, rarely},
    limb::Limb,
    ops::dividend::Dividend,
};
use std::hint::select_unpredictable;

/// As [`divrem`](super::divrem). An empty `quotient` is not wanted.
#[inline(always)]
pub fn divide(quotient: &mut [Limb], mut n: Dividend<'_>, d: &[Limb]) {
    if try_by_divider(quotient, &mut n, d).is_none() {
        registers::divide(quotient, n, d);
    }
}

/// It gives up, with no remainder written, if the CPU's divider is slow or would overflow.
#[inline(never)]
fn try_by_divider(quotient: &mut [Limb], n: &mut Dividend<'_>, d: &[Limb]) -> Option<()> {
    let (&[low, high], limbs) = (d.first_chunk()?, n.limbs());
    let (shift, (&top, limbs)) = ((high | 1).leading_zeros(), limbs.split_last()?);
    let (d, (&next, limbs)) = (top_pair(&[low, high]) << shift, limbs.split_last()?);
    let join = |high: Limb, low: Limb| (top_pair(&[low, high]) << shift >> 64) as Limb;
    let (mut rest, mut next, mut at) =
        (top_pair(&[join(top, next), join(0, top)]), next, limbs.len());
    loop {
        let below = limbs.get(at.wrapping_sub(1)).copied().unwrap_or(0);
        let (mut limb, left) =
            try_divide_wide((rest >> 64) as Limb, rest as Limb, (d >> 64) as Limb)?;
        let (mut is_over, carry);
        (rest, is_over) =
            top_pair(&[join(next, below), left]).overflowing_sub(wide(limb, d as Limb));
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
    Some(())
}
