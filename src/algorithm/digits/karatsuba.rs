//! Karatsuba's method without leaving the digits, so that operands and product are converted once.
//!
//! With `a = a0 + a1·X` and `b = b0 + b1·X`, cut between two vectors,
//!
//! ```text
//! a·b = a0·b0 + (a0·b0 + a1·b1 − (a0 − a1)(b0 − b1))·X + a1·b1·X²
//! ```
//!
//! The differences are exact digits. The products stay signed columns, which add without carries.
//!
//! # Range
//!
//! The school method hands up columns within ±C, where C = β + 2^64/β < 1.01 × 2^52. A column of
//! one level sums at most four from the level below, and the top level's are summed in pairs where
//! pieces of the long operand meet. So all are within ±2 × 4^`MAX_DEPTH` × C, less than 2^62.

use super::{Native, as_vectors, scratch_for};
use crate::{
    arch::{
        digits::{
            Number,
            carry::{Packer, Reducer, Sink},
            columns::{MAX_DIGITS, Sums},
            digits_in,
            linear::{abs_diff, add_columns, padded},
            vectors_in,
        },
        lanes::{DigitLanes, Lanes},
    },
    limb::Limb,
    multiplier::{Operands, Shape},
};

const MAX_DEPTH: u32 = 4;

/// Whether the school method could take the short operand, even in digits of 48 bits.
#[inline]
pub fn fits(shape: Shape) -> bool {
    shape.short <= MAX_DIGITS * 48 / 64
}

/// Holds for every threshold.
pub fn scratch_len(lanes: Native, shape: Shape) -> usize {
    fn on<L: DigitLanes>(_: L, shape: Shape) -> usize {
        let short = vectors_in::<L>(shape.short);
        let piece = piece_len(vectors_in::<L>(shape.long), short);
        let middles: usize = (1..=MAX_DEPTH).map(|depth| 2 * piece.div_ceil(1 << depth)).sum();
        scratch_for::<L>(2 * piece + 3 * short + middles)
    }
    with_lanes!(lanes, |lanes| on(lanes, shape))
}

/// Splits while the shorter operand has at least `threshold` limbs. The shape must [fit](fits).
pub fn mul(
    lanes: Native,
    threshold: usize,
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
) {
    assert!(fits(operands.shape()));
    with_lanes!(lanes, |lanes| lanes.shield(|| {
        lanes.run(
            #[inline(always)]
            || mul_pieces(lanes, threshold, product, operands, scratch),
        )
    }));
}

/// The vectors in each piece of the long operand.
#[inline]
fn piece_len(long: usize, short: usize) -> usize {
    if 2 * long < 3 * short { long } else { short }
}

#[inline(always)]
fn mul_pieces<L: DigitLanes>(
    lanes: L,
    threshold: usize,
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
) {
    let Operands { long, short, square } = operands;
    let (long_len, short_len) = (vectors_in::<L>(long.len()), vectors_in::<L>(short.len()));
    let piece = piece_len(long_len, short_len);
    let (a, scratch) = as_vectors::<L>(scratch).split_at_mut(piece);
    let (b, scratch) = scratch.split_at_mut(short_len);
    let (overlap, scratch) = scratch.split_at_mut(short_len);
    let (columns, scratch) = scratch.split_at_mut(piece + short_len);
    let threshold = digits_in::<L>(threshold.min(short.len() + 1)).max(L::WIDTH + 1);
    let level = Level { lanes, square, threshold, depth: 0 };
    let b = Number::unpack(lanes, b, short, 0);
    let mut packer = Packer::signed(lanes, product);
    let mut first = 0;
    loop {
        let len = piece.min(long_len - first);
        let columns = &mut columns[..len + short_len];
        let a = if square { b } else { Number::unpack(lanes, &mut a[..len], long, first) };
        level.mul(columns, a, b, scratch);
        if first > 0 {
            add_columns(lanes, columns, overlap);
        }
        first += len;
        let last = first == long_len;
        for &vector in if last { &*columns } else { &columns[..len] } {
            debug_assert!(lanes.is_zero(lanes.shr(lanes.add(vector, lanes.splat(1 << 62)), 63)));
            packer.put(vector);
        }
        if last {
            return;
        }
        overlap.copy_from_slice(&columns[len..]);
    }
}

#[derive(Clone, Copy)]
struct Level<L> {
    lanes: L,
    square: bool,
    /// In digits, and more than one vector.
    threshold: usize,
    depth: u32,
}

impl<L: DigitLanes> Level<L> {
    /// Fills `columns`, which has as many vectors as `a` and `b` together.
    #[inline(always)]
    fn mul(
        self,
        columns: &mut [L::Words],
        a: Number<'_, L>,
        b: Number<'_, L>,
        scratch: &mut [L::Words],
    ) {
        if a.digits.min(b.digits) >= self.threshold && self.depth < MAX_DEPTH {
            let (a, b) = if a.digits >= b.digits { (a, b) } else { (b, a) };
            self.split(columns, a, b, scratch);
        } else if self.square {
            school_square(self.lanes, columns, a);
        } else {
            school(self.lanes, columns, a, b);
        }
    }

    fn split(
        self,
        columns: &mut [L::Words],
        a: Number<'_, L>,
        b: Number<'_, L>,
        scratch: &mut [L::Words],
    ) {
        let (lanes, next) = (self.lanes, Self { depth: self.depth + 1, ..self });
        lanes.run(
            #[inline(always)]
            move || {
                let half = a.vectors.len().div_ceil(2);
                let (middle, scratch) = scratch.split_at_mut(2 * half);
                let (a0, a1) = a.split_at(half);
                if b.vectors.len() <= half {
                    // `b` has no high half, so two products do.
                    let (low, high) = (&mut middle[..half + b.vectors.len()], &mut columns[half..]);
                    next.mul(low, a0, b, scratch);
                    next.mul(high, a1, b, scratch);
                    add_columns(lanes, high, &low[half..]);
                    return columns[..half].copy_from_slice(&low[..half]);
                }
                let (b0, b1) = b.split_at(half);
                let (low, high) = columns.split_at_mut(2 * half);
                let (a_difference, b_difference) = low.split_at_mut(half);
                let a_negative = abs_diff(lanes, a_difference, a0.vectors, a1.vectors);
                let (b_negative, b_difference) = match self.square {
                    true => (a_negative, &*a_difference),
                    false => {
                        (abs_diff(lanes, b_difference, b0.vectors, b1.vectors), &*b_difference)
                    }
                };
                // This one first, since it need not wait for the differences.
                next.mul(high, a1, b1, scratch);
                next.mul(middle, Number::whole(a_difference), Number::whole(b_difference), scratch);
                next.mul(low, a0, b0, scratch);
                interpolate(lanes, columns, middle, a_negative == b_negative);
            },
        );
    }
}

#[inline(never)]
fn school<L: DigitLanes>(lanes: L, columns: &mut [L::Words], a: Number<'_, L>, b: Number<'_, L>) {
    lanes.run(
        #[inline(always)]
        move || {
            Sums::zero(lanes).product(a, b, 0..columns.len(), &mut Reducer::new(lanes, columns))
        },
    );
}

#[inline(never)]
fn school_square<L: DigitLanes>(lanes: L, columns: &mut [L::Words], a: Number<'_, L>) {
    lanes.run(
        #[inline(always)]
        move || Sums::zero(lanes).square(a, 0..columns.len(), &mut Reducer::new(lanes, columns)),
    );
}

/// With `a0·b0` and `a1·b1` side by side in `columns`, adds `(a0·b0 + a1·b1 ∓ middle)·X`.
#[inline(always)]
fn interpolate<L: DigitLanes>(
    lanes: L,
    columns: &mut [L::Words],
    middle: &[L::Words],
    subtract: bool,
) {
    let half = middle.len() / 2;
    let (first, columns) = columns.split_at_mut(half);
    let (second, columns) = columns.split_at_mut(half);
    let (third, fourth) = columns.split_at_mut(half);
    // `−x = (x xor −1) + 1` spares a branch that could not be predicted.
    let sign = lanes.splat(u64::from(subtract).wrapping_neg());
    for index in 0..half {
        let shared = lanes.add(lanes.sub(second[index], sign), third[index]);
        let low = lanes.add(first[index], lanes.xor(middle[index], sign));
        let high = lanes.add(padded(lanes, fourth, index), lanes.xor(middle[half + index], sign));
        (second[index], third[index]) = (lanes.add(shared, low), lanes.add(shared, high));
    }
}
