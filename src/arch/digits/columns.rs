//! The columns of a product of digits, a vector at a time.
//!
//! With W lanes, vector `i` of one operand times digit `W·j + r` of the other belongs `r` lanes
//! above vector `i + j` of the product, and its high halves one lane further. Each of these W + 1
//! offsets has its own accumulator, and they are shifted into place once for each vector of the
//! product. So every load is aligned, and no lane idles at the ends of a row.

use super::{
    Number,
    carry::{Delayed, Sink},
};
use crate::arch::lanes::DigitLanes;
use std::ops::Range;

/// The most digits in the shorter operand. A column sums a low and a high half for each, so it is
/// below 2 × 2^11 × 2^52 = 2^64. With signed halves of 48 bits it is within ±2^60.
pub const MAX_DIGITS: usize = 1 << 11;

/// The accumulators of one vector of the product, by offset.
#[derive(Clone, Copy)]
pub struct Sums<L: DigitLanes> {
    lanes: L,
    at: [L::Words; 9],
}

impl<L: DigitLanes> Sums<L> {
    #[inline(always)]
    pub fn zero(lanes: L) -> Self {
        Self::before(lanes, 0)
    }

    /// Sums that cancel the bias of `count` calls of [`Self::add_biased`].
    #[inline(always)]
    fn before(lanes: L, count: usize) -> Self {
        let [low, high] = L::BIAS;
        let start = |bias: u64| bias.wrapping_mul(count as u64).wrapping_neg();
        let mut at = [lanes.splat(start(low.wrapping_add(high))); 9];
        (at[0], at[L::WIDTH]) = (lanes.splat(start(low)), lanes.splat(start(high)));
        Self { lanes, at }
    }

    /// Adds `a` times each digit of `b`, and the bias of each.
    #[inline(always)]
    fn add_biased(&mut self, a: L::Words, b: &L::Words) {
        let (lanes, at) = (self.lanes, &mut self.at);
        unroll!(R in [0 1 2 3 4 5 6 7] {
            if const { R < L::WIDTH } {
                [at[R], at[R + 1]] = lanes.add_halves([at[R], at[R + 1]], a, lanes.splat_lane(b, R));
            }
        });
    }

    /// Adds `a` times each of the first `count` digits of `b`.
    #[inline(always)]
    pub(super) fn add(&mut self, a: L::Words, b: &L::Words, count: usize) {
        let (lanes, at) = (self.lanes, &mut self.at);
        unroll!(R in [0 1 2 3 4 5 6 7] {
            if const { R < L::WIDTH } {
                if count == R {
                    return;
                }
                if const { L::BIAS[0] | L::BIAS[1] != 0 } {
                    at[R] = lanes.sub(at[R], lanes.splat(L::BIAS[0]));
                    at[R + 1] = lanes.sub(at[R + 1], lanes.splat(L::BIAS[1]));
                }
                [at[R], at[R + 1]] = lanes.add_halves([at[R], at[R + 1]], a, lanes.splat_lane(b, R));
            }
        });
    }

    /// The products `a[index − j] × b[j]` for every `j` from `first` on.
    #[inline(always)]
    fn diagonal(lanes: L, a: &[L::Words], b: &[L::Words], index: usize, first: usize) -> Self {
        let range = (index + 1).saturating_sub(a.len()).max(first)..b.len().min(index + 1);
        let mut sums = Self::before(lanes, range.len());
        for j in range {
            // SAFETY: `index - a.len() < j <= index`, and `j < b.len()`.
            unsafe { sums.add_biased(*a.get_unchecked(index - j), b.get_unchecked(j)) };
        }
        sums
    }

    /// Adds the product at `index` of a vector of `a` and the digits in `b`'s padded vector. Taking
    /// those one by one wastes no lanes on the padding.
    #[inline(always)]
    fn add_rest(&mut self, a: &[L::Words], b: Number<'_, L>, index: usize) {
        let full = b.digits / L::WIDTH;
        if let (Some(rest), Some(&a)) = (b.vectors.get(full), a.get(index.wrapping_sub(full))) {
            self.add(a, rest, b.digits % L::WIDTH);
        }
    }

    #[inline(always)]
    pub(super) fn double(&mut self) {
        unroll!(R in [0 1 2 3 4 5 6 7 8] {
            self.at[R] = self.lanes.add(self.at[R], self.at[R]);
        });
    }

    /// Shifts `next` into place, filling in from these sums, and takes them over.
    #[inline(always)]
    pub(super) fn advance(&mut self, next: Self) -> L::Words {
        let lanes = self.lanes;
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
        let mut sums = Self::diagonal(self.lanes, a.full(), b.full(), index, 0);
        sums.add_rest(a.vectors, b, index);
        sums.add_rest(b.full(), a, index);
        self.advance(sums)
    }

    /// As [`Self::next_of_product`] for `a²`. Two different vectors are multiplied once and doubled.
    #[inline(always)]
    fn next_of_square(&mut self, a: Number<'_, L>, index: usize) -> L::Words {
        debug_assert!(a.digits <= MAX_DIGITS);
        let (lanes, full) = (self.lanes, a.full());
        let mut sums = Self::diagonal(lanes, full, full, index, index / 2 + 1);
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
