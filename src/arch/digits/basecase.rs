//! What the algorithms on digits ask of their lanes, and how lanes that sum in integers answer.

use super::{Number, carry::Sink, columns::Sums, pairs, school};
use crate::{
    arch::lanes::{DigitLanes, SummingLanes},
    limb::Limb,
};

/// Products of any length in quadratic time. Scratch is counted in vectors.
pub trait DigitBasecase: DigitLanes {
    /// Karatsuba's method halves a product from this multiple of its threshold on. Below that,
    /// [`Self::leaf_mul`] is faster.
    const PAIRS_REACH: usize;

    /// The scratch of the next two, for operands of so many limbs.
    fn school_scratch(long: usize, short: usize) -> usize;
    /// Writes `long × short` as [`school`] describes.
    fn school_mul(
        self,
        product: &mut [Limb],
        from: usize,
        long: &[Limb],
        short: &[Limb],
        scratch: &mut [Self::Words],
    );
    /// The same for `u²`.
    fn school_square(
        self,
        product: &mut [Limb],
        from: usize,
        u: &[Limb],
        scratch: &mut [Self::Words],
    );

    /// The scratch of the next two, for operands of at most `len` vectors.
    fn leaf_scratch(len: usize, square: bool) -> usize;
    /// Sends the first `len` vectors of the columns of `a × b` to `sink`, by Karatsuba's identity on
    /// all pairs of vectors. The shorter operand has at most [`pairs::MAX_DIGITS`].
    fn leaf_mul(
        self,
        a: Number<'_, Self>,
        b: Number<'_, Self>,
        len: usize,
        sink: &mut impl Sink<Self>,
        scratch: &mut [Self::Words],
    );
    /// The same for `a²`, by the school method.
    fn leaf_square(
        self,
        a: Number<'_, Self>,
        len: usize,
        sink: &mut impl Sink<Self>,
        scratch: &mut [Self::Words],
    );
}

impl<L: SummingLanes> DigitBasecase for L {
    const PAIRS_REACH: usize = 3;

    #[inline(always)]
    fn school_scratch(long: usize, short: usize) -> usize {
        school::scratch_vectors::<L>(long, short)
    }

    #[inline(always)]
    fn school_mul(
        self,
        product: &mut [Limb],
        from: usize,
        long: &[Limb],
        short: &[Limb],
        scratch: &mut [L::Words],
    ) {
        school::mul(self, product, from, long, short, scratch);
    }

    #[inline(always)]
    fn school_square(
        self,
        product: &mut [Limb],
        from: usize,
        u: &[Limb],
        scratch: &mut [L::Words],
    ) {
        school::square(self, product, from, u, scratch);
    }

    #[inline(always)]
    fn leaf_scratch(len: usize, square: bool) -> usize {
        if square { 0 } else { pairs::scratch_vectors(len) }
    }

    #[inline(always)]
    fn leaf_mul(
        self,
        a: Number<'_, L>,
        b: Number<'_, L>,
        len: usize,
        sink: &mut impl Sink<L>,
        scratch: &mut [L::Words],
    ) {
        pairs::product(self, a, b, len, sink, scratch);
    }

    #[inline(always)]
    fn leaf_square(
        self,
        a: Number<'_, L>,
        len: usize,
        sink: &mut impl Sink<L>,
        _: &mut [L::Words],
    ) {
        Sums::zero(self).square(a, 0..len, sink);
    }
}
