//! Sums and differences of products, made on their spectra so that one inverse transform serves all.

use super::{Refused, Spectrum, Transform};
use crate::limb::Limb;

/// One product in a sum. `T` is how its factors are held.
#[derive(Clone, Copy, Debug)]
pub struct Term<T> {
    pub factors: [T; 2],
    pub is_subtracted: bool,
}

/// The most terms in a sum.
pub const MAX_TERMS: usize = 4;

/// A transform that can sum products. Spectra and scratch may have any alignment.
pub trait Summing: Transform {
    /// As [`Transform::forward`], with the same `spectrum_len` and `forward_scratch_len`, for an
    /// operand of at most `capacity` limbs that may stand on either side of any term. The spectrum
    /// serves only for sums.
    fn forward_for_sums(&self, spectrum: &mut [Limb], operand: &[Limb], scratch: &mut [Limb]);

    fn sum_scratch_len(&self) -> usize;

    /// Writes the sum in two's complement to all of `output`. A refusal leaves `output` spoilt.
    ///
    /// It panics unless there are 1 to [`MAX_TERMS`] terms, their spectra come from this transform's
    /// `forward_for_sums`, and `output` is longer than each product and has at most `capacity` + 1
    /// limbs. A factor's zero top limbs do not count.
    fn sum(
        &self,
        output: &mut [Limb],
        terms: &[Term<Spectrum<'_>>],
        scratch: &mut [Limb],
    ) -> Result<(), Refused>;
}

/// The same terms with their factors held in another way, and the last repeated to fill the array.
#[inline]
pub(super) fn held_as<T: Copy, U>(
    terms: &[Term<T>],
    hold: impl Fn(T) -> U,
) -> [Term<U>; MAX_TERMS] {
    assert!((1..=MAX_TERMS).contains(&terms.len()), "a sum has 1 to MAX_TERMS terms");
    std::array::from_fn(|index| {
        let Term { factors, is_subtracted } = terms[index.min(terms.len() - 1)];
        Term { factors: factors.map(&hold), is_subtracted }
    })
}

/// Makes sure that factors of these lengths have a product within the capacity, and that `output`
/// has a limb above it for the sum's carry and sign.
#[inline]
pub(super) fn assert_room([u, v]: [usize; 2], output: &[Limb], capacity: usize) {
    assert!(u + v < output.len() && output.len() <= capacity + 1, "the output must suit the sum");
}

#[cfg(test)]
pub mod tests;
