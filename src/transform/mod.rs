//! Fast convolutions over primes, the complex numbers and Fermat rings, behind one trait.

pub mod complex;
pub mod fermat;
pub mod fft_ntt;
pub mod ntt;
mod seams;
pub mod sum;
pub mod tally;

pub use sum::{MAX_TERMS, Summing, Term};

use crate::{limb::Limb, multiplier::Multiplier, nat::Wrap};

/// A transformed operand. It means something only to the transform that wrote it, and only at the
/// address where it was written, since its points start on a cache line.
#[derive(Clone, Copy, Debug)]
pub struct Spectrum<'a>(&'a [Limb]);

impl<'a> Spectrum<'a> {
    /// The spectrum that [`Transform::forward`] has left in `room`.
    #[inline]
    pub fn written_in(room: &'a [Limb]) -> Self {
        Self(room)
    }

    /// Its words, for the transform that wrote them.
    #[inline]
    pub fn words(self) -> &'a [Limb] {
        self.0
    }
}

/// What an operand is multiplied by.
#[derive(Clone, Copy, Debug)]
pub enum Factor<'a> {
    Itself,
    Limbs(&'a [Limb]),
    Spectrum(Spectrum<'a>),
}

/// The kind of a [`Factor`], for planning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Itself,
    Limbs,
    Spectrum,
}

impl Factor<'_> {
    #[inline]
    pub fn source(self) -> Source {
        match self {
            Self::Itself => Source::Itself,
            Self::Limbs(_) => Source::Limbs,
            Self::Spectrum(_) => Source::Spectrum,
        }
    }
}

impl Source {
    /// The transforms in one product, the inverse included.
    #[inline]
    pub fn transforms(self) -> usize {
        if self == Self::Limbs { 3 } else { 2 }
    }
}

/// The transform cannot prove this product exact, because the operands' digits are too large or its
/// coefficients too far from integers. It may have written the output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refused;

/// How far past the factor's length [`Transform::mul_middle`] may spoil its output, in limbs.
pub const MIDDLE_MARGIN: usize = 4;

/// A transform of one length. Its operands have at most `reach` limbs. Spectra and scratch may
/// have any alignment. `parts` makes the pointwise products, if those are long numbers.
pub trait Transform: Sync {
    /// The limbs of the longest product that does not wrap around.
    fn capacity(&self) -> usize;

    /// The limbs of the longest operand. One that passes the capacity wraps around as it is read.
    fn reach(&self) -> usize {
        self.capacity()
    }

    /// Whether operands of these lengths, which are within its reach, suit it. It refuses all that do
    /// not, and the complex FFT refuses some others for their values.
    fn takes(&self, _lens: [usize; 2]) -> bool {
        true
    }

    /// How a longer product wraps. A truncated transform has too few points for that.
    fn wrap(&self) -> Option<Wrap>;

    /// The time of one product that takes so many transforms, in this transform's own unit.
    fn cost(&self, transforms: usize) -> usize;

    fn spectrum_len(&self) -> usize;

    /// For `mul` with an output of this length.
    fn scratch_len(&self, output_len: usize, source: Source, parts: &dyn Multiplier) -> usize;

    /// No more than `mul` needs.
    fn forward_scratch_len(&self, parts: &dyn Multiplier) -> usize;

    fn forward(
        &self,
        spectrum: &mut [Limb],
        operand: &[Limb],
        scratch: &mut [Limb],
        parts: &dyn Multiplier,
    );

    /// If `output` has `capacity` limbs, returns c such that `output` + c·B^capacity is congruent
    /// to the product. |c| is below 2^121, and c is not negative if the wrap is cyclic. A shorter
    /// `output` must hold the product, gets it, and c is 0. A refusal leaves `output` spoilt.
    fn mul(
        &self,
        output: &mut [Limb],
        operand: &[Limb],
        factor: Factor<'_>,
        scratch: &mut [Limb],
        parts: &dyn Multiplier,
    ) -> Result<i128, Refused>;

    /// As `mul` with an output of `capacity` limbs, for a product that may be longer than that
    /// although the transform is truncated. The output then differs from the product's low limbs,
    /// modulo B^capacity, by less than B^(f + [`MIDDLE_MARGIN`]), where the factor has f limbs.
    fn mul_middle(
        &self,
        _output: &mut [Limb],
        _operand: &[Limb],
        _factor_and_len: (Factor<'_>, usize),
        _scratch: &mut [Limb],
    ) -> Result<(), Refused> {
        Err(Refused)
    }
}
