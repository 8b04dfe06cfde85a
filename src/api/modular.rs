//! Modular powers, and prepared moduli.

use super::{
    divide::{dividend, divisor},
    lengths::{has_room, padded, within_limit},
};
use crate::{
    arch::limbs::Input::{self, Apart, InPlace},
    error::Error,
    limb::{Limb, product_len},
    ops::modular::{self, PreparedModulus},
};
use std::fmt;

/// Writes `base` to the power `exponent` modulo `modulus`, which is any number but 0.
///
/// `result` needs the limbs of the modulus, not counting zeros on top. The base may exceed the
/// modulus, and x^0 is 1. It is not constant-time, so keep secrets away.
///
/// ```
/// let mut result = [0; 1];
/// bigmul::powm(&mut result, &[2], &[10], &[1000])?;
/// assert_eq!(result, [24]);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::DivisionByZero`], [`Error::OutputTooSmall`], [`Error::TooLarge`] or
/// [`Error::OutOfMemory`].
pub fn powm(
    result: &mut [Limb],
    base: &[Limb],
    exponent: &[Limb],
    modulus: &[Limb],
) -> Result<(), Error> {
    within_limit([base, exponent])?;
    let modulus = divisor(modulus)?;
    padded(result, modulus.len(), |result| modular::powm(result, base, exponent, modulus))
}

/// A modulus or divisor made ready for many uses. Any number of threads may use one at once.
///
/// Operands have any lengths and need not be reduced. Products are fastest when the operands and
/// the result all have [`residue_len`](Self::residue_len) limbs. Nothing here is constant-time, and
/// dropping a modulus does not wipe it.
///
/// ```
/// // Fermat's test of the prime 2^127 − 1.
/// let prime = bigmul::Modulus::new(&[u64::MAX, u64::MAX >> 1])?;
/// let mut residue = [0; 2];
/// prime.pow(&mut residue, &[3], &[u64::MAX - 1, u64::MAX >> 1])?;
/// assert_eq!(residue, [1, 0]);
/// # Ok::<(), bigmul::Error>(())
/// ```
pub struct Modulus(pub(super) PreparedModulus);

impl Modulus {
    /// Prepares a copy of `modulus`, which is any number but 0.
    ///
    /// ```
    /// assert!(bigmul::Modulus::new(&[10]).is_ok());
    /// assert_eq!(bigmul::Modulus::new(&[0]).err(), Some(bigmul::Error::DivisionByZero));
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::DivisionByZero`], [`Error::TooLarge`] or [`Error::OutOfMemory`].
    pub fn new(modulus: &[Limb]) -> Result<Self, Error> {
        PreparedModulus::new(divisor(modulus)?).map(Self)
    }

    /// The limbs that every least residue needs: those of the modulus, not counting zeros on top.
    ///
    /// ```
    /// assert_eq!(bigmul::Modulus::new(&[1, 1, 0])?.residue_len(), 2);
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    pub fn residue_len(&self) -> usize {
        self.0.stated_len()
    }

    /// Writes the least residue of `u × v`.
    ///
    /// ```
    /// let mut result = [0; 1];
    /// bigmul::Modulus::new(&[100])?.mul(&mut result, &[12], &[34])?;
    /// assert_eq!(result, [8]);
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::OutputTooSmall`], [`Error::TooLarge`] or [`Error::OutOfMemory`].
    pub fn mul(&self, result: &mut [Limb], u: &[Limb], v: &[Limb]) -> Result<(), Error> {
        self.product(result, Apart(u), Apart(v))
    }

    /// Replaces `u` by the least residue of `u × v`.
    ///
    /// ```
    /// let mut u = [12];
    /// bigmul::Modulus::new(&[100])?.mul_assign(&mut u, &[34])?;
    /// assert_eq!(u, [8]);
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`Self::mul`].
    pub fn mul_assign(&self, u: &mut [Limb], v: &[Limb]) -> Result<(), Error> {
        self.product(u, InPlace, Apart(v))
    }

    /// Replaces `u` by the least residue of its square.
    ///
    /// ```
    /// let mut u = [12];
    /// bigmul::Modulus::new(&[100])?.sqr_assign(&mut u)?;
    /// assert_eq!(u, [44]);
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`Self::mul`].
    pub fn sqr_assign(&self, u: &mut [Limb]) -> Result<(), Error> {
        self.product(u, InPlace, InPlace)
    }

    /// As [`powm`], for this modulus.
    ///
    /// ```
    /// let mut result = [0; 1];
    /// bigmul::Modulus::new(&[1000])?.pow(&mut result, &[2], &[10])?;
    /// assert_eq!(result, [24]);
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`Self::mul`].
    pub fn pow(&self, result: &mut [Limb], base: &[Limb], exponent: &[Limb]) -> Result<(), Error> {
        within_limit([base, exponent])?;
        has_room(result, self.residue_len())?;
        self.0.pow(result, base, exponent)
    }

    /// As [`divrem`](crate::divrem), by this divisor.
    ///
    /// ```
    /// let (mut quotient, mut remainder) = ([0; 1], [0; 1]);
    /// bigmul::Modulus::new(&[7])?.divrem(&mut quotient, &mut remainder, &[100])?;
    /// assert_eq!((quotient, remainder), ([14], [2]));
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`Self::mul`].
    pub fn divrem(
        &self,
        quotient: &mut [Limb],
        remainder: &mut [Limb],
        n: &[Limb],
    ) -> Result<(), Error> {
        self.divide(Some(quotient), Some(remainder), n)
    }

    /// As [`div`](crate::div), by this divisor.
    ///
    /// ```
    /// let mut quotient = [0; 1];
    /// bigmul::Modulus::new(&[7])?.div(&mut quotient, &[100])?;
    /// assert_eq!(quotient, [14]);
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`Self::mul`].
    pub fn div(&self, quotient: &mut [Limb], n: &[Limb]) -> Result<(), Error> {
        self.divide(Some(quotient), None, n)
    }

    /// As [`rem`](crate::rem), by this divisor.
    ///
    /// ```
    /// let mut remainder = [0; 1];
    /// bigmul::Modulus::new(&[7])?.rem(&mut remainder, &[100])?;
    /// assert_eq!(remainder, [2]);
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`Self::mul`].
    pub fn rem(&self, remainder: &mut [Limb], n: &[Limb]) -> Result<(), Error> {
        self.divide(None, Some(remainder), n)
    }

    fn product(&self, result: &mut [Limb], u: Input<'_>, v: Input<'_>) -> Result<(), Error> {
        let (un, vn) = (u.or(result).len(), v.or(result).len());
        product_len(un, vn)?;
        has_room(result, self.residue_len())?;
        if [result.len(), un, vn] == [self.residue_len(); 3] {
            self.0.mul(result, u, v)
        } else {
            self.0.long_mul(result, u, v)
        }
    }

    fn divide(
        &self,
        quotient: Option<&mut [Limb]>,
        remainder: Option<&mut [Limb]>,
        n: &[Limb],
    ) -> Result<(), Error> {
        let n = dividend(quotient.as_deref(), remainder.as_deref(), n, self.residue_len())?;
        self.0.divrem(quotient, remainder, n)
    }
}

impl fmt::Debug for Modulus {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Modulus").field("len", &self.residue_len()).finish_non_exhaustive()
    }
}
