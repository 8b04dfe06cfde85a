//! Products modulo B^n − 1 and B^n + 1.

use super::{lengths::padded, product::or_zero};
use crate::{
    arch::Backend,
    error::Error,
    limb::{Limb, MAX_LIMBS, product_len},
    nat::WrapModulus,
    plan::{self, next_len},
    request::Wanted,
};

/// Writes the n limbs of the least residue of `u × v` modulo B^n − 1, where B is 2^64.
///
/// The operands have any lengths. Where `n` comes from [`mulmod_bnm1_next_size`], large operands of
/// n limbs cost about half of their whole product.
///
/// ```
/// // The whole product is [3, 10, 8, 0], and B² is 1.
/// let mut residue = [0; 2];
/// bigmul::mulmod_bnm1(&mut residue, 2, &[1, 2], &[3, 4])?;
/// assert_eq!(residue, [11, 10]);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::InvalidArgument`] if `n` is 0, [`Error::OutputTooSmall`], [`Error::TooLarge`] or
/// [`Error::OutOfMemory`].
pub fn mulmod_bnm1(residue: &mut [Limb], n: usize, u: &[Limb], v: &[Limb]) -> Result<(), Error> {
    mulmod(residue, (WrapModulus::cyclic, n), u, v)
}

/// Writes the n + 1 limbs of the least residue of `u × v` modulo B^n + 1. The top one is 0, except
/// in the residue B^n. Fast lengths come from [`mulmod_bnp1_next_size`].
///
/// ```
/// // B × B is −1, whose least residue is B².
/// let mut residue = [0; 3];
/// bigmul::mulmod_bnp1(&mut residue, 2, &[0, 1], &[0, 1])?;
/// assert_eq!(residue, [0, 0, 1]);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`mulmod_bnm1`].
pub fn mulmod_bnp1(residue: &mut [Limb], n: usize, u: &[Limb], v: &[Limb]) -> Result<(), Error> {
    mulmod(residue, (WrapModulus::negacyclic, n), u, v)
}

/// A length of at least `n`, and below `2 * n`, for which [`mulmod_bnm1`] is fast.
///
/// It never falls as `n` grows, and depends only on `n` and the back end. 0, and lengths past
/// [`MAX_LIMBS`], come back unchanged.
///
/// ```
/// assert!((1000..2000).contains(&bigmul::mulmod_bnm1_next_size(1000)));
/// ```
pub fn mulmod_bnm1_next_size(n: usize) -> usize {
    match n {
        1..MAX_LIMBS => next_len::cyclic(Backend::current(), n).min(MAX_LIMBS),
        _ => n,
    }
}

/// As [`mulmod_bnm1_next_size`], for [`mulmod_bnp1`].
///
/// ```
/// assert!((1000..2000).contains(&bigmul::mulmod_bnp1_next_size(1000)));
/// ```
pub fn mulmod_bnp1_next_size(n: usize) -> usize {
    match n {
        1..MAX_LIMBS => next_len::negacyclic(Backend::current(), n).min(MAX_LIMBS - 1),
        _ => n,
    }
}

/// One of the two kinds of modulus, and its n.
type Wrapping = (fn(usize) -> WrapModulus, usize);

fn mulmod(residue: &mut [Limb], ring: Wrapping, u: &[Limb], v: &[Limb]) -> Result<(), Error> {
    padded(residue, residue_len(ring, u.len(), v.len())?, |residue| reduced(residue, ring, u, v))
}

/// The limbs of a residue, if all the lengths are in range.
#[inline(always)]
pub fn residue_len(
    (modulus, n): (impl Fn(usize) -> WrapModulus, usize),
    un: usize,
    vn: usize,
) -> Result<usize, Error> {
    product_len(un, vn)?;
    match product_len(n, 0)? {
        0 => Err(Error::InvalidArgument),
        _ => product_len(modulus(n).residue_len(), 0),
    }
}

/// Writes the residue, which has exactly [`residue_len`] limbs.
#[inline(always)]
pub fn reduced(
    residue: &mut [Limb],
    (modulus, n): (impl Fn(usize) -> WrapModulus, usize),
    u: &[Limb],
    v: &[Limb],
) -> Result<(), Error> {
    or_zero(
        residue,
        u,
        v,
        #[inline(always)]
        |residue, operands| plan::solve(move |_| Wanted::Residue(modulus(n)), residue, operands),
    )
}
