//! The columns of a product of digits, a vector at a time.
//!
//! Block `i` of one operand times digit `8j + r` of the other belongs `r` lanes above block
//! `i + j` of the product, and its high halves one lane further. Each of these nine offsets has its
//! own accumulator, and they are shifted into place once for each block of the product. So every
//! load is aligned, and no lane idles at the ends of a row.

use super::{Block, WIDTH, carry::Sink};
use crate::arch::lanes::DigitLanes;
use std::ops::Range;

/// The most digits in the shorter operand. A column sums a low and a high half for each, so it
/// stays below 2 × 2^11 × 2^52.
pub const MAX_DIGITS: usize = 1 << 11;

/// The accumulators of one block of the product, by offset.
#[derive(Clone, Copy)]
pub struct Sums<L: DigitLanes> {
    lanes: L,
    at: [L::Words; WIDTH + 1],
}

impl<L: DigitLanes> Sums<L> {
    #[inline(always)]
    pub fn zero(lanes: L) -> Self {
        Self { lanes, at: [lanes.splat(0); WIDTH + 1] }
    }

    /// Adds `block` times each of up to eight digits.
    #[inline(always)]
    fn add_product(&mut self, block: &Block, digits: &[u64]) {
        let (lanes, at) = (self.lanes, &mut self.at);
        let block = lanes.load(block);
        unroll!(offset in [0 1 2 3 4 5 6 7] {
            let Some(&digit) = digits.get(offset) else { return };
            at[offset] = lanes.madd_low(at[offset], block, lanes.splat(digit));
            at[offset + 1] = lanes.madd_high(at[offset + 1], block, lanes.splat(digit));
        });
    }

    /// Adds the products of blocks of `a` and digits of `b` whose block indices sum to `index`.
    #[inline(always)]
    fn add_diagonal(&mut self, a: &[Block], b: &[u64], index: usize) {
        let (whole, rest) = b.as_chunks::<WIDTH>();
        for j in (index + 1).saturating_sub(a.len())..whole.len().min(index + 1) {
            // SAFETY: `index - a.len() < j <= index`, and `j < whole.len()`.
            let (block, digits) = unsafe { (a.get_unchecked(index - j), whole.get_unchecked(j)) };
            self.add_product(block, digits);
        }
        if let Some(block) = a.get(index.wrapping_sub(whole.len())) {
            self.add_product(block, rest);
        }
    }

    /// Shifts `next` into place, filling in from these sums, and takes them over.
    #[inline(always)]
    fn advance(&mut self, next: Self) -> L::Words {
        let lanes = self.lanes;
        let mut parts = next.at;
        unroll!(offset in [1 2 3 4 5 6 7 8] {
            parts[offset] = lanes.shift_in_by(self.at[offset], next.at[offset], offset);
        });
        *self = next;
        let [a, b, c, d, e, f, g, h, i] = parts;
        let low = lanes.add(lanes.add(lanes.add(i, a), b), lanes.add(c, d));
        lanes.add(low, lanes.add(lanes.add(e, f), lanes.add(g, h)))
    }

    /// Sends the blocks `range` of `a × b` to `sink`. These sums are those of the block before.
    #[inline(always)]
    pub fn product(
        &mut self,
        a: &[Block],
        b: &[u64],
        range: Range<usize>,
        sink: &mut impl Sink<L>,
    ) {
        debug_assert!(b.len().min(WIDTH * a.len()) <= MAX_DIGITS);
        for index in range {
            let mut sums = Self::zero(self.lanes);
            sums.add_diagonal(a, b, index);
            sink.put(self.advance(sums));
        }
    }

    /// As [`Self::product`] for the square of the first `digits` digits of `a`. Two different
    /// blocks are multiplied once and doubled.
    #[inline(always)]
    pub fn square(
        &mut self,
        a: &[Block],
        digits: usize,
        range: Range<usize>,
        sink: &mut impl Sink<L>,
    ) {
        debug_assert!(digits <= MAX_DIGITS && digits.div_ceil(WIDTH) == a.len());
        let lanes = self.lanes;
        let (whole, rest) = a.as_flattened()[..digits].as_chunks::<WIDTH>();
        for index in range {
            let mut sums = Self::zero(lanes);
            for j in index / 2 + 1..whole.len().min(index + 1) {
                // SAFETY: `index - j < j < whole.len()`.
                let (low, high) =
                    unsafe { (whole.get_unchecked(index - j), whole.get_unchecked(j)) };
                sums.add_product(low, high);
            }
            if let Some(block) = whole.get(index.wrapping_sub(whole.len())) {
                sums.add_product(block, rest);
            }
            unroll!(offset in [0 1 2 3 4 5 6 7 8] {
                sums.at[offset] = lanes.add(sums.at[offset], sums.at[offset]);
            });
            if index.is_multiple_of(2) {
                if let Some(block) = whole.get(index / 2) {
                    sums.add_product(block, block);
                } else if let Some(block) = a.get(index / 2) {
                    sums.add_product(block, rest);
                }
            }
            sink.put(self.advance(sums));
        }
    }
}
