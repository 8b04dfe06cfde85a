//! The last two passes, on squares of `W × W` points, where `W` is the number of lanes.
//!
//! The first splits a square into its `W` vectors. After a transposition the second splits all of
//! those at once, each lane with its own twiddles, and leaves single points to multiply.
//!
//! Each step is a loop of its own. Merged, they would form a chain of dependent instructions longer
//! than the CPU can look ahead, and one square could not overlap with the next.

use super::{
    butterfly,
    pass::{self, RowFactors},
    roots::{Powers, STEPS, table_root},
    twiddle::bit_reversed,
    vector::{Complex, ComplexLanes, unrolled},
};
use crate::{
    arch::{cache::prefetch, lanes::bit_fields::BitFieldLanes},
    memory::LINE_LIMBS,
    transform::Term,
};

/// The twiddles of the last pass over one square: real and imaginary parts for each row but the
/// first. The twist of `subtree.rs` has taken the subtree's own angle out of them.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct LaneFactors<const W: usize>([[[u64; W]; 2]; W]);

impl<const W: usize> LaneFactors<W> {
    /// For each square of a subtree. Those of a shorter subtree are the first of these.
    const fn table<const SQUARES: usize>() -> [Self; SQUARES] {
        let mut table = [Self([[[0; W]; 2]; W]); SQUARES];
        let mut entry = 0;
        while entry < SQUARES * W * W {
            let (square, row, lane) = (entry / (W * W), entry / W % W, entry % W);
            let part = bit_reversed(square, SQUARES) + SQUARES * lane;
            let root = table_root(row * part * (STEPS / (SQUARES * W * W)));
            table[square].0[row][0][lane] = root[0];
            table[square].0[row][1][lane] = root[1];
            entry += 1;
        }
        table
    }
}

impl<L: BitFieldLanes, const W: usize> RowFactors<L> for LaneFactors<W> {
    const TWISTED: bool = false;

    #[inline(always)]
    fn of_row(&self, lanes: L, k: usize) -> Complex<L> {
        [lanes.load_floats(&self.0[k][0]), lanes.load_floats(&self.0[k][1])]
    }
}

/// The most squares in a subtree.
pub const fn max_squares(width: usize) -> usize {
    if width == 8 { 8 } else { 16 }
}

#[inline(always)]
fn lane_factors<const W: usize>() -> &'static [LaneFactors<W>] {
    const {
        if W == 8 {
            &LaneFactors::table::<{ max_squares(8) }>() as &[_]
        } else {
            &LaneFactors::table::<{ max_squares(4) }>()
        }
    }
}

/// Finishes the transform of each square in a subtree, given the twiddles of their first pass.
#[inline(always)]
pub fn forward<L: BitFieldLanes, const W: usize>(
    lanes: L,
    points: &mut [Complex<L>],
    powers: &[Powers],
    upcoming: Option<*const Complex<L>>,
) {
    let squares = points.as_chunks_mut::<W>().0;
    for (square, powers) in squares.iter_mut().zip(powers) {
        let mut x = *square;
        pass::split(lanes, &mut x, powers);
        *square = x;
    }
    for (index, (square, factors)) in squares.iter_mut().zip(lane_factors::<W>()).enumerate() {
        if let Some(upcoming) = upcoming {
            for offset in (0..size_of_val(square)).step_by(8 * LINE_LIMBS) {
                prefetch(upcoming.wrapping_add(index * W).wrapping_byte_add(offset));
            }
        }
        let mut x = *square;
        lanes.transpose_complex(&mut x);
        pass::split(lanes, &mut x, factors);
        *square = x;
    }
}

/// Multiplies each point by the same of `other`, or else by itself, and undoes [`forward`].
#[inline(always)]
pub fn multiply_and_return<L: BitFieldLanes, const W: usize>(
    lanes: L,
    points: &mut [Complex<L>],
    other: Option<&[Complex<L>]>,
    powers: &[Powers],
) {
    let squares = points.as_chunks_mut::<W>().0;
    if let Some(other) = other {
        for (square, other) in squares.iter_mut().zip(other.as_chunks().0) {
            *square = multiply_and_transform(lanes, square, other);
        }
    } else {
        for square in squares.iter_mut() {
            *square = multiply_and_transform(lanes, square, square);
        }
    }
    finish_return(lanes, squares, powers);
}

/// Sets each point to the sum of `terms`, whose factors' points begin at `start`, and undoes
/// [`forward`].
///
/// Multiplying by a sign is exact, and so is adding to 0. So each term but the first costs one
/// rounding beyond its product, as `bound::sum` counts.
#[inline(always)]
pub fn sum_and_return<L: BitFieldLanes, const W: usize>(
    lanes: L,
    points: &mut [Complex<L>],
    (terms, start): (&[Term<&[Complex<L>]>], usize),
    powers: &[Powers],
) {
    let squares = points.as_chunks_mut::<W>().0;
    for (square, at) in squares.iter_mut().zip((start..).step_by(W)) {
        let mut x = [lanes.complex_zero(); W];
        for &Term { factors: [a, b], is_subtracted } in terms {
            let (a, b) = (&a[at..at + W], &b[at..at + W]);
            let sign = lanes.fsplat(if is_subtracted { -1.0 } else { 1.0 });
            unrolled!(for k in 0..W {
                let [re, im] = lanes.times(a[k], b[k]);
                x[k] = [lanes.mul_add(re, sign, x[k][0]), lanes.mul_add(im, sign, x[k][1])];
            });
        }
        butterfly::inverse(lanes, &mut x);
        *square = x;
    }
    finish_return(lanes, squares, powers);
}

/// What is left of undoing [`forward`] once its last butterflies are undone.
#[inline(always)]
fn finish_return<L: BitFieldLanes, const W: usize>(
    lanes: L,
    squares: &mut [[Complex<L>; W]],
    powers: &[Powers],
) {
    for (square, factors) in squares.iter_mut().zip(lane_factors::<W>()) {
        let mut x = *square;
        unrolled!(for k in 0..W {
            x[k] = pass::over_factor(lanes, x[k], k, factors);
        });
        lanes.transpose_complex(&mut x);
        *square = x;
    }
    for (square, powers) in squares.iter_mut().zip(powers) {
        let mut x = *square;
        butterfly::inverse(lanes, &mut x);
        unrolled!(for k in 0..W {
            square[k] = pass::over_factor(lanes, x[k], k, powers);
        });
    }
}

#[inline(always)]
fn multiply_and_transform<L: BitFieldLanes, const W: usize>(
    lanes: L,
    a: &[Complex<L>; W],
    b: &[Complex<L>; W],
) -> [Complex<L>; W] {
    let mut x = [lanes.complex_zero(); W];
    unrolled!(for k in 0..W {
        x[k] = lanes.times(a[k], b[k]);
    });
    butterfly::inverse(lanes, &mut x);
    x
}
