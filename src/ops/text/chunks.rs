//! Between digits and chunks, in linear time. Digits run from the most significant, and chunks from
//! the least.
//!
//! Eight digits are packed at once within a limb: neighbours are joined into pairs, fours and an
//! eight, by one multiplication each. Decimal takes sixteen in a vector where there is a kernel.
//!
//! To be unpacked, a chunk c becomes a fraction in [c/β, (c + 1)/β). Each multiplication by the base
//! then pushes the next digit out of its top.

use super::radix::Radix;
use crate::{arch::text::decimal_eights, limb::Limb, nat::LimbDivisor};

/// Up to this many digits are converted one by one, which is quicker than setting up a fraction.
/// Their value is below 2^56 in any base.
pub const FEW_DIGITS: usize = 7;

/// The value of eight digits.
#[inline(always)]
pub fn value_of_eight(digits: [u8; 8], base: Limb) -> Limb {
    let join = |lanes: Limb, width: u32, mask: Limb, weight: Limb| match base {
        // The joined value still fits in one lane, so the lanes between need no mask beforehand.
        ..=16 => lanes.wrapping_mul(weight << width | 1) >> width & mask,
        _ => ((lanes & mask) * weight).wrapping_add(lanes >> width & mask),
    };
    let pairs = join(Limb::from_le_bytes(digits), 8, 0x00ff_00ff_00ff_00ff, base);
    let fours = join(pairs, 16, 0x0000_ffff_0000_ffff, base.pow(2));
    join(fours, 32, 0xffff_ffff, base.pow(4))
}

/// The value of at most a chunk's digits, by Horner's rule.
#[inline(always)]
pub fn value_one_by_one(digits: &[u8], base: Limb) -> Limb {
    digits.iter().fold(0, |value, &digit| value.wrapping_mul(base).wrapping_add(digit.into()))
}

/// The same, eight digits at a time.
#[inline(always)]
pub fn value_of(digits: &[u8], base: Limb) -> Limb {
    let append = |value: Limb, weight, next| value.wrapping_mul(weight).wrapping_add(next);
    let (head, eights) = digits.as_rchunks();
    let (head, weight) = (value_one_by_one(head, base), base.wrapping_pow(8));
    if let (10, [_, _], Some(&sixteen)) = (base, eights, digits.last_chunk())
        && let Some([high, low]) = decimal_eights(sixteen)
    {
        return append(append(head, weight, high), weight, low);
    }
    eights.iter().fold(head, |value, &eight| append(value, weight, value_of_eight(eight, base)))
}

/// The value of the first `len` of at least eight `digits`, if it fits in a limb. Digits that do
/// not fill a group of eight are read together with those that follow them, which saves a loop of
/// unpredictable length.
#[inline(always)]
pub fn value_of_first(digits: &[u8], len: usize, base: Limb) -> Limb {
    let first = Limb::from_le_bytes(*digits.first_chunk().expect("there are eight"));
    let head = value_of_eight((first << 8 << (56 - 8 * (len % 8))).to_le_bytes(), base);
    digits[len % 8..len].as_chunks().0.iter().fold(head, |value, &eight| {
        value.wrapping_mul(base.wrapping_pow(8)).wrapping_add(value_of_eight(eight, base))
    })
}

/// Writes the chunks of `digits`, which fill all but perhaps part of the top one.
pub fn pack(radix: &Radix, chunks: &mut [Limb], digits: &[u8]) {
    radix.specialised(
        #[inline(always)]
        |radix| {
            let Some((top, full)) = chunks.split_last_mut() else { return };
            let mut rest = digits;
            for chunk in full {
                let own;
                (rest, own) = rest.split_at(rest.len() - radix.chunk_digits());
                *chunk = value_of(own, radix.base());
            }
            debug_assert!(rest.len() <= radix.chunk_digits());
            *top = value_of(rest, radix.base());
        },
    );
}

/// Writes the digits of `chunks`, whose top one is not 0, and returns how many there are. If they
/// do not fit, it writes nothing.
#[inline(never)]
pub fn unpack(radix: &Radix, digits: &mut [u8], chunks: &[Limb]) -> Option<usize> {
    let (&top, full) = chunks.split_last()?;
    unpack_below(radix, digits, top, full)
}

/// The same for a limb of at most [`FEW_DIGITS`] digits. It divides by multiplying with the base's
/// inverse. That is too large by less than 1, so a quotient is too large by less than 2^−8, and
/// never reaches the next whole number.
#[inline(always)]
pub fn unpack_few(radix: &Radix, digits: &mut [u8], mut limb: Limb) -> Option<usize> {
    let (mut bytes, mut len) = (0, 1);
    while limb >= radix.base() {
        let (_, quotient) = limb.carrying_mul(radix.inverse, 0);
        (bytes, limb, len) = (bytes << 8 | (limb - quotient * radix.base()), quotient, len + 1);
    }
    let (digits, bytes) = (digits.get_mut(..len)?, (bytes << 8 | limb).to_le_bytes());
    // Stores that may overlap take the place of a loop.
    if let 4.. = len {
        let last = Limb::from_le_bytes(bytes) >> (8 * (len - 4));
        digits[..4].copy_from_slice(&bytes[..4]);
        digits[len - 4..].copy_from_slice(&last.to_le_bytes()[..4]);
    } else {
        [0, len / 2, len - 1].into_iter().for_each(|at| digits[at] = bytes[at]);
    }
    Some(len)
}

/// The same for any one limb but 0.
#[inline(never)]
pub fn unpack_limb(radix: &Radix, digits: &mut [u8], limb: Limb) -> Option<usize> {
    let divisor = radix.chunk_base;
    if limb < divisor.value() {
        return unpack_below(radix, digits, limb, &[]);
    }
    let (low, high) = limb.carrying_mul(1 << divisor.shift(), 0);
    let (top, rest) = divisor.step(high, low);
    unpack(radix, digits, &[rest >> divisor.shift(), top])
}

#[inline(always)]
fn unpack_below(radix: &Radix, digits: &mut [u8], top: Limb, full: &[Limb]) -> Option<usize> {
    radix.specialised(
        #[inline(always)]
        |radix| {
            let (base, full_len) = (radix.base(), full.len() * radix.chunk_digits());
            let (top_fraction, top_len) = match base {
                // A lone digit need not wait for a division.
                _ if top < base => (top * radix.inverse, 1),
                10 => decimal_fraction(top),
                _ => without_leading_zeros(radix, top),
            };
            let (head, rest) = digits.get_mut(..top_len + full_len)?.split_at_mut(top_len);
            push_out(head, top_fraction, base);
            push_out_all(radix, rest, full);
            Some(top_len + full_len)
        },
    )
}

/// Writes all the digits of each of `chunks`.
pub fn unpack_full(radix: &Radix, digits: &mut [u8], chunks: &[Limb]) {
    radix.specialised(
        #[inline(always)]
        |radix| push_out_all(radix, digits, chunks),
    );
}

#[inline(always)]
fn push_out_all(radix: &Radix, mut digits: &mut [u8], chunks: &[Limb]) {
    for &chunk in chunks.iter().rev() {
        let own;
        (own, digits) = digits.split_at_mut(radix.chunk_digits());
        push_out(own, fraction(chunk, radix.chunk_base), radix.base());
    }
}

/// The fraction of a top chunk whose first digit is not 0, and how many digits it has.
#[inline(always)]
fn without_leading_zeros(radix: &Radix, chunk: Limb) -> (Limb, usize) {
    let (mut fraction, mut len) = (fraction(chunk, radix.chunk_base), radix.chunk_digits());
    for (weight, count) in [(radix.base().pow(4), 4), (radix.base(), 1)] {
        while let Some(next) = fraction.checked_mul(weight) {
            (fraction, len) = (next, len - count);
        }
    }
    (fraction, len)
}

/// The same in decimal, where a table has the power of ten that is just above the chunk.
#[inline(always)]
fn decimal_fraction(chunk: Limb) -> (Limb, usize) {
    const POWERS_OF_TEN: [LimbDivisor; 20] = {
        let (mut powers, mut exponent) = ([LimbDivisor::constant(1); 20], 0);
        while exponent < powers.len() {
            powers[exponent] = LimbDivisor::constant((10 as Limb).pow(exponent as u32));
            exponent += 1;
        }
        powers
    };
    let exponent = Radix::DECIMAL.most_digits((Limb::BITS - chunk.leading_zeros()) as usize) - 1;
    let exponent = exponent + usize::from(chunk >= POWERS_OF_TEN[exponent].value());
    (fraction(chunk, POWERS_OF_TEN[exponent]), exponent)
}

/// `value`/`power` in units of 1/B, rounded up by at most one unit. That is less than 1/`power`.
#[inline(always)]
fn fraction(value: Limb, power: LimbDivisor) -> Limb {
    power.step(value << power.shift(), 0).0 + 1
}

/// Writes the first digits of a fraction.
#[inline(always)]
fn push_out(digits: &mut [u8], mut fraction: Limb, base: Limb) {
    static DECIMAL_TRIPLES: [[u8; 4]; 1000] = {
        let (mut triples, mut value) = ([[0; 4]; 1000], 0);
        while value < 1000 {
            triples[value] = [(value / 100) as u8, (value / 10 % 10) as u8, (value % 10) as u8, 0];
            value += 1;
        }
        triples
    };
    let mut next = |weight: Limb| {
        let value;
        (fraction, value) = fraction.carrying_mul(weight, 0);
        value as usize
    };
    let mut rest = digits;
    // Each store's fourth byte is overwritten by the next.
    while let (10, Some(four)) = (base, rest.first_chunk_mut()) {
        *four = DECIMAL_TRIPLES[next(1000)];
        rest = &mut rest[3..];
    }
    rest.iter_mut().for_each(|digit| *digit = next(base) as u8);
}
