//! [Long division](super::school) by so few limbs that the remainder stays in registers. The
//! dividend is shifted as its limbs come down, so nothing is copied.

use super::estimate::{ShortReciprocal, is_in_doubt, resolve_doubt, top_pair};
use crate::{arch::Backend, limb::Limb, ops::dividend::Dividend};
use std::{array, hint::select_unpredictable};

pub const MOST_LIMBS: usize = 6;

/// As [`divrem`](super::divrem), for a divisor of 2 to [`MOST_LIMBS`] limbs.
#[inline(always)]
pub fn divide(quotient: Option<&mut [Limb]>, n: Dividend<'_>, d: &[Limb]) {
    let quotient = quotient.unwrap_or_default();
    match d.len() {
        2 => by::<2>(quotient, n, d),
        3 => by::<3>(quotient, n, d),
        4 => by::<4>(quotient, n, d),
        5 => by::<5>(quotient, n, d),
        _ => by::<MOST_LIMBS>(quotient, n, d),
    }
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
        rest = array::from_fn(|at| select_unpredictable(borrow, rest[at], less[at]));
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
