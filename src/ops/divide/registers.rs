//! [Long division](super::rows) by so few limbs that the remainder stays in registers. The dividend
//! is shifted as its limbs come down, so nothing is copied.

use super::estimate::{ShortReciprocal, is_in_doubt, joined, passes_top, top_pair};
use crate::{
    arch::rarely, limb::Limb, nat, ops::dividend::Dividend, tuning::limits::DIVISOR_IN_REGISTERS,
};
use std::array;

/// As [`divrem`](super::divrem), for a divisor of 2 to [`DIVISOR_IN_REGISTERS`] limbs. An empty
/// `quotient` is not wanted.
#[inline(always)]
pub fn divide(quotient: &mut [Limb], n: Dividend<'_>, d: &[Limb]) {
    match d.len() {
        2 => by::<2>(quotient, n, d),
        3 => by::<3>(quotient, n, d),
        4 => by::<4>(quotient, n, d),
        5 => by::<5>(quotient, n, d),
        _ => by::<DIVISOR_IN_REGISTERS>(quotient, n, d),
    }
}

#[inline(never)]
fn by<const LEN: usize>(quotient: &mut [Limb], mut n: Dividend<'_>, d: &[Limb]) {
    assert!(d.len() == LEN);
    let shift = (d[LEN - 1] | 1).leading_zeros();
    let shifted = |u: &[Limb], at: usize| joined(u[at], if at > 0 { u[at - 1] } else { 0 }, shift);
    let d: [Limb; LEN] = array::from_fn(|at| shifted(d, at));
    let reciprocal = ShortReciprocal::new(top_pair(&d));

    let (limbs, mut left) = (n.limbs(), n.limbs().len() + 1 - LEN);
    let top = &limbs[left - 1..][..LEN];
    let mut rest: [Limb; LEN] =
        array::from_fn(|at| joined(*top.get(at + 1).unwrap_or(&0), top[at], shift));
    if rest[LEN - 1] == 0 {
        // The top limb of the quotient is 0 or 1, and need not wait for the reciprocal.
        left -= 1;
        rest = array::from_fn(|at| shifted(limbs, left + at));
        let (less, borrow) = difference(rest, d);
        rest = chosen(borrow, rest, less);
        if let Some(place) = quotient.get_mut(left) {
            *place = (!borrow).into();
        }
    }
    let mut guard = 0;
    while left > 0 {
        left -= 1;
        let limb;
        (limb, guard) = reciprocal.estimate(top_pair(&rest));
        // Modulo B^n, taking q·D away is adding q·!D + q.
        let (mut next, mut carry) = (shifted(limbs, left), limb);
        for (rest, d) in rest.iter_mut().zip(d) {
            let below = std::mem::replace(&mut next, *rest);
            (*rest, carry) = (!d).carrying_mul_add(limb, below, carry);
        }
        if let Some(place) = quotient.get_mut(left) {
            *place = limb;
        }
        if passes_top(guard, top_pair(&rest), top_pair(&d)) {
            rarely();
            (rest, guard) = (difference(rest, d).0, 0);
            nat::add_limb(quotient.get_mut(left..).unwrap_or_default(), 1);
        }
    }
    if is_in_doubt(guard) {
        let less = difference(rest, d).0;
        let is_right = (less[LEN - 1] as i64) < 0;
        rest = chosen(is_right, rest, less);
        nat::add_limb(quotient, (!is_right).into());
    }
    for (at, place) in n.remainder(LEN).into_iter().flatten().enumerate() {
        let above = *rest.get(at + 1).unwrap_or(&0);
        *place = ((u128::from(above) << 64 | u128::from(rest[at])) >> shift) as Limb;
    }
}

/// `u − v` modulo B^LEN, and the borrow.
#[inline(always)]
fn difference<const LEN: usize>(mut u: [Limb; LEN], v: [Limb; LEN]) -> ([Limb; LEN], bool) {
    let mut borrow = false;
    for (u, v) in u.iter_mut().zip(v) {
        (*u, borrow) = u.borrowing_sub(v, borrow);
    }
    (u, borrow)
}

/// `if condition { one } else { other }`. Written so, it would put both arrays in memory, and with
/// them the remainder of the whole loop.
#[inline(always)]
fn chosen<const LEN: usize>(condition: bool, one: [Limb; LEN], other: [Limb; LEN]) -> [Limb; LEN] {
    let mask = Limb::from(condition).wrapping_neg();
    array::from_fn(|at| other[at] ^ (other[at] ^ one[at]) & mask)
}
