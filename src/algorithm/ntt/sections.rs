//! One operand is transformed once, and multiplies the other a section at a time.

use super::{Ntt, exact_formats};
use crate::{
    arch::Backend,
    limb::Limb,
    memory::{self, LINE_LIMBS},
    nat,
    transform::ntt::{Convolution, Factor, Layout},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sections {
    convolution: Convolution,
    /// The limbs of the transformed operand.
    fixed: usize,
}

impl Sections {
    /// The cheapest for a `fixed` operand and others of about `other` limbs, when its own
    /// transform is paid for `preparations` times a product.
    pub fn cheapest(ntt: Ntt, fixed: usize, other: usize, preparations: u64) -> Self {
        // Past 32 times the fixed length, a longer transform saves less than its layers cost.
        let longest = (fixed + other).min(32 * fixed.max(256));
        let counts = exact_formats(fixed).flat_map(|format| {
            let smallest = format.coefficients(fixed + fixed / 2 + 8).next_power_of_two();
            std::iter::successors(Some(smallest), |points| Some(2 * points))
                .map(move |points| format.limbs(points))
                .take_while(|&capacity| capacity < longest)
                .map(|capacity| other.div_ceil(capacity.max(fixed + 1) - fixed))
        });
        let layout = counts
            .chain([1])
            .flat_map(|count| ntt.layouts(fixed, fixed + other.div_ceil(count)))
            .min_by_key(|layout| cost(layout, fixed, other, preparations))
            .expect("some format holds every length up to MAX_LIMBS");
        Self { convolution: ntt.shared(layout), fixed }
    }

    /// The same, for the workers that `ntt` allows. What is stored does not depend on them.
    pub fn shared(self, ntt: Ntt) -> Self {
        Self { convolution: ntt.shared(self.convolution.layout), ..self }
    }

    pub fn cost(&self, other: usize, preparations: u64) -> u64 {
        cost(&self.convolution.layout, self.fixed, other, preparations)
    }

    /// The limbs that hold the transformed operand.
    pub fn stored_len(&self) -> usize {
        LINE_LIMBS + self.convolution.spectrum_len()
    }

    pub fn prepare_scratch_len(&self) -> usize {
        self.convolution.transform_scratch_len()
    }

    /// For `mul` with an operand of any length; it does for `prepare` too. The top of one
    /// section's product is set aside there while the next is written over it.
    pub fn scratch_len(&self) -> usize {
        self.fixed + self.convolution.multiply_scratch_len(0, false)
    }

    pub fn prepare(
        &self,
        backend: Backend,
        stored: &mut [Limb],
        fixed: &[Limb],
        scratch: &mut [Limb],
    ) {
        assert_eq!(fixed.len(), self.fixed);
        self.convolution.transform(backend, memory::aligned(stored), fixed, scratch);
    }

    /// `stored` must not have moved since `prepare`.
    pub fn mul(
        &self,
        backend: Backend,
        product: &mut [Limb],
        other: &[Limb],
        stored: &[Limb],
        scratch: &mut [Limb],
    ) {
        let spectrum = Factor::Spectrum(&stored[memory::misalignment(stored)..]);
        let (overlap, scratch) = scratch.split_at_mut(self.fixed);
        let len = self.convolution.layout.capacity() - self.fixed;
        for (index, section) in other.chunks(len).enumerate() {
            let place = &mut product[index * len..][..section.len() + self.fixed];
            if index > 0 {
                overlap.copy_from_slice(&place[..self.fixed]);
            }
            self.convolution.multiply(backend, place, section, spectrum, scratch);
            if index > 0 {
                nat::add_assign(backend, place, overlap);
            }
        }
    }
}

fn cost(layout: &Layout, fixed: usize, other: usize, preparations: u64) -> u64 {
    let sections = other.div_ceil(layout.capacity() - fixed) as u64;
    let preparation = layout.cost(3) - layout.cost(2);
    sections.saturating_mul(layout.cost(2)).saturating_add(preparations * preparation)
}
