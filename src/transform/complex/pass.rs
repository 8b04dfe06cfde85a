//! One pass splits a node into `R` rows, and combines them column by column.
//!
//! A node modulo `X^m − w^R` becomes `R` nodes modulo `X^(m/R) − w·e^(2πi·t/R)`: row `k` is
//! multiplied by `w^k`, and a transform across the rows follows.

// Loops index all the rows by one column, which is what lets the compiler drop the bounds checks.
#![allow(clippy::needless_range_loop)]

use super::{
    butterfly,
    digits::PaddedOperand,
    roots::Powers,
    twiddle::bit_reversed,
    vector::{Complex, ComplexLanes, unrolled},
};
use crate::arch::lanes::bit_fields::BitFieldLanes;
use std::marker::PhantomData;

/// What each row is multiplied by.
pub trait RowFactors<L: BitFieldLanes> {
    /// Whether row 0 has a factor other than 1.
    const TWISTED: bool;

    fn of_row(&self, lanes: L, k: usize) -> Complex<L>;
}

impl<L: BitFieldLanes> RowFactors<L> for Powers {
    const TWISTED: bool = false;

    #[inline(always)]
    fn of_row(&self, lanes: L, k: usize) -> Complex<L> {
        self.splat(lanes, k)
    }
}

/// Factors that are loaded once for all columns. The compiler would load them again after each
/// store, which might have changed them for all that it knows.
pub struct Loaded<L: BitFieldLanes, F, const R: usize>([Complex<L>; R], PhantomData<F>);

impl<L: BitFieldLanes, F: RowFactors<L>, const R: usize> Loaded<L, F, R> {
    #[inline(always)]
    pub fn new(lanes: L, factors: &F) -> Self {
        let mut loaded = [lanes.complex_zero(); R];
        unrolled!(for k in 0..R {
            loaded[k] = factors.of_row(lanes, k);
        });
        Self(loaded, PhantomData)
    }
}

impl<L: BitFieldLanes, F: RowFactors<L>, const R: usize> RowFactors<L> for Loaded<L, F, R> {
    const TWISTED: bool = F::TWISTED;

    #[inline(always)]
    fn of_row(&self, _: L, k: usize) -> Complex<L> {
        self.0[k]
    }
}

/// The first pass, which reads the digits: the low half as real parts, the high half as imaginary
/// parts, which if `SHORT` are zero after the first row. `rows` are runs of equal length from column
/// `start` on. Returns the sum of the squares of their digits.
#[inline(always)]
pub fn first<L: BitFieldLanes, const R: usize, const SHORT: bool>(
    lanes: L,
    (rows, start): ([&mut [Complex<L>]; R], usize),
    digits: &PaddedOperand<'_>,
    powers: &Powers,
) -> u64 {
    let (mut rows, columns) = evened(rows);
    let (real, imaginary) =
        (digits.rows::<R>(0, R), digits.rows::<R>(R, if SHORT { 1 } else { R }));
    let reader = digits.reader(lanes);
    let mut wrapped = if start == 0 { digits.wrapped(lanes) } else { lanes.fsplat(0.0) };
    let mut squares = lanes.complex_zero();
    for column in 0..columns {
        let mut x = [lanes.complex_zero(); R];
        unrolled!(for k in 0..R {
            x[k][0] = reader.digits(real[k], start + column);
            if !SHORT || k == 0 && (start + column) * L::WIDTH < digits.imaginary_count {
                x[k][1] = reader.digits(imaginary[k], start + column);
                if !SHORT && k == 0 {
                    x[k][0] = lanes.fadd(x[k][0], wrapped);
                    wrapped = lanes.fsplat(0.0);
                }
                squares[1 - k % 2] = lanes.mul_add(x[k][1], x[k][1], squares[1 - k % 2]);
            }
            squares[k % 2] = lanes.mul_add(x[k][0], x[k][0], squares[k % 2]);
            if const { SHORT && !has_exact_factors(R) } && k > 0 {
                let [cos, sin] = powers.splat(lanes, k);
                x[k] = [lanes.fmul(x[k][0], cos), lanes.fmul(x[k][0], sin)];
            }
        });
        if const { has_exact_factors(R) } {
            split_exactly::<L, R, SHORT>(lanes, x, (&mut rows, column));
            continue;
        }
        if SHORT {
            butterfly::forward(lanes, &mut x);
        } else {
            split(lanes, &mut x, powers);
        }
        unrolled!(for t in 0..R {
            rows[position::<R>(t)][column] = x[t];
        });
    }
    let squares = lanes.to_array(lanes.bits(lanes.fadd(squares[0], squares[1])));
    squares.into_iter().map(f64::from_bits).sum::<f64>() as u64
}

/// Splits one node `R` ways.
#[inline(always)]
pub fn forward<L: BitFieldLanes, const R: usize>(
    lanes: L,
    points: &mut [Complex<L>],
    factors: &impl RowFactors<L>,
) {
    forward_rows::<L, R>(lanes, rows_of(points), factors);
}

/// The same for equal runs of its rows.
#[inline(always)]
pub fn forward_rows<L: BitFieldLanes, const R: usize>(
    lanes: L,
    rows: [&mut [Complex<L>]; R],
    factors: &impl RowFactors<L>,
) {
    let ((rows, columns), factors) = (evened(rows), &Loaded::<L, _, R>::new(lanes, factors));
    for column in 0..columns {
        let mut x = [lanes.complex_zero(); R];
        unrolled!(for k in 0..R {
            x[k] = times_factor(lanes, rows[k][column], k, factors);
        });
        butterfly::forward(lanes, &mut x);
        unrolled!(for t in 0..R {
            rows[position::<R>(t)][column] = x[t];
        });
    }
}

/// Splits the node of the whole transform an odd number of ways.
#[inline(always)]
pub fn forward_exactly<L: BitFieldLanes, const R: usize>(lanes: L, points: &mut [Complex<L>]) {
    let columns = points.len() / R;
    let mut rows = rows::<_, R>(points, columns);
    for column in 0..columns {
        let mut x = [lanes.complex_zero(); R];
        unrolled!(for k in 0..R {
            x[k] = rows[k][column];
        });
        split_exactly::<L, R, false>(lanes, x, (&mut rows, column));
    }
}

/// Splits one column of that node. If `SHORT`, only its first point has an imaginary part.
#[inline(always)]
fn split_exactly<L: BitFieldLanes, const R: usize, const SHORT: bool>(
    lanes: L,
    mut x: [Complex<L>; R],
    (rows, column): (&mut [&mut [Complex<L>]; R], usize),
) {
    unrolled!(for k in 0..R {
        x[k] = lanes.turned(x[k], k * R);
    });
    let pairs =
        if SHORT { butterfly::paired_on_axes(lanes, x) } else { butterfly::paired(lanes, x) };
    butterfly::odd::<L, R>(
        lanes,
        pairs,
        #[inline(always)]
        |t, part, value| rows[t][column][part] = value,
    );
}

/// Undoes [`forward`] or the splitting in [`first`], but for a factor of `R`.
#[inline(always)]
pub fn inverse<L: BitFieldLanes, const R: usize>(
    lanes: L,
    points: &mut [Complex<L>],
    factors: &impl RowFactors<L>,
) {
    inverse_rows::<L, R>(lanes, rows_of(points), factors);
}

/// The same for equal runs of its rows.
#[inline(always)]
pub fn inverse_rows<L: BitFieldLanes, const R: usize>(
    lanes: L,
    rows: [&mut [Complex<L>]; R],
    factors: &impl RowFactors<L>,
) {
    if const { has_exact_factors(R) } {
        return inverse_exactly::<L, R>(lanes, rows);
    }
    let ((rows, columns), factors) = (evened(rows), &Loaded::<L, _, R>::new(lanes, factors));
    for column in 0..columns {
        let mut x = [lanes.complex_zero(); R];
        unrolled!(for t in 0..R {
            x[t] = rows[position::<R>(t)][column];
        });
        butterfly::inverse(lanes, &mut x);
        unrolled!(for k in 0..R {
            rows[k][column] = over_factor(lanes, x[k], k, factors);
        });
    }
}

/// Undoes [`forward_exactly`], but for a factor of `R`.
#[inline(always)]
pub fn inverse_exactly<L: BitFieldLanes, const R: usize>(lanes: L, rows: [&mut [Complex<L>]; R]) {
    let (rows, columns) = evened(rows);
    for column in 0..columns {
        // Exchanging the parts inverts the transform. Row k is then divided by i^(kR).
        let mut x = [lanes.complex_zero(); R];
        unrolled!(for t in 0..R {
            x[t] = [rows[t][column][1], rows[t][column][0]];
        });
        butterfly::odd::<L, R>(
            lanes,
            butterfly::paired(lanes, x),
            #[inline(always)]
            |k, part, value| {
                let quarters = (1 - part + 3 * k * R) % 4;
                rows[k][column][quarters % 2] =
                    if quarters < 2 { value } else { lanes.negated(value) };
            },
        );
    }
}

/// An odd radix comes only first, where `w` is `i^R` and no factors are needed.
const fn has_exact_factors(radix: usize) -> bool {
    !radix.is_power_of_two()
}

/// Splits one column.
#[inline(always)]
pub fn split<L: BitFieldLanes, const R: usize, F: RowFactors<L>>(
    lanes: L,
    x: &mut [Complex<L>; R],
    factors: &F,
) {
    unrolled!(for k in 0..R {
        x[k] = times_factor(lanes, x[k], k, factors);
    });
    butterfly::forward(lanes, x);
}

/// `x` times the factor of row `k`.
#[inline(always)]
fn times_factor<L: BitFieldLanes, F: RowFactors<L>>(
    lanes: L,
    x: Complex<L>,
    k: usize,
    factors: &F,
) -> Complex<L> {
    if k > 0 || F::TWISTED { lanes.times(x, factors.of_row(lanes, k)) } else { x }
}

/// Undoes [`times_factor`].
#[inline(always)]
pub fn over_factor<L: BitFieldLanes, F: RowFactors<L>>(
    lanes: L,
    x: Complex<L>,
    k: usize,
    factors: &F,
) -> Complex<L> {
    if k > 0 || F::TWISTED { lanes.times_conjugate(x, factors.of_row(lanes, k)) } else { x }
}

/// The row that holds part `t`. With bit reversal, one pass of radix 8 or 4 leaves the parts in the
/// same order as several of radix 2 would.
#[inline(always)]
pub const fn position<const R: usize>(t: usize) -> usize {
    if R.is_power_of_two() { bit_reversed(t, R) } else { t }
}

#[inline(always)]
pub fn rows<T, const R: usize>(mut points: &mut [T], columns: usize) -> [&mut [T]; R] {
    let mut rows: [&mut [T]; R] = [(); R].map(|()| Default::default());
    unrolled!(for k in 0..R {
        (rows[k], points) = points.split_at_mut(columns);
    });
    let _ = points;
    rows
}

/// The `R` rows of a node.
#[inline(always)]
pub fn rows_of<T, const R: usize>(points: &mut [T]) -> [&mut [T]; R] {
    rows(points, points.len() / R)
}

/// The rows cut to the length of the first, which lets the compiler drop the bounds checks.
#[inline(always)]
fn evened<T, const R: usize>(mut rows: [&mut [T]; R]) -> ([&mut [T]; R], usize) {
    let columns = rows[0].len();
    unrolled!(for k in 0..R {
        rows[k] = &mut std::mem::take(&mut rows[k])[..columns];
    });
    (rows, columns)
}
