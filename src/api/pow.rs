//! Powers.

use super::lengths::within_limit;
use crate::{error::Error, limb::Limb, ops};

/// Writes `base` to the power `exponent` to `power`, which has at least [`pow_size`] limbs.
/// 0^0 is 1.
///
/// ```
/// let mut power = vec![0; bigmul::pow_size(&[10], 20)?];
/// bigmul::pow(&mut power, &[10], 20)?;
/// assert_eq!(power[..2], [7766279631452241920, 5]);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::OutputTooSmall`], [`Error::TooLarge`] or [`Error::OutOfMemory`].
pub fn pow(power: &mut [Limb], base: &[Limb], exponent: u64) -> Result<(), Error> {
    within_limit([power, base])?;
    ops::pow::pow(power, base, exponent)
}

/// A number of limbs that suffices for [`pow`]. It is at least 1, and at most one more than the
/// power has.
///
/// ```
/// assert!(matches!(bigmul::pow_size(&[2], 640)?, 11 | 12));
/// assert_eq!(bigmul::pow_size(&[3], u64::MAX), Err(bigmul::Error::TooLarge));
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::TooLarge`].
pub fn pow_size(base: &[Limb], exponent: u64) -> Result<usize, Error> {
    within_limit([base])?;
    ops::pow::len(base, exponent)
}
