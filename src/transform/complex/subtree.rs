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
use crate::{arch::lanes::bit_fields::BitFieldLanes, transform::Term};

/// The radix of the second pass, if there is one.
pub const INNER_RADIX: usize = 4;

/// The factors of the first pass.
struct Twisted<'a>(&'a [Powers]);

impl<L: BitFieldLanes> RowFactors<L> for Twisted<'_> {
    const TWISTED: bool = true;

    #[inline(always)]
    fn of_row(&self, lanes: L, k: usize) -> Complex<L> {
        self.0[k].vector(lanes)
    }
}

/// The radices of the passes over a subtree of so many squares. The first may be 1.
pub const fn radices(square_count: usize, width: usize) -> (usize, Option<usize>) {
    match square_count <= width || leaf::max_squares(width) <= width {
        true => (square_count, None),
        false => (square_count / INNER_RADIX, Some(INNER_RADIX)),
    }
}

/// A subtree's twiddles are so many for its first pass, for its second, and for its squares.
#[inline(always)]
pub const fn twiddle_counts(square_count: usize, width: usize) -> [usize; 3] {
    let (radix, inner) = radices(square_count, width);
    [radix, if inner.is_some() { radix } else { 0 }, square_count]
}

#[inline(always)]
pub const fn twiddle_count(square_count: usize, width: usize) -> usize {
    let [twisted, inner, squares] = twiddle_counts(square_count, width);
    twisted + inner + squares
}

/// Enough for any subtree on any lanes.
pub type Room = [Powers; twiddle_count(leaf::max_squares(4), 4)];

/// Derives the twiddles for a subtree with this angle.
pub fn derive<L: BitFieldLanes>(lanes: L, angle: Angle, square_count: usize, room: &mut [Powers]) {
    // All but the shortest transforms have the most squares, and a constant count unrolls the loops.
    if square_count == leaf::max_squares(L::WIDTH) {
        kernel!(twiddles, lanes, derive_for(lanes, angle, leaf::max_squares(L::WIDTH), room));
    } else {
        kernel!(few_twiddles, lanes, derive_for(lanes, angle, square_count, room));
    }
}

#[inline(always)]
fn derive_for<L: BitFieldLanes>(lanes: L, angle: Angle, square_count: usize, room: &mut [Powers]) {
    let [radix, inner_count, _] = twiddle_counts(square_count, L::WIDTH);
    let (twisted, rest) = room.split_at_mut(radix);
    let (inner, squares) = rest.split_at_mut(inner_count);
    let (mut twist, mut outer) = ([Powers::ZERO], [Powers::ZERO]);
    twiddle::derive(lanes, angle, square_count * L::WIDTH * L::WIDTH, &mut twist);
    // With a radix of 1 only the power 0 is used.
    twiddle::derive(lanes, angle, radix.max(2), &mut outer);
    if inner_count > 0 {
        twiddle::derive(lanes, angle, INNER_RADIX, inner);
    }
    // Broadcasts are free from memory, but the compiler would shuffle them out of registers.
    let (twist, outer) = (twist[0].vector(lanes), std::hint::black_box(&outer[0]));
    twisted[0].set(lanes, twist);
    unrolled!(for k in 0..8 {
        if 0 < k && k < L::WIDTH && k < radix {
            twisted[k].set(lanes, lanes.times(twist, outer.splat(lanes, k)));
        }
    });
    // These are needed last, so the first pass need not wait for them.
    twiddle::derive(lanes, angle, L::WIDTH, &mut squares[..square_count]);
}

/// The passes of one subtree.
pub struct Subtree<'a, L: BitFieldLanes> {
    lanes: L,
    twisted: &'a [Powers],
    inner: &'a [Powers],
    squares: &'a [Powers],
}

impl<'a, L: BitFieldLanes> Subtree<'a, L> {
    /// `twiddles` starts with the subtree's own.
    #[inline(always)]
    pub fn new(lanes: L, square_count: usize, twiddles: &'a [Powers]) -> Self {
        let [radix, inner_count, _] = twiddle_counts(square_count, L::WIDTH);
        let (twisted, rest) = twiddles.split_at(radix);
        let (inner, squares) = rest.split_at(inner_count);
        Self { lanes, twisted, inner, squares: &squares[..square_count] }
    }

    /// The first pass.
    pub fn begin(&self, points: &mut [Complex<L>]) {
        let lanes = self.lanes;
        with_radix!(lanes, self.twisted.len(), [1, 2, 4], {
            pass::forward::<L, R>(lanes, points, &Twisted(&self.twisted[..R]))
        });
    }

    /// The other passes. Meanwhile it brings as many points from `upcoming` on into the cache.
    pub fn finish(&self, points: &mut [Complex<L>], upcoming: Option<*const Complex<L>>) {
        let lanes = self.lanes;
        kernel!(leaves, lanes, {
            if self.has_inner_pass() {
                for (part, powers) in Self::inner_parts(points).zip(self.inner) {
                    pass::forward::<L, INNER_RADIX>(lanes, part, powers);
                }
            }
            if const { L::WIDTH == 8 } {
                leaf::forward::<L, 8>(lanes, points, self.squares, upcoming);
            } else {
                leaf::forward::<L, 4>(lanes, points, self.squares, upcoming);
            }
        });
    }

    /// Multiplies the transformed subtree by `other`, or else by itself, and transforms it back.
    pub fn multiply_and_return(&self, points: &mut [Complex<L>], other: Option<&[Complex<L>]>) {
        let lanes = self.lanes;
        kernel!(leaves, lanes, {
            if const { L::WIDTH == 8 } {
                leaf::multiply_and_return::<L, 8>(lanes, points, other, self.squares);
            } else {
                leaf::multiply_and_return::<L, 4>(lanes, points, other, self.squares);
            }
            self.undo_inner_pass(points);
        });
        self.undo_first_pass(points);
    }

    /// Fills the subtree with the sum of some terms from some point on, and transforms it back.
    pub fn sum_and_return(
        &self,
        points: &mut [Complex<L>],
        terms: (&[Term<&[Complex<L>]>], usize),
    ) {
        let lanes = self.lanes;
        kernel!(leaves, lanes, {
            if const { L::WIDTH == 8 } {
                leaf::sum_and_return::<L, 8>(lanes, points, terms, self.squares);
            } else {
                leaf::sum_and_return::<L, 4>(lanes, points, terms, self.squares);
            }
            self.undo_inner_pass(points);
        });
        self.undo_first_pass(points);
    }

    #[inline(always)]
    fn undo_inner_pass(&self, points: &mut [Complex<L>]) {
        if self.has_inner_pass() {
            for (part, powers) in Self::inner_parts(points).zip(self.inner) {
                pass::inverse::<L, INNER_RADIX>(self.lanes, part, powers);
            }
        }
    }

    #[inline(always)]
    fn undo_first_pass(&self, points: &mut [Complex<L>]) {
        let lanes = self.lanes;
        with_radix!(lanes, self.twisted.len(), [1, 2, 4], {
            pass::inverse::<L, R>(lanes, points, &Twisted(&self.twisted[..R]))
        });
    }

    #[inline(always)]
    fn has_inner_pass(&self) -> bool {
        leaf::max_squares(L::WIDTH) > L::WIDTH && !self.inner.is_empty()
    }

    #[inline(always)]
    fn inner_parts(points: &mut [Complex<L>]) -> impl Iterator<Item = &mut [Complex<L>]> {
        points.chunks_exact_mut(INNER_RADIX * L::WIDTH)
    }
}
