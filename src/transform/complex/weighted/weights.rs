//! Where each digit stands, and its weight.
//!
//! Digit `j` stands at bit `e_j`, which is `j` times the rounded β, rounded up. Its weight is `2^e_j / X^j`,
//! from 1 − 2^−30 up to 2. The digits are cut into `2W` *streams*, one for each lane of a real and of an
//! imaginary part, and each stream into *blocks*. A table has the weight of the first digit of each block,
//! and another the powers of `X` within a block. Their product leaves a digit in units of its block's
//! first, which makes carrying cheap.

use super::base::Precise;
use crate::{
    limb::Limb,
    transform::complex::{digits::ROUNDER, roots::POINT},
    tuning::costs::weighted as costs,
};

/// The digits of a block. In units of the first, the last stays far within the range of doubles.
pub const BLOCK: usize = 32;

/// The rows of an odd first pass would lie whole pages apart, and so crowd one set of the cache. So each is
/// followed by a *gap* of so many points, which hold zeros.
const GAP: usize = 16;

/// The places of digits have so many fractional bits, which puts their whole part where a double has
/// its exponent.
pub const FRACTION_BITS: u32 = 52;
pub const FRACTION: u64 = (1 << FRACTION_BITS) - 1;

/// The bits of doubles, one for each digit of a block.
pub type BlockPowers = [u64; BLOCK];

/// The digits of one modulus.
#[derive(Clone, Copy, Debug)]
pub struct DigitPlaces {
    /// Twice the points.
    pub count: usize,
    /// The number of lanes.
    pub width: usize,
    /// β, rounded down.
    pub stride: u64,
    /// A gap follows each 2^`row_log` points. A length without gaps has a value that no point reaches.
    row_log: u32,
}

impl DigitPlaces {
    /// For a modulus whose binary logarithm, without the ±1, is `log` in fixed point.
    pub fn new(count: usize, width: usize, log: i128) -> Self {
        let (stride, row_log) =
            ((log / count as i128) >> (POINT - FRACTION_BITS), (count / 2).trailing_zeros());
        let has_gaps =
            (count / 2) >> row_log >= costs::RADIX_WITH_GAPS && 1 << row_log >= BLOCK * width;
        Self {
            count,
            width,
            stride: stride as u64,
            row_log: if has_gaps { row_log } else { usize::BITS - 1 },
        }
    }

    /// The place of a point, with the gaps before it.
    #[inline(always)]
    pub fn padded(self, point: usize) -> usize {
        point + (point >> self.row_log) * GAP
    }

    /// The words of all points and gaps.
    #[inline(always)]
    pub fn words_len(self) -> usize {
        2 * self.padded(self.count / 2)
    }

    pub fn clear_gaps(self, words: &mut [Limb]) {
        for row in 1..=(self.count / 2) >> self.row_log {
            words[2 * (self.padded(row << self.row_log) - GAP)..][..2 * GAP].fill(0);
        }
    }

    /// `e_j`
    #[inline(always)]
    pub fn bit(self, digit: usize) -> usize {
        ((digit as u128 * u128::from(self.stride) + u128::from(FRACTION)) >> FRACTION_BITS) as usize
    }

    /// The fraction that [`bit`](Self::bit) drops. Adding strides to it counts the bits to later digits.
    #[inline(always)]
    pub fn phase(self, digit: usize) -> u64 {
        (digit as u64).wrapping_mul(self.stride).wrapping_sub(1) & FRACTION
    }

    #[inline(always)]
    pub fn stream_len(self) -> usize {
        self.count >> (2 * self.width).trailing_zeros()
    }

    /// The word of a digit among the points.
    #[inline(always)]
    pub fn word(self, digit: usize) -> usize {
        let (part, point) = match digit.checked_sub(self.count / 2) {
            Some(point) => (self.width, point),
            None => (0, digit),
        };
        let place = self.padded(point);
        part + place + (place & !(self.width - 1))
    }

    /// The limbs of [`Weights`]: whole cache lines.
    pub fn table_len(self) -> usize {
        3 * BLOCK + 4 * self.width * self.stream_len().div_ceil(BLOCK)
    }

    /// Writes the table. A product's coefficients will be multiplied by `k` and divided by the points.
    ///
    /// Before its rounding an entry is within 2^−63 of itself: `X` is within 2^−87.9, and no power passes
    /// 2^22, or takes more products than that.
    pub fn fill_table(self, table: &mut [Limb], log: i128, k: Limb) {
        let beta = log / self.count as i128;
        let (powers, blocks) = table[..self.table_len()].split_at_mut(3 * BLOCK);
        let ([down, up, product_up], []) = powers.as_chunks_mut::<BLOCK>() else { unreachable!() };
        let (base, inverse) = (Precise::exp2(beta), Precise::exp2(-beta));
        let scale = Precise::ratio(k, self.count as u64 / 2);
        for (powers, mut power, base) in
            [(down, Precise::ONE, inverse), (up, Precise::ONE, base), (product_up, scale, base)]
        {
            for entry in powers {
                (*entry, power) = (power.double(0), power.times(base));
            }
        }
        let (streams, len) = (2 * self.width, self.stream_len());
        for (start, sign, base) in [(0, 1, inverse), (streams, -1, base)] {
            let (by_stream, by_block, mut first) =
                (base.power(len), base.power(BLOCK), Precise::ONE);
            for stream in 0..streams {
                let mut power = first;
                for (block, entries) in blocks.chunks_exact_mut(2 * streams).enumerate() {
                    let bit = self.bit(stream * len + block * BLOCK) as i64;
                    (entries[start + stream], power) =
                        (power.double(sign * bit), power.times(by_block));
                }
                first = first.times(by_stream);
            }
        }
    }
}

/// A view of the table.
#[derive(Clone, Copy)]
pub struct Weights<'a> {
    pub places: DigitPlaces,
    /// `X^−i`
    pub down: &'a BlockPowers,
    /// `X^i`
    pub up: &'a BlockPowers,
    /// The same times `k`, and divided by the points.
    pub product_up: &'a BlockPowers,
    /// For each block: the weights of the streams' first digits in it, and then their inverses.
    pub blocks: &'a [Limb],
}

impl<'a> Weights<'a> {
    #[inline(always)]
    pub fn new(places: DigitPlaces, table: &'a [Limb]) -> Self {
        let (powers, blocks) = table[..places.table_len()].split_at(3 * BLOCK);
        let ([down, up, product_up], []) = powers.as_chunks() else { unreachable!() };
        Self { places, down, up, product_up, blocks }
    }

    /// One block of one stream.
    #[inline(always)]
    pub fn block(self, stream: usize, block: usize) -> WeightedBlock<'a> {
        let streams = 2 * self.places.width;
        let entry =
            |kind: usize| f64::from_bits(self.blocks[(2 * block + kind) * streams + stream]);
        WeightedBlock { down: self.down, up: self.up, weight: entry(0), inverse: entry(1) }
    }
}

/// The weights of one block, for single digits. Each takes the digit's index in the block, and the bits
/// from the block's first digit to the unit of the integer.
#[derive(Clone, Copy)]
pub struct WeightedBlock<'a> {
    down: &'a BlockPowers,
    up: &'a BlockPowers,
    weight: f64,
    inverse: f64,
}

impl WeightedBlock<'_> {
    /// The word for an integer below 2^53 in size.
    #[inline(always)]
    pub fn weigh(self, value: i64, index: usize, bits: u64) -> Limb {
        let down = f64::from_bits(self.down[index] + (bits << FRACTION_BITS));
        (value as f64 * down * self.weight).to_bits()
    }

    /// The integer that the digit at an even `index` makes together with the next one.
    #[inline(always)]
    pub fn pair(self, words: [Limb; 2], index: usize, bits: u64) -> i64 {
        let term = |at: usize| f64::from_bits(words[at]) * f64::from_bits(self.up[index + at]);
        let inverse = f64::from_bits(self.inverse.to_bits() - (bits << FRACTION_BITS));
        ((term(0) + term(1)) * inverse + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i64
    }
}
