//! Conversion between limbs and the digits of any base, and between limbs and text.
//!
//! | File | Job |
//! |---|---|
//! | `radix` | Bases, *chunks*, β, and sizes |
//! | `saved`, `digits` | What a text may hold, and between characters and values |
//! | `bits` | Between digits and limbs, in a base that is a power of two |
//! | `chunks` | Between digits and chunks, in any other |
//! | `input`, `output` | From chunks to limbs, and back |
//! | `basecase`, `tree`, `levels`, `parting` | What those two are made of |
//!
//! A failure leaves the output untouched, unless it is caused by a digit that is too large for the
//! base.

mod basecase;
mod bits;
mod chunks;
mod digits;
mod input;
mod levels;
mod output;
mod parting;
mod radix;
pub mod saved;
#[cfg(test)]
mod tests;
mod tree;

pub use digits::LARGEST_BASE;
pub use radix::Radix;

use crate::{
    arch::rarely,
    error::Error,
    limb::{Limb, MAX_LIMBS},
    tuning::{Tuning, kernels::reads_one_by_one},
};
use chunks::FEW_DIGITS;
use digits::Digits;

/// A number that is about to be written.
#[derive(Clone, Copy)]
pub struct Measured<'a> {
    radix: &'a Radix,
    /// Without zeros on top.
    number: &'a [Limb],
    /// The number of its digits, or one more. It is exact if the base is a power of two. Zero has
    /// one digit.
    pub size: usize,
}

impl<'a> Measured<'a> {
    #[inline(always)]
    pub fn new(radix: &'a Radix, mut number: &'a [Limb]) -> Self {
        while let [below @ .., 0] = number {
            rarely();
            number = below;
        }
        let size = match number {
            [below @ .., top] => radix.most_digits(64 * below.len() + top.ilog2() as usize + 1),
            [] => 1,
        };
        Self { radix, number, size }
    }

    /// Writes the values of the digits, from the most significant, and returns how many there are.
    /// It writes no leading zeros and nothing after the digits.
    #[inline(always)]
    pub fn to_digits(self, digits: &mut [u8]) -> Result<usize, Error> {
        let Self { radix, number, size } = self;
        match (radix.digit_bits(), number) {
            (Some(bits), _) => digits.get_mut(..size).map(|digits| {
                bits::unpack(bits, digits, number);
                size
            }),
            (None, []) => chunks::unpack_few(radix, digits, 0),
            (None, &[limb]) if size <= FEW_DIGITS => chunks::unpack_few(radix, digits, limb),
            (None, &[limb]) => chunks::unpack_limb(radix, digits, limb),
            (None, _) => return output::convert(digits, radix, number, size),
        }
        .ok_or(Error::OutputTooSmall)
    }

    /// The same with characters in place of values, for a base that has them.
    #[inline(always)]
    pub fn to_text(self, text: &mut [u8]) -> Result<usize, Error> {
        debug_assert!(self.radix.base() <= LARGEST_BASE as Limb);
        let len = self.to_digits(text)?;
        digits::spell(&mut text[..len]);
        Ok(len)
    }
}

/// Writes the number whose digits have these values, from the most significant, and returns its
/// length. It writes no zero limbs on top, but for those that the digits fill in a base that is a
/// power of two: GMP does so, and programs that read keys of a fixed length rely on it. A digit that
/// is too large for the base gives a meaningless number or [`Error::OutputTooSmall`].
#[inline(always)]
pub fn from_digits(number: &mut [Limb], radix: &Radix, digits: &[u8]) -> Result<usize, Error> {
    let len = digits.len();
    if len <= radix.limb_digits() {
        let value = match len {
            ..8 => chunks::value_of(digits, radix.base()),
            _ => radix.specialised(
                #[inline(always)]
                |radix| chunks::value_of_first(digits, len, radix.base()),
            ),
        };
        if let (Some(limb), 1..) = (number.first_mut(), value) {
            *limb = value;
            return Ok(1);
        }
    } else if radix.digit_bits().is_none()
        && len <= (Tuning::current().from_text_in_groups - 1) * radix.chunk_digits()
        && number.len() >= radix.most_limbs(len)
    {
        return match reads_one_by_one(len, radix.chunk_digits()) {
            true => basecase::from_single_digits(radix, number, digits),
            false => basecase::from_digits(radix, number, digits),
        }
        .ok_or(Error::OutputTooSmall);
    }
    from_many(number, radix, digits)
}

#[inline(never)]
fn from_many(number: &mut [Limb], radix: &Radix, digits: &[u8]) -> Result<usize, Error> {
    let filled = radix.digit_bits().map_or(0, |bits| digits.len() * bits as usize / 64);
    if filled > number.len() {
        return Err(Error::OutputTooSmall);
    }
    let start = digits.iter().position(|&digit| digit != 0).unwrap_or(digits.len());
    let len = read(number, Digits::of_values(radix, &digits[start..]))?;
    if len < filled {
        number[len..filled].fill(0);
    }
    Ok(len.max(filled))
}

/// Writes the number without zero limbs on top, and returns its length. The digits have no leading
/// zeros, like those of a [text](saved).
#[inline(always)]
pub fn read(number: &mut [Limb], digits: Digits<'_>) -> Result<usize, Error> {
    let (radix, Some(first)) = (digits.radix, digits.first()) else { return Ok(0) };
    let least_len = match radix.digit_bits() {
        Some(bits) => ((digits.count - 1) * bits as usize + first.ilog2() as usize) / 64 + 1,
        None => radix.least_bits_of_power(digits.count - 1).div_ceil(64),
    };
    if least_len > number.len() {
        return Err(if least_len > MAX_LIMBS { Error::TooLarge } else { Error::OutputTooSmall });
    }
    if radix.digit_bits().is_none() {
        return input::convert(number, &digits);
    }
    // That length is exact.
    digits.pack(&mut number[..least_len]);
    Ok(least_len)
}
