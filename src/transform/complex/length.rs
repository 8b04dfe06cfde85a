//! The lengths of transform, each with its passes, its limit on norms and its digit widths.

use super::{
    bound,
    carry::COEFFICIENT_LIMIT,
    digits::{MAX_DIGIT_BITS, MIN_DIGIT_BITS},
    leaf,
};
use crate::tuning::costs;

/// 128, 192, then 4, 5, 6 and 7 times each power of two from 256 up to 5·2^18.
pub const LENGTH_COUNT: usize = 52;

/// Whatever the lanes and the operands, the longest transform holds a product of this many limbs.
pub const SURE_CAPACITY: usize = (5 << 18) / 32 * MIN_DIGIT_BITS;

/// Which operands a digit width is chosen for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OperandKind {
    /// Any operands whose product does not wrap around.
    Worst,
    /// Such operands, if their digits are no larger than random ones.
    Typical,
    /// Two operands of that kind that each fill the transform.
    TypicalWrapped,
}

#[derive(Clone, Copy, Debug)]
pub struct Length {
    /// Complex points, each of two digits.
    pub points: usize,
    /// The time of one transform, in cycles on eight lanes. Other lanes take a multiple.
    pub cost: usize,
    /// The most limbs in a product whose operands, if typical, still pass the limit on norms.
    pub typical_limbs: usize,
    /// The product is exact if the product of the operands' norms is at most this.
    pub(super) norm_limit: u64,
    /// Up to this limit it is exact if every coefficient is also within 1/16 of an integer.
    pub(super) checked_norm_limit: u64,
    /// That of [`bound::convolution`], which keeps it below 20,000.
    pub(in crate::transform) error: u16,
    digit_bits: [u8; 3],
    index: u8,
    row_points: u32,
    square_count: u8,
    passes: u8,
    radices: [u8; 10],
}

impl Length {
    /// Every length, shortest first, for lanes of this kind.
    pub(super) const fn all(width: usize, fused: bool) -> [Self; LENGTH_COUNT] {
        let (mut lengths, mut index) = ([Self::new(0, width, fused); LENGTH_COUNT], 1);
        while index < LENGTH_COUNT {
            lengths[index] = Self::new(index, width, fused);
            index += 1;
        }
        assert!(lengths[LENGTH_COUNT - 1].capacity(OperandKind::Worst) >= SURE_CAPACITY);
        lengths
    }

    const fn new(index: usize, width: usize, fused: bool) -> Self {
        let points = match index.checked_sub(2) {
            Some(later) => (4 + later % 4) << (6 + later / 4),
            None => 128 + 64 * index,
        };
        let mut length = Self {
            points,
            cost: 0,
            typical_limbs: 0,
            norm_limit: 0,
            checked_norm_limit: 0,
            error: 0,
            digit_bits: [0; 3],
            index: index as u8,
            row_points: 0,
            square_count: 0,
            passes: 0,
            radices: [0; _],
        };
        let odd = points >> points.trailing_zeros();
        if odd > 1 {
            length.push(odd);
        }
        // The subtrees are as large as they can be while leaving at least one pass above them.
        let mut levels = (points / odd / (width * width)).ilog2();
        let mut subtree_levels = if odd > 1 { levels } else { levels - 1 };
        if subtree_levels > leaf::max_squares(width).ilog2() {
            subtree_levels = leaf::max_squares(width).ilog2();
        }
        length.square_count = 1 << subtree_levels;
        levels -= subtree_levels;
        while levels > 0 {
            let now = levels_in_next_pass(levels, width);
            length.push(1 << now);
            levels -= now;
        }
        length.row_points = points as u32 / length.radices[0] as u32;
        length.cost =
            costs::complex::transform(points, length.radices(), length.square_count(), width);
        let error = bound::convolution(length.radices(), length.square_count(), width, fused);
        length.error = error as u16;
        length.norm_limit = bound::norm_limit(error);
        length.checked_norm_limit = bound::checked_norm_limit(error);
        if length.checked_norm_limit > COEFFICIENT_LIMIT - 3 {
            // A coefficient is at most the product of the norms, and may be rounded 2 past that.
            length.checked_norm_limit = COEFFICIENT_LIMIT - 3;
        }
        assert!(length.norm_limit <= length.checked_norm_limit);

        // Operands that do not wrap have at most 2·points + 2 digits between them. A random
        // digit's mean square is a third of the largest, and 3/8 leaves room for chance.
        let (worst, limit) =
            (widest_digits(points + 1, length.norm_limit), length.checked_norm_limit);
        assert!((points as u64 + 1) << (2 * worst - 2) <= length.norm_limit);
        length.digit_bits =
            [worst, widest_digits(points * 3 / 8, limit), widest_digits(points * 3 / 4, limit)];
        let bits = length.digit_bits(OperandKind::Typical);
        if bits > widest_digits(points * 3 / 8, length.norm_limit) as usize {
            length.cost += costs::complex::checking(points);
        }
        // A plan for typical operands holds more than 1.5 times the shorter one. With digits for
        // the worst, the same length must still hold that operand and a block of the other.
        assert!(3 * worst as usize >= 2 * bits);
        // The sum of the digits' squares is exact in doubles, even if every digit is the largest.
        assert!((2 * points as u64 + 1) << (2 * bits - 2) < 1 << 51);
        length.typical_limbs = (limit as usize >> (2 * bits - 2)) * bits / 12;
        length
    }

    const fn push(&mut self, radix: usize) {
        self.radices[self.passes as usize] = radix as u8;
        self.passes += 1;
    }

    /// The norm limit and the checked one, for the products of norms of so many terms added up. The
    /// second keeps the cap that leaves room for the carries.
    pub(super) fn limits_for_sums(&self, terms: usize) -> [u64; 2] {
        let error = bound::sum(self.error.into(), terms);
        [bound::norm_limit(error), bound::checked_norm_limit(error).min(self.checked_norm_limit)]
    }

    /// Its place among the lengths.
    pub(super) const fn index(&self) -> usize {
        self.index as usize
    }

    /// The radix of each pass above the subtrees.
    pub(super) const fn radices(&self) -> &[u8] {
        self.radices.split_at(self.passes as usize).0
    }

    /// The points in each row of the first pass: a multiple of 16.
    pub(super) const fn row_points(&self) -> usize {
        self.row_points as usize
    }

    /// The squares of `leaf.rs` in each subtree.
    pub(super) const fn square_count(&self) -> usize {
        self.square_count as usize
    }

    #[inline]
    pub const fn digit_bits(&self, kind: OperandKind) -> usize {
        self.digit_bits[kind as usize] as usize
    }

    /// The limbs that the widest digits for `kind` fill.
    #[inline]
    pub const fn capacity(&self, kind: OperandKind) -> usize {
        self.points / 32 * self.digit_bits(kind)
    }
}

/// Above the subtrees come as few passes as the registers allow, with radices as nearly equal as
/// possible. This is how many of the `levels` halvings that are left the next one takes.
pub(super) const fn levels_in_next_pass(levels: u32, width: usize) -> u32 {
    levels.div_ceil(levels.div_ceil(width.ilog2()))
}

/// The widest digits for which `count` of the largest squares stay within the limit.
const fn widest_digits(count: usize, limit: u64) -> u8 {
    let mut bits = MAX_DIGIT_BITS;
    while bits > MIN_DIGIT_BITS && (count as u64) << (2 * bits - 2) > limit {
        bits -= 1;
    }
    bits as u8
}

/// The index of the first length with a capacity of at least `limbs`, or the number of lengths.
#[inline]
pub fn first_holding(lengths: &[Length; LENGTH_COUNT], limbs: usize, kind: OperandKind) -> usize {
    // Even with the widest digits, a transform needs at least `points` to hold `limbs`. So the
    // search can skip to the longest length that has no more points than that, whose index follows
    // from the pattern of [`LENGTH_COUNT`].
    let points = limbs.min(1 << 20) * 32 / MAX_DIGIT_BITS;
    let mut index = match (points / 256).checked_ilog2() {
        Some(doublings) => {
            (4 * doublings as usize + (points >> (6 + doublings)) - 2).min(LENGTH_COUNT)
        }
        None => 0,
    };
    while lengths.get(index).is_some_and(|length| length.capacity(kind) < limbs) {
        index += 1;
    }
    index
}
