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

/// So many digits are below 2^56 in any base, and are too few to repay the ways for more.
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

/// The value of at most a chunk's digits.
#[inline(always)]
pub fn value_of(digits: &[u8], base: Limb) -> Limb {
    let append = |value: Limb, weight, next| value.wrapping_mul(weight).wrapping_add(next);
    let (head, eights) = digits.as_rchunks();
    let head = head.iter().fold(0, |value, &digit| append(value, base, digit.into()));
    let weight = base.wrapping_pow(8);
    if let (10, [_, _], Some(&sixteen)) = (base, eights, digits.last_chunk())
        && let Some([high, low]) = decimal_eights(sixteen)
    {
        return append(append(head, weight, high), weight, low);
    }
    eights.iter().fold(head, |value, &eight| append(value, weight, value_of_eight(eight, base)))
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

/// The same for a limb of at most [`FEW_DIGITS`]. The base's inverse is too large by
/// less than 1, and so a quotient by less than 2^−8, which never reaches the next whole number.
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
            // In a large base the top chunk is often short, and its power would take a division.
            if radix.base() != 10 && top < radix.base().pow(4) {
                let (mut head, rest_len) = ([0; 4], full.len() * radix.chunk_digits());
                let top_len = unpack_few(radix, &mut head, top)?;
                let digits = digits.get_mut(..top_len + rest_len)?;
                digits.iter_mut().zip(head).for_each(|(digit, own)| *digit = own);
                push_out_all(radix, &mut digits[top_len..], full);
                return Some(top_len + rest_len);
            }
            let above_top = (top >= radix.base()).then(|| power_above(radix, top));
            let top_len = above_top.map_or(1, |(exponent, _)| exponent);
            let len = top_len + full.len() * radix.chunk_digits();
            let (head, rest) = digits.get_mut(..len)?.split_at_mut(top_len);
            match above_top {
                Some((_, power)) => push_out(head, fraction(top, power), radix.base()),
                None => head[0] = top as u8,
            }
            push_out_all(radix, rest, full);
            Some(len)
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

/// The least power of the base that is above `chunk`, after its exponent.
#[inline(always)]
fn power_above(radix: &Radix, chunk: Limb) -> (usize, LimbDivisor) {
    const POWERS_OF_TEN: [LimbDivisor; 20] = {
        let (mut powers, mut exponent) = ([LimbDivisor::constant(1); 20], 0);
        while exponent < powers.len() {
            powers[exponent] = LimbDivisor::constant((10 as Limb).pow(exponent as u32));
            exponent += 1;
        }
        powers
    };
    let exponent = radix.most_digits((Limb::BITS - chunk.leading_zeros()) as usize) - 1;
    if radix.base() == 10 {
        let exponent = exponent + usize::from(chunk >= POWERS_OF_TEN[exponent].value());
        return (exponent, POWERS_OF_TEN[exponent]);
    }
    let power = radix.base().pow(exponent as u32);
    let is_reached = chunk >= power;
    let power = if is_reached { power * radix.base() } else { power };
    (exponent + usize::from(is_reached), LimbDivisor::new(power))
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
