//! [Long division](super::rows) by so few limbs that the remainder stays in registers. The dividend
//! is shifted as its limbs come down, so nothing is copied.

use super::estimate::{
    ShortReciprocal, is_in_doubt, joined, normalising_shift, shifted_limb, top_pair,
};
use crate::{
    arch::rarely, limb::Limb, nat, ops::dividend::Dividend, tuning::limits::DIVISOR_IN_REGISTERS,
};
use std::array;

/// As [`divrem`](super::divrem), for a divisor of 2 to [`DIVISOR_IN_REGISTERS`] limbs. An empty
/// `quotient` is not wanted.
#[inline(always)]
pub fn divide(quotient: &mut [Limb], n: &mut Dividend<'_>, d: &[Limb]) {
    match d.len() {
        2 => by::<2>(quotient, n, d),
        3 => by::<3>(quotient, n, d),
        4 => by::<4>(quotient, n, d),
        5 => by::<5>(quotient, n, d),
        _ => by::<DIVISOR_IN_REGISTERS>(quotient, n, d),
    }
}

#[inline(never)]
fn by<const LEN: usize>(quotient: &mut [Limb], n: &mut Dividend<'_>, d: &[Limb]) {
    assert!(d.len() == LEN);
    let shift = normalising_shift(d);
    let d: [Limb; LEN] = array::from_fn(|at| shifted_limb(d, at, shift));
    let reciprocal = ShortReciprocal::new(top_pair(&d));

    let (limbs, mut left) = (n.limbs(), n.limbs().len() + 1 - LEN);
    let next = |at: usize| joined(limbs[at], if at > 0 { limbs[at - 1] } else { 0 }, shift);
    let top = &limbs[left - 1..][..LEN];
    let mut rest: [Limb; LEN] = array::from_fn(|at| shifted_limb(top, at + 1, shift));
    if rest[LEN - 1] == 0 {
        // The top limb of the quotient is 0 or 1, and need not wait for the reciprocal.
        left -= 1;
        rest = shifted_in(rest, next(left));
        let (less, borrow) = difference(rest, d);
        rest = chosen(borrow, rest, less);
        if let Some(place) = quotient.get_mut(left) {
            *place = (!borrow).into();
        }
    }
    let negated = difference([0; LEN], d).0;
    while left > 0 {
        left -= 1;
        let (limb, guard) = reciprocal.estimate(top_pair(&rest));
        rest = after_row(rest, next(left), negated, limb);
        if let Some(place) = quotient.get_mut(left) {
            *place = limb;
        }
        if is_in_doubt(guard) {
            rarely();
            // While the top limbs are within 1 of the divisor's, the next limb is all ones and again in doubt.
            while left > 0 && top_pair(&d).wrapping_sub(top_pair(&rest)) <= 1 {
                left -= 1;
                rest = after_ones(rest, next(left), d);
                if let Some(place) = quotient.get_mut(left) {
                    *place = Limb::MAX;
                }
            }
            let less = difference(rest, d).0;
            if less[LEN - 1] as i64 >= 0 {
                rest = less;
                nat::add_limb(quotient.get_mut(left..).unwrap_or_default(), 1);
            }
        }
    }
    for (at, place) in n.remainder(LEN).into_iter().flatten().enumerate() {
        let above = *rest.get(at + 1).unwrap_or(&0);
        *place = (top_pair(&[rest[at], above]) >> shift) as Limb;
    }
}

/// `rest`·B + `next`, modulo B^LEN.
#[inline(always)]
fn shifted_in<const LEN: usize>(rest: [Limb; LEN], next: Limb) -> [Limb; LEN] {
    array::from_fn(|at| if at > 0 { rest[at - 1] } else { next })
}

/// `rest`·B + `next` − `limb` times the divisor, whose negation modulo B^LEN is given.
#[inline(always)]
fn after_row<const LEN: usize>(
    rest: [Limb; LEN],
    next: Limb,
    negated: [Limb; LEN],
    limb: Limb,
) -> [Limb; LEN] {
    let (mut rest, mut carry) = (shifted_in(rest, next), 0);
    for (rest, negated) in rest.iter_mut().zip(negated) {
        (*rest, carry) = negated.carrying_mul_add(limb, *rest, carry);
    }
    rest
}

/// The same for the limb B − 1, which takes no product.
#[inline(always)]
fn after_ones<const LEN: usize>(rest: [Limb; LEN], next: Limb, d: [Limb; LEN]) -> [Limb; LEN] {
    let (mut rest, mut carry) = (shifted_in(difference(rest, d).0, next), false);
    for (rest, d) in rest.iter_mut().zip(d) {
        (*rest, carry) = rest.carrying_add(d, carry);
    }
    rest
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

/// Chooses by a mask. An `if` would put both arrays in memory, and then the loop would keep its
/// remainder there too.
#[inline(always)]
fn chosen<const LEN: usize>(condition: bool, one: [Limb; LEN], other: [Limb; LEN]) -> [Limb; LEN] {
    let mask = Limb::from(condition).wrapping_neg();
    array::from_fn(|at| other[at] ^ (other[at] ^ one[at]) & mask)
}
