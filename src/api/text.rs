//! Conversion to and from other bases.

use super::lengths::within_limit;
use crate::{
    error::Error,
    limb::{Limb, MAX_LIMBS},
    ops::text::{self, LARGEST_BASE, Measured, Radix, saved::Unchecked},
};

/// The most bytes in a text: sixteen for each bit of the largest number.
pub const MAX_TEXT: usize = 1024 * MAX_LIMBS;

/// Writes `number` in a base from 2 to 36 to the start of `text`, and returns that part of it.
///
/// The text is in lower case and has no leading zeros; zero is `0`. [`to_text_size`] bytes suffice.
///
/// ```
/// let number = [0, 1];
/// let mut text = vec![0; bigmul::to_text_size(10, &number)?];
/// assert_eq!(bigmul::to_text(&mut text, 10, &number)?, "18446744073709551616");
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::InvalidArgument`] for another base, [`Error::OutputTooSmall`], [`Error::TooLarge`] or
/// [`Error::OutOfMemory`].
pub fn to_text<'a>(text: &'a mut [u8], base: u32, number: &[Limb]) -> Result<&'a str, Error> {
    let len = measured(lettered_radix(signed(base)?)?, number)?.to_text(text)?;
    Ok(str::from_utf8(&text[..len]).expect("digits are ASCII"))
}

/// How many bytes [`to_text`] writes, or one more. It is exact if the base is a power of two.
///
/// ```
/// assert_eq!(bigmul::to_text_size(16, &[0xabc])?, 3);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::InvalidArgument`] unless the base is from 2 to 36, or [`Error::TooLarge`].
pub fn to_text_size(base: u32, number: &[Limb]) -> Result<usize, Error> {
    Ok(measured(lettered_radix(signed(base)?)?, number)?.size)
}

/// Reads `text`, which may be a string or bytes, to `number`. Returns the number's length without
/// zeros on top. [`from_text_size`] limbs suffice.
///
/// The base is from 2 to 36, or 0, which means 10 unless the text starts with `0x`, `0o` or `0b`.
/// Bases 16, 8 and 2 allow their own prefix. Letters may be in either case, and there may be leading
/// zeros and one leading `+`. White space, line ends, a backslash before a line end, `_`, a
/// byte-order mark, and no-break and thin spaces are skipped anywhere.
///
/// ```
/// let text = "18 446 744 073 709 551 617\n";
/// let mut number = vec![0; bigmul::from_text_size(10, text)?];
/// let len = bigmul::from_text(&mut number, 10, text)?;
/// assert_eq!(number[..len], [1, 1]);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::InvalidText`] for anything else or a text without digits; [`invalid_text_offset`] tells
/// where. Also [`Error::InvalidArgument`] for another base, [`Error::OutputTooSmall`],
/// [`Error::TooLarge`] or [`Error::OutOfMemory`].
pub fn from_text(number: &mut [Limb], base: u32, text: impl AsRef<[u8]>) -> Result<usize, Error> {
    fn from_bytes(number: &mut [Limb], base: u32, text: &[u8]) -> Result<usize, Error> {
        within_limit([number])?;
        read(number, unchecked(text, signed(base)?)?, |_| ())
    }
    from_bytes(number, base, text.as_ref())
}

/// A number of limbs that suffices for [`from_text`]. It is at least 1, and at most one more than
/// the number has. It does not judge the text.
///
/// ```
/// assert_eq!(bigmul::from_text_size(0, "0x1_0000_0000_0000_0000")?, 2);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::InvalidArgument`] unless the base is 0 or from 2 to 36, or [`Error::TooLarge`].
pub fn from_text_size(base: u32, text: impl AsRef<[u8]>) -> Result<usize, Error> {
    fn of_bytes(base: u32, text: &[u8]) -> Result<usize, Error> {
        limbs_for_text(&unchecked(text, signed(base)?)?)
    }
    of_bytes(base, text.as_ref())
}

/// The offset of the first byte that [`from_text`] refuses, or the text's length if it has no digit.
/// `None` if the text is a number.
///
/// ```
/// assert_eq!(bigmul::invalid_text_offset(10, "12,345")?, Some(2));
/// assert_eq!(bigmul::invalid_text_offset(10, "12_345")?, None);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`from_text_size`].
pub fn invalid_text_offset(base: u32, text: impl AsRef<[u8]>) -> Result<Option<usize>, Error> {
    fn in_bytes(base: u32, text: &[u8]) -> Result<Option<usize>, Error> {
        Ok(unchecked(text, signed(base)?)?.check().err())
    }
    in_bytes(base, text.as_ref())
}

/// Writes the digits of `number` in a base from 2 to 256 to the start of `digits`, and returns that
/// part of it. [`to_digits_size`] bytes suffice.
///
/// The digits are values, not characters, and run from the most significant. There are no leading
/// zeros, and zero is one digit.
///
/// ```
/// assert_eq!(bigmul::to_digits(&mut [0; 4], 60, &[3725])?, [1, 2, 5]);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`to_text`].
#[doc(alias = "get_str")]
pub fn to_digits<'a>(digits: &'a mut [u8], base: u32, number: &[Limb]) -> Result<&'a [u8], Error> {
    let len = measured(radix(signed(base)?)?, number)?.to_digits(digits)?;
    Ok(&digits[..len])
}

/// How many digits [`to_digits`] writes, or one more. It is exact if the base is a power of two.
///
/// ```
/// assert_eq!(bigmul::to_digits_size(256, &[0, 1])?, 9);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::InvalidArgument`] unless the base is from 2 to 256, or [`Error::TooLarge`].
#[doc(alias = "sizeinbase")]
pub fn to_digits_size(base: u32, number: &[Limb]) -> Result<usize, Error> {
    Ok(measured(radix(signed(base)?)?, number)?.size)
}

/// Reads digits like those of [`to_digits`] to `number`, and returns its length without zeros on
/// top. There may be leading zeros, and no digits at all are zero. [`from_digits_size`] limbs suffice.
///
/// ```
/// let mut number = [0; 1];
/// assert_eq!(bigmul::from_digits(&mut number, 60, &[1, 2, 5])?, 1);
/// assert_eq!(number, [3725]);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::InvalidText`] if a digit is not below the base, and those of [`to_digits`].
#[doc(alias = "set_str")]
pub fn from_digits(number: &mut [Limb], base: u32, digits: &[u8]) -> Result<usize, Error> {
    within_limit([number])?;
    let (radix, digits) = (radix(signed(base)?)?, significant(digits)?);
    let len = match digits.iter().copied().max() {
        None => 0,
        Some(largest) if u32::from(largest) < base => text::from_digits(number, radix, digits)?,
        Some(_) => return Err(Error::InvalidText),
    };
    number[len..].fill(0);
    Ok(len)
}

/// As [`from_text_size`], for [`from_digits`].
///
/// ```
/// assert_eq!(bigmul::from_digits_size(256, &[0xff; 9])?, 2);
/// # Ok::<(), bigmul::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`to_digits_size`].
pub fn from_digits_size(base: u32, digits: &[u8]) -> Result<usize, Error> {
    limbs_for(radix(signed(base)?)?, significant(digits)?.len())
}

/// A base as C gives it.
fn signed(base: u32) -> Result<i32, Error> {
    base.try_into().map_err(|_| Error::InvalidArgument)
}

#[inline(always)]
fn radix(base: i32) -> Result<&'static Radix, Error> {
    Radix::new(base).ok_or(Error::InvalidArgument)
}

#[inline(always)]
pub fn lettered_radix(base: i32) -> Result<&'static Radix, Error> {
    if base > LARGEST_BASE { Err(Error::InvalidArgument) } else { radix(base) }
}

fn measured<'a>(radix: &'a Radix, number: &'a [Limb]) -> Result<Measured<'a>, Error> {
    within_limit([number])?;
    Ok(Measured::new(radix, number))
}

#[inline(always)]
pub fn check_len(text_len: usize) -> Result<(), Error> {
    if text_len > MAX_TEXT { Err(Error::TooLarge) } else { Ok(()) }
}

fn significant(digits: &[u8]) -> Result<&[u8], Error> {
    check_len(digits.len())?;
    Ok(&digits[digits.iter().take_while(|&&digit| digit == 0).count()..])
}

#[inline(always)]
pub fn unchecked(text: &[u8], base: i32) -> Result<Unchecked<'_>, Error> {
    check_len(text.len())?;
    Unchecked::new(text, base).ok_or(Error::InvalidArgument)
}

#[inline(always)]
pub fn limbs_for_text(text: &Unchecked<'_>) -> Result<usize, Error> {
    limbs_for(text.radix, text.digit_count())
}

#[inline(always)]
fn limbs_for(radix: &Radix, digit_count: usize) -> Result<usize, Error> {
    Some(radix.most_limbs(digit_count).max(1))
        .filter(|&len| len <= MAX_LIMBS)
        .ok_or(Error::TooLarge)
}

/// As [`from_text`]. An invalid text is reported to `on_bad_byte`, with its offset.
#[inline(always)]
pub fn read(
    number: &mut [Limb],
    text: Unchecked<'_>,
    on_bad_byte: impl FnOnce(usize),
) -> Result<usize, Error> {
    let digits = text.check().map_err(on_bad_byte).map_err(|()| Error::InvalidText)?;
    let len = text::read(number, digits)?;
    number[len..].fill(0);
    Ok(len)
}
