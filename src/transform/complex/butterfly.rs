//! Discrete Fourier transforms of up to thirteen vectors, in registers.
//!
//! `bound.rs` counts the roundings of exactly these sequences of operations.

use super::{
    roots::roots_of_order,
    vector::{Complex, ComplexLanes, unrolled},
};
use crate::arch::lanes::FloatLanes;
use std::f64::consts::FRAC_1_SQRT_2;

/// Replaces `x[t]` by the sum of `x[k]·e^(2πi·kt/R)`, for a power of two `R`.
#[inline(always)]
pub fn forward<L: FloatLanes, const R: usize>(lanes: L, x: &mut [Complex<L>; R]) {
    if const { R == 1 } {
        return;
    }
    let x = x.as_mut_slice();
    if const { R == 2 } {
        [x[0], x[1]] = lanes.plus_minus(x[0], x[1]);
    } else if const { R == 4 } {
        [x[0], x[1], x[2], x[3]] = four(lanes, x[0], x[1], x[2], x[3]);
    } else {
        let even = four(lanes, x[0], x[2], x[4], x[6]);
        let odd = four(lanes, x[1], x[3], x[5], x[7]);
        [x[0], x[4]] = lanes.plus_minus(even[0], odd[0]);
        [x[2], x[6]] = lanes.plus_minus_i(even[2], odd[2]);
        // The odd eighth roots are (1 + i)/√2 and i times that.
        let [re, im] = odd[1];
        let (re, im) = (lanes.fsub(re, im), lanes.fadd(re, im));
        [x[1][0], x[5][0]] = plus_minus_over_root_two(lanes, even[1][0], re);
        [x[1][1], x[5][1]] = plus_minus_over_root_two(lanes, even[1][1], im);
        let [re, im] = odd[3];
        let (re, im) = (lanes.fsub(re, im), lanes.fadd(re, im));
        [x[7][0], x[3][0]] = plus_minus_over_root_two(lanes, even[3][0], im);
        [x[3][1], x[7][1]] = plus_minus_over_root_two(lanes, even[3][1], re);
    }
}

/// The same with `e^(−2πi·kt/R)`, which is the same with real and imaginary parts exchanged.
#[inline(always)]
pub fn inverse<L: FloatLanes, const R: usize>(lanes: L, x: &mut [Complex<L>; R]) {
    unrolled!(for k in 0..R {
        x[k] = [x[k][1], x[k][0]];
    });
    forward(lanes, x);
    unrolled!(for k in 0..R {
        x[k] = [x[k][1], x[k][0]];
    });
}

#[inline(always)]
fn four<L: FloatLanes>(
    lanes: L,
    x0: Complex<L>,
    x1: Complex<L>,
    x2: Complex<L>,
    x3: Complex<L>,
) -> [Complex<L>; 4] {
    let [even_sum, even_difference] = lanes.plus_minus(x0, x2);
    let [odd_sum, odd_difference] = lanes.plus_minus(x1, x3);
    let [y0, y2] = lanes.plus_minus(even_sum, odd_sum);
    let [y1, y3] = lanes.plus_minus_i(even_difference, odd_difference);
    [y0, y1, y2, y3]
}

/// `a ± b/√2`
#[inline(always)]
pub fn plus_minus_over_root_two<L: FloatLanes>(
    lanes: L,
    a: L::Floats,
    b: L::Floats,
) -> [L::Floats; 2] {
    let factor = lanes.fsplat(FRAC_1_SQRT_2);
    [lanes.mul_add(b, factor, a), lanes.neg_mul_add(b, factor, a)]
}

/// The sum and the difference of terms `k` and `R − k`, for each `k` from 1 to `R / 2`.
type MirroredTerms<L> = [[Complex<L>; 2]; 6];

/// The input of [`odd`]: term 0, and the others in pairs.
#[inline(always)]
pub fn paired<L: FloatLanes, const R: usize>(
    lanes: L,
    x: [Complex<L>; R],
) -> (Complex<L>, MirroredTerms<L>) {
    let mut pairs = [[x[0]; 2]; _];
    for k in 1..R / 2 + 1 {
        pairs[k - 1] = lanes.plus_minus(x[k], x[R - k]);
    }
    (x[0], pairs)
}

/// The same where the other even terms are real and the odd ones imaginary, so that nothing is added.
#[inline(always)]
pub fn paired_on_axes<L: FloatLanes, const R: usize>(
    lanes: L,
    x: [Complex<L>; R],
) -> (Complex<L>, MirroredTerms<L>) {
    let mut pairs = [[x[0]; 2]; _];
    for k in 1..R / 2 + 1 {
        let (mut sum, mut difference, part) = (x[k], x[k], 1 - k % 2);
        (sum[part], difference[part]) = (x[R - k][part], lanes.negated(x[R - k][part]));
        pairs[k - 1] = [sum, difference];
    }
    (x[0], pairs)
}

/// [`forward`] for an odd `R`, which hands each real or imaginary part of a result to `store` as
/// soon as it is known. Seven points would otherwise not fit in sixteen registers.
///
/// Terms `k` and `R − k` have equal cosines and opposite sines, and so have results `t` and `R − t`.
#[inline(always)]
pub fn odd<L: FloatLanes, const R: usize>(
    lanes: L,
    (first, pairs): (Complex<L>, MirroredTerms<L>),
    mut store: impl FnMut(usize, usize, L::Floats),
) {
    let roots = const { roots_of_order::<R>() };
    unrolled!(for part in 0..2 {
        let mut total = first[part];
        for [sum, _] in &pairs[..R / 2] {
            total = lanes.fadd(total, sum[part]);
        }
        store(0, part, total);
        unrolled!(for t in 0..7 {
            if 1 <= t && t <= R / 2 {
                let (mut cosines, mut sines) = (first[part], first[part]);
                for k in 1..R / 2 + 1 {
                    let [cos, sin] = roots[k * t % R];
                    let (cos, sin) = (lanes.fsplat(cos), lanes.fsplat(sin));
                    let [sum, difference] = pairs[k - 1];
                    cosines = lanes.mul_add(sum[part], cos, cosines);
                    sines = match k {
                        1 => lanes.fmul(difference[1 - part], sin),
                        _ => lanes.mul_add(difference[1 - part], sin, sines),
                    };
                }
                // The results are `cosines` ± i·`sines`.
                let [minus, plus] = if part == 0 { [t, R - t] } else { [R - t, t] };
                store(minus, part, lanes.fsub(cosines, sines));
                store(plus, part, lanes.fadd(cosines, sines));
            }
        });
    });
}
