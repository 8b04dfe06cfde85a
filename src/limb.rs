//! The digit of every number, and how many a product may have.

use crate::error::Error;

/// One digit in base B = 2^64.
pub type Limb = u64;

/// The most limbs that a product may have.
pub const MAX_LIMBS: usize = 1 << 34;

/// The length of a product of operands of these lengths.
#[inline]
pub fn product_len(un: usize, vn: usize) -> Result<usize, Error> {
    un.checked_add(vn).filter(|&len| len <= MAX_LIMBS).ok_or(Error::TooLarge)
}
