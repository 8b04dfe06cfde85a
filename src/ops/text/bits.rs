//! Bases that are powers of two. Eight digits are a whole number of the limbs' bytes, so both
//! directions only move bits, eight digits at a time.

use super::chunks::{value_of, value_of_eight};
use crate::limb::Limb;

/// Runs `work`, which is compiled again with constants for bases 2, 16 and 256.
#[inline(always)]
fn specialised(bits: u32, work: impl FnOnce(u32)) {
    match bits {
        1 => work(1),
        4 => work(4),
        8 => work(8),
        _ => work(bits % 8),
    }
}

/// Writes all of `limbs`, which are as many as the value of `digits` or their bits take.
pub fn pack(bits: u32, limbs: &mut [Limb], digits: &[u8]) {
    specialised(
        bits,
        #[inline(always)]
        |bits| pack_fields(bits, limbs, digits),
    );
}

#[inline(always)]
fn pack_fields(bits: u32, limbs: &mut [Limb], digits: &[u8]) {
    let (head, eights) = digits.as_rchunks();
    let (mut limbs, mut pending, mut filled) = (limbs.iter_mut(), 0, 0);
    let mut append = |value: Limb| {
        pending |= value << filled;
        filled += 8 * bits;
        if filled >= Limb::BITS {
            filled -= Limb::BITS;
            limbs.next().into_iter().for_each(|limb| *limb = pending);
            pending = value >> 1 >> (8 * bits - 1 - filled);
        }
    };
    for &eight in eights.iter().rev() {
        append(if bits == 8 {
            Limb::from_be_bytes(eight)
        } else {
            value_of_eight(eight, 1 << bits)
        });
    }
    append(value_of(head, 1 << bits));
    limbs.next().into_iter().for_each(|limb| *limb = pending);
}

/// Writes all of `digits`, which are the lowest ones of `limbs`.
#[inline(always)]
pub fn unpack(bits: u32, digits: &mut [u8], limbs: &[Limb]) {
    match digits.len() {
        ..8 => one_by_one(bits, digits, limbs.first().copied().unwrap_or(0)),
        _ => unpack_many(bits, digits, limbs),
    }
}

#[inline(never)]
fn unpack_many(bits: u32, digits: &mut [u8], limbs: &[Limb]) {
    specialised(
        bits,
        #[inline(always)]
        |bits| unpack_fields(bits, digits, limbs),
    );
}

#[inline(always)]
fn unpack_fields(bits: u32, digits: &mut [u8], limbs: &[Limb]) {
    let ones = |count: u32| Limb::MAX >> (Limb::BITS - count);
    let masks = [ones(4 * bits), ones(2 * bits) * 0x1_0000_0001, ones(bits) * 0x1_0001_0001_0001];
    let part = |lanes: Limb, width: u32, mask: Limb, low_bits: u32| {
        (lanes & mask) << width | lanes >> low_bits & mask
    };
    let bits_from = |start: usize| {
        let limb = |at: usize| limbs.get(at).copied().unwrap_or(0);
        // Where eight digits divide a limb, they never lie in two.
        let above =
            if bits.is_power_of_two() { 0 } else { limb(start / 64 + 1) << 1 << (63 - start % 64) };
        above | limb(start / 64) >> (start % 64)
    };
    let (head, eights) = digits.as_rchunks_mut();
    let mut start = 0;
    for eight in eights.iter_mut().rev() {
        let fours = part(bits_from(start), 32, masks[0], 4 * bits);
        *eight = part(part(fours, 16, masks[1], 2 * bits), 8, masks[2], bits).to_le_bytes();
        start += 8 * bits as usize;
    }
    one_by_one(bits, head, bits_from(start));
}

/// For fewer than eight digits.
#[inline(always)]
fn one_by_one(bits: u32, digits: &mut [u8], mut value: Limb) {
    for digit in digits.iter_mut().rev().take(7) {
        (*digit, value) = (value as u8 & u8::MAX >> (8 - bits), value >> bits);
    }
}
