//! The value of an operand's polynomial at a small point.
//!
//! A value has one limb more than a piece. That is enough for 16 pieces at points up to 15, whose
//! weights add up to less than 2^59.

use crate::{arch::Backend, limb::Limb, nat};
use std::iter::successors;

#[derive(Clone, Copy)]
pub enum Point {
    Whole(Limb),
    /// 1/2, with the value scaled by 2^degree to keep it whole.
    Half,
}

#[inline]
pub fn at(backend: Backend, point: Point, value: &mut [Limb], operand: &[Limb], piece: usize) {
    let pieces = operand.chunks(piece);
    match point {
        Point::Whole(x) => weighted_sum(backend, value, pieces.zip(powers(1, x))),
        Point::Half => weighted_sum(backend, value, pieces.rev().zip(powers(1, 2))),
    }
}

/// `plus = u(x)` and `minus = |u(−x)|`; returns whether u(−x) is negative. The two share their
/// work: u(±x) is the sum of the even terms ± the sum of the odd ones.
#[inline]
pub fn at_pair(
    backend: Backend,
    x: Limb,
    [plus, minus]: [&mut [Limb]; 2],
    operand: &[Limb],
    piece: usize,
    spare: &mut [Limb],
) -> bool {
    let from = |start: usize| {
        let rest = operand.get(start..).unwrap_or_default();
        rest.chunks(2 * piece).map(|two| &two[..piece.min(two.len())])
    };
    weighted_sum(backend, plus, from(0).zip(powers(1, x * x)));
    let odd = if x == 1 && operand.len() <= 3 * piece {
        from(piece).next().unwrap_or_default()
    } else {
        let odd = &mut spare[..plus.len()];
        weighted_sum(backend, odd, from(piece).zip(powers(x, x * x)));
        odd
    };
    let negative = nat::abs_diff(backend, minus, plus, odd);
    let carry = nat::add_assign(backend, plus, odd);
    debug_assert_eq!(carry, 0);
    negative
}

#[inline(always)]
fn powers(first: Limb, ratio: Limb) -> impl Iterator<Item = Limb> {
    successors(Some(first), move |power| Some(power.wrapping_mul(ratio)))
}

/// `sum = Σ piece × weight`, where `sum` is longer than any piece.
#[inline(always)]
fn weighted_sum<'a>(
    backend: Backend,
    sum: &mut [Limb],
    terms: impl Iterator<Item = (&'a [Limb], Limb)>,
) {
    let mut terms = terms.peekable();
    let (first, weight) = terms.next().unwrap_or((&[], 1));
    let (low, high) = sum.split_at_mut(first.len());
    high[0] = if weight > 1 {
        nat::mul_1(backend, low, first, weight)
    } else if let Some((second, _)) = terms.next_if(|&(_, weight)| weight == 1) {
        nat::add(backend, low, first, second)
    } else {
        low.copy_from_slice(first);
        0
    };
    if high.len() > 1 {
        high[1..].fill(0);
    }
    for (piece, weight) in terms {
        let carry = match weight {
            1 => nat::add_assign(backend, sum, piece),
            _ => nat::addmul_1(backend, sum, piece, weight),
        };
        debug_assert_eq!(carry, 0);
    }
}
