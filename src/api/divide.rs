//! Division.

use super::lengths::{has_room, within_limit};
use crate::{error::Error, limb::Limb, nat, ops};

/// Divides `n` by `d`, and writes the quotient and the remainder.
///
/// `n.len()` limbs always suffice for the quotient, and `d.len()` for the remainder. Not counting
/// zeros on top of `n` and `d`, they need `n.len() - d.len() + 1` and `d.len()`.
///
/// ```
/// let (mut quotient, mut remainder) = ([0; 2], [0; 1]);
/// bigmul::divrem(&mut quotient, &mut remainder, &[7, 6], &[3])?;
/// assert_eq!((quotient, remainder), ([2, 2], [1]));
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::DivisionByZero`], [`Error::OutputTooSmall`], [`Error::TooLarge`] or
/// [`Error::OutOfMemory`].
#[doc(alias = "tdiv_qr")]
pub fn divrem(
    quotient: &mut [Limb],
    remainder: &mut [Limb],
    n: &[Limb],
    d: &[Limb],
) -> Result<(), Error> {
    divide(Some(quotient), Some(remainder), n, d)
}

/// As [`divrem`] for the quotient alone, which is faster.
///
/// ```
/// let mut quotient = [0; 1];
/// bigmul::div(&mut quotient, &[5, 100], &[0, 7])?;
/// assert_eq!(quotient, [14]);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`divrem`].
pub fn div(quotient: &mut [Limb], n: &[Limb], d: &[Limb]) -> Result<(), Error> {
    divide(Some(quotient), None, n, d)
}

/// As [`divrem`] for the remainder alone.
///
/// ```
/// let mut remainder = [0; 2];
/// bigmul::rem(&mut remainder, &[5, 100], &[0, 7])?;
/// assert_eq!(remainder, [5, 2]);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`divrem`].
pub fn rem(remainder: &mut [Limb], n: &[Limb], d: &[Limb]) -> Result<(), Error> {
    divide(None, Some(remainder), n, d)
}

/// Divides `n` by `d`, which must divide it. That takes less work than [`div`]. If `d` does not
/// divide `n`, the quotient is unspecified, and nothing else goes wrong.
///
/// The quotient needs as much room as for [`divrem`].
///
/// ```
/// let mut quotient = [0; 2];
/// bigmul::divexact(&mut quotient, &[21, 35], &[7])?;
/// assert_eq!(quotient, [3, 5]);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`divrem`].
pub fn divexact(quotient: &mut [Limb], n: &[Limb], d: &[Limb]) -> Result<(), Error> {
    let d = divisor(d)?;
    let n = dividend(Some(quotient), None, n, d.len())?;
    ops::exact::padded(quotient, n, d)
}

fn divide(
    quotient: Option<&mut [Limb]>,
    remainder: Option<&mut [Limb]>,
    n: &[Limb],
    d: &[Limb],
) -> Result<(), Error> {
    let d = divisor(d)?;
    let n = dividend(quotient.as_deref(), remainder.as_deref(), n, d.len())?;
    ops::divide::divrem_padded(quotient, remainder, [n, d])
}

/// `d` without zeros on top, if it can divide.
pub(super) fn divisor(d: &[Limb]) -> Result<&[Limb], Error> {
    within_limit([d])?;
    Some(nat::trimmed(d)).filter(|d| !d.is_empty()).ok_or(Error::DivisionByZero)
}

/// `n` without zeros on top, if the outputs have room for its division by `divisor_len` limbs.
pub(super) fn dividend<'a>(
    quotient: Option<&[Limb]>,
    remainder: Option<&[Limb]>,
    n: &'a [Limb],
    divisor_len: usize,
) -> Result<&'a [Limb], Error> {
    within_limit([n])?;
    let n = nat::trimmed(n);
    let quotient_len = (n.len() + 1).saturating_sub(divisor_len);
    quotient.map_or(Ok(()), |quotient| has_room(quotient, quotient_len))?;
    remainder.map_or(Ok(()), |remainder| has_room(remainder, divisor_len))?;
    Ok(n)
}
