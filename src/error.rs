//! Why a call was refused.

use std::{ffi::CStr, fmt};

/// Why a call was refused. The output is then untouched.
///
/// ```
/// let error = bigmul::div(&mut [0], &[1], &[0]).unwrap_err();
/// assert_eq!(error, bigmul::Error::DivisionByZero);
/// assert_eq!(error.to_string(), "the divisor or modulus is zero");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The result or an operand would have more than [`MAX_LIMBS`](crate::MAX_LIMBS) limbs.
    TooLarge,
    /// The operands pass the named algorithm's own size limit.
    UnsupportedShape,
    /// No plan fits the memory limit, or the memory could not be had.
    OutOfMemory,
    /// The output has too few limbs.
    OutputTooSmall,
    /// The divisor or the modulus is zero.
    DivisionByZero,
    /// The text is not a number in this base.
    InvalidText,
    /// A base, a shift, a length or a number of pieces is out of range.
    InvalidArgument,
    /// The number shares a factor with the modulus, and so has no inverse.
    NotInvertible,
}

impl Error {
    pub(crate) const fn message(self) -> &'static CStr {
        match self {
            Self::TooLarge => c"the result would have more than 2^34 limbs",
            Self::UnsupportedShape => c"the operands are too long for this algorithm",
            Self::OutOfMemory => c"out of memory, or the memory limit is too low for this product",
            Self::OutputTooSmall => c"the output is too short for the result",
            Self::DivisionByZero => c"the divisor or modulus is zero",
            Self::InvalidText => c"the text is not a number in this base",
            Self::InvalidArgument => c"an argument is out of range",
            Self::NotInvertible => c"the number shares a factor with the modulus",
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.message().to_str().map_err(|_| fmt::Error)?)
    }
}

impl std::error::Error for Error {}
