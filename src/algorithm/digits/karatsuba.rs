//! Karatsuba's method without leaving the digits, so that operands and product are converted once.
//!
//! With `a = a0 + a1·X` and `b = b0 + b1·X`, cut between two vectors,
//!
//! ```text
//! a·b = a0·b0 + (a0·b0 + a1·b1 − (a0 − a1)(b0 − b1))·X + a1·b1·X²
//! ```
//!
//! The differences are exact digits. The products stay signed columns, which add without carries.
//! The smallest products use the same identity on all [`pairs`] of vectors, for which IFMA takes
//! digits of 51 bits. Squares gain nothing by that, and end in the school method.
//!
//! # Range
//!
//! The smallest products hand up columns within ±C, where C = β + 2^64/β < 1.01 × 2^52. A column of
//! one level sums at most four from the level below, so all are within ±4^`MAX_DEPTH` × C. That is
//! less than 2^61, as [`Joiner`] requires.

use super::{DigitKernels, as_vectors, scratch_for};
use crate::{
    arch::{
        digits::{
            DigitBasecase, Number,
            carry::{CarryOnce, Joiner, Sink},
            columns::MAX_DIGITS,
            digits_in,
            linear::{abs_diff, add_columns, interpolate},
            pairs, vectors_in,
        },
        lanes::with_digit_lanes,
        named,
    },
    limb::Limb,
    multiplier::{Operands, Shape},
    tuning::limits,
};

/// The most levels of halving.
const MAX_DEPTH: u32 = 4;

const _: () = {
    // A block is at most 1.5 times as long as the short operand, which has at most `MAX_DIGITS`. Each level
    // halves the longer operand, rounded up to a vector of at most 8 digits. So the last level
    // ends within the limit of `pairs`; an earlier end is below a threshold that is capped there.
    assert!(((MAX_DIGITS * 3 / 2) >> MAX_DEPTH) + 8 <= pairs::MAX_DIGITS);
    // The range above, with 1.5 × 2^52 for C.
    assert!(4_u64.pow(MAX_DEPTH) * (3 << 51) < 1 << 61);
};

// The school method could take the short operand, even in digits of 48 bits.
const _: () = assert!(limits::DIGITS <= MAX_DIGITS * 48 / 64);

/// The scratch that [`mul`] needs, whatever its threshold.
#[inline]
pub fn scratch_len(lanes: DigitKernels, shape: Shape) -> usize {
    #[inline(always)]
    fn on<L: DigitBasecase>(_: L, shape: Shape) -> usize {
        let short = vectors_in::<L>(shape.short);
        let (block, overlap) = blocks(vectors_in::<L>(shape.long), short);
        // Each level keeps its middle product, of two halves rounded up, and these sum to at most
        // twice the block plus the roundings. If nothing is split, `pairs` uses that room.
        let levels = block + short + 2 * (block + MAX_DEPTH as usize);
        let leaf = L::leaf_scratch(block.div_ceil(2), shape.square);
        scratch_for::<L>(block + short + overlap + levels + leaf)
    }
    with_digit_lanes!(lanes, 51, |lanes| on(lanes, shape))
}

/// The product, where the school method is the faster below `threshold` limbs.
#[inline]
pub fn mul(
    lanes: DigitKernels,
    threshold: usize,
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
) {
    assert!(operands.short.len() <= limits::DIGITS);
    let threshold = threshold.min(MAX_DIGITS);
    if operands.square {
        with_digit_lanes!(lanes, 52, |lanes| square(
            lanes,
            threshold,
            product,
            operands.long,
            scratch
        ));
    } else {
        with_digit_lanes!(lanes, 51, |lanes| mul_blocks(
            lanes, threshold, product, operands, scratch
        ));
    }
}

/// The vectors in each block of the long operand, and those by which successive blocks' products
/// overlap. An operand less than 1.5 times as long as the other is one block.
#[inline(always)]
fn blocks(long: usize, short: usize) -> (usize, usize) {
    if 2 * long < 3 * short { (long, 0) } else { (short, short) }
}

fn mul_blocks<L: DigitBasecase>(
    lanes: L,
    threshold: usize,
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
) {
    let Operands { long, short, .. } = operands;
    let level = KaratsubaLevel::new(
        lanes,
        digits_in::<L>(L::PAIRS_REACH * threshold).min(pairs::MAX_DIGITS),
        Pairs,
    );
    lanes.shielded(
        named!(blocks),
        #[inline(always)]
        move || {
            let (long_len, short_len) = (vectors_in::<L>(long.len()), vectors_in::<L>(short.len()));
            let (block, overlap) = blocks(long_len, short_len);
            let (a, scratch) = as_vectors::<L>(scratch).split_at_mut(block);
            let (b, scratch) = scratch.split_at_mut(short_len);
            let (overlap, scratch) = scratch.split_at_mut(overlap);
            let b = Number::unpack(lanes, b, short, 0);
            let (total, mut joiner) =
                (vectors_in::<L>(product.len()), Joiner::new(lanes, product, overlap));
            let mut first = 0;
            while first < long_len {
                let a = Number::unpack(lanes, &mut a[..block.min(long_len - first)], long, first);
                let len = a.vectors.len() + short_len;
                joiner.begin(if first + block < long_len { block } else { len });
                if level.splits(a, b) {
                    let (columns, scratch) = scratch.split_at_mut(len);
                    level.mul(columns, a, b, scratch);
                    joiner.put_all(columns);
                } else {
                    lanes.leaf_mul(a, b, len.min(total - first), &mut joiner, scratch);
                }
                first += block;
            }
        },
    );
}

fn square<L: DigitBasecase>(
    lanes: L,
    threshold: usize,
    product: &mut [Limb],
    u: &[Limb],
    scratch: &mut [Limb],
) {
    let level = KaratsubaLevel::new(lanes, digits_in::<L>(threshold), Squares);
    lanes.shielded(
        named!(whole),
        #[inline(always)]
        move || {
            let len = vectors_in::<L>(u.len());
            let (a, scratch) = as_vectors::<L>(scratch).split_at_mut(len);
            let (columns, scratch) = scratch.split_at_mut(2 * len);
            let a = Number::unpack(lanes, a, u, 0);
            level.mul(columns, a, a, scratch);
            let mut joiner = Joiner::new(lanes, product, &mut []);
            joiner.begin(columns.len());
            joiner.put_all(columns);
        },
    );
}

/// How the recursion ends.
trait Leaf<L: DigitBasecase>: Copy {
    const SQUARE: bool;

    /// As [`KaratsubaLevel::mul`], with columns within ±C.
    fn mul(
        lanes: L,
        columns: &mut [L::Words],
        a: Number<'_, L>,
        b: Number<'_, L>,
        scratch: &mut [L::Words],
    );
}

#[derive(Clone, Copy)]
struct Pairs;

impl<L: DigitBasecase> Leaf<L> for Pairs {
    const SQUARE: bool = false;

    #[inline(never)]
    fn mul(
        lanes: L,
        columns: &mut [L::Words],
        a: Number<'_, L>,
        b: Number<'_, L>,
        scratch: &mut [L::Words],
    ) {
        lanes.run(
            named!(pairs),
            #[inline(always)]
            move || {
                lanes.leaf_mul(
                    a,
                    b,
                    columns.len(),
                    &mut CarryOnce::new(lanes, columns, true),
                    scratch,
                );
            },
        );
    }
}

#[derive(Clone, Copy)]
struct Squares;

impl<L: DigitBasecase> Leaf<L> for Squares {
    const SQUARE: bool = true;

    #[inline(never)]
    fn mul(
        lanes: L,
        columns: &mut [L::Words],
        a: Number<'_, L>,
        _: Number<'_, L>,
        scratch: &mut [L::Words],
    ) {
        lanes.run(
            named!(school),
            #[inline(always)]
            move || {
                lanes.leaf_square(
                    a,
                    columns.len(),
                    &mut CarryOnce::new(lanes, columns, L::SIGNED),
                    scratch,
                );
            },
        );
    }
}

#[derive(Clone, Copy)]
struct KaratsubaLevel<L, E> {
    lanes: L,
    /// The digits in the shorter operand from which it splits: more than one vector.
    threshold: usize,
    depth: u32,
    _leaf: E,
}

impl<L: DigitBasecase, E: Leaf<L>> KaratsubaLevel<L, E> {
    #[inline(always)]
    fn new(lanes: L, threshold: usize, leaf: E) -> Self {
        Self { lanes, threshold: threshold.max(L::WIDTH + 1), depth: 0, _leaf: leaf }
    }

    #[inline(always)]
    fn splits(self, a: Number<'_, L>, b: Number<'_, L>) -> bool {
        a.digits.min(b.digits) >= self.threshold && self.depth < MAX_DEPTH
    }

    /// Fills `columns`, which has as many vectors as `a` and `b` together.
    #[inline(always)]
    fn mul(
        self,
        columns: &mut [L::Words],
        a: Number<'_, L>,
        b: Number<'_, L>,
        scratch: &mut [L::Words],
    ) {
        if self.splits(a, b) {
            let (a, b) = if a.digits >= b.digits { (a, b) } else { (b, a) };
            self.split(columns, a, b, scratch);
        } else {
            E::mul(self.lanes, columns, a, b, scratch);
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
            named!(halve),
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
                let (b_negative, b_difference) = match E::SQUARE {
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
