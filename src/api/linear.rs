//! Arithmetic in linear time: sums, shifts, comparisons, and products and quotients by one limb.
//!
//! The output sets the width. An operand may be shorter, and then counts as having zeros on top;
//! one that is longer gives [`Error::OutputTooSmall`]. A function returns what leaves the top of the
//! output, so with one limb to spare a sum, product or left shift is whole, and returns 0.
//!
//! ```
//! use bigmul::linear;
//!
//! let (mut narrow, mut wide) = ([0; 1], [0; 2]);
//! assert_eq!(linear::add(&mut narrow, &[u64::MAX], &[3])?, 1);
//! assert_eq!(linear::add(&mut wide, &[u64::MAX], &[3])?, 0);
//! assert_eq!((narrow, wide), ([2], [2, 1]));
//! # Ok::<(), bigmul::Error>(())
//! ```
//!
//! Each `_assign` form works in place. C's `copyi`, `copyd` and `zero` are the slice's own
//! [`copy_from_slice`](slice::copy_from_slice), [`copy_within`](slice::copy_within) and
//! [`fill`](slice::fill).

use super::lengths::{has_room, padded};
use crate::{arch::Backend, error::Error, limb::Limb, nat};
use std::cmp::Ordering;

/// Writes `u + v` and returns the carry, 0 or 1.
///
/// ```
/// let mut sum = [0; 2];
/// assert_eq!(bigmul::linear::add(&mut sum, &[u64::MAX], &[1, 5])?, 0);
/// assert_eq!(sum, [0, 6]);
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn add(sum: &mut [Limb], u: &[Limb], v: &[Limb]) -> Result<Limb, Error> {
    let (long, short) = if u.len() >= v.len() { (u, v) } else { (v, u) };
    carried(sum, long.len(), |sum| nat::add(Backend::current(), sum, long, short))
}

/// Adds `v` to `u` and returns the carry, 0 or 1.
///
/// ```
/// let mut u = [u64::MAX, 5];
/// assert_eq!(bigmul::linear::add_assign(&mut u, &[1])?, 0);
/// assert_eq!(u, [0, 6]);
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn add_assign(u: &mut [Limb], v: &[Limb]) -> Result<Limb, Error> {
    has_room(u, v.len())?;
    Ok(nat::add_assign(Backend::current(), u, v))
}

/// Writes `u − v` and returns the borrow. That is 1 if `v` is the larger, and the output is then
/// in two's complement.
///
/// ```
/// let mut difference = [0; 2];
/// assert_eq!(bigmul::linear::sub(&mut difference, &[2], &[3])?, 1);
/// assert_eq!(difference, [u64::MAX; 2]);
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn sub(difference: &mut [Limb], u: &[Limb], v: &[Limb]) -> Result<Limb, Error> {
    if u.len() < v.len() {
        has_room(difference, v.len())?;
        return sub_assign(copied(difference, u)?, v);
    }
    let borrow = padded(difference, u.len(), |low| Ok(nat::sub(Backend::current(), low, u, v)))?;
    Ok(nat::sub_limb(&mut difference[u.len()..], borrow))
}

/// Subtracts `v` from `u` and returns the borrow, 0 or 1.
///
/// ```
/// let mut u = [0, 6];
/// assert_eq!(bigmul::linear::sub_assign(&mut u, &[1])?, 0);
/// assert_eq!(u, [u64::MAX, 5]);
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn sub_assign(u: &mut [Limb], v: &[Limb]) -> Result<Limb, Error> {
    has_room(u, v.len())?;
    Ok(nat::sub_assign(Backend::current(), u, v))
}

/// Writes `u + limb` and returns the carry: 0 or 1, or `limb` if the output is empty.
///
/// ```
/// let mut sum = [0; 1];
/// assert_eq!(bigmul::linear::add_1(&mut sum, &[u64::MAX], 5)?, 1);
/// assert_eq!(sum, [4]);
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn add_1(sum: &mut [Limb], u: &[Limb], limb: Limb) -> Result<Limb, Error> {
    Ok(add_1_assign(copied(sum, u)?, limb))
}

/// As [`add_1`], in place.
///
/// ```
/// let mut u = [u64::MAX, 0];
/// assert_eq!(bigmul::linear::add_1_assign(&mut u, 1), 0);
/// assert_eq!(u, [0, 1]);
/// ```
pub fn add_1_assign(u: &mut [Limb], limb: Limb) -> Limb {
    nat::add_limb(u, limb)
}

/// Writes `u − limb` and returns the borrow: 0 or 1, or `limb` if the output is empty.
///
/// ```
/// let mut difference = [0; 2];
/// assert_eq!(bigmul::linear::sub_1(&mut difference, &[0, 1], 1)?, 0);
/// assert_eq!(difference, [u64::MAX, 0]);
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn sub_1(difference: &mut [Limb], u: &[Limb], limb: Limb) -> Result<Limb, Error> {
    Ok(sub_1_assign(copied(difference, u)?, limb))
}

/// As [`sub_1`], in place.
///
/// ```
/// let mut u = [0];
/// assert_eq!(bigmul::linear::sub_1_assign(&mut u, 1), 1);
/// assert_eq!(u, [u64::MAX]);
/// ```
pub fn sub_1_assign(u: &mut [Limb], limb: Limb) -> Limb {
    nat::sub_limb(u, limb)
}

/// Writes `0 − u` in two's complement and returns the borrow, which is 1 unless `u` is 0.
///
/// ```
/// let mut negative = [0; 2];
/// assert_eq!(bigmul::linear::neg(&mut negative, &[2])?, 1);
/// assert_eq!(negative, [u64::MAX - 1, u64::MAX]);
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn neg(negative: &mut [Limb], u: &[Limb]) -> Result<Limb, Error> {
    Ok(neg_assign(copied(negative, u)?))
}

/// As [`neg`], in place.
///
/// ```
/// let mut u = [u64::MAX];
/// assert_eq!(bigmul::linear::neg_assign(&mut u), 1);
/// assert_eq!(u, [1]);
/// ```
pub fn neg_assign(u: &mut [Limb]) -> Limb {
    nat::negate(u)
}

/// Writes `u` with every bit flipped, over the whole width of the output.
///
/// ```
/// let mut complement = [0; 2];
/// bigmul::linear::com(&mut complement, &[u64::MAX - 1])?;
/// assert_eq!(complement, [1, u64::MAX]);
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn com(complement: &mut [Limb], u: &[Limb]) -> Result<(), Error> {
    copied(complement, u).map(com_assign)
}

/// As [`com`], in place.
///
/// ```
/// let mut u = [0, u64::MAX];
/// bigmul::linear::com_assign(&mut u);
/// assert_eq!(u, [u64::MAX, 0]);
/// ```
pub fn com_assign(u: &mut [Limb]) {
    u.iter_mut().for_each(|limb| *limb = !*limb);
}

/// Compares two numbers of any lengths.
///
/// ```
/// assert!(bigmul::linear::cmp(&[9], &[0, 1]).is_lt());
/// assert!(bigmul::linear::cmp(&[9], &[9, 0]).is_eq());
/// ```
pub fn cmp(u: &[Limb], v: &[Limb]) -> Ordering {
    nat::compare(u, v)
}

/// Whether every limb is 0.
///
/// ```
/// assert!(bigmul::linear::is_zero(&[0, 0]) && bigmul::linear::is_zero(&[]));
/// ```
#[doc(alias = "zero_p")]
pub fn is_zero(u: &[Limb]) -> bool {
    nat::is_zero(u)
}

/// `u` without the zero limbs on top.
///
/// ```
/// assert_eq!(bigmul::linear::trimmed(&[0, 7, 0, 0]), [0, 7]);
/// ```
pub fn trimmed(u: &[Limb]) -> &[Limb] {
    nat::trimmed(u)
}

/// Writes `u << bits` and returns the bits that leave, at the bottom of a limb.
///
/// ```
/// let mut shifted = [0; 1];
/// assert_eq!(bigmul::linear::lshift(&mut shifted, &[0xa000_0000_0000_000b], 4)?, 0xa);
/// assert_eq!(shifted, [0xb0]);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::InvalidArgument`] unless `bits` is below 64, or [`Error::OutputTooSmall`].
pub fn lshift(shifted: &mut [Limb], u: &[Limb], bits: u32) -> Result<Limb, Error> {
    let bits = within_a_limb(bits)?;
    carried(shifted, u.len(), |shifted| nat::shl(Backend::current(), shifted, u, bits))
}

/// As [`lshift`], in place.
///
/// ```
/// let mut u = [1 << 63, 0];
/// assert_eq!(bigmul::linear::lshift_assign(&mut u, 1)?, 0);
/// assert_eq!(u, [0, 1]);
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn lshift_assign(u: &mut [Limb], bits: u32) -> Result<Limb, Error> {
    Ok(nat::shl_assign(Backend::current(), u, within_a_limb(bits)?))
}

/// Writes `u >> bits` and returns the bits that leave, at the top of a limb.
///
/// ```
/// let mut shifted = [0; 1];
/// assert_eq!(bigmul::linear::rshift(&mut shifted, &[0xab], 4)?, 0xb << 60);
/// assert_eq!(shifted, [0xa]);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`lshift`].
pub fn rshift(shifted: &mut [Limb], u: &[Limb], bits: u32) -> Result<Limb, Error> {
    let bits = within_a_limb(bits)?;
    padded(shifted, u.len(), |shifted| Ok(nat::shr(Backend::current(), shifted, u, bits)))
}

/// As [`rshift`], in place.
///
/// ```
/// let mut u = [0, 1];
/// assert_eq!(bigmul::linear::rshift_assign(&mut u, 1)?, 0);
/// assert_eq!(u, [1 << 63, 0]);
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn rshift_assign(u: &mut [Limb], bits: u32) -> Result<Limb, Error> {
    Ok(nat::shr_assign(Backend::current(), u, within_a_limb(bits)?))
}

/// Writes `u × factor` and returns the limb that leaves the top.
///
/// ```
/// let mut product = [0; 1];
/// assert_eq!(bigmul::linear::mul_1(&mut product, &[1 << 63], 7)?, 3);
/// assert_eq!(product, [1 << 63]);
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn mul_1(product: &mut [Limb], u: &[Limb], factor: Limb) -> Result<Limb, Error> {
    carried(product, u.len(), |product| nat::mul_1(Backend::current(), product, u, factor))
}

/// As [`mul_1`], in place.
///
/// ```
/// let mut u = [1, 2];
/// assert_eq!(bigmul::linear::mul_1_assign(&mut u, 10), 0);
/// assert_eq!(u, [10, 20]);
/// ```
pub fn mul_1_assign(u: &mut [Limb], factor: Limb) -> Limb {
    nat::mul_1_assign(Backend::current(), u, factor)
}

/// Adds `v × factor` to `u` and returns the carry limb.
///
/// ```
/// let mut u = [1, 2];
/// assert_eq!(bigmul::linear::addmul_1(&mut u, &[3, 4], 10)?, 0);
/// assert_eq!(u, [31, 42]);
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn addmul_1(u: &mut [Limb], v: &[Limb], factor: Limb) -> Result<Limb, Error> {
    has_room(u, v.len())?;
    Ok(nat::addmul_1(Backend::current(), u, v, factor))
}

/// Subtracts `v × factor` from `u` and returns the borrow limb.
///
/// ```
/// let mut u = [31, 42];
/// assert_eq!(bigmul::linear::submul_1(&mut u, &[3, 4], 10)?, 0);
/// assert_eq!(u, [1, 2]);
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn submul_1(u: &mut [Limb], v: &[Limb], factor: Limb) -> Result<Limb, Error> {
    has_room(u, v.len())?;
    Ok(nat::submul_1(Backend::current(), u, v, factor))
}

/// Writes `u / divisor` and returns the remainder.
///
/// ```
/// let mut quotient = [0; 2];
/// assert_eq!(bigmul::linear::divrem_1(&mut quotient, &[7, 6], 3)?, 1);
/// assert_eq!(quotient, [2, 2]);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::DivisionByZero`] or [`Error::OutputTooSmall`].
pub fn divrem_1(quotient: &mut [Limb], u: &[Limb], divisor: Limb) -> Result<Limb, Error> {
    let divisor = not_zero(divisor)?;
    padded(quotient, u.len(), |quotient| Ok(nat::divrem_1(quotient, u, divisor)))
}

/// As [`divrem_1`], in place. Zero limbs put below the number become limbs of a fraction.
///
/// ```
/// let mut third = [0, 0, 1];
/// assert_eq!(bigmul::linear::divrem_1_assign(&mut third, 3)?, 1);
/// assert_eq!(third, [0x5555_5555_5555_5555, 0x5555_5555_5555_5555, 0]);
/// # Ok::<(), bigmul::Error>(())
/// ```
pub fn divrem_1_assign(u: &mut [Limb], divisor: Limb) -> Result<Limb, Error> {
    Ok(nat::divrem_1_assign(u, not_zero(divisor)?))
}

/// `u` modulo `divisor`.
///
/// ```
/// assert_eq!(bigmul::linear::mod_1(&[0, 1], 10)?, 6);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::DivisionByZero`].
pub fn mod_1(u: &[Limb], divisor: Limb) -> Result<Limb, Error> {
    Ok(nat::mod_1(u, not_zero(divisor)?))
}

/// Has `write` fill `len` limbs, and puts the limb that it returns above them if there is room.
fn carried(
    output: &mut [Limb],
    len: usize,
    write: impl FnOnce(&mut [Limb]) -> Limb,
) -> Result<Limb, Error> {
    let carry = padded(output, len, |low| Ok(write(low)))?;
    Ok(nat::add_limb(&mut output[len..], carry))
}

fn copied<'a>(output: &'a mut [Limb], u: &[Limb]) -> Result<&'a mut [Limb], Error> {
    padded(output, u.len(), |low| {
        low.copy_from_slice(u);
        Ok(())
    })?;
    Ok(output)
}

fn within_a_limb(bits: u32) -> Result<u32, Error> {
    if bits < Limb::BITS { Ok(bits) } else { Err(Error::InvalidArgument) }
}

fn not_zero(divisor: Limb) -> Result<Limb, Error> {
    if divisor == 0 { Err(Error::DivisionByZero) } else { Ok(divisor) }
}
