//! Convolution of limb strings by one complex FFT and one NTT, on the same digits of 32 to 38 bits.
//!
//! The NTT gives each coefficient modulo a 50-bit prime, and the FFT gives it to within half that
//! prime. Together they give it exactly, whatever the operands. docs/exactness.md has the argument.
//!
//! Both transforms lay the digits out in rows of one length, as in `ntt/`, whose words this folder
//! uses. `points` and `residues` transform the columns, the passes of `complex/` and `ntt/` multiply
//! the rows, and `join` makes limbs of both results. Only the NTT is truncated. The FFT has a few more
//! rows in its place, as truncating would raise its error.

mod bound;
mod digits;
mod engine;
mod join;
mod layout;
mod points;
mod residues;
mod schedule;

pub use bound::DIGIT_WIDTHS;
pub use layout::MIN_WRAPPING_DIGITS;

use super::{
    Factor, Refused, Source, Spectrum, Summing, Term, Transform, complex,
    ntt::field::{self, Field},
    sum::{assert_room, held_as},
    tally,
};
use crate::{
    arch::{Backend, lanes::bit_fields::BitFieldLanes},
    limb::{Limb, MAX_LIMBS},
    memory::{self, LINE_LIMBS},
    multiplier::Multiplier,
    nat::{self, Wrap},
};
use bound::MIN_DIGIT_BITS;
use engine::{HybridConvolver, Second};
use layout::{HybridLayout, LaneKind};
use residues::Scale;
use schedule::HybridSchedule;

/// Evaluates `$body` with `$lanes` as the FFT's lanes and the NTT's, and `$field` as the NTT's field.
macro_rules! with_both_lanes {
    ($backend:expr, |$lanes:ident: $field:ident| $body:expr) => {
        $crate::arch::lanes::with_lanes!($backend, |lanes: Vectors| {
            ifma => with_both_lanes!(@as $lanes = (lanes, lanes), $field = field::Ifma<Vectors>, $body),
            fma => with_both_lanes!(@as $lanes = (lanes, lanes), $field = field::Fma<Vectors>, $body),
            narrow_fma => with_both_lanes!(@pair $lanes = lanes, $field = field::Fma<Vectors>, $body),
            scalar => with_both_lanes!(@pair $lanes = lanes, $field = field::Word, $body),
        })
    };
    (@pair $lanes:ident = $half:ident, $($rest:tt)*) => {
        with_both_lanes!(@as $lanes = ($crate::arch::lanes::LanePair($half), $half), $($rest)*)
    };
    (@as $lanes:ident = $both:expr, $field:ident = $type:ty, $body:expr) => {{
        type $field = $type;
        let $lanes = $both;
        $body
    }};
}

/// The word after a spectrum's matrices has its operand's length in so many bits, and above them what
/// tells it from the spectra of other transforms.
const LEN_BITS: u32 = MAX_LIMBS.ilog2() + 2;

/// One length and width of digit on one back end. It refuses only operands that are too long for its
/// digits, which [`takes`](Transform::takes) tells beforehand.
#[derive(Clone, Copy, Debug)]
pub struct FftNtt {
    backend: Backend,
    schedule: HybridSchedule,
}

fn lane_kind<L: BitFieldLanes, F: Field>((lanes, _): (L, F::Lanes)) -> LaneKind {
    LaneKind { width: F::WIDTH, fused: L::FUSED, lengths: complex::lengths_on(lanes) }
}

impl FftNtt {
    /// With a capacity of at least `limbs` in digits of one of the [`DIGIT_WIDTHS`], on one thread.
    pub fn holding(backend: Backend, digit_bits: usize, limbs: usize) -> Self {
        let kind = with_both_lanes!(backend, |lanes: F| lane_kind::<_, F>(lanes));
        Self::alone(backend, HybridLayout::holding(kind, digit_bits, limbs))
    }

    /// The transform modulo B^n + 1, if there is one, on one thread.
    pub fn wrapping(backend: Backend, n: usize) -> Option<Self> {
        let kind = with_both_lanes!(backend, |lanes: F| lane_kind::<_, F>(lanes));
        HybridLayout::wrapping(kind, n).map(|layout| Self::alone(backend, layout))
    }

    fn alone(backend: Backend, layout: HybridLayout) -> Self {
        Self { backend, schedule: HybridSchedule { layout, workers: 1 } }
    }

    /// The same with as many of `threads` as pay. Spectra do not depend on them.
    pub fn on_threads(mut self, threads: usize) -> Self {
        self.schedule.workers =
            if threads > 1 { self.schedule.layout.useful_workers().min(threads) } else { 1 };
        self
    }

    /// As [`takes`](Transform::takes), for a sum of so many products.
    pub fn takes_sum(&self, lens: [usize; 2], terms: usize) -> bool {
        self.schedule.layout.is_exact_for(std::iter::repeat_n(lens, terms))
    }

    /// A spectrum, and the scratch for a product with it.
    pub fn len_with_spectrum(&self) -> usize {
        self.spectrum_len() + self.schedule.multiply_scratch_len(0, false)
    }

    fn label(&self, scale: Scale) -> u64 {
        let (layout, matrix) = (&self.schedule.layout, &self.schedule.layout.residues);
        let shape = (matrix.rows << 5 | matrix.columns.ilog2() as usize) << 1 | matrix.root();
        ((shape << 3 | (layout.digit_bits - MIN_DIGIT_BITS)) << 2 | scale as usize) as u64
    }

    /// A spectrum's matrices, and its operand's length.
    fn open<'a>(&self, spectrum: Spectrum<'a>, scale: Scale) -> (&'a [u64], usize) {
        let words = &spectrum.words()[memory::misalignment(spectrum.words())..];
        let (matrices, rest) = words.split_at(self.schedule.spectrum_len());
        assert!(rest[0] >> LEN_BITS == self.label(scale), "the spectrum must be for this use");
        (matrices, rest[0] as usize % (1 << LEN_BITS))
    }

    fn forward_on<L: BitFieldLanes, F: Field>(
        &self,
        lanes: (L, F::Lanes),
        spectrum: &mut [Limb],
        (operand, scale): (&[Limb], Scale),
        scratch: &mut [Limb],
    ) {
        tally::add(1);
        let (matrices, rest) = memory::aligned(spectrum).split_at_mut(self.schedule.spectrum_len());
        rest[0] = self.label(scale) << LEN_BITS | operand.len() as u64;
        HybridConvolver::<L, F>::transform(
            lanes,
            &self.schedule,
            matrices,
            (operand, scale),
            scratch,
        );
    }

    fn mul_on<L: BitFieldLanes, F: Field>(
        &self,
        lanes: (L, F::Lanes),
        (output, middle_from): (&mut [Limb], Option<usize>),
        (operand, factor): (&[Limb], Factor<'_>),
        scratch: &mut [Limb],
    ) -> Result<i128, Refused> {
        tally::add(factor.source().transforms());
        let (second, len) = match factor {
            Factor::Itself => (Second::Itself, operand.len()),
            Factor::Limbs(limbs) => (Second::Limbs(limbs), limbs.len()),
            Factor::Spectrum(spectrum) => {
                let (matrices, len) = self.open(spectrum, Scale::Whole);
                (Second::Matrices(matrices), len)
            }
        };
        if !self.takes([operand.len(), len]) {
            return Err(Refused);
        }
        let is_full = self.schedule.layout.wraps() && output.len() == self.capacity();
        let (plan, output) = (&self.schedule, (output, middle_from));
        let excess =
            HybridConvolver::<L, F>::multiply(lanes, plan, output, (operand, second), scratch);
        Ok(if is_full { excess } else { 0 })
    }

    fn sum_on<L: BitFieldLanes, F: Field>(
        &self,
        lanes: (L, F::Lanes),
        output: &mut [Limb],
        terms: &[Term<Spectrum<'_>>],
        scratch: &mut [Limb],
    ) -> Result<(), Refused> {
        tally::add(1);
        // Its spare limb holds the top of a sum, and leaves no digit that could wrap.
        assert!(!self.schedule.layout.wraps(), "a transform that wraps makes no sums");
        let matrices = &held_as(terms, |spectrum| self.open(spectrum, Scale::Root).0);
        let lens =
            terms.iter().map(|term| term.factors.map(|factor| self.open(factor, Scale::Root).1));
        lens.clone().for_each(|lens| assert_room(lens, output, self.capacity()));
        if !self.schedule.layout.is_exact_for(lens) {
            return Err(Refused);
        }
        HybridConvolver::<L, F>::sum(
            lanes,
            &self.schedule,
            output,
            &matrices[..terms.len()],
            scratch,
        );
        Ok(())
    }
}

impl Transform for FftNtt {
    fn capacity(&self) -> usize {
        self.schedule.layout.capacity()
    }

    fn takes(&self, lens: [usize; 2]) -> bool {
        self.takes_sum(lens, 1)
    }

    fn wrap(&self) -> Option<Wrap> {
        self.schedule.layout.wraps().then_some(Wrap::Negacyclic)
    }

    fn cost(&self, transforms: usize) -> usize {
        self.schedule.layout.cost(transforms)
    }

    fn spectrum_len(&self) -> usize {
        LINE_LIMBS + self.schedule.spectrum_len()
    }

    fn scratch_len(&self, output_len: usize, source: Source, _: &dyn Multiplier) -> usize {
        self.schedule.multiply_scratch_len(output_len, source == Source::Limbs)
    }

    fn forward_scratch_len(&self, _: &dyn Multiplier) -> usize {
        self.schedule.transform_scratch_len()
    }

    fn forward(
        &self,
        spectrum: &mut [Limb],
        operand: &[Limb],
        scratch: &mut [Limb],
        _: &dyn Multiplier,
    ) {
        with_both_lanes!(self.backend, |lanes: F| {
            self.forward_on::<_, F>(lanes, spectrum, (operand, Scale::Whole), scratch)
        });
    }

    fn mul(
        &self,
        output: &mut [Limb],
        operand: &[Limb],
        factor: Factor<'_>,
        scratch: &mut [Limb],
        _: &dyn Multiplier,
    ) -> Result<i128, Refused> {
        with_both_lanes!(self.backend, |lanes: F| {
            self.mul_on::<_, F>(lanes, (output, None), (operand, factor), scratch)
        })
    }

    /// Only coefficients up to the factor's length come out wrong, since the FFT wraps no further. Right
    /// or wrong, each is below 2^100 in size, so together they err by less than B^(`factor_len` + 2).
    /// The rows that lie wholly among them are not even written.
    fn mul_middle(
        &self,
        output: &mut [Limb],
        operand: &[Limb],
        (factor, factor_len): (Factor<'_>, usize),
        scratch: &mut [Limb],
    ) -> Result<(), Refused> {
        debug_assert!(!matches!(factor, Factor::Itself));
        let from = Some(factor_len / self.schedule.layout.row_limbs());
        with_both_lanes!(self.backend, |lanes: F| {
            self.mul_on::<_, F>(lanes, (output, from), (operand, factor), scratch)
        })
        .map(|_| ())
    }
}

impl Summing for FftNtt {
    fn forward_for_sums(&self, spectrum: &mut [Limb], operand: &[Limb], scratch: &mut [Limb]) {
        with_both_lanes!(self.backend, |lanes: F| {
            self.forward_on::<_, F>(lanes, spectrum, (nat::trimmed(operand), Scale::Root), scratch)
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
        with_both_lanes!(self.backend, |lanes: F| self
            .sum_on::<_, F>(lanes, output, terms, scratch))
    }
}

#[cfg(test)]
mod tests;
