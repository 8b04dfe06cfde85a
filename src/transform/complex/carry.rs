//! Rounds the coefficients of a product to integers, and adds them up into limbs. This is the kernel
//! for eight lanes, and `streams.rs` the one for four.
//!
//! A coefficient has up to 47 bits but weighs only `b` more than the one before, so many overlap.
//! Neighbours are therefore first merged into pairs, `2b` bits apart. What one pair passes to the
//! next is then small enough that it seldom causes a further carry.

use super::{
    digits::{MAX_DIGIT_BITS, MIN_DIGIT_BITS, ROUNDER},
    vector::Complex,
};
use crate::{
    arch::lanes::{
        as_bytes, as_bytes_mut,
        bit_fields::{BitFieldLanes, Join, MAX_WIDTH},
    },
    limb::Limb,
};

/// Every coefficient is below this in magnitude.
pub const COEFFICIENT_LIMIT: u64 = 1 << 47;

/// Added to each pair, this keeps it positive and below 2^49. The pair above subtracts its worth
/// again.
const BIAS: u64 = 2 * COEFFICIENT_LIMIT;

static JOINS: [Join; MAX_DIGIT_BITS - MIN_DIGIT_BITS + 1] = {
    let mut joins = [Join::new(2 * MIN_DIGIT_BITS); _];
    let mut index = 0;
    while index < joins.len() {
        joins[index] = Join::new(2 * (MIN_DIGIT_BITS + index));
        index += 1;
    }
    joins
};

/// Writes to the first of `halves` the low limbs of the sum of `c[j]·2^(bits·j)`, where `c` is the real
/// parts of `points` times `scale`, and to the second those for the imaginary parts. For each half that has
/// room for exactly all its digits, it returns the rest of the sum. If `CHECKED`, it fails unless every
/// coefficient that it has used is within 1/16 of an integer.
#[inline(always)]
pub fn write_halves<L: BitFieldLanes, const CHECKED: bool>(
    lanes: L,
    halves: [&mut [Limb]; 2],
    points: &[Complex<L>],
    scale: f64,
    bits: usize,
) -> Option<[i64; 2]> {
    let (step, vector_len) = (2 * bits * L::WIDTH / 8, size_of::<L::Words>());
    let (mut rests, mut eighths) = ([0; 2], lanes.splat(0));
    for (part, limbs) in halves.into_iter().enumerate() {
        let mut carries = PendingCarries::<L, CHECKED>::new(lanes, scale, bits);
        let (mut bytes, mut pairs) = (as_bytes_mut(limbs), points.as_chunks::<2>().0.iter());
        while bytes.len() >= vector_len
            && let Some([low, high]) = pairs.next()
        {
            let joined = lanes.to_array(carries.next(low[part], high[part]));
            bytes[..vector_len].copy_from_slice(&as_bytes(&joined)[..vector_len]);
            bytes = &mut bytes[step..];
        }
        // Each step writes a whole vector, so the last few go through a buffer.
        let (mut end, mut end_len) = ([0; 16 * MAX_WIDTH], 0);
        while end_len < bytes.len()
            && let Some([low, high]) = pairs.next()
        {
            let joined = lanes.to_array(carries.next(low[part], high[part]));
            end[end_len..][..vector_len].copy_from_slice(&as_bytes(&joined)[..vector_len]);
            end_len += step;
        }
        bytes.copy_from_slice(&end[..bytes.len()]);
        (rests[part], eighths) = (carries.rest(), lanes.or(eighths, carries.eighths));
    }
    lanes.is_zero(lanes.and(eighths, lanes.splat(7))).then_some(rests)
}

/// What has yet to be added to the next pair, in the last lane of each vector.
struct PendingCarries<L: BitFieldLanes, const CHECKED: bool> {
    lanes: L,
    scale: L::Floats,
    bits: u32,
    join: &'static Join,
    /// The odd coefficients without their lowest digit, plus `OFFSET` shifted likewise.
    odd_high: L::Words,
    /// The pairs without their lowest two digits, plus `BIAS` shifted likewise.
    pair_high: L::Words,
    overflow: u32,
    /// The union of the coefficients' bits, whose lowest three are their fractions.
    eighths: L::Words,
}

impl<L: BitFieldLanes, const CHECKED: bool> PendingCarries<L, CHECKED> {
    /// A checked coefficient is rounded to the nearest eighth. That is an integer only if the
    /// coefficient lies within 1/16 of it.
    const FRACTION_BITS: u32 = if CHECKED { 3 } else { 0 };
    /// Adding this rounds so, any number below 2^48 in size.
    const ROUNDER: f64 = ROUNDER / (1 << Self::FRACTION_BITS) as f64;
    /// What it adds to the integer part of the bits. It is a multiple of 2^48.
    const OFFSET: u64 = Self::ROUNDER.to_bits() >> Self::FRACTION_BITS;

    #[inline(always)]
    fn new(lanes: L, scale: f64, bits: usize) -> Self {
        Self {
            lanes,
            scale: lanes.fsplat(scale),
            bits: bits as u32,
            join: &JOINS[bits - MIN_DIGIT_BITS],
            odd_high: lanes.splat(Self::OFFSET >> bits),
            pair_high: lanes.splat(BIAS >> (2 * bits)),
            overflow: 0,
            eighths: lanes.splat(0),
        }
    }

    /// The constant part of `odd_high + pair_high`, which comes from `OFFSET` and `BIAS` and is no
    /// part of the number.
    #[inline(always)]
    fn excess(&self) -> u64 {
        (Self::OFFSET >> self.bits) + (BIAS >> (2 * self.bits))
    }

    /// The finished digits of the next `2·WIDTH` coefficients, end to end.
    #[inline(always)]
    fn next(&mut self, low: L::Floats, high: L::Floats) -> L::Words {
        let (lanes, bits) = (self.lanes, self.bits);
        let mask = lanes.splat((1 << (2 * bits)) - 1);
        let [mut even, odd] = lanes.unzip(self.rounded(low), self.rounded(high));
        if CHECKED {
            self.eighths = lanes.or(self.eighths, lanes.or(even, odd));
            even = lanes.shr(even, Self::FRACTION_BITS);
        }

        // A fraction adds less than 2^bits here, and spoils only a product that will be refused.
        let odd_low = lanes.and(lanes.shl(odd, bits - Self::FRACTION_BITS), mask);
        let odd_high = lanes.shr(odd, bits + Self::FRACTION_BITS);
        let bias = lanes.splat(BIAS.wrapping_sub(Self::OFFSET + self.excess()));
        let from_below = lanes.shift_in(self.odd_high, odd_high);
        let pair = lanes.add(lanes.add(even, bias), lanes.add(odd_low, from_below));
        debug_assert!(lanes.is_zero(lanes.shr(pair, 49)));

        let pair_high = lanes.shr(pair, 2 * bits);
        let mut sum = lanes.add(lanes.and(pair, mask), lanes.shift_in(self.pair_high, pair_high));
        (self.odd_high, self.pair_high) = (odd_high, pair_high);

        if self.overflow != 0 || lanes.any_with_bit(sum, 2 * bits) {
            // One addition of bit masks runs the overflows through the lanes that are all ones.
            let overflows = lanes.top_bits(lanes.shl(sum, 63 - 2 * bits));
            let successor = lanes.add(lanes.and(sum, mask), lanes.splat(1));
            let all_ones = lanes.top_bits(lanes.shl(successor, 63 - 2 * bits));
            let arriving = ((overflows << 1 | self.overflow) + all_ones) ^ all_ones;
            self.overflow = arriving >> L::WIDTH;
            sum = lanes.and(lanes.add(sum, lanes.bit_lanes(arriving)), mask);
        }
        lanes.join(sum, self.join)
    }

    /// The rounded coefficients, plus the bits of the rounder.
    #[inline(always)]
    fn rounded(&self, unscaled: L::Floats) -> L::Words {
        self.lanes.bits(self.lanes.mul_add(unscaled, self.scale, self.lanes.fsplat(Self::ROUNDER)))
    }

    #[inline(always)]
    fn rest(&self) -> i64 {
        let pending = self.lanes.to_array(self.lanes.add(self.odd_high, self.pair_high));
        (pending[L::WIDTH - 1] + u64::from(self.overflow)).wrapping_sub(self.excess()) as i64
    }
}
