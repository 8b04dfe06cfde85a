//! The passes that split a *real node*, which holds a real polynomial modulo `X^2m − 1` in the room of
//! `m` points: the low half of its coefficients as real parts, and the high half as imaginary parts.
//!
//! A pass cuts it into `2R` real rows, and takes their Fourier transform. In place of the real results `0`
//! and `R` it keeps the sums of the even and of the odd rows, which make a real node again. The other
//! results come in conjugate pairs, so one of each is enough, and that is an ordinary node. Each pass is
//! `√R` times an orthogonal map, as a complex one is, and its inverse is its transpose.

use crate::{
    arch::lanes::FloatLanes,
    transform::complex::{
        butterfly::{self, plus_minus_over_root_two},
        pass,
        roots::roots_of_order,
        twiddle::Angle,
        vector::{Complex, ComplexLanes, kernel, unrolled, with_radix},
    },
};

/// The angle of the node at `position`, from 1 on. Position 0 has the real node.
pub fn angle(radix: usize, position: usize) -> Angle {
    if radix.is_power_of_two() {
        return Angle([2, 1, 5][position - 1] << 61);
    }
    // These are the `radix`-th roots of unity in the upper half-plane, each followed by its negative.
    let turns = ((position.div_ceil(2) as u128) << 64) / radix as u128;
    Angle(turns as u64 ^ u64::from(position.is_multiple_of(2)) << 63)
}

/// Splits a real node, or with `INVERSE` undoes that, but for a factor of `radix`.
pub fn pass<L: FloatLanes, const INVERSE: bool>(lanes: L, points: &mut [Complex<L>], radix: usize) {
    with_radix!(lanes, radix, only [2, 3, 4, 5, 7, 9], {
        let columns = points.len() / R;
        let mut rows = pass::rows::<_, R>(points, columns);
        for column in 0..columns {
            let mut x = [lanes.complex_zero(); R];
            unrolled!(for k in 0..R {
                x[k] = rows[k][column];
            });
            if const { R.is_power_of_two() } {
                let x = if INVERSE { join_evenly(lanes, x) } else { split_evenly(lanes, x) };
                unrolled!(for k in 0..R {
                    rows[k][column] = x[k];
                });
            } else if INVERSE {
                join_oddly::<L, R>(lanes, x, (&mut rows, column));
            } else {
                split_oddly::<L, R>(lanes, x, (&mut rows, column));
            }
        }
    });
}

type RealRows<'a, L, const R: usize> = [&'a mut [Complex<L>]; R];

/// The sums of the two parts of `a` and of `b`, and their differences.
#[inline(always)]
fn fold<L: FloatLanes>(lanes: L, a: Complex<L>, b: Complex<L>) -> [Complex<L>; 2] {
    lanes.plus_minus([a[0], b[0]], [a[1], b[1]])
}

/// The transpose of [`fold`].
#[inline(always)]
fn unfold<L: FloatLanes>(lanes: L, sums: Complex<L>, differences: Complex<L>) -> [Complex<L>; 2] {
    let [re, im] = lanes.plus_minus(sums, differences);
    [[re[0], im[0]], [re[1], im[1]]]
}

/// For a radix of 2 or 4.
#[inline(always)]
fn split_evenly<L: FloatLanes, const R: usize>(
    lanes: L,
    mut column: [Complex<L>; R],
) -> [Complex<L>; R] {
    let x = column.as_mut_slice();
    if const { R == 2 } {
        [x[0], x[1]] = fold(lanes, x[0], x[1]);
    } else {
        let [[s0, s2], [d0, d2]] = fold(lanes, x[0], x[2]);
        let [[s1, s3], [d1, d3]] = fold(lanes, x[1], x[3]);
        [x[0], x[1]] = lanes.plus_minus([s0, s1], [s2, s3]);
        // These are d0 + i·d2 ± ζ·(d1 + i·d3), where ζ is (1 + i)/√2.
        [x[2][0], x[3][0]] = plus_minus_over_root_two(lanes, d0, lanes.fsub(d1, d3));
        [x[2][1], x[3][1]] = plus_minus_over_root_two(lanes, d2, lanes.fadd(d1, d3));
    }
    column
}

#[inline(always)]
fn join_evenly<L: FloatLanes, const R: usize>(
    lanes: L,
    mut column: [Complex<L>; R],
) -> [Complex<L>; R] {
    let x = column.as_mut_slice();
    if const { R == 2 } {
        [x[0], x[1]] = unfold(lanes, x[0], x[1]);
    } else {
        let [[s0, s1], [s2, s3]] = lanes.plus_minus(x[0], x[1]);
        let [even, [re, im]] = lanes.plus_minus(x[2], x[3]);
        [x[0], x[2]] = unfold(lanes, [s0, s2], even);
        x[1] = plus_minus_over_root_two(lanes, s1, lanes.fadd(re, im));
        x[3] = plus_minus_over_root_two(lanes, s3, lanes.fsub(im, re));
    }
    column
}

/// For an odd `R`, the real rows `k` and `R + k` share a point, and one of them is even. So the even rows
/// and the odd rows each make a transform of `R` numbers, and the results are their sums and differences
/// (Good, 1958).
#[inline(always)]
fn split_oddly<L: FloatLanes, const R: usize>(
    lanes: L,
    mut x: [Complex<L>; R],
    (rows, column): (&mut RealRows<'_, L, R>, usize),
) {
    unrolled!(for k in 0..R {
        x[k] = [x[k][k % 2], x[k][1 - k % 2]];
    });
    let (roots, (first, pairs)) = (const { roots_of_order::<R>() }, butterfly::paired(lanes, x));
    let mut total = first;
    for [sum, _] in &pairs[..R / 2] {
        total = lanes.sum(total, *sum);
    }
    rows[0][column] = total;
    // The real parts come from the sums by cosines, and the imaginary parts from the differences by sines.
    unrolled!(for part in 0..2 {
        unrolled!(for t in 0..5 {
            if 1 <= t && t <= R / 2 {
                let [mut even, mut odd] = first;
                for k in 1..R / 2 + 1 {
                    let ([a, b], root) = (pairs[k - 1][part], lanes.fsplat(roots[k * t % R][part]));
                    [even, odd] = match (part, k) {
                        (1, 1) => [lanes.fmul(a, root), lanes.fmul(b, root)],
                        _ => [lanes.mul_add(a, root, even), lanes.mul_add(b, root, odd)],
                    };
                }
                rows[2 * t - 1][column][part] = lanes.fadd(even, odd);
                rows[2 * t][column][part] = lanes.fsub(even, odd);
            }
        });
    });
}

/// The transpose is the second half of a complex butterfly, with the even rows in place of real parts.
#[inline(always)]
fn join_oddly<L: FloatLanes, const R: usize>(
    lanes: L,
    x: [Complex<L>; R],
    (rows, column): (&mut RealRows<'_, L, R>, usize),
) {
    let mut pairs = [[x[0]; 2]; _];
    for t in 1..R / 2 + 1 {
        let [even, odd] = lanes.plus_minus(x[2 * t - 1], x[2 * t]);
        pairs[t - 1] = [[even[0], odd[0]], [odd[1], lanes.negated(even[1])]];
    }
    butterfly::odd::<L, R>(
        lanes,
        (x[0], pairs),
        #[inline(always)]
        |k, parity, value| rows[k][column][(k + parity) % 2] = value,
    );
}
