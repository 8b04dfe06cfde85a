//! Products modulo `2^(2Nb) + 1` by a transform of `N` complex points in double precision.
//!
//! An operand is cut into `2N` digits of `b` bits: a polynomial modulo `X^2N + 1`. Putting `i` for
//! `X^N` makes it one of `N` complex coefficients modulo `X^N − i`, and passes split that modulus
//! into linear factors, where multiplication is pointwise.
//!
//! The splitting forms a tree. A *node* is the remainder modulo one factor, and a *pass* turns a
//! node into its children. `walk` visits the large nodes depth first, `subtree` finishes a small
//! one breadth first, and `leaf` has the last two passes.
//!
//! A product counts only if the operands' norms show that it is exact, by themselves or together
//! with how close its coefficients come to integers.

pub(super) mod bound;
pub(super) mod butterfly;
mod carry;
pub(super) mod digits;
mod leaf;
mod length;
pub(super) mod pass;
mod repeats;
pub(super) mod roots;
mod shared;
mod short;
mod streams;
mod subtree;
mod sum;
#[cfg(test)]
pub mod tests;
pub(super) mod twiddle;
pub(super) mod vector;
pub(super) mod walk;
pub mod weighted;

pub use digits::MIN_DIGIT_BITS;
pub use length::{Length, OperandKind, SURE_CAPACITY, first_holding};

use super::{Factor, Refused, Source, Transform, tally};
use crate::{
    arch::{
        Backend, float_environment,
        lanes::{bit_fields::BitFieldLanes, with_float_lanes},
    },
    limb::Limb,
    memory::{self, LINE_LIMBS},
    multiplier::Multiplier,
    nat::{Wrap, WrapModulus},
    parallel::Crew,
    tuning::costs,
};
use digits::Operand;
use length::LENGTH_COUNT;
use shared::CrewedWalk;
use vector::{as_complex, as_complex_mut};
use walk::{Goal, Walk};

/// The back end's lengths, shortest first.
#[inline]
pub fn lengths(backend: Backend) -> &'static [Length; LENGTH_COUNT] {
    with_float_lanes!(backend, |lanes| lengths_on(lanes))
}

// Out of line, so that each table has one address.
#[inline(never)]
pub(super) fn lengths_on<L: BitFieldLanes>(_: L) -> &'static [Length; LENGTH_COUNT] {
    const { &Length::all(L::WIDTH, L::FUSED) }
}

/// A length with a digit width.
#[derive(Clone, Copy, Debug)]
pub struct Fft {
    backend: Backend,
    length: &'static Length,
    digit_bits: usize,
    workers: usize,
}

impl Fft {
    /// `length` is one of the back end's [`lengths`].
    #[inline]
    pub fn new(backend: Backend, length: &'static Length, digit_bits: usize) -> Self {
        debug_assert!(lengths(backend).as_ptr_range().contains(&std::ptr::from_ref(length)));
        debug_assert!(
            (MIN_DIGIT_BITS..=length.digit_bits(OperandKind::Typical)).contains(&digit_bits)
        );
        Self { backend, length, digit_bits, workers: 1 }
    }

    /// The same with as many of `threads` as pay. Spectra do not depend on them.
    #[inline]
    pub fn on_threads(self, threads: usize) -> Self {
        let useful = self.length.points / costs::complex::POINTS_FOR_A_WORKER;
        let workers = threads.min(useful);
        Self {
            workers: if workers > 1 { workers.min(shared::row_count(self.length)) } else { 1 },
            ..self
        }
    }

    #[inline]
    pub fn workers(self) -> usize {
        self.workers
    }

    /// Gives `work` the passes on these lanes, with the same threads for all of them.
    #[inline(always)]
    fn with_walk<L: BitFieldLanes, R>(
        self,
        lanes: L,
        work: impl FnOnce(&mut CrewedWalk<'_, L>) -> R,
    ) -> R {
        let work = |crew: Option<Crew<'_>>| {
            work(&mut CrewedWalk { walk: Walk::new(lanes, self.length), crew })
        };
        match self.workers {
            1 => work(None),
            workers => Crew::new(workers, &mut [])
                .brief(self.length.points <= costs::complex::BRIEF_POINTS)
                .together(|crew| work(Some(crew))),
        }
    }

    /// With the widest digits that `kind` allows.
    #[inline]
    pub fn widest(backend: Backend, length: &'static Length, kind: OperandKind) -> Self {
        Self::new(backend, length, length.digit_bits(kind))
    }

    #[inline]
    pub fn backend(self) -> Backend {
        self.backend
    }

    #[cfg(test)]
    pub fn digit_bits(self) -> usize {
        self.digit_bits
    }

    #[inline]
    pub fn length(self) -> &'static Length {
        self.length
    }

    #[inline]
    fn points_len(self) -> usize {
        2 * self.length.points
    }

    /// A padded copy of an operand, and the points of so many operands.
    #[inline]
    fn buffers(self, operands: usize) -> [usize; 2] {
        [digits::padded_len(self.capacity()), operands * self.points_len()]
    }

    /// A spectrum is the points, from the first cache line on, and then one word: twice the sum of
    /// the squares of the digits, plus 1 if they are those of an [`Operand::Multiple`].
    fn forward_on<L: BitFieldLanes>(
        self,
        walk: &mut CrewedWalk<'_, L>,
        spectrum: &mut [Limb],
        operand: &[Limb],
        scratch: &mut [Limb],
    ) {
        let (points, summary) = memory::aligned(spectrum).split_at_mut(self.points_len());
        let (bits, padded) = (self.digit_bits, memory::aligned(scratch));
        let mut squared_norm = walk.read(points, Operand::Plain(operand), bits, padded);
        // The digits for the worst operands pass as they are, and a multiple has more of them.
        let is_multiple = repeats::seem_present(operand)
            && bits > self.length.digit_bits(OperandKind::Worst)
            && squared_norm > (operand.len() as u64 * 24 / bits as u64) << (2 * bits - 2);
        if is_multiple {
            squared_norm = walk.read(points, Operand::Multiple(operand), bits, padded);
        }
        summary[0] = 2 * squared_norm + u64::from(is_multiple);
        walk.convolve(points, Goal::Keep);
    }

    fn mul_on<L: BitFieldLanes>(
        self,
        walk: &mut CrewedWalk<'_, L>,
        product: &mut [Limb],
        operand: &[Limb],
        factor: Factor<'_>,
        scratch: &mut [Limb],
    ) -> Result<i128, Refused> {
        let (bits, capacity) = (self.digit_bits, self.capacity());
        debug_assert!(product.len() <= capacity);
        let ([padded, points], rest) = memory::carve(memory::aligned(scratch), self.buffers(1));
        let mut read = |points: &mut _, operand| walk.read(points, operand, bits, padded);
        let first = read(points, Operand::Plain(operand));
        let other = &mut rest[..if let Factor::Limbs(_) = factor { self.points_len() } else { 0 }];
        // `divisions` counts the factors B − 1 in the product.
        let (second, mut divisions, kept) = match factor {
            Factor::Itself => (first, 0, &[][..]),
            Factor::Limbs(limbs) => (read(other, Operand::Plain(limbs)), 0, &[][..]),
            Factor::Spectrum(spectrum) => {
                let spectrum = spectrum.words();
                let (kept, summary) =
                    spectrum[memory::misalignment(spectrum)..].split_at(self.points_len());
                (summary[0] / 2, summary[0] % 2, kept)
            }
        };
        let passes = |[first, second]: [u64; 2], limit: u64| {
            u128::from(first) * u128::from(second) <= u128::from(limit).pow(2)
        };
        let mut squared_norms = [first, second];
        if !passes(squared_norms, self.length.norm_limit) {
            if repeats::seem_present(operand) {
                squared_norms[0] = read(points, Operand::Multiple(operand));
                divisions += 1;
                if let Factor::Itself = factor {
                    (squared_norms[1], divisions) = (squared_norms[0], 2);
                }
            } else if let Factor::Limbs(limbs) = factor
                && repeats::seem_present(limbs)
            {
                (squared_norms[1], divisions) = (read(other, Operand::Multiple(limbs)), 1);
            }
        }
        if !passes(squared_norms, self.length.checked_norm_limit) {
            return Err(Refused);
        }
        let goal = match factor {
            Factor::Itself => Goal::Square,
            Factor::Limbs(_) => Goal::TransformAndMultiply(as_complex_mut::<L>(other)),
            Factor::Spectrum(_) => Goal::Multiply(as_complex::<L>(kept)),
        };
        walk.convolve(points, goal);
        let checked = !passes(squared_norms, self.length.norm_limit);
        let limbs = if divisions == 0 { &mut *product } else { &mut padded[..capacity] };
        let mut excess = walk.write(limbs, points, bits, checked).ok_or(Refused)?;
        if divisions > 0 {
            excess = (0..divisions).fold(excess, |excess, _| repeats::divide(limbs, excess));
            WrapModulus::negacyclic(capacity).settle(&mut padded[..=capacity], excess.into());
            product.copy_from_slice(&padded[..product.len()]);
            excess = padded[capacity] as i64;
        }
        Ok(if product.len() == capacity { excess.into() } else { 0 })
    }
}

impl Transform for Fft {
    #[inline]
    fn capacity(&self) -> usize {
        self.length.points / 32 * self.digit_bits
    }

    fn wrap(&self) -> Option<Wrap> {
        Some(Wrap::Negacyclic)
    }

    #[inline]
    fn cost(&self, transforms: usize) -> usize {
        transforms * self.length.cost + costs::complex::PRODUCT
    }

    fn spectrum_len(&self) -> usize {
        LINE_LIMBS + self.points_len()
    }

    fn scratch_len(&self, _: usize, source: Source, _: &dyn Multiplier) -> usize {
        LINE_LIMBS - 1 + self.buffers(source.transforms() - 1).iter().sum::<usize>()
    }

    fn forward_scratch_len(&self, _: &dyn Multiplier) -> usize {
        LINE_LIMBS - 1 + self.buffers(0).iter().sum::<usize>()
    }

    fn forward(
        &self,
        spectrum: &mut [Limb],
        operand: &[Limb],
        scratch: &mut [Limb],
        _: &dyn Multiplier,
    ) {
        tally::add(1);
        float_environment::with_default(|| {
            with_float_lanes!(self.backend, |lanes| {
                self.with_walk(lanes, |walk| self.forward_on(walk, spectrum, operand, scratch))
            })
        })
    }

    fn mul(
        &self,
        output: &mut [Limb],
        operand: &[Limb],
        factor: Factor<'_>,
        scratch: &mut [Limb],
        _: &dyn Multiplier,
    ) -> Result<i128, Refused> {
        tally::add(factor.source().transforms());
        float_environment::with_default(|| {
            with_float_lanes!(self.backend, |lanes| {
                self.with_walk(lanes, |walk| self.mul_on(walk, output, operand, factor, scratch))
            })
        })
    }
}
