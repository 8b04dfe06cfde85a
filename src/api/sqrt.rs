//! Square roots.

use super::lengths::{has_room, within_limit};
use crate::{error::Error, limb::Limb, nat, ops};

/// Writes the square root of `n`, rounded down, and the remainder, which is `n` less its square.
///
/// Not counting zeros on top of `n`, the root needs `n.len().div_ceil(2)` limbs, and the remainder
/// one more.
///
/// ```
/// let (mut root, mut remainder) = ([0; 1], [0; 2]);
/// bigmul::sqrtrem(&mut root, &mut remainder, &[5, 1])?;
/// assert_eq!((root, remainder), ([1 << 32], [5, 0]));
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::OutputTooSmall`], [`Error::TooLarge`] or [`Error::OutOfMemory`].
pub fn sqrtrem(root: &mut [Limb], remainder: &mut [Limb], n: &[Limb]) -> Result<(), Error> {
    take_root(root, Some(remainder), n)
}

/// As [`sqrtrem`] for the root alone, which is faster.
///
/// ```
/// let mut root = [0; 1];
/// bigmul::sqrt(&mut root, &[99])?;
/// assert_eq!(root, [9]);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`sqrtrem`].
pub fn sqrt(root: &mut [Limb], n: &[Limb]) -> Result<(), Error> {
    take_root(root, None, n)
}

fn take_root(root: &mut [Limb], remainder: Option<&mut [Limb]>, n: &[Limb]) -> Result<(), Error> {
    within_limit([n])?;
    let n = nat::trimmed(n);
    let len = n.len().div_ceil(2);
    has_room(root, len)?;
    remainder.as_deref().map_or(Ok(()), |remainder| has_room(remainder, len + 1))?;
    ops::sqrt::padded(root, remainder, n)
}
