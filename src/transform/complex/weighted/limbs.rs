//! Between limbs and weighted digits. Both ways go two digits at a time, which halves the scalar work.

use super::weights::{BLOCK, FRACTION_BITS, WeightedBlock, Weights};
use crate::{
    arch::lanes::{as_bytes, as_bytes_mut},
    limb::Limb,
};

/// Two neighbouring digits, of which the first is even.
struct DigitPair<'a> {
    block: WeightedBlock<'a>,
    /// The index of the first in its block, and its word among the points.
    index: usize,
    word: usize,
    /// Its bit in the whole number, and in its block.
    bit: usize,
    bit_in_block: u64,
    /// The bits of both.
    bits: u32,
}

/// Visits all pairs, from the lowest.
#[inline(always)]
fn for_each_pair<const W: usize>(weights: &Weights<'_>, mut visit: impl FnMut(DigitPair<'_>)) {
    let (places, len) = (weights.places, weights.places.stream_len());
    for stream in 0..2 * W {
        for start in (0..len).step_by(BLOCK) {
            let (digit, block) = (stream * len + start, weights.block(stream, start / BLOCK));
            let (first_bit, first_word, mut place) =
                (places.bit(digit), places.word(digit), places.phase(digit));
            for vector in 0..BLOCK.min(len - start) / W {
                for lane in (0..W).step_by(2) {
                    let bit_in_block = place >> FRACTION_BITS;
                    place += 2 * places.stride;
                    visit(DigitPair {
                        block,
                        index: vector * W + lane,
                        word: first_word + 2 * vector * W + lane,
                        bit: first_bit + bit_in_block as usize,
                        bit_in_block,
                        bits: ((place >> FRACTION_BITS) - bit_in_block) as u32,
                    });
                }
            }
        }
    }
}

/// Writes coefficients that still have to be carried: the bits of both digits of a pair in the first, and 0
/// in the second. `number` has no bit past the last digit, and a limb to spare.
pub fn read<const W: usize>(words: &mut [Limb], weights: &Weights<'_>, number: &[Limb]) {
    let bytes = as_bytes(number);
    for_each_pair::<W>(
        weights,
        #[inline(always)]
        |pair| {
            let chunk = u64::from_le_bytes(
                bytes[pair.bit / 8..pair.bit / 8 + 8].try_into().expect("it has eight"),
            );
            let value = chunk >> (pair.bit % 8) & ((1 << pair.bits) - 1);
            let word = pair.block.weigh(value as i64, pair.index, pair.bit_in_block);
            words[pair.word..pair.word + 2].copy_from_slice(&[word, 0]);
        },
    );
}

/// Writes the number in two's complement. It needs a limb to spare past the last digit's.
pub fn write<const W: usize>(number: &mut [Limb], weights: &Weights<'_>, words: &[Limb]) {
    // `rest` is the part of the sum so far from byte `at` on. It stays below 2^54 in size.
    let (bytes, mut rest, mut at) = (as_bytes_mut(number), 0_i64, 0);
    for_each_pair::<W>(
        weights,
        #[inline(always)]
        |pair| {
            let words = words[pair.word..pair.word + 2].try_into().expect("it has two");
            let value = pair.block.pair(words, pair.index, pair.bit_in_block);
            rest = (rest >> (8 * (pair.bit / 8 - at))).wrapping_add(value << (pair.bit % 8));
            at = pair.bit / 8;
            bytes[at..at + 8].copy_from_slice(&rest.to_le_bytes());
        },
    );
    bytes[at + 8..].fill((rest >> 63) as u8);
}
