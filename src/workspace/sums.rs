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

/// How some sums are made: by a transform that they share, or else one product at a time.
#[derive(Clone, Copy)]
pub struct Summer(Option<SumTransform>);

impl Summer {
    /// Makes each product by itself.
    pub const PLAIN: Self = Self(None);
}

/// A number that is ready to be a factor of terms.
#[derive(Clone, Copy)]
pub struct Summand<'a> {
    limbs: &'a [Limb],
    spectrum: Option<Spectrum<'a>>,
}

impl<'a> Workspace<'a> {
    /// For sums of up to `terms` products, none larger than `shape`, while up to `factors` summands
    /// exist. The workspace must be within the bounds of such sums, and give out nothing but those summands.
    #[inline(never)]
    pub fn summer(&self, shape: Shape, terms: usize, factors: usize) -> Summer {
        // A sum that the transform refuses is made in what the spectra leave.
        let for_refusal = self.context.bounds_of_sums(shape, 0).least;
        let budget = self.left().saturating_sub(self.reserved.max(for_refusal));
        let transform = SumTransform::new(*self.context, shape, [terms, factors], budget);
        Summer(transform.filter(|_| SUBSTITUTE.get().is_none()))
    }

    /// Makes `limbs` ready for the sums of `summer`. They may be empty.
    #[inline]
    pub fn summand(&mut self, summer: &Summer, limbs: &'a [Limb]) -> Summand<'a> {
        let spectrum = summer.0.as_ref().filter(|_| !limbs.is_empty()).map(|transform| {
            let room = self.take(transform.summing().spectrum_len());
            transform.summing().forward_for_sums(room, limbs, self.scratch);
            Spectrum::written_in(room)
        });
        Summand { limbs, spectrum }
    }

    /// Writes a sum of 1 to [`MAX_TERMS`] products in two's complement. `sum` has at least one limb more
    /// than each product, and at most one more than the shape of `summer`.
    #[inline(never)]
    pub fn sum(&mut self, summer: &Summer, sum: &mut [Limb], terms: &[Term<Summand<'_>>]) {
        if let Some(transform) = &summer.0
            && let Some(spectra) = spectra_of(terms)
            && transform.summing().sum(sum, &spectra[..terms.len()], self.scratch).is_ok()
        {
            return;
        }
        let (backend, mut is_blank) = (self.backend(), true);
        for &Term { factors, is_subtracted } in terms {
            let ([u, v], mut space) = (factors.map(|factor| factor.limbs), self.lend());
            if u.is_empty() || v.is_empty() {
                continue;
            }
            let (len, operands) = (u.len() + v.len(), Operands::given(u, v));
            if is_blank {
                space.mul(&mut sum[..len], operands);
                nat::clear(&mut sum[len..]);
                if is_subtracted {
                    nat::negate(sum);
                }
            } else {
                let product = space.take(len);
                space.mul(product, operands);
                let add = if is_subtracted { nat::sub_assign } else { nat::add_assign };
                add(backend, sum, product);
            }
            is_blank = false;
        }
        if is_blank {
            nat::clear(sum);
        }
    }
}

/// The terms as spectra, if every factor has one. The last is repeated to fill the array.
fn spectra_of<'a>(terms: &[Term<Summand<'a>>]) -> Option<[Term<Spectrum<'a>>; MAX_TERMS]> {
    let spectra: [Option<Term<Spectrum<'a>>>; MAX_TERMS] = array::from_fn(|index| {
        let Term { factors: [u, v], is_subtracted } = terms[index.min(terms.len() - 1)];
        Some(Term { factors: [u.spectrum?, v.spectrum?], is_subtracted })
    });
    spectra.iter().all(Option::is_some).then(|| spectra.map(Option::unwrap))
}
