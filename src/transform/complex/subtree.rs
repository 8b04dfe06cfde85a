//! The passes below a node that is small enough to go breadth first: one or two, then the leaves.
//!
//! The twiddles of the last pass would differ from one subtree to the next only by a factor `v^k`
//! in lane `k`, where `v` is a root of the subtree's modulus. No earlier pass mixes lanes, so the
//! first one can apply that factor instead, which we call the *twist*. Then the last pass takes its
//! twiddles from one table for all subtrees.

use super::{
    leaf,
    pass::{self, RowFactors},
    roots::Powers,
    twiddle::{self, Angle},
    vector::{Complex, ComplexLanes, kernel, unrolled, with_radix},
};
use crate::arch::lanes::bit_fields::BitFieldLanes;

/// The radix of the second pass, if there is one.
pub const INNER_RADIX: usize = 4;

/// The factors of the first pass.
struct Twisted([Powers; 8]);

impl<L: BitFieldLanes> RowFactors<L> for Twisted {
    const TWISTED: bool = true;

    #[inline(always)]
    fn of_row(&self, lanes: L, k: usize) -> Complex<L> {
        self.0[k].vector(lanes)
    }
}

/// The twiddles of one subtree after another.
pub struct Subtree<L: BitFieldLanes> {
    lanes: L,
    /// The radix of the first pass, which may be 1.
    radix: usize,
    square_count: usize,
    twisted: Twisted,
    inner: [Powers; 4],
    squares: [Powers; leaf::max_squares(4)],
}

/// The radices of the passes over a subtree of so many squares.
pub const fn radices(square_count: usize, width: usize) -> (usize, Option<usize>) {
    match square_count <= width {
        true => (square_count, None),
        false => (square_count / INNER_RADIX, Some(INNER_RADIX)),
    }
}

impl<L: BitFieldLanes> Subtree<L> {
    #[inline(always)]
    pub fn new(lanes: L, square_count: usize) -> Self {
        Self {
            lanes,
            radix: radices(square_count, L::WIDTH).0,
            square_count,
            twisted: Twisted([Powers::ZERO; _]),
            inner: [Powers::ZERO; _],
            squares: [Powers::ZERO; _],
        }
    }

    /// Derives the twiddles for a subtree with this angle.
    pub fn turn_to(&mut self, angle: Angle) {
        let lanes = self.lanes;
        kernel!(twiddles, lanes, {
            let (mut twist, mut outer) = ([Powers::ZERO], [Powers::ZERO]);
            twiddle::derive(lanes, angle, self.square_count * L::WIDTH * L::WIDTH, &mut twist);
            // With a radix of 1 only the power 0 is used.
            twiddle::derive(lanes, angle, self.radix.max(2), &mut outer);
            if self.has_inner_pass() {
                twiddle::derive(lanes, angle, INNER_RADIX, &mut self.inner[..self.radix]);
            }
            twiddle::derive(lanes, angle, L::WIDTH, &mut self.squares[..self.square_count]);
            // Broadcasts are free from memory, but the compiler would shuffle them out of registers.
            let (twist, outer) = (twist[0].vector(lanes), std::hint::black_box(&outer[0]));
            self.twisted.0[0].set(lanes, twist);
            unrolled!(for k in 0..8 {
                if 0 < k && k < L::WIDTH {
                    self.twisted.0[k].set(lanes, lanes.times(twist, outer.splat(lanes, k)));
                }
            });
        });
    }

    /// Transforms the subtree completely, and meanwhile brings `upcoming` into the cache.
    pub fn forward(&self, points: &mut [Complex<L>], upcoming: &[Complex<L>]) {
        let lanes = self.lanes;
        with_radix!(lanes, self.radix, [1, 2, 4], {
            pass::forward::<L, R>(lanes, points, &self.twisted)
        });
        kernel!(leaves, lanes, {
            if self.has_inner_pass() {
                for (part, powers) in Self::inner_parts(points).zip(&self.inner) {
                    pass::forward::<L, INNER_RADIX>(lanes, part, powers);
                }
            }
            if const { L::WIDTH == 8 } {
                leaf::forward::<L, 8>(lanes, points, &self.squares, upcoming);
            } else {
                leaf::forward::<L, 4>(lanes, points, &self.squares, upcoming);
            }
        });
    }

    /// Multiplies the transformed subtree by `other`, or else by itself, and transforms it back.
    pub fn multiply_and_return(&self, points: &mut [Complex<L>], other: Option<&[Complex<L>]>) {
        let lanes = self.lanes;
        kernel!(leaves, lanes, {
            if const { L::WIDTH == 8 } {
                leaf::multiply_and_return::<L, 8>(lanes, points, other, &self.squares);
            } else {
                leaf::multiply_and_return::<L, 4>(lanes, points, other, &self.squares);
            }
            if self.has_inner_pass() {
                for (part, powers) in Self::inner_parts(points).zip(&self.inner) {
                    pass::inverse::<L, INNER_RADIX>(lanes, part, powers);
                }
            }
        });
        with_radix!(lanes, self.radix, [1, 2, 4], {
            pass::inverse::<L, R>(lanes, points, &self.twisted)
        });
    }

    #[inline(always)]
    fn has_inner_pass(&self) -> bool {
        leaf::max_squares(L::WIDTH) > L::WIDTH && self.square_count > L::WIDTH
    }

    #[inline(always)]
    fn inner_parts(points: &mut [Complex<L>]) -> impl Iterator<Item = &mut [Complex<L>]> {
        points.chunks_exact_mut(INNER_RADIX * L::WIDTH)
    }
}
