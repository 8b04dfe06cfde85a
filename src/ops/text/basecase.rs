//! Between chunks and limbs, in quadratic time.
//!
//! Each chunk takes one pass over the limbs, which multiplies or divides them by β. One such pass
//! waits for its own carry at every limb. So [`WIDTH`] of them go together, each working on the limb
//! that the one before has just made, and the multiplier stays busy.

use super::{
    chunks::{value_of, value_of_first, value_one_by_one},
    radix::Radix,
};
use crate::{
    limb::Limb,
    nat::{self, LimbDivisor},
};

const WIDTH: usize = 4;

/// Writes the value of `chunks` to as many limbs, by Horner's rule.
pub fn from_chunks(radix: &Radix, limbs: &mut [Limb], chunks: &[Limb]) {
    let (chunk_base, (groups, top)) = (radix.chunk_base.value(), chunks.as_chunks::<WIDTH>());
    match *top {
        [a] => append([a], limbs, 0, chunk_base),
        [a, b] => append([a, b], limbs, 0, chunk_base),
        [a, b, c] => append([a, b, c], limbs, 0, chunk_base),
        _ => debug_assert!(top.is_empty()),
    }
    for (done, &group) in groups.iter().rev().enumerate() {
        append(group, limbs, top.len() + WIDTH * done, chunk_base);
    }
}

/// Writes the value of a few chunks' `digits`, which are at least eight, without zeros on top. It
/// returns the length. It works in `limbs` itself, and stops if they are too few.
#[inline(never)]
pub fn from_digits(radix: &Radix, limbs: &mut [Limb], digits: &[u8]) -> Option<usize> {
    radix.specialised(
        #[inline(always)]
        |radix| {
            let mut top_len = digits.len();
            while top_len > radix.chunk_digits() {
                top_len -= radix.chunk_digits();
            }
            let (mut rest, mut len) = (&digits[top_len..], 0);
            let mut carry = [value_of_first(digits, top_len, radix.base())];
            loop {
                if carry != [0] {
                    (*limbs.get_mut(len)?, len) = (carry[0], len + 1);
                }
                let Some(next) = rest.split_off(..radix.chunk_digits()) else { return Some(len) };
                carry = [value_of(next, radix.base())];
                multiply(&mut limbs[..len], radix.chunk_base.value(), &mut carry);
            }
        },
    )
}

/// The same for more than one chunk's digits and at most two's, which it reads one by one. A caller
/// has often just written them so, and a wider load would have to wait for those stores.
#[inline(never)]
pub fn from_single_digits(radix: &Radix, limbs: &mut [Limb], digits: &[u8]) -> Option<usize> {
    let (high, low) = digits.split_at(digits.len() - radix.chunk_digits());
    let [high, low] = [high, low].map(|digits| value_one_by_one(digits, radix.base()));
    match high.carrying_mul(radix.chunk_base.value(), low) {
        (0, 0) => Some(0),
        (low, 0) => limbs.first_mut().map(|limb| *limb = low).and(Some(1)),
        (low, high) => limbs.first_chunk_mut().map(|limbs| *limbs = [low, high]).and(Some(2)),
    }
}

/// Puts `chunks` after those whose value is in the first `len` limbs.
#[inline(always)]
fn append<const N: usize>(mut chunks: [Limb; N], limbs: &mut [Limb], len: usize, chunk_base: Limb) {
    let (value, above) = limbs[..len + N].split_at_mut(len);
    multiply(value, chunk_base, &mut chunks);
    // What each pass carried out still has to go through the later ones.
    for (limb, pass) in above.iter_mut().zip((0..N).rev()) {
        *limb = through_passes(chunks[pass], chunk_base, &mut chunks[..pass]);
    }
}

/// Multiplies `limbs` by `factor` once for each of `carries`, from the last to the first. Each is
/// added at the bottom, and is replaced by what leaves the top.
#[inline(always)]
fn multiply<const N: usize>(limbs: &mut [Limb], factor: Limb, carries: &mut [Limb; N]) {
    for limb in limbs {
        *limb = through_passes(*limb, factor, carries);
    }
}

#[inline(always)]
fn through_passes(mut limb: Limb, factor: Limb, carries: &mut [Limb]) -> Limb {
    for carry in carries.iter_mut().rev() {
        (limb, *carry) = limb.carrying_mul(factor, *carry);
    }
    limb
}

/// Writes the chunks of a leaf from its [fraction](super::output), and spoils that.
///
/// Multiplying by β pushes the next chunk out of the top, and leaves a fraction for the others with
/// the same offset. For r chunks it is cut to r + 1 limbs, which takes less than 1/B from that.
pub fn from_fraction(radix: &Radix, chunks: &mut [Limb], fraction: &mut [Limb]) {
    let (factor, (last, groups)) = (radix.chunk_base.value(), chunks.as_rchunks_mut::<WIDTH>());
    for (index, group) in groups.iter_mut().enumerate().rev() {
        *group = push_out(fraction, last.len() + WIDTH * (index + 1), factor);
    }
    for (index, chunk) in last.iter_mut().enumerate().rev() {
        [*chunk] = push_out(fraction, index + 1, factor);
    }
    debug_assert!(fraction[fraction.len() - 1] >= (1 << 62) - (1 << 8), "the offset is near 0");
}

/// The top N of the `count` chunks that are left in a fraction.
#[inline(always)]
fn push_out<const N: usize>(fraction: &mut [Limb], count: usize, factor: Limb) -> [Limb; N] {
    let (mut carries, cut) = ([0; N], fraction.len().saturating_sub(count + 1));
    multiply(&mut fraction[cut..], factor, &mut carries);
    carries
}

/// Writes the chunks of `number` up to the last that is not 0, and returns how many there are. They
/// are the remainders of dividing by β again and again, which spoils the number.
pub fn by_division(radix: &Radix, chunks: &mut [Limb], number: &mut [Limb]) -> usize {
    radix.specialised(
        #[inline(always)]
        |radix| {
            let (divisor, mut count, mut len) = (radix.chunk_base, 0, nat::trimmed(number).len());
            // No quotient is 0, since β is below B.
            while len > WIDTH {
                let remainders = divide::<WIDTH>(0, &mut number[..len], divisor);
                chunks[count..count + WIDTH].copy_from_slice(&remainders);
                (count, len) = (count + WIDTH, nat::trimmed(&number[..len]).len());
            }
            while len > 1 || number[0] >= divisor.value() {
                let above = if number[len - 1] < divisor.value() { number[len - 1] } else { 0 };
                len -= usize::from(above != 0);
                ([chunks[count]], count) = (divide(above, &mut number[..len], divisor), count + 1);
            }
            chunks[count] = number[0];
            count + len
        },
    )
}

/// Divides `limbs` by β^N, and returns the chunks of the remainder. For N = 1 the number may have
/// one more limb `above` them, which is below β.
///
/// A step needs the divisor d = β·2^s whose top bit is set, where s is at most 7. So the limbs are
/// shifted once by N·s bits and divided by d^N, which gives the same quotient. The remainder comes
/// shifted and in base d, and is put right from the top.
#[inline(always)]
fn divide<const N: usize>(above: Limb, limbs: &mut [Limb], divisor: LimbDivisor) -> [Limb; N] {
    let (shift, mut remainders) = (divisor.shift() % 8, [0; N]);
    let scale = 1 << (N as u32 * shift);
    let shifted = |limb: Limb| limb.carrying_mul(scale, 0);
    let (mut low, high) = shifted(limbs[limbs.len() - 1]);
    remainders[0] = (above * scale) | high;
    let mut through_passes = |limb: Limb| {
        remainders.iter_mut().fold(limb, |limb, remainder| {
            let quotient;
            (quotient, *remainder) = divisor.step(*remainder, limb);
            quotient
        })
    };
    for at in (1..limbs.len()).rev() {
        let (next, high) = shifted(limbs[at - 1]);
        (limbs[at], low) = (through_passes(low | high), next);
    }
    limbs[0] = through_passes(low);

    let mut left = 0;
    for (index, remainder) in remainders.iter_mut().enumerate().rev() {
        let bits = (N - index) as u32 * shift;
        let (low, high) = divisor.normalised().carrying_mul(left, *remainder);
        *remainder = ((u128::from(high) << 64 | u128::from(low)) >> bits) as Limb;
        left = low & ((1 << bits) - 1);
    }
    remainders
}
