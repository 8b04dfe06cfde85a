//! The columns of a product of digits, a vector at a time.
//!
//! With W lanes, vector `i` of one operand times digit `W·j + r` of the other belongs `r` lanes
//! above vector `i + j` of the product, and its high halves one lane further. Each of these W + 1
//! offsets has its own accumulator, and they are shifted into place once for each vector of the
//! product. So every load is aligned, and no lane idles at the ends of a row.
//!
//! simd_bigint has the same idea of one accumulator for each offset.

use super::{
    Number,
    carry::{Delayed, Sink},
};
use crate::arch::lanes::SummingLanes;
use std::ops::Range;

/// The most digits in the shorter operand. A column sums a low and a high half for each, so it is
/// below 2 × 2^11 × 2^52 = 2^64. With signed halves of 48 bits it is within ±2^60.
pub const MAX_DIGITS: usize = 1 << 11;

/// The accumulators of one vector of the product.
#[derive(Clone, Copy)]
pub struct Sums<L: SummingLanes> {
    lanes: L,
    /// Entries 0 to 8 are for the offsets. If digits have spare bits, high halves wait in the other
    /// eight, one for each digit, until [`Self::advance`] gives them their weight.
    at: [L::Words; 9 + 8],
}

/// The pairs of vectors whose product belongs at vector `index`: those with `i + j = index`, `i <
/// a_len` and `j < b_len`. Returns their `j`, from `first` on.
#[inline(always)]
pub(super) fn diagonal(a_len: usize, b_len: usize, index: usize, first: usize) -> Range<usize> {
    (index + 1).saturating_sub(a_len).max(first)..b_len.min(index + 1)
}

impl<L: SummingLanes> Sums<L> {
    /// How far above the accumulator of a low half is that of the high half.
    const HIGH: usize = if L::SPARE_BITS > 0 { 9 } else { 1 };

    #[inline(always)]
    pub fn zero(lanes: L) -> Self {
        Self { lanes, at: [lanes.splat(0); _] }
    }

    /// Adds `a` times digit `R` of `b`.
    #[inline(always)]
    fn add_row<const R: usize>(&mut self, a: L::Words, b: &L::Words) {
        let (lanes, at, high) = (self.lanes, &mut self.at, R + Self::HIGH);
        [at[R], at[high]] = lanes.add_halves([at[R], at[high]], a, lanes.splat_lane(b, R));
    }

    /// Adds `a` times each digit of `b`.
    #[inline(always)]
    pub(super) fn add_whole(&mut self, a: L::Words, b: &L::Words) {
        unroll!(R in [0 1 2 3 4 5 6 7] {
            if const { R < L::WIDTH } {
                self.add_row::<R>(a, b);
            }
        });
    }

    /// Adds `a` times each of the first `count` digits of `b`.
    #[inline(always)]
    pub(super) fn add(&mut self, a: L::Words, b: &L::Words, count: usize) {
        unroll!(R in [0 1 2 3 4 5 6 7] {
            if const { R < L::WIDTH } {
                if count == R {
                    return;
                }
                self.add_row::<R>(a, b);
            }
        });
    }

    /// Adds the products of vectors along a [`diagonal`].
    #[inline(always)]
    pub(super) fn add_diagonal(
        &mut self,
        a: &[L::Words],
        b: &[L::Words],
        index: usize,
        first: usize,
    ) {
        for j in diagonal(a.len(), b.len(), index, first) {
            // SAFETY: `index - a.len() < j <= index`, and `j < b.len()`.
            unsafe { self.add_whole(*a.get_unchecked(index - j), b.get_unchecked(j)) };
        }
    }

    /// Adds the product at `index` of a vector of `a` and the digits in `b`'s padded vector. Taking
    /// those one by one wastes no lanes on the padding.
    #[inline(always)]
    pub(super) fn add_rest(&mut self, a: &[L::Words], b: Number<'_, L>, index: usize) {
        let full = b.digits / L::WIDTH;
        if let (Some(rest), Some(&a)) = (b.vectors.get(full), a.get(index.wrapping_sub(full))) {
            self.add(a, rest, b.digits % L::WIDTH);
        }
    }

    #[inline(always)]
    pub(super) fn double(&mut self) {
        unroll!(R in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16] {
            if const { R < Self::HIGH + 8 } {
                self.at[R] = self.lanes.add(self.at[R], self.at[R]);
            }
        });
    }

    /// Returns the next vector of columns. Each accumulator of `next` is shifted up by its offset,
    /// and the lanes that this frees are filled from the top of the same accumulator in `self`,
    /// which belongs to the vector before. Then `next` replaces `self`.
    #[inline(always)]
    pub(super) fn advance(&mut self, mut next: Self) -> L::Words {
        let lanes = self.lanes;
        unroll!(R in [0 1 2 3 4 5 6 7] {
            if const { L::SPARE_BITS > 0 } {
                next.at[R + 1] = lanes.add(next.at[R + 1], lanes.weighted(next.at[R + Self::HIGH]));
            }
        });
        let mut halves = [next.at[0], self.at[L::WIDTH]];
        unroll!(R in [1 2 3 4 5 6 7] {
            if const { R < L::WIDTH } {
                halves[R % 2] = lanes.add(halves[R % 2], lanes.shift_in_by::<R>(self.at[R], next.at[R]));
            }
        });
        *self = next;
        lanes.add(halves[0], halves[1])
    }

    /// Vector `index` of the columns of `a × b`. These sums are those of the vector before.
    #[inline(always)]
    fn next_of_product(&mut self, a: Number<'_, L>, b: Number<'_, L>, index: usize) -> L::Words {
        debug_assert!(a.digits.min(b.digits) <= MAX_DIGITS);
        let mut sums = Self::zero(self.lanes);
        sums.add_diagonal(a.full(), b.full(), index, 0);
        sums.add_rest(a.vectors, b, index);
        sums.add_rest(b.full(), a, index);
        self.advance(sums)
    }

    /// As [`Self::next_of_product`] for `a²`. Two different vectors are multiplied once and doubled.
    #[inline(always)]
    fn next_of_square(&mut self, a: Number<'_, L>, index: usize) -> L::Words {
        debug_assert!(a.digits <= MAX_DIGITS);
        let (lanes, full) = (self.lanes, a.full());
        let mut sums = Self::zero(lanes);
        sums.add_diagonal(full, full, index, index / 2 + 1);
        sums.add_rest(full, a, index);
        sums.double();
        if index.is_multiple_of(2) {
            if let Some(vector) = full.get(index / 2) {
                sums.add(*vector, vector, L::WIDTH);
            } else if let Some(vector) = a.vectors.get(index / 2) {
                sums.add(*vector, vector, a.digits % L::WIDTH);
            }
        }
        self.advance(sums)
    }

    /// Sends the vectors `range` of the columns of `a × b` to `sink`.
    #[inline(always)]
    pub fn product(
        &mut self,
        a: Number<'_, L>,
        b: Number<'_, L>,
        range: Range<usize>,
        sink: &mut impl Sink<L>,
    ) {
        let mut sink = Delayed::new(sink);
        for index in range {
            sink.put(self.next_of_product(a, b, index));
        }
        sink.flush();
    }

    /// Sends the vectors `range` of the columns of `a²` to `sink`.
    #[inline(always)]
    pub fn square(&mut self, a: Number<'_, L>, range: Range<usize>, sink: &mut impl Sink<L>) {
        let mut sink = Delayed::new(sink);
        for index in range {
            sink.put(self.next_of_square(a, index));
        }
        sink.flush();
    }
}
