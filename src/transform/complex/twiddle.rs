//! Twiddle factors, derived as they are needed from a small table and a short series.

use super::{
    roots::{self, Powers, STEP_BITS, STEPS},
    vector::{Complex, ComplexLanes},
};
use crate::arch::lanes::FloatLanes;
use std::f64::consts::TAU;

/// An angle in units of 2^−64 of a turn. A node of `m` points with this angle holds a polynomial
/// modulo `X^m − e^(i·angle)`.
#[derive(Clone, Copy, Debug)]
pub struct Angle(pub u64);

impl Angle {
    /// The angle of `i`, and so of the whole transform.
    pub const RIGHT: Self = Self(1 << 62);

    /// The angle of the part at `position` when a node is split 2, 4 or 8 ways.
    #[inline(always)]
    pub const fn part(self, radix: usize, position: usize) -> Self {
        let levels = radix.trailing_zeros();
        Self(self.0 >> levels | (bit_reversed(position, radix) as u64) << (64 - levels))
    }

    /// The same for the whole transform, which may also be split an odd number of ways. A quarter
    /// turn times such a `radix` is a `radix`-th root of `i`.
    #[inline(always)]
    pub const fn first_part(radix: usize, position: usize) -> Self {
        if radix.is_multiple_of(2) {
            return Self::RIGHT.part(radix, position);
        }
        Self(((radix as u64) << 62).wrapping_add(u64::MAX / radix as u64 * position as u64))
    }

    /// The angle of node `position` among all that lie `levels` halvings below part `part` of an odd
    /// split of the whole transform. It is too small by less than two units, whatever the `radix`.
    pub fn below_odd_part((radix, part): (usize, usize), levels: u32, position: usize) -> Self {
        let turns = ((part as u128) << 64) / radix as u128;
        let first = ((radix as u64) << 62).wrapping_add(turns as u64);
        Self(first >> levels | (position as u64).reverse_bits())
    }
}

/// The position of part `index` among `count`, a power of two up to 32; and the other way round.
#[inline(always)]
pub const fn bit_reversed(index: usize, count: usize) -> usize {
    const REVERSED: [u8; 32] = {
        let mut reversed = [0; 32];
        let mut index = 0;
        while index < 32 {
            reversed[index] = (index as u8).reverse_bits();
            index += 1;
        }
        reversed
    };
    (REVERSED[index % 32] as usize * count) >> 8
}

/// Derives the twiddles for splitting each part of a node `radix` ways: the first `WIDTH` powers
/// of a root of that order. There are as many parts as `powers`, and `radix` times that is a power
/// of two from 2 to `STEPS`.
///
/// The parts' roots differ by whole steps of the table, so each is the same small angle away from a
/// table entry, and one series for that angle serves them all.
#[inline(always)]
pub fn derive<L: FloatLanes>(lanes: L, angle: Angle, radix: usize, powers: &mut [Powers]) {
    const ROW_SHIFT: u32 = 64 - STEP_BITS;
    let count = powers.len();
    debug_assert!(radix >= 2 && STEPS.is_multiple_of(radix * count));
    let levels = (radix * count).trailing_zeros();
    let base = angle.0 >> levels;
    let first_row = (base + (1 << (ROW_SHIFT - 1))) >> ROW_SHIFT;
    let [cos, sin] = small_powers_less_one(lanes, base.wrapping_sub(first_row << ROW_SHIFT) as i64);
    for (position, powers) in powers.iter_mut().enumerate() {
        let steps = first_row as usize + bit_reversed(position, count) * (STEPS >> levels);
        let (high, low) = roots::row(steps, L::WIDTH).split_at(2 * L::WIDTH);
        let ([re, im], [re_low, im_low]) = (lanes.load_complex(high), lanes.load_complex(low));
        // The small terms are summed first, so that only the last rounding counts in full.
        let re_rest = lanes.neg_mul_add(im, sin, lanes.mul_add(re, cos, re_low));
        let im_rest = lanes.mul_add(re, sin, lanes.mul_add(im, cos, im_low));
        powers.set(lanes, lanes.sum([re, im], [re_rest, im_rest]));
    }
}

/// `e^(i·k·angle) − 1` in lane `k`, for an angle of at most half a step either way.
#[inline(always)]
fn small_powers_less_one<L: FloatLanes>(lanes: L, angle: i64) -> Complex<L> {
    const RADIANS_BY_LANE: [u64; 8] = {
        let mut radians = [0; 8];
        let mut lane = 0;
        while lane < 8 {
            radians[lane] = (lane as f64 * TAU / (1_u128 << 64) as f64).to_bits();
            lane += 1;
        }
        radians
    };
    // At most 7π/512, where the terms left out are below 2^−59.
    let phi = lanes.fmul(lanes.fsplat(angle as f64), lanes.load_floats(&RADIANS_BY_LANE));
    let square = lanes.fmul(phi, phi);
    let cos = horner(lanes, square, [1.0 / 40320.0, -1.0 / 720.0, 1.0 / 24.0, -0.5]);
    let sin = horner(lanes, square, [-1.0 / 5040.0, 1.0 / 120.0, -1.0 / 6.0]);
    [lanes.fmul(square, cos), lanes.mul_add(lanes.fmul(square, phi), sin, phi)]
}

/// The polynomial with these coefficients, the highest first.
#[inline(always)]
fn horner<L: FloatLanes, const N: usize>(
    lanes: L,
    x: L::Floats,
    coefficients: [f64; N],
) -> L::Floats {
    let mut value = lanes.fsplat(coefficients[0]);
    for &coefficient in &coefficients[1..] {
        value = lanes.mul_add(value, x, lanes.fsplat(coefficient));
    }
    value
}

impl Powers {
    /// Power `k` in lane `k`.
    #[inline(always)]
    pub fn vector<L: FloatLanes>(&self, lanes: L) -> Complex<L> {
        lanes.load_complex(&self.0)
    }

    #[inline(always)]
    pub fn set<L: FloatLanes>(&mut self, lanes: L, [re, im]: Complex<L>) {
        lanes.store(&mut self.0, lanes.bits(re));
        lanes.store(&mut self.0[L::WIDTH..], lanes.bits(im));
    }

    /// Power `k` in every lane.
    #[inline(always)]
    pub fn splat<L: FloatLanes>(&self, lanes: L, k: usize) -> Complex<L> {
        [lanes.floats(lanes.splat(self.0[k])), lanes.floats(lanes.splat(self.0[L::WIDTH + k]))]
    }
}
