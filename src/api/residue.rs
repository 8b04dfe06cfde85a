//! Residues that stay in their own form.

use super::{
    lengths::{has_room, within_limit},
    modular::Modulus,
};
use crate::{
    arch::limbs::Input::{self, Apart, InPlace},
    error::Error,
    limb::Limb,
};
use std::fmt;

/// A number modulo a [`Modulus`], in whatever form is fastest for long chains of products and sums.
///
/// It lives on Rust's heap. An operation that fails leaves it as it was, and one that mixes residues of
/// two `Modulus` values fails with [`Error::InvalidArgument`]. Nothing here is constant-time.
///
/// ```
/// use bigmul::{Modulus, Residue};
///
/// // The Lucas–Lehmer test of the prime 2^127 − 1.
/// let modulus = Modulus::new(&[u64::MAX, u64::MAX >> 1])?;
/// let (mut s, two) = (Residue::new(&modulus, &[4])?, Residue::new(&modulus, &[2])?);
/// for _ in 2..127 {
///     s.sqr_assign()?;
///     s.sub_assign(&two)?;
/// }
/// let mut last = [1; 2];
/// s.to_limbs(&mut last)?;
/// assert_eq!(last, [0, 0]);
/// # Ok::<(), bigmul::Error>(())
/// ```
#[derive(Clone)]
pub struct Residue<'m> {
    modulus: &'m Modulus,
    limbs: Vec<Limb>,
}

impl<'m> Residue<'m> {
    /// The residue of `number`, which need not be reduced.
    ///
    /// # Errors
    ///
    /// [`Error::TooLarge`] or [`Error::OutOfMemory`].
    pub fn new(modulus: &'m Modulus, number: &[Limb]) -> Result<Self, Error> {
        let (mut limbs, len) = (Vec::new(), modulus.0.residue_len());
        limbs.try_reserve_exact(len).map_err(|_| Error::OutOfMemory)?;
        limbs.resize(len, 0);
        let mut residue = Self { modulus, limbs };
        residue.set(number)?;
        Ok(residue)
    }

    /// Replaces it by the residue of `number`.
    ///
    /// # Errors
    ///
    /// Those of [`Self::new`].
    pub fn set(&mut self, number: &[Limb]) -> Result<(), Error> {
        within_limit([number])?;
        self.modulus.0.enter(&mut self.limbs, number)
    }

    /// Writes the least number that it stands for, which needs [`Modulus::residue_len`] limbs.
    ///
    /// # Errors
    ///
    /// [`Error::OutputTooSmall`] or [`Error::OutOfMemory`].
    pub fn to_limbs(&self, result: &mut [Limb]) -> Result<(), Error> {
        has_room(result, self.modulus.residue_len())?;
        self.modulus.0.leave(result, &self.limbs)
    }

    /// Replaces it by `a × b`. The same residue twice is a square, which is faster.
    ///
    /// ```
    /// # use bigmul::{Modulus, Residue};
    /// let modulus = Modulus::new(&[101])?;
    /// let (a, b) = (Residue::new(&modulus, &[12])?, Residue::new(&modulus, &[34])?);
    /// let (mut x, mut result) = (a.clone(), [0]);
    /// x.set_product(&a, &b)?;
    /// x.to_limbs(&mut result)?;
    /// assert_eq!(result, [4]);
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::InvalidArgument`] or [`Error::OutOfMemory`].
    pub fn set_product(&mut self, a: &Self, b: &Self) -> Result<(), Error> {
        self.product(self.operand(a)?, self.operand(b)?)
    }

    /// Multiplies it by `other`.
    ///
    /// # Errors
    ///
    /// Those of [`Self::set_product`].
    pub fn mul_assign(&mut self, other: &Self) -> Result<(), Error> {
        self.product(InPlace, self.operand(other)?)
    }

    /// Squares it.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`].
    pub fn sqr_assign(&mut self) -> Result<(), Error> {
        self.product(InPlace, InPlace)
    }

    /// Replaces it by `a + b`.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidArgument`].
    pub fn set_sum(&mut self, a: &Self, b: &Self) -> Result<(), Error> {
        self.sum::<false>(self.operand(a)?, self.operand(b)?);
        Ok(())
    }

    /// Replaces it by `a − b`.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidArgument`].
    pub fn set_difference(&mut self, a: &Self, b: &Self) -> Result<(), Error> {
        self.sum::<true>(self.operand(a)?, self.operand(b)?);
        Ok(())
    }

    /// Adds `other` to it.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidArgument`].
    pub fn add_assign(&mut self, other: &Self) -> Result<(), Error> {
        self.sum::<false>(InPlace, self.operand(other)?);
        Ok(())
    }

    /// Subtracts `other` from it.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidArgument`].
    pub fn sub_assign(&mut self, other: &Self) -> Result<(), Error> {
        self.sum::<true>(InPlace, self.operand(other)?);
        Ok(())
    }

    fn operand<'a>(&self, other: &'a Self) -> Result<Input<'a>, Error> {
        let is_alike = std::ptr::eq(self.modulus, other.modulus);
        is_alike.then_some(Apart(&other.limbs)).ok_or(Error::InvalidArgument)
    }

    fn product(&mut self, a: Input<'_>, b: Input<'_>) -> Result<(), Error> {
        self.modulus.0.residue_mul(&mut self.limbs, [a, b])
    }

    fn sum<const SUBTRACT: bool>(&mut self, a: Input<'_>, b: Input<'_>) {
        self.modulus.0.residue_sum::<SUBTRACT>(&mut self.limbs, [a, b]);
    }
}

impl fmt::Debug for Residue<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Residue").field("modulus", self.modulus).finish_non_exhaustive()
    }
}
