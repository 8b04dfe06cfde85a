//! What the checked functions return.

use crate::Error;
use libc::{c_char, c_int};

/// Success. After any other status the output is untouched.
pub const BIGMUL_OK: c_int = 0;
/// A pointer is NULL although its length is not 0.
pub const BIGMUL_ERROR_NULL_POINTER: c_int = 1;
/// The output overlaps an input.
pub const BIGMUL_ERROR_OVERLAP: c_int = 2;
/// The result would have more than `BIGMUL_MAX_LIMBS` limbs.
pub const BIGMUL_ERROR_TOO_LARGE: c_int = 3;
/// No algorithm has this number.
pub const BIGMUL_ERROR_UNKNOWN_ALGORITHM: c_int = 4;
/// The operands pass the named algorithm's own size limit.
pub const BIGMUL_ERROR_UNSUPPORTED_SHAPE: c_int = 5;
/// No plan fits the memory limit, or the memory could not be had.
pub const BIGMUL_ERROR_OUT_OF_MEMORY: c_int = 6;
/// An argument is out of range, or a pointer to limbs is not 8-byte aligned.
pub const BIGMUL_ERROR_INVALID_ARGUMENT: c_int = 7;
/// The output has too few limbs.
pub const BIGMUL_ERROR_OUTPUT_TOO_SMALL: c_int = 8;
/// The divisor or the modulus is zero.
pub const BIGMUL_ERROR_DIVISION_BY_ZERO: c_int = 9;
/// The text is not a number in this base.
pub const BIGMUL_ERROR_INVALID_TEXT: c_int = 10;
/// The number shares a factor with the modulus, and so has no inverse.
pub const BIGMUL_ERROR_NOT_INVERTIBLE: c_int = 11;

/// A status other than `BIGMUL_OK`.
pub(super) struct Refusal(pub c_int);

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self(match error {
            Error::TooLarge => BIGMUL_ERROR_TOO_LARGE,
            Error::UnsupportedShape => BIGMUL_ERROR_UNSUPPORTED_SHAPE,
            Error::OutOfMemory => BIGMUL_ERROR_OUT_OF_MEMORY,
            Error::OutputTooSmall => BIGMUL_ERROR_OUTPUT_TOO_SMALL,
            Error::DivisionByZero => BIGMUL_ERROR_DIVISION_BY_ZERO,
            Error::InvalidText => BIGMUL_ERROR_INVALID_TEXT,
            Error::InvalidArgument => BIGMUL_ERROR_INVALID_ARGUMENT,
            Error::NotInvertible => BIGMUL_ERROR_NOT_INVERTIBLE,
        })
    }
}

#[inline(always)]
pub(super) fn status_of(call: impl FnOnce() -> Result<(), Refusal>) -> c_int {
    call().map_or_else(|Refusal(status)| status, |()| BIGMUL_OK)
}

/// A static phrase that explains a status. Never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn bigmul_status_message(status: c_int) -> *const c_char {
    match status {
        BIGMUL_OK => c"success",
        BIGMUL_ERROR_NULL_POINTER => c"a pointer is null although its length is not 0",
        BIGMUL_ERROR_OVERLAP => c"the output overlaps an input",
        BIGMUL_ERROR_TOO_LARGE => Error::TooLarge.message(),
        BIGMUL_ERROR_UNKNOWN_ALGORITHM => c"no algorithm has this number",
        BIGMUL_ERROR_UNSUPPORTED_SHAPE => Error::UnsupportedShape.message(),
        BIGMUL_ERROR_OUT_OF_MEMORY => Error::OutOfMemory.message(),
        BIGMUL_ERROR_INVALID_ARGUMENT => c"an argument is out of range or a pointer is misaligned",
        BIGMUL_ERROR_OUTPUT_TOO_SMALL => Error::OutputTooSmall.message(),
        BIGMUL_ERROR_DIVISION_BY_ZERO => Error::DivisionByZero.message(),
        BIGMUL_ERROR_INVALID_TEXT => Error::InvalidText.message(),
        BIGMUL_ERROR_NOT_INVERTIBLE => Error::NotInvertible.message(),
        _ => c"unknown status",
    }
    .as_ptr()
}
