//! Karatsuba's method without leaving radix 2^52, so that operands and product are converted once.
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
//! The school method hands up columns below C = 2^52 + 2^12. A column of one level sums at most
//! four from the level below, and the last level's are summed in pairs where pieces of the long
//! operand meet. So every column is within ±2 × 4^`MAX_DEPTH` × C, which is below 2^62.

use super::{as_blocks, scratch_for};
use crate::{
    arch::{
        digits::{
            BITS, Block, WIDTH, blocks_in,
            carry::{Carry, Packer, Sink},
            columns::{MAX_DIGITS, Sums},
            digits_in,
            linear::{abs_diff, add_columns, padded, unpack_clean},
        },
        lanes::DigitLanes,
    },
    limb::Limb,
    multiplier::{Operands, Shape},
};

const MAX_DEPTH: u32 = 4;

/// Whether the school method's columns can hold the short operand, should it get all of it.
#[inline]
pub fn fits(shape: Shape) -> bool {
    digits_in(shape.short) <= MAX_DIGITS
}

/// The blocks in each piece of the long operand: all pieces alike, and about as long as the short.
fn piece_blocks(long: usize, short: usize) -> usize {
    if 2 * long < 3 * short { long } else { short }
}

/// Holds for every cut-off.
pub fn scratch_len<L: DigitLanes>(_lanes: L, shape: Shape) -> usize {
    let short = blocks_in(shape.short);
    let piece = piece_blocks(blocks_in(shape.long), short);
    let levels: usize = (1..=MAX_DEPTH).map(|depth| 2 * piece.div_ceil(1 << depth)).sum();
    scratch_for(2 * piece + 3 * short + levels)
}

/// Splits while the shorter operand has at least `threshold` limbs. The shape must [fit](fits).
pub fn mul<L: DigitLanes>(
    lanes: L,
    threshold: usize,
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
) {
    assert!(fits(operands.shape()));
    let Operands { long, short, square } = operands;
    let (long_blocks, short_blocks) = (blocks_in(long.len()), blocks_in(short.len()));
    let piece = piece_blocks(long_blocks, short_blocks);
    let (a, scratch) = as_blocks(scratch).split_at_mut(piece);
    let (b, scratch) = scratch.split_at_mut(short_blocks);
    let (overlap, scratch) = scratch.split_at_mut(short_blocks);
    let (columns, scratch) = scratch.split_at_mut(piece + short_blocks);
    let threshold = digits_in(threshold.min(short.len())).max(WIDTH + 1);
    let level = Level { lanes, square, threshold, depth: 0 };
    lanes.run(
        #[inline(always)]
        || {
            unpack_clean(lanes, b, short, 0);
            let b = Number { blocks: b, digits: digits_in(short.len()) };
            // Adding 2^62 to each column and taking 2^10 from the next changes nothing but their signs.
            let bias = lanes.splat((1 << 62) - (1 << (62 - BITS)));
            let mut packer = Packer::with_carry(lanes, product, 1 << (62 - BITS));
            let mut first = 0;
            while first < long_blocks {
                let len = piece.min(long_blocks - first);
                let columns = &mut columns[..len + short_blocks];
                if square {
                    level.mul(columns, b, b, scratch);
                } else {
                    unpack_clean(lanes, &mut a[..len], long, first);
                    let digits = (WIDTH * len).min(digits_in(long.len()) - WIDTH * first);
                    level.mul(columns, Number { blocks: &a[..len], digits }, b, scratch);
                }
                if first > 0 {
                    add_columns(lanes, columns, overlap);
                }
                first += len;
                let (finished, rest) =
                    columns.split_at(if first < long_blocks { len } else { columns.len() });
                for block in finished {
                    debug_assert!(block.iter().all(|&column| (column as i64).abs() < 3 << 60));
                    packer.put(lanes.add(lanes.load(block), bias));
                }
                overlap[..rest.len()].copy_from_slice(rest);
            }
        },
    );
}

/// Clean digits, padded with zeros to whole blocks.
#[derive(Clone, Copy)]
struct Number<'a> {
    blocks: &'a [Block],
    digits: usize,
}

impl<'a> Number<'a> {
    #[inline(always)]
    fn whole(blocks: &'a [Block]) -> Self {
        Self { blocks, digits: WIDTH * blocks.len() }
    }

    #[inline(always)]
    fn split_at(self, blocks: usize) -> (Self, Self) {
        let (low, high) = self.blocks.split_at(blocks);
        (Self::whole(low), Self { blocks: high, digits: self.digits - WIDTH * blocks })
    }
}

#[derive(Clone, Copy)]
struct Level<L> {
    lanes: L,
    square: bool,
    /// In digits, and more than one block.
    threshold: usize,
    depth: u32,
}

impl<L: DigitLanes> Level<L> {
    /// Fills `columns`, which has as many blocks as `a` and `b` together.
    #[inline(never)]
    fn mul(self, columns: &mut [Block], a: Number<'_>, b: Number<'_>, scratch: &mut [Block]) {
        let (a, b) = if a.digits >= b.digits { (a, b) } else { (b, a) };
        let half = a.blocks.len().div_ceil(2);
        if b.digits < self.threshold || self.depth == MAX_DEPTH {
            return self.school(columns, a, b);
        }
        let (lanes, next) = (self.lanes, Self { depth: self.depth + 1, ..self });
        let (middle, scratch) = scratch.split_at_mut(2 * half);
        let (a0, a1) = a.split_at(half);
        lanes.run(
            #[inline(always)]
            || {
                if b.blocks.len() <= half {
                    // `b` has no high half, so two products do.
                    let (low, high) = (&mut middle[..half + b.blocks.len()], &mut columns[half..]);
                    next.mul(low, a0, b, scratch);
                    next.mul(high, a1, b, scratch);
                    add_columns(lanes, high, &low[half..]);
                    return columns[..half].copy_from_slice(&low[..half]);
                }
                let (b0, b1) = b.split_at(half);
                let (low, high) = columns.split_at_mut(2 * half);
                let (a_difference, b_difference) = low.split_at_mut(half);
                let a_negative = abs_diff(lanes, a_difference, a0.blocks, a1.blocks);
                let (b_negative, b_difference) = match self.square {
                    true => (a_negative, &*a_difference),
                    false => (abs_diff(lanes, b_difference, b0.blocks, b1.blocks), &*b_difference),
                };
                next.mul(middle, Number::whole(a_difference), Number::whole(b_difference), scratch);
                next.mul(low, a0, b0, scratch);
                next.mul(high, a1, b1, scratch);
                interpolate(lanes, columns, middle, a_negative == b_negative);
            },
        );
    }

    #[inline(always)]
    fn school(self, columns: &mut [Block], a: Number<'_>, b: Number<'_>) {
        let lanes = self.lanes;
        // The operand whose digits are taken one by one is not padded, so choose the cheaper way.
        let (a, b) =
            if a.blocks.len() * b.digits <= b.blocks.len() * a.digits { (a, b) } else { (b, a) };
        let range = 0..columns.len();
        if self.square {
            lanes.run(
                #[inline(always)]
                || {
                    let mut sink =
                        Reduced { lanes, carry: Carry::new(lanes, 0), blocks: columns.iter_mut() };
                    Sums::zero(lanes).square(a.blocks, a.digits, range, &mut sink);
                },
            );
        } else {
            lanes.run(
                #[inline(always)]
                || {
                    let mut sink =
                        Reduced { lanes, carry: Carry::new(lanes, 0), blocks: columns.iter_mut() };
                    Sums::zero(lanes).product(
                        a.blocks,
                        &b.blocks.as_flattened()[..b.digits],
                        range,
                        &mut sink,
                    );
                },
            );
        }
    }
}

/// Stores columns after one round of carries. None leaves the top, since the product fits.
struct Reduced<'a, L: DigitLanes> {
    lanes: L,
    carry: Carry<L>,
    blocks: std::slice::IterMut<'a, Block>,
}

impl<L: DigitLanes> Sink<L> for Reduced<'_, L> {
    #[inline(always)]
    fn put(&mut self, columns: L::Words) {
        if let Some(block) = self.blocks.next() {
            self.lanes.store(block, self.carry.once(columns));
        }
    }
}

/// With `a0·b0` and `a1·b1` side by side in `columns`, adds `(a0·b0 + a1·b1 ∓ middle)·X`.
#[inline(always)]
fn interpolate<L: DigitLanes>(lanes: L, columns: &mut [Block], middle: &[Block], subtract: bool) {
    let half = middle.len() / 2;
    let (first, columns) = columns.split_at_mut(half);
    let (second, columns) = columns.split_at_mut(half);
    let (third, fourth) = columns.split_at_mut(half);
    // `−x = (x xor −1) + 1` spares a branch that could not be predicted.
    let sign = lanes.splat(u64::from(subtract).wrapping_neg());
    for index in 0..half {
        let shared =
            lanes.add(lanes.sub(lanes.load(&second[index]), sign), lanes.load(&third[index]));
        let low = lanes.add(lanes.load(&first[index]), lanes.xor(lanes.load(&middle[index]), sign));
        let high = lanes
            .add(padded(lanes, fourth, index), lanes.xor(lanes.load(&middle[half + index]), sign));
        lanes.store(&mut second[index], lanes.add(shared, low));
        lanes.store(&mut third[index], lanes.add(shared, high));
    }
}
