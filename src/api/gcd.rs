//! Greatest common divisors, inverses and Jacobi symbols. None of them is constant-time.

use super::lengths::{has_room, within_limit};
use crate::{
    error::Error,
    limb::Limb,
    nat,
    ops::{self, gcd::Bezout},
};

/// The limbs of the longer operand, without zeros on top.
fn longer_len(u: &[Limb], v: &[Limb]) -> Result<usize, Error> {
    within_limit([u, v])?;
    Ok(nat::trimmed(u).len().max(nat::trimmed(v).len()))
}

/// Writes the greatest common divisor of `u` and `v`. That of `u` and zero is `u`.
///
/// `gcd` needs as many limbs as the longer operand, not counting zeros on top.
///
/// ```
/// let mut gcd = [0; 2];
/// bigmul::gcd(&mut gcd, &[0, 12], &[45])?;
/// assert_eq!(gcd, [3, 0]);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::OutputTooSmall`], [`Error::TooLarge`] or [`Error::OutOfMemory`].
pub fn gcd(gcd: &mut [Limb], u: &[Limb], v: &[Limb]) -> Result<(), Error> {
    has_room(gcd, longer_len(u, v)?)?;
    ops::gcd::padded(gcd, u, v)
}

/// As [`gcd`], with the smallest cofactors `s` and `t`. The gcd is `s·u − t·v`, or `t·v − s·u` if this
/// returns `true`. They are the magnitudes of the cofactors of GMP's `mpz_gcdext`.
///
/// Each needs as much room as the gcd. Either may be `None`. That saves work for the cofactor of the
/// shorter number, which is found from the other.
///
/// ```
/// let (mut gcd, mut s, mut t) = ([0], [0], [0]);
/// let is_negative = bigmul::gcdext(&mut gcd, Some(&mut s), Some(&mut t), &[240], &[46])?;
/// assert_eq!((gcd, s, t, is_negative), ([2], [9], [47], true)); // 2 = 47·46 − 9·240
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`gcd`].
#[doc(alias = "xgcd")]
pub fn gcdext(
    gcd: &mut [Limb],
    s: Option<&mut [Limb]>,
    t: Option<&mut [Limb]>,
    u: &[Limb],
    v: &[Limb],
) -> Result<bool, Error> {
    let (len, operands) = (longer_len(u, v)?, [u, v].map(nat::trimmed));
    for output in [Some(&*gcd), s.as_deref(), t.as_deref()].into_iter().flatten() {
        has_room(output, len)?;
    }
    let wished = [s.is_some(), t.is_some()];
    ops::gcd::with_room(operands.map(<[Limb]>::len), Some(wished), |mut space| {
        let Bezout { gcd: found, cofactors, is_negative } =
            ops::gcd::extended(&mut space, operands, wished);
        nat::copy_padded(gcd, found);
        for (place, cofactor) in [s, t].into_iter().zip(cofactors) {
            place.into_iter().for_each(|place| nat::copy_padded(place, cofactor));
        }
        is_negative
    })
}

/// Writes the inverse of `u` modulo `m`, which is below `m`. Modulo 1 every inverse is 0.
///
/// `inverse` needs as many limbs as `m`, not counting zeros on top.
///
/// ```
/// let mut inverse = [0];
/// bigmul::invert(&mut inverse, &[3], &[11])?;
/// assert_eq!(inverse, [4]);
/// assert_eq!(bigmul::invert(&mut inverse, &[3], &[12]), Err(bigmul::Error::NotInvertible));
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::NotInvertible`], [`Error::DivisionByZero`], and those of [`gcd`].
pub fn invert(inverse: &mut [Limb], u: &[Limb], m: &[Limb]) -> Result<(), Error> {
    within_limit([u, m])?;
    has_room(inverse, nat::trimmed(m).len())?;
    ops::gcd::invert(inverse, u, m)
}

/// The Jacobi symbol of `u` over an odd `v`: 1, −1, or 0 if they share a factor.
///
/// ```
/// assert_eq!(bigmul::jacobi(&[1001], &[9907])?, -1);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::InvalidArgument`] if `v` is even, [`Error::TooLarge`] or [`Error::OutOfMemory`].
#[doc(alias = "legendre")]
pub fn jacobi(u: &[Limb], v: &[Limb]) -> Result<i8, Error> {
    within_limit([u, v])?;
    v.first().filter(|&low| low % 2 == 1).ok_or(Error::InvalidArgument)?;
    ops::gcd::jacobi(nat::trimmed(u), nat::trimmed(v))
}
