//! [`bluestein_kronecker`](super::bluestein_kronecker) without the low halves that its products in
//! fixed point throw away, which takes n·log n·8^(log* n) to n·log n·6^(log* n).
//!
//! **This is a reconstruction.** Harvey's "Faster truncated integer multiplication" (2017) makes a
//! high half in 3/4 of a product's time, and is credited with that bound. How the one gives the
//! other is worked out here, and may not be what its author had in mind.
//!
//! With δ = 2^−16, write each real number as a polynomial of 8 digits at z = 1/δ. A sum of products
//! of them is W = Σ wᵢ·zⁱ, with 15 coefficients. Modulo the relation **z⁷(1 − δz) = 1**,
//!
//! ```text
//! H = (1 − δz)·W = (1 − δz)·Σ_(i<7) wᵢ·zⁱ + Σ_(i<8) w₇₊ᵢ·zⁱ
//! ```
//!
//! and at z = 1/δ that is the high half of W. One root of the relation is very near 1/δ. The
//! substitution y = z(1 − δz)^(1/7) takes the other seven to the roots of y⁷ − 1, where a product
//! is a cyclic convolution. So H takes 7 + 1 coordinates of three digits' precision, where W takes
//! 15 of two.
//!
//! That saves time only if transforms of this precision make the convolution. Here it ends in exact
//! Kronecker products, which are four times *longer* than those that they replace.
//!
//! # Error budget
//!
//! Digits are at most 2^15 in size, and the top one 2^14 + 1. A coordinate tᵢ is rounded within
//! 2^−44, and its series drops less than 1.32·2^15·δ⁴, so it is off by under 1.05·2^−44. Also
//! Σ_(i<7) |tᵢ| < 7.6·2^15. Each of 2r ≤ 64 real products has two such factors, so a convolved
//! coordinate Tₖ is off by less than 128·7.6·1.05·2^−29 < 0.13δ, and T₇ by 128·2^−30 < 0.01δ. It is
//! below 64·8.3·2^30, which with 86 bits after the point fits a slot, and makes the terms that the
//! series back drop less than 0.001δ. So H is within 0.15δ, and rounding to multiples of δ makes it
//! exact. The low half that is left out is below 2r·7·2^30·2^96/(r·2^132) < 0.22, in units of ε.

#[cfg(test)]
mod tests;

use super::{
    bluestein_kronecker::BluesteinKronecker,
    call::Call,
    reductions::{
        chain,
        cooley_tukey::RADIX,
        fixed::{CELL_LIMBS, Cell, FixedComplex, PRECISION, Real, Wide, take_cells},
        kronecker::Kronecker,
        prime_factor::place,
    },
};
use crate::{
    error::Error,
    limb::Limb,
    multiplier::{Multiplier, Operands},
    nat::Wrap,
    os,
    tuning::limits,
};
use std::array;

pub fn by_name(call: &Call<'_>, product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    chain::run(&METHOD, call, product, operands)
}

static METHOD: BluesteinKronecker = BluesteinKronecker {
    limit: limits::TRUNCATED_KRONECKER,
    inner_len: convolution(7 * RADIX).inner_len(),
    scratch_len: |r, inner| {
        let [small, large] = [7 * r, r].map(|len| convolution(len).scratch_len(inner));
        CELL_LIMBS * 2 * 8 * r + small.max(large)
    },
    convolve,
};

/// Coordinates go in with 43 bits after the point, and come out with 64.
const fn convolution(len: usize) -> Kronecker {
    Kronecker { len, wrap: Wrap::Cyclic, slot_limbs: 2, shift: 2 * 43 - 64 }
}

/// `f = (f ∗ g)/r`
fn convolve(f: &mut [Cell], g: &[Cell], mut scratch: &mut [Limb], inner: &dyn Multiplier) {
    let r = f.len();
    // The r × 7 coordinates make one cyclic sequence, and those at the large root another.
    let at = |j: usize, i: usize| if i < 7 { place([j, i], [r, 7]) } else { 7 * r + j };
    let [u, v] = [&*f, g].map(|line| {
        let array = take_cells(&mut scratch, 8 * r);
        for (j, z) in line.iter().map(FixedComplex::load).enumerate() {
            let (re, im) = (coordinates(z.re), coordinates(z.im));
            (0..8).for_each(|i| array[at(j, i)] = FixedComplex { re: re[i], im: im[i] }.cell());
        }
        array
    });
    for (u, v) in u.chunks_mut(7 * r).zip(v.chunks(7 * r)) {
        convolution(u.len()).mul(u, v, scratch, inner);
    }
    for (j, cell) in f.iter_mut().enumerate() {
        let t: [_; 8] = array::from_fn(|i| FixedComplex::load(&u[at(j, i)]));
        let [re, im] = [t.map(|z| z.re), t.map(|z| z.im)].map(|t| {
            let Some(h) = high_half(&t) else {
                os::abort(format_args!("a bug made truncated-kronecker fail its own check"));
            };
            let terms = h.iter().zip(0..).map(|(&h, i)| Wide::product(h, 1 << (16 * i)));
            // That is W(1/δ)·δ⁶, and W(1/δ) is 2^12 times the exact sum.
            let sum = terms.fold(Wide::default(), |sum, term| sum + term);
            sum.floor_shift(PRECISION + 12 - 6 * 16 + r.ilog2())
        });
        *cell = FixedComplex { re, im }.cell();
    }
}

/// The signed digits of 2^6 times a number's raw integer.
fn digits(number: Real) -> [i128; 8] {
    let mut rest = number << 6;
    let digits = array::from_fn(|_| {
        let digit = i128::from(rest as i16);
        rest = (rest - digit) >> 16;
        digit
    });
    debug_assert!(rest == 0 && digits[7].abs() <= (1 << 14) + 1);
    digits
}

/// The common denominator of the two series below.
const CUBE: i128 = 7 * 7 * 7;

/// 343·α, where z^k = Σₛ αₛ·δ^s·y^(k+s) by Lagrange's inversion. Four terms are enough.
fn to_y(k: usize) -> [i128; 4] {
    let k = k as i64;
    [343, 49 * k, 7 * k * (k + 9) / 2, k * (k + 10) * (k + 17) / 6].map(i128::from)
}

/// 343·β, where y^k = z^k·(1 − δz)^(k/7) = Σₛ βₛ·δ^s·z^(k+s).
fn to_z(k: usize) -> [i128; 4] {
    let k = k as i64;
    [343, -49 * k, -7 * k * (7 - k) / 2, -k * (7 - k) * (14 - k) / 6].map(i128::from)
}

fn nearest(numerator: i128, denominator: i128) -> i128 {
    (numerator + denominator / 2).div_euclid(denominator)
}

/// The digits' polynomial modulo y⁷ − 1, and δ⁷ times its value at the large root, in units
/// of 2^−43.
fn coordinates(number: Real) -> [i128; 8] {
    let mut sums = [0; 7];
    for (k, digit) in digits(number).into_iter().enumerate() {
        for (s, alpha) in to_y(k).into_iter().enumerate() {
            sums[(k + s) % 7] += (alpha * digit) << (48 - 16 * s);
        }
    }
    array::from_fn(|i| match sums.get(i) {
        Some(&sum) => nearest(sum, CUBE << (48 - 43)),
        None => nearest(number, 1 << (7 * 16 - 6 - 43)),
    })
}

/// H in units of δ, from coordinates in units of 2^−64, unless one is δ/4 or more from its place.
fn high_half(t: &[i128; 8]) -> Option<[i128; 8]> {
    // 343·J, where J has W's values at the seven small roots.
    let mut j = [0; 10];
    for (k, t) in t[..7].iter().enumerate() {
        for (s, beta) in to_z(k).into_iter().enumerate() {
            j[k + s] += (beta * t) >> (16 * s);
        }
    }
    // (1 − δz)·J by the relation, plus T₇ times z⁷ − Σ_(i<7) δⁱzⁱ, which is 0 at the small roots.
    let (mut h, large) = ([0; 8], CUBE * t[7]);
    h[..3].copy_from_slice(&j[7..]);
    for i in 0..7 {
        h[i] += j[i] - (large >> (16 * i));
        h[i + 1] -= j[i] >> 16;
    }
    h[7] += large;

    const DELTA: i128 = CUBE << (64 - 16);
    let rounded = h.map(|h| nearest(h, DELTA));
    let error = (0..8).map(|i| (h[i] - rounded[i] * DELTA).abs()).fold(0, i128::max);
    debug_assert!(100 * error <= 15 * DELTA);
    (4 * error < DELTA).then_some(rounded)
}
