//! [Long division](super::school) by so few limbs that the remainder stays in registers. The
//! dividend is shifted as its limbs come down, so nothing is copied.

use super::estimate::{ShortReciprocal, is_in_doubt, resolve_doubt, top_pair, wide};
use crate::{
    arch::{Backend, limbs::try_divide_wide, rarely},
    limb::Limb,
    ops::dividend::Dividend,
};
use std::{array, hint::select_unpredictable};

pub const MOST_LIMBS: usize = 6;
/// Up to this length of dividend, a fast divider beats finding the reciprocal of two limbs.
const LONGEST_BY_DIVIDER: usize = 7;

/// As [`divrem`](super::divrem), for a divisor of 2 to [`MOST_LIMBS`] limbs.
#[inline(always)]
pub fn divide(quotient: Option<&mut [Limb]>, mut n: Dividend<'_>, d: &[Limb]) {
    let quotient = quotient.unwrap_or_default();
    match d.len() {
        2 if n.limbs().len() <= LONGEST_BY_DIVIDER && try_by_two(quotient, &mut n, d).is_some() => {
        }
        2 => by::<2>(quotient, n, d),
        3 => by::<3>(quotient, n, d),
        4 => by::<4>(quotient, n, d),
        5 => by::<5>(quotient, n, d),
        _ => by::<MOST_LIMBS>(quotient, n, d),
    }
}

/// Knuth's algorithm D: dividing by the top limb alone gives at most 2 too much. It gives up, with no
/// remainder written, where the CPU's divider is slow or would overflow.
#[inline(never)]
fn try_by_two(quotient: &mut [Limb], n: &mut Dividend<'_>, d: &[Limb]) -> Option<()> {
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

#[inline(never)]
fn by<const LEN: usize>(quotient: &mut [Limb], mut n: Dividend<'_>, d: &[Limb]) {
    assert!(d.len() == LEN);
    let shift = (d[LEN - 1] | 1).leading_zeros();
    let join =
        |high: Limb, low: Limb| ((u128::from(high) << 64 | u128::from(low)) << shift >> 64) as Limb;
    let shifted = |u: &[Limb], at: usize| join(u[at], if at > 0 { u[at - 1] } else { 0 });
    let d: [Limb; LEN] = array::from_fn(|at| shifted(d, at));
    let reciprocal = ShortReciprocal::new(top_pair(&d));

    let (limbs, mut left) = (n.limbs(), n.limbs().len() + 1 - LEN);
    let top = &limbs[left - 1..][..LEN];
    let mut rest: [Limb; LEN] = array::from_fn(|at| join(*top.get(at + 1).unwrap_or(&0), top[at]));
    if rest[LEN - 1] == 0 {
        // The top limb of the quotient is 0 or 1, and need not wait for the reciprocal.
        left -= 1;
        rest = array::from_fn(|at| shifted(limbs, left + at));
        let (mut less, mut borrow) = (rest, false);
        for (less, d) in less.iter_mut().zip(d) {
            (*less, borrow) = less.borrowing_sub(d, borrow);
        }
        // A choice between two arrays would put them, and so the whole loop's remainder, in memory.
        let mask = Limb::from(borrow).wrapping_neg();
        rest = array::from_fn(|at| less[at] ^ (less[at] ^ rest[at]) & mask);
        if let Some(place) = quotient.get_mut(left) {
            *place = (!borrow).into();
        }
    }
    while left > 0 {
        left -= 1;
        let (mut limb, guard) = reciprocal.estimate(top_pair(&rest));
        // Modulo B^n, taking q·D away is adding q·!D + q.
        let (mut next, mut carry) = (shifted(limbs, left), limb);
        for (rest, d) in rest.iter_mut().zip(d) {
            let below = std::mem::replace(&mut next, *rest);
            (*rest, carry) = (!d).carrying_mul_add(limb, below, carry);
        }
        if is_in_doubt(guard) {
            // Copies, so that the loop's own values need no address.
            let (mut found, mut copy) = ([limb], rest);
            resolve_doubt(Backend::Portable, &mut found, &mut copy, &{ d });
            ([limb], rest) = (found, copy);
        }
        if let Some(place) = quotient.get_mut(left) {
            *place = limb;
        }
    }
    for (at, place) in n.remainder(LEN).into_iter().flatten().enumerate() {
        let above = *rest.get(at + 1).unwrap_or(&0);
        *place = ((u128::from(above) << 64 | u128::from(rest[at])) >> shift) as Limb;
    }
}
