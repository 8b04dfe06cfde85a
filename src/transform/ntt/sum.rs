//! Sums of products: what their spectra record, and the check of their coefficients' size.
//!
//! A spectrum for sums carries no scale, as it may meet any other. The last phase scales the sum,
//! as it does a square.

use super::{
    Ntt,
    engine::{Convolver, Schedule},
    field::{self, Field},
};
use crate::{
    limb::{Limb, MAX_LIMBS},
    memory, nat,
    transform::{
        Refused, Spectrum, Summing, Term,
        sum::{assert_room, held_as},
        tally,
    },
};

/// The word after a spectrum's matrices is 0 if they are scaled. Otherwise it has the operand's
/// length in so many bits, and the layout's label above them.
const LEN_BITS: u32 = MAX_LIMBS.ilog2() + 2;

impl Schedule {
    /// It tells this layout from all others on the same lanes, and is never 0.
    fn label(&self) -> u64 {
        let layout = &self.layout;
        let shape = layout.matrix.rows << 5 | layout.matrix.columns.ilog2() as usize;
        ((shape << 4 | layout.format.bytes) << 1 | layout.matrix.root()) as u64
    }

    /// The word after the matrices of an operand of `len` limbs.
    fn word_for(&self, len: usize) -> u64 {
        assert!(len <= self.layout.capacity());
        self.label() << LEN_BITS | len as u64
    }

    /// A spectrum's matrices, and the word after them.
    #[inline]
    pub(super) fn open<'a>(&self, spectrum: Spectrum<'a>) -> (&'a [u64], u64) {
        let words = spectrum.words();
        let (matrices, rest) = words[memory::misalignment(words)..].split_at(self.spectrum_len());
        (matrices, rest[0])
    }

    /// Refuses a sum whose coefficients might be too large for the primes to identify.
    fn examine(&self, output: &[Limb], terms: &[Term<Spectrum<'_>>]) -> Result<(), Refused> {
        let (format, mut products) = (self.layout.format, 0);
        for term in terms {
            let [u, v] = term.factors.map(|spectrum| {
                let (_, word) = self.open(spectrum);
                assert!(
                    word >> LEN_BITS == self.label(),
                    "the spectrum must be for this transform's sums"
                );
                word as usize % (1 << LEN_BITS)
            });
            assert_room([u, v], output, self.layout.capacity());
            // Nothing wraps, so a coefficient gets at most this many products from the term.
            products += format.coefficients(u.min(v));
        }
        if products <= format.max_terms() { Ok(()) } else { Err(Refused) }
    }
}

fn forward_on<F: Field>(
    lanes: F::Lanes,
    plan: &Schedule,
    spectrum: &mut [Limb],
    operand: &[Limb],
    scratch: &mut [Limb],
) {
    let (spectrum, limbs) = (memory::aligned(spectrum), nat::trimmed(operand));
    spectrum[plan.spectrum_len()] = plan.word_for(limbs.len());
    Convolver::<F>::transform(lanes, plan, spectrum, (limbs, false), scratch);
}

fn sum_on<F: Field>(
    lanes: F::Lanes,
    plan: &Schedule,
    output: &mut [Limb],
    terms: &[Term<Spectrum<'_>>],
    scratch: &mut [Limb],
) -> Result<(), Refused> {
    let spectra = &held_as(terms, |spectrum| plan.open(spectrum).0);
    plan.examine(output, terms)?;
    let (limbs, top) = output.split_at_mut(plan.layout.capacity().min(output.len()));
    let excess = Convolver::<F>::sum(lanes, plan, limbs, &spectra[..terms.len()], scratch);
    if let [top] = top {
        // Each product is below B^capacity.
        debug_assert!(excess.unsigned_abs() <= terms.len() as u128);
        *top = excess as Limb;
    }
    Ok(())
}

impl Summing for Ntt {
    fn forward_for_sums(&self, spectrum: &mut [Limb], operand: &[Limb], scratch: &mut [Limb]) {
        tally::add(1);
        with_field!(self.backend, |lanes: F| {
            forward_on::<F>(lanes, &self.schedule, spectrum, operand, scratch)
        });
    }

    fn sum_scratch_len(&self) -> usize {
        self.schedule.multiply_scratch_len(0, false)
    }

    fn sum(
        &self,
        output: &mut [Limb],
        terms: &[Term<Spectrum<'_>>],
        scratch: &mut [Limb],
    ) -> Result<(), Refused> {
        tally::add(1);
        with_field!(self.backend, |lanes: F| {
            sum_on::<F>(lanes, &self.schedule, output, terms, scratch)
        })
    }
}

#[cfg(test)]
mod tests;
