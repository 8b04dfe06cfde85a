//! Discrete Fourier transforms of up to eight vectors, in registers.
//!
//! `bound.rs` counts the roundings of exactly these sequences of operations.

use super::{
    roots::roots_of_order,
    vector::{Complex, ComplexLanes, unrolled},
};
use crate::arch::lanes::FloatLanes;
use std::f64::consts::FRAC_1_SQRT_2;

/// Replaces `x[t]` by the sum of `x[k]·e^(2πi·kt/R)`.
#[inline(always)]
pub fn forward<L: FloatLanes, const R: usize>(lanes: L, x: &mut [Complex<L>; R]) {
    if const { R == 1 } {
        return;
    } else if const { R % 2 == 1 } {
        return odd(lanes, x);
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
fn plus_minus_over_root_two<L: FloatLanes>(lanes: L, a: L::Floats, b: L::Floats) -> [L::Floats; 2] {
    let factor = lanes.fsplat(FRAC_1_SQRT_2);
    [lanes.mul_add(b, factor, a), lanes.neg_mul_add(b, factor, a)]
}

/// Terms `k` and `R − k` have equal cosines and opposite sines, and so have results `t` and `R − t`.
#[inline(always)]
fn odd<L: FloatLanes, const R: usize>(lanes: L, x: &mut [Complex<L>; R]) {
    let roots = const { roots_of_order::<R>() };
    let first = x[0];
    let mut pairs = [[first; 2]; R];
    for k in 1..R / 2 + 1 {
        pairs[k] = lanes.plus_minus(x[k], x[R - k]);
        x[0] = lanes.sum(x[0], pairs[k][0]);
    }
    unrolled!(for t in 0..4 {
        if 1 <= t && t <= R / 2 {
            let (mut cosines, mut sines) = (first, first);
            for k in 1..R / 2 + 1 {
                let [cos, sin] = roots[k * t % R];
                let (cos, sin) = (lanes.fsplat(cos), lanes.fsplat(sin));
                let [sum, difference] = pairs[k];
                for part in 0..2 {
                    cosines[part] = lanes.mul_add(sum[part], cos, cosines[part]);
                    sines[part] = match k {
                        1 => lanes.fmul(difference[part], sin),
                        _ => lanes.mul_add(difference[part], sin, sines[part]),
                    };
                }
            }
            [x[t % R], x[(R - t % R) % R]] = lanes.plus_minus_i(cosines, sines);
        }
    });
}
