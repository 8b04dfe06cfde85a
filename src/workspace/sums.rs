//! Sums and differences of products whose factors each stand in several of them.
//!
//! Each factor is transformed once, and each sum is transformed back once. Where that does not pay or
//! does not fit, the same calls make the products one by one.

use super::{space::Workspace, substitute::SUBSTITUTE};
use crate::{
    limb::Limb,
    multiplier::{Operands, Shape},
    nat,
    plan::SumTransform,
    transform::{MAX_TERMS, Spectrum, Term},
};
use std::array;

/// `COUNT` numbers, ready to be the factors of terms.
pub struct Summands<'a, const COUNT: usize> {
    factors: [&'a [Limb]; COUNT],
    transformed: Option<(SumTransform, [Spectrum<'a>; COUNT])>,
}

impl<'a> Workspace<'a> {
    /// Makes `factors` ready for sums of up to `terms` products, none of which is larger than `shape`.
    /// No factor is empty. The workspace must be within the bounds of such sums.
    #[inline(never)]
    pub fn summands<const COUNT: usize>(
        &mut self,
        factors: [&'a [Limb]; COUNT],
        shape: Shape,
        terms: usize,
    ) -> Summands<'a, COUNT> {
        // A sum that the transform refuses is made in what the spectra leave.
        let for_refusal = self.context.bounds_of_sums(shape, 0).least;
        let budget = self.left().saturating_sub(self.reserved.max(for_refusal));
        let transform = SumTransform::new(*self.context, shape, [terms, COUNT], budget);
        let transformed = transform.filter(|_| SUBSTITUTE.get().is_none()).map(|transform| {
            let spectra = factors.map(|factor| {
                let room = self.take(transform.summing().spectrum_len());
                transform.summing().forward_for_sums(room, factor, self.scratch);
                Spectrum::written_in(room)
            });
            self.reserve(transform.scratch_len(*self.context).max(for_refusal));
            (transform, spectra)
        });
        Summands { factors, transformed }
    }

    /// Writes a sum of 1 to [`MAX_TERMS`] products in two's complement. The terms name their factors by
    /// their places among the summands. `sum` has at least one limb more than each product, and at most
    /// one more than the shape that the summands were made ready for.
    pub fn sum<const COUNT: usize>(
        &mut self,
        sum: &mut [Limb],
        terms: &[Term<usize>],
        summands: &Summands<'_, COUNT>,
    ) {
        if let Some((transform, spectra)) = &summands.transformed
            && transform.scratch_len(*self.context) <= self.left()
        {
            let of_spectra: [_; MAX_TERMS] = array::from_fn(|index| {
                let Term { factors, is_subtracted } = terms[index.min(terms.len() - 1)];
                Term { factors: factors.map(|place| spectra[place]), is_subtracted }
            });
            if transform.summing().sum(sum, &of_spectra[..terms.len()], self.scratch).is_ok() {
                return;
            }
        }
        sum.fill(0);
        for &Term { factors, is_subtracted } in terms {
            let ([u, v], mut space) = (factors.map(|place| summands.factors[place]), self.lend());
            let product = space.take(u.len() + v.len());
            space.mul(product, Operands::given(u, v));
            let add = if is_subtracted { nat::sub_assign } else { nat::add_assign };
            add(space.backend(), sum, product);
        }
    }
}
