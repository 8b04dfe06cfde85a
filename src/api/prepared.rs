//! Prepared operands.

use super::lengths::padded;
use crate::{
    error::Error,
    limb::{Limb, product_len},
    ops,
};
use std::fmt;

/// An operand made ready for many products. Any number of threads may use one at once.
///
/// ```
/// let by_three = bigmul::Prepared::new(&[3], 1)?;
/// std::thread::scope(|scope| {
///     for factor in 1..=4 {
///         let (by_three, mut product) = (&by_three, [0; 2]);
///         scope.spawn(move || {
///             by_three.mul(&mut product, &[factor]).unwrap();
///             assert_eq!(product, [3 * factor, 0]);
///         });
///     }
/// });
/// # Ok::<(), bigmul::Error>(())
/// ```
pub struct Prepared(pub(crate) ops::prepared::PreparedOperand);

impl Prepared {
    /// Prepares a copy of `v` for products with operands of about `expected_len` limbs. Any other
    /// length works too, at about the speed of [`mul`](crate::mul).
    ///
    /// ```
    /// let prepared = bigmul::Prepared::new(&vec![7; 2000], 3000)?;
    /// assert_eq!(prepared.limbs().len(), 2000);
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::TooLarge`] or [`Error::OutOfMemory`].
    pub fn new(v: &[Limb], expected_len: usize) -> Result<Self, Error> {
        product_len(expected_len, v.len())?;
        ops::prepared::PreparedOperand::new(v, expected_len).map(Self)
    }

    /// The operand, as it was given.
    ///
    /// ```
    /// assert_eq!(bigmul::Prepared::new(&[5, 0], 1)?.limbs(), [5, 0]);
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    pub fn limbs(&self) -> &[Limb] {
        self.0.operand()
    }

    /// Writes `u` times the operand to `product`, which has at least the limbs of both together.
    ///
    /// ```
    /// let mut product = [0; 3];
    /// bigmul::Prepared::new(&[1, 2], 1)?.mul(&mut product, &[10])?;
    /// assert_eq!(product, [10, 20, 0]);
    /// # Ok::<(), bigmul::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`mul`](crate::mul).
    pub fn mul(&self, product: &mut [Limb], u: &[Limb]) -> Result<(), Error> {
        let len = product_len(u.len(), self.limbs().len())?;
        padded(product, len, |product| self.mul_exact(product, u))
    }

    /// As [`Self::mul`], for a product without limbs to spare.
    #[inline(always)]
    pub(crate) fn mul_exact(&self, product: &mut [Limb], u: &[Limb]) -> Result<(), Error> {
        match u.len().min(self.limbs().len()) {
            0 => product.fill(0),
            _ => self.0.mul(product, u)?,
        }
        Ok(())
    }
}

impl fmt::Debug for Prepared {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Prepared").field("len", &self.limbs().len()).finish_non_exhaustive()
    }
}
