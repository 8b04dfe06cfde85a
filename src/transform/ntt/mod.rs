//! Convolution of limb strings by number-theoretic transforms modulo three or four 50-bit primes.
//!
//! An operand is cut into coefficients of 8 to 11 bytes and laid out as a matrix. For one prime at
//! a time, `unpack` transforms the columns and `rows` multiplies the rows. Then `pack` undoes the
//! column transforms, recombines the primes and carries. Memory is crossed only in those phases.
//! All is written once over `Field`. docs/exactness.md has the whole argument.
//!
//! Words of this folder:
//!
//! - A *column* is a column of that matrix, and a *strip* is a few adjacent ones.
//! - A *node* is one polynomial in the transform's tree of remainders, which `primes` numbers. A
//!   *layer* is one level of the tree, and a *leaf* is a node that fits in one vector.
//! - A *twiddle* is a node's root of unity, with a quotient that makes multiplying by it cheap. A
//!   *seed* is the root alone, in a form from which a twiddle is quickly made.
//! - A *record* is the 8 to 11 bytes of a number that one coefficient stands for.

mod carries;
pub(super) mod columns;
mod engine;
pub(super) mod field;
mod format;
mod layout;
mod leaves;
pub(super) mod matrix;
mod middle;
mod pack;
mod passes;
pub(super) mod primes;
pub(super) mod rows;
mod stagger;
mod transfer;
mod truncated;
pub(super) mod twiddles;
mod unpack;

pub use format::Format;
pub use layout::reach_at;
pub use matrix::MIN_COLUMNS;

use super::{Factor, Refused, Source, Transform, tally};
use crate::{
    arch::Backend,
    limb::Limb,
    memory::{self, LINE_LIMBS},
    multiplier::Multiplier,
    nat::Wrap,
};
use engine::{Convolver, Schedule};
use field::Field;
use layout::NttLayout;
use matrix::NttMatrix;

/// Evaluates `$body` with `$field` naming the back end's arithmetic and `$lanes` its token.
macro_rules! with_field {
    (@as $field:ident = $type:ty, $body:expr) => {{
        type $field = $type;
        $body
    }};
    ($backend:expr, |$lanes:ident: $field:ident| $body:expr) => {
        $crate::arch::lanes::with_lanes!($backend, |$lanes: Vectors| {
            ifma => with_field!(@as $field = field::Ifma<Vectors>, $body),
            fma => with_field!(@as $field = field::Fma<Vectors>, $body),
            narrow_fma => with_field!(@as $field = field::Fma<Vectors>, $body),
            scalar => with_field!(@as $field = field::Word, $body),
        })
    };
}

// It comes after the macro, which it uses.
mod sum;

/// One length and format on one back end. No coefficient of its products may be a sum of more than
/// the format's `max_terms`.
#[derive(Clone, Copy, Debug)]
pub struct Ntt {
    backend: Backend,
    schedule: Schedule,
}

impl Ntt {
    /// Room for at least `points` coefficients, on one thread. It wraps at exactly that many if it
    /// is a power of two, no smaller than [`MIN_COLUMNS`].
    pub fn new(backend: Backend, format: Format, wrap: Wrap, points: usize) -> Self {
        let layout =
            NttLayout::new(format, wrap, with_field!(backend, |_lanes: F| F::WIDTH), points);
        Self { backend, schedule: Schedule { layout, workers: 1 } }
    }

    /// The same with as many of `threads` as pay. Spectra do not depend on them.
    pub fn on_threads(mut self, threads: usize) -> Self {
        self.schedule.workers =
            if threads > 1 { self.schedule.layout.useful_workers().min(threads) } else { 1 };
        self
    }

    #[cfg(test)]
    pub fn format(&self) -> Format {
        self.schedule.layout.format
    }

    /// A spectrum, and the scratch for a product with it.
    pub fn len_with_spectrum(&self) -> usize {
        self.spectrum_len() + self.schedule.multiply_scratch_len(0, false)
    }

    fn multiply(
        &self,
        output: &mut [Limb],
        operand: &[Limb],
        factor: Factor<'_>,
        scratch: &mut [Limb],
    ) -> i128 {
        tally::add(factor.source().transforms());
        if let Factor::Spectrum(spectrum) = factor {
            assert!(self.schedule.open(spectrum).1 == 0, "a spectrum for sums has no scale");
        }
        with_field!(self.backend, |lanes: F| {
            Convolver::<F>::multiply(lanes, &self.schedule, output, operand, factor, scratch)
        })
    }
}

impl Transform for Ntt {
    fn capacity(&self) -> usize {
        self.schedule.layout.capacity()
    }

    fn reach(&self) -> usize {
        self.schedule.layout.reach()
    }

    fn wrap(&self) -> Option<Wrap> {
        let NttMatrix { rows, height, wrap, .. } = self.schedule.layout.matrix;
        (rows == height).then_some(wrap)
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
        tally::add(1);
        // The word after the matrices tells this spectrum from one for sums.
        let spectrum = memory::aligned(spectrum);
        spectrum[self.schedule.spectrum_len()] = 0;
        with_field!(self.backend, |lanes: F| {
            Convolver::<F>::transform(lanes, &self.schedule, spectrum, (operand, true), scratch)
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
        let excess = self.multiply(output, operand, factor, scratch);
        Ok(if output.len() == self.capacity() { excess } else { 0 })
    }

    /// Only coefficients below the factor's length come out wrong. Right or wrong, each is below
    /// 2^200 in size, so together they err by less than B^(`factor_len` + 4). The rows that lie
    /// wholly among them are not even written.
    fn mul_middle(
        &self,
        output: &mut [Limb],
        operand: &[Limb],
        (factor, factor_len): (Factor<'_>, usize),
        scratch: &mut [Limb],
    ) -> Result<(), Refused> {
        debug_assert!(!matches!(factor, Factor::Itself));
        let mut middle = *self;
        middle.schedule.layout.middle_from = Some(factor_len / self.schedule.layout.row_limbs());
        middle.multiply(output, operand, factor, scratch);
        Ok(())
    }
}

#[cfg(test)]
mod tests;
