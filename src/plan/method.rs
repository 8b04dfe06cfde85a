//! The methods that the chooser picks from.

use crate::{
    algorithm::{Algorithm, cut::Cut},
    arch::lanes::DigitKernels,
    compose::bands::Bands,
    nat::WrapModulus,
    request::Window,
};

#[derive(Clone, Copy, Debug)]
pub enum Method {
    // For a whole product.
    Schoolbook,
    /// The school method on vectors of digits.
    Digits(DigitKernels),
    DigitKaratsuba(DigitKernels),
    Quarters(DigitKernels),
    /// Karatsuba's method all the way down to the school method.
    SmallKaratsuba,
    /// One level of this algorithm, with pieces of this length. Blocks of the long operand count as
    /// [`Algorithm::Split`].
    Cut(Algorithm, &'static Cut, usize),
    Bands(Bands),
    /// From the residues modulo B^a + 1 and B^b − 1, for these a and b.
    TwoResidues([usize; 2]),

    // For an estimate of a window.
    /// Drops the limbs of the operands that do not matter, and asks again.
    Trim(Window),
    /// Straight-line code for a half product.
    Triangle(Window),
    DigitWindow(Window, DigitKernels),
    /// A half product with corners of this length.
    Mulders(Window, usize),

    // For a residue.
    /// Reduces operands that are longer than the modulus, and asks again.
    Fold(WrapModulus),
    /// Modulo the two factors of B^n − 1.
    CyclicSplit(usize),

    // For any request.
    Transform(TransformRing),
    /// The school method on blocks of this length.
    Blocks(usize),
    /// Takes the result from the whole product.
    FromWhole,
}

/// What a transform computes in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TransformRing {
    Complex,
    Primes,
    /// The complex numbers and one prime, side by side.
    Hybrid,
    Fermat,
}

impl TransformRing {
    /// Whether the costs of their plans can be compared.
    pub fn shares_unit_with(self, other: Self) -> bool {
        self == other
            || [self, other].iter().all(|ring| matches!(ring, Self::Primes | Self::Hybrid))
    }

    pub fn algorithm(self) -> Algorithm {
        match self {
            Self::Complex => Algorithm::ComplexFft,
            Self::Primes => Algorithm::Ntt,
            Self::Hybrid => Algorithm::FftNtt,
            Self::Fermat => Algorithm::SchoenhageStrassen,
        }
    }
}
