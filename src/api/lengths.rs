//! What every function asks of its slices.

use crate::{
    error::Error,
    limb::{Limb, MAX_LIMBS},
};

/// Refuses slices that are longer than any number may be.
#[inline(always)]
pub fn within_limit<const N: usize>(numbers: [&[Limb]; N]) -> Result<(), Error> {
    if numbers.iter().any(|number| number.len() > MAX_LIMBS) {
        return Err(Error::TooLarge);
    }
    Ok(())
}

/// Refuses an output of fewer than `len` limbs.
#[inline(always)]
pub fn has_room(output: &[Limb], len: usize) -> Result<(), Error> {
    if output.len() < len {
        return Err(Error::OutputTooSmall);
    }
    Ok(())
}

/// Has `write` fill the first `len` limbs of `output`. If it succeeds, zeroes the others.
#[inline(always)]
pub fn padded<T>(
    output: &mut [Limb],
    len: usize,
    write: impl FnOnce(&mut [Limb]) -> Result<T, Error>,
) -> Result<T, Error> {
    let (result, padding) = output.split_at_mut_checked(len).ok_or(Error::OutputTooSmall)?;
    let value = write(result)?;
    // Even an empty fill would call `memset`, which costs as much as a small product.
    if !padding.is_empty() {
        padding.fill(0);
    }
    Ok(value)
}
