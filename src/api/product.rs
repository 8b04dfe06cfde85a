//! Whole products.

use super::lengths::padded;
use crate::{
    algorithm::{Algorithm, toom::general::MAX_PIECES},
    error::Error,
    limb::{Limb, product_len},
    multiplier::Operands,
    plan::named,
};

/// Writes `u × v` to `product`, by the fastest method for these lengths and this CPU. Passing the
/// same slice twice squares it, which is faster. Limbs past `u.len() + v.len()` are zeroed.
///
/// ```
/// let mut product = [9; 4];
/// bigmul::mul(&mut product, &[0, 1 << 63], &[6])?;
/// assert_eq!(product, [0, 0, 3, 0]);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::OutputTooSmall`] if `product` has fewer than `u.len() + v.len()` limbs,
/// [`Error::TooLarge`] or [`Error::OutOfMemory`]. `product` is then untouched.
pub fn mul(product: &mut [Limb], u: &[Limb], v: &[Limb]) -> Result<(), Error> {
    mul_with(Algorithm::Auto, product, u, v)
}

/// Writes `u²` to `square`, which has at least `2 * u.len()` limbs.
///
/// ```
/// let mut square = [0; 2];
/// bigmul::sqr(&mut square, &[u64::MAX])?;
/// assert_eq!(square, [1, u64::MAX - 1]);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`mul`].
pub fn sqr(square: &mut [Limb], u: &[Limb]) -> Result<(), Error> {
    mul(square, u, u)
}

/// As [`mul`], by the named algorithm.
///
/// The algorithm does the top level whenever the shape can be split its way, recurses into itself
/// down to its cut-off, and below that uses only simpler methods.
///
/// ```
/// use bigmul::Algorithm;
///
/// let mut product = [0; 4];
/// bigmul::mul_with(Algorithm::Karatsuba, &mut product, &[1, 2], &[3, 4])?;
/// assert_eq!(product, [3, 10, 8, 0]);
///
/// assert_eq!(Algorithm::from_name("Toom-3"), Some(Algorithm::Toom3));
/// assert!(Algorithm::all().any(|algorithm| algorithm.name() == "karatsuba"));
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`mul`], and [`Error::UnsupportedShape`] past the algorithm's own size limit.
#[inline]
pub fn mul_with(
    algorithm: Algorithm,
    product: &mut [Limb],
    u: &[Limb],
    v: &[Limb],
) -> Result<(), Error> {
    whole(product, u, v, |product, operands| named::mul_with(algorithm, None, product, operands))
}

/// As [`mul_with`], where sub-products whose shorter operand has at most `cutoff` limbs go to
/// simpler methods. 0 means the tuned cut-off.
///
/// ```
/// // Karatsuba's method all the way down to single limbs.
/// let mut product = [0; 8];
/// bigmul::mul_with_cutoff(bigmul::Algorithm::Karatsuba, 1, &mut product, &[1; 4], &[1; 4])?;
/// assert_eq!(product, [1, 2, 3, 4, 3, 2, 1, 0]);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`mul_with`].
pub fn mul_with_cutoff(
    algorithm: Algorithm,
    cutoff: usize,
    product: &mut [Limb],
    u: &[Limb],
    v: &[Limb],
) -> Result<(), Error> {
    whole(product, u, v, by_name(algorithm, cutoff))
}

/// As [`mul`], by Toom–Cook with `u` in `u_pieces` pieces and `v` in `v_pieces`.
///
/// All pieces have one length, the least that covers both operands. Sub-products are cut in the
/// same way while they fill every piece and pass the tuned cut-off.
///
/// ```
/// let mut product = [0; 7];
/// bigmul::mul_toom(5, 2, &mut product, &[1, 2, 3, 4, 5], &[1, 1])?;
/// assert_eq!(product, [1, 3, 5, 7, 9, 5, 0]);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`mul`], and [`Error::InvalidArgument`] unless both counts are from 2 to 16.
pub fn mul_toom(
    u_pieces: usize,
    v_pieces: usize,
    product: &mut [Limb],
    u: &[Limb],
    v: &[Limb],
) -> Result<(), Error> {
    whole(product, u, v, by_toom([u_pieces, v_pieces], [u.len(), v.len()])?)
}

#[inline(always)]
fn whole(
    product: &mut [Limb],
    u: &[Limb],
    v: &[Limb],
    multiply: impl Multiply,
) -> Result<(), Error> {
    padded(product, product_len(u.len(), v.len())?, |product| or_zero(product, u, v, multiply))
}

/// Writes a product, or what is wanted of it.
pub trait Multiply: FnOnce(&mut [Limb], Operands<'_>) -> Result<(), Error> {}
impl<F: FnOnce(&mut [Limb], Operands<'_>) -> Result<(), Error>> Multiply for F {}

/// Calls `multiply`, or writes zero if an operand is empty.
#[inline(always)]
pub fn or_zero(
    result: &mut [Limb],
    u: &[Limb],
    v: &[Limb],
    multiply: impl Multiply,
) -> Result<(), Error> {
    match Operands::detect(u, v) {
        Some(operands) => multiply(result, operands)?,
        None => result.fill(0),
    }
    Ok(())
}

#[inline(always)]
pub fn by_name(algorithm: Algorithm, cutoff: usize) -> impl Multiply {
    let cutoff = (cutoff > 0).then_some(cutoff);
    move |product, operands| named::mul_with(algorithm, cutoff, product, operands)
}

#[inline(always)]
pub fn by_toom([ku, kv]: [usize; 2], [un, vn]: [usize; 2]) -> Result<impl Multiply, Error> {
    let pieces = if un >= vn { [ku, kv] } else { [kv, ku] };
    if !pieces.iter().all(|count| (2..=MAX_PIECES).contains(count)) {
        return Err(Error::InvalidArgument);
    }
    Ok(move |product: &mut [Limb], operands: Operands<'_>| {
        named::mul_toom(pieces, product, operands)
    })
}
