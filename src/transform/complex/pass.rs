//! One pass splits each block into `R` rows, and combines them column by column.
//!
//! A block modulo `X^m − w^R` becomes `R` blocks modulo `X^(m/R) − w·e^(2πi·t/R)`: row `k` is
//! multiplied by `w^k`, and a transform across the rows follows.

use super::{
    butterfly,
    digits::Digits,
    roots::Powers,
    twiddle::{Angle, Twiddles, bit_reversed},
    vector::{Complex, ComplexLanes, unrolled},
};
use crate::arch::lanes::fields::FieldLanes;

/// The first pass, which reads the digits: the low half as real parts, the high half as imaginary
/// parts. Returns the sum of their squares.
#[inline(always)]
pub fn first<L: FieldLanes, const R: usize>(
    lanes: L,
    points: &mut [Complex<L>],
    digits: &Digits<'_>,
) -> u64 {
    let column_bits = L::WIDTH * digits.bits;
    let (half_bits, columns) = (points.len() * column_bits, points.len() / R);
    let row_bits = columns * column_bits;
    let mut wrapped = digits.wrapped(lanes, 2 * points.len() * L::WIDTH);
    let mut powers = Powers::ZERO;
    if const { R % 2 == 0 } {
        Twiddles::new(lanes, Angle::RIGHT, R).write(lanes, 0, &mut powers);
    }
    let mut squares = lanes.complex_zero();
    let rows = rows::<_, R>(points, columns);
    for column in 0..columns {
        let mut x = [lanes.complex_zero(); R];
        unrolled!(for k in 0..R {
            let start = column * column_bits + k * row_bits;
            x[k][0] = digits.vector(lanes, start, k == 0);
            x[k][1] = digits.vector(lanes, start + half_bits, false);
            if k == 0 {
                x[k][0] = lanes.fadd(x[k][0], wrapped);
                wrapped = lanes.fsplat(0.0);
            }
            squares[0] = lanes.mul_add(x[k][0], x[k][0], squares[0]);
            squares[1] = lanes.mul_add(x[k][1], x[k][1], squares[1]);
        });
        split(lanes, &mut x, &powers);
        unrolled!(for t in 0..R {
            rows[position::<R>(t)][column] = x[t];
        });
    }
    let squares = lanes.to_array(lanes.bits(lanes.fadd(squares[0], squares[1])));
    squares.into_iter().map(f64::from_bits).sum::<f64>() as u64
}

/// Splits each of the `count` equal parts of a block `R` ways, for an even `R`.
#[inline(always)]
pub fn forward<L: FieldLanes, const R: usize>(
    lanes: L,
    points: &mut [Complex<L>],
    angle: Angle,
    count: usize,
) {
    let twiddles = Twiddles::new(lanes, angle, count * R);
    let columns = (points.len() >> count.trailing_zeros()) / R;
    let mut powers = Powers::ZERO;
    for part in 0..count {
        twiddles.write(lanes, bit_reversed(part, count), &mut powers);
        let rows = rows::<_, R>(&mut points[part * R * columns..], columns);
        for column in 0..columns {
            let mut x = [lanes.complex_zero(); R];
            unrolled!(for k in 0..R {
                x[k] = rows[k][column];
            });
            split(lanes, &mut x, &powers);
            unrolled!(for t in 0..R {
                rows[position::<R>(t)][column] = x[t];
            });
        }
    }
}

/// Undoes [`forward`] or the splitting in [`first`], but for a factor of `R`.
#[inline(always)]
pub fn inverse<L: FieldLanes, const R: usize>(
    lanes: L,
    points: &mut [Complex<L>],
    angle: Angle,
    count: usize,
) {
    let twiddles = Twiddles::new(lanes, angle, count * R.next_power_of_two());
    let columns = (points.len() >> count.trailing_zeros()) / R;
    let mut powers = Powers::ZERO;
    for part in 0..count {
        if const { R % 2 == 0 } {
            twiddles.write(lanes, bit_reversed(part, count), &mut powers);
        }
        let rows = rows::<_, R>(&mut points[part * R * columns..], columns);
        for column in 0..columns {
            let mut x = [lanes.complex_zero(); R];
            unrolled!(for t in 0..R {
                x[t] = rows[position::<R>(t)][column];
            });
            merge(lanes, &mut x, &powers);
            unrolled!(for k in 0..R {
                rows[k][column] = x[k];
            });
        }
    }
}

/// Splits one column. An odd radix comes only first, where `w` is `i^R` and `powers` is not used.
#[inline(always)]
pub fn split<L: FieldLanes, const R: usize>(lanes: L, x: &mut [Complex<L>; R], powers: &Powers) {
    unrolled!(for k in 0..R {
        if const { R % 2 == 1 } {
            x[k] = lanes.turned(x[k], k * R);
        } else if k > 0 {
            x[k] = lanes.times(x[k], powers.splat(lanes, k));
        }
    });
    butterfly::forward(lanes, x);
}

/// Undoes [`split`], but for a factor of `R`.
#[inline(always)]
pub fn merge<L: FieldLanes, const R: usize>(lanes: L, x: &mut [Complex<L>; R], powers: &Powers) {
    butterfly::inverse(lanes, x);
    unrolled!(for k in 0..R {
        if const { R % 2 == 1 } {
            x[k] = lanes.turned(x[k], 3 * k * R);
        } else if k > 0 {
            x[k] = lanes.times_conjugate(x[k], powers.splat(lanes, k));
        }
    });
}

/// The row that holds part `t`. Bit reversal makes the order the same for every even radix.
#[inline(always)]
const fn position<const R: usize>(t: usize) -> usize {
    if R % 2 == 1 { t } else { bit_reversed(t, R) }
}

#[inline(always)]
fn rows<T, const R: usize>(mut points: &mut [T], columns: usize) -> [&mut [T]; R] {
    let mut rows: [&mut [T]; R] = [(); R].map(|()| Default::default());
    unrolled!(for k in 0..R {
        (rows[k], points) = points.split_at_mut(columns);
    });
    let _ = points;
    rows
}
