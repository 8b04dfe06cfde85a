//! What `carry.rs` does, for four lanes, on which moving data between lanes is slow.
//!
//! The coefficients are cut into four quarters, the *streams*. After a transposition each lane holds
//! one stream, and carries from one coefficient to the next as a scalar loop would. What leaves a
//! stream is added to the next one at the end.

use super::{
    carry::COEFFICIENT_LIMIT,
    digits::{MAX_DIGIT_BITS, ROUNDER},
    vector::{Complex, unrolled},
};
use crate::{
    arch::lanes::{as_bytes_mut, bit_fields::BitFieldLanes},
    limb::Limb,
    memory, nat,
};

/// A step takes eight coefficients from each stream, whose digits fill whole bytes. So many steps
/// go through a buffer that stays in the first-level cache.
const BLOCK_STEPS: usize = 64;
/// The bytes of that buffer for each stream. A step writes up to 32.
const BLOCK_ROOM: usize = BLOCK_STEPS * MAX_DIGIT_BITS + 32;

/// As [`carry::write_halves`](super::carry::write_halves).
#[inline(always)]
pub fn write_halves<L: BitFieldLanes, const CHECKED: bool>(
    lanes: L,
    mut halves: [&mut [Limb]; 2],
    points: &[Complex<L>],
    scale: f64,
    bits: usize,
) -> Option<[i64; 2]> {
    let mut streams = Streams::<L, CHECKED>::new(lanes, scale, bits as u32);
    let steps = points.as_chunks::<2>().0;
    let (early, late) = steps.split_at(steps.len() / 2);
    let stream_len = early.len() * bits;
    memory::in_this_frame::<{ 4 * BLOCK_ROOM / 8 }, _>(
        #[inline(always)]
        |buffer| {
            let blocks = &mut as_bytes_mut(buffer).as_chunks_mut::<BLOCK_ROOM>().0[..4];
            let mut done = 0;
            for (early, late) in early.chunks(BLOCK_STEPS).zip(late.chunks(BLOCK_STEPS)) {
                let ([a, b, c, d], mut len) = (blocks.first_chunk_mut().unwrap(), 0);
                for (early, late) in early.iter().zip(late) {
                    assert!(len <= BLOCK_ROOM - 32);
                    streams.step(
                        early,
                        late,
                        [&mut a[len..], &mut b[len..], &mut c[len..], &mut d[len..]],
                    );
                    len += bits;
                }
                for (stream, block) in blocks.iter().enumerate() {
                    let bytes = as_bytes_mut(halves[stream / 2]);
                    let place = bytes.get_mut(stream % 2 * stream_len + done..).unwrap_or_default();
                    let len = len.min(place.len());
                    place[..len].copy_from_slice(&block[..len]);
                }
                done += len;
            }
        },
    );
    let carries = lanes.to_array(streams.carries);
    let carry = |stream: usize| {
        (carries[stream] >> Streams::<L, CHECKED>::FRACTION_BITS).wrapping_sub(streams.bias) as i64
    };
    let mut rests = [carry(1), carry(3)];
    for (part, limbs) in halves.iter_mut().enumerate() {
        let above = limbs.get_mut(stream_len / 8..).unwrap_or_default();
        let beyond = nat::add_signed(above, i128::from(carry(2 * part)) << (stream_len % 8 * 8));
        // Only a full half has a rest that means anything.
        rests[part] = rests[part].wrapping_add(beyond as i64);
    }
    lanes.is_zero(lanes.and(streams.eighths, lanes.splat(7))).then_some(rests)
}

/// All words here count in eighths if `CHECKED`. The coefficients then have no fractions, or the
/// product is refused, so what a shift leaves in the fraction of a carry never reaches a digit.
struct Streams<L: BitFieldLanes, const CHECKED: bool> {
    lanes: L,
    scale: L::Floats,
    /// Adding it rounds a coefficient c, and leaves the bits of c + `bias`·(2^`bits` − 1).
    rounder: L::Floats,
    /// A carry is kept with this added, which makes it positive. With the next coefficient that
    /// is `bias`·2^`bits`, from 2^59 to 2^63, plus less than 2^48 in size. So the digit is free of
    /// the bias, and the next carry has it again.
    bias: u64,
    bits: u32,
    carries: L::Words,
    /// The union of the coefficients' bits, whose lowest three are their fractions.
    eighths: L::Words,
}

impl<L: BitFieldLanes, const CHECKED: bool> Streams<L, CHECKED> {
    /// A checked coefficient is rounded to the nearest eighth. That is an integer only if the
    /// coefficient lies within 1/16 of it.
    const FRACTION_BITS: u32 = if CHECKED { 3 } else { 0 };

    #[inline(always)]
    fn new(lanes: L, scale: f64, bits: u32) -> Self {
        let least = (ROUNDER / (1 << Self::FRACTION_BITS) as f64).to_bits() >> Self::FRACTION_BITS;
        // That raises the rounder by an integer below 2^21, which leaves it room for any coefficient.
        const { assert!(COEFFICIENT_LIMIT + (1 << 21) < 1 << 48) };
        let bias = least.div_ceil((1 << bits) - 1);
        Self {
            lanes,
            scale: lanes.fsplat(scale),
            rounder: lanes.floats(lanes.splat(((bias << bits) - bias) << Self::FRACTION_BITS)),
            bias,
            bits,
            carries: lanes.splat(bias << Self::FRACTION_BITS),
            eighths: lanes.splat(0),
        }
    }

    /// Writes the next eight digits of each stream, and spoils the bytes after them.
    #[inline(always)]
    fn step(
        &mut self,
        early: &[Complex<L>; 2],
        late: &[Complex<L>; 2],
        mut places: [&mut [u8]; 4],
    ) {
        let (lanes, pair_bits, fraction) = (self.lanes, 2 * self.bits, Self::FRACTION_BITS);
        let [first, second] = self.pairs(early[0], late[0]);
        let low = lanes.or(lanes.shr(first, fraction), lanes.shl(second, pair_bits - fraction));
        let high = lanes.shr(second, 64 + fraction - pair_bits);
        lanes.store_double_words(&mut places, 0, [low, high]);

        // The other four digits may start within a byte, so 8 or 12 bits are written again.
        let (start, again) = (self.bits as usize % 32 / 2, 8 + self.bits % 2 * 4);
        let [third, fourth] = self.pairs(early[1], late[1]);
        let below = lanes.shr(second, pair_bits + fraction - again);
        let low = lanes.or(below, lanes.shl(third, again - fraction));
        let low = lanes.or(low, lanes.shl(fourth, pair_bits + again - fraction));
        let high = lanes.shr(fourth, 64 + fraction - pair_bits - again);
        lanes.store_double_words(&mut places, start.max(1) - 1, [low, high]);
    }

    /// The next four digits of each stream, two to a word.
    #[inline(always)]
    fn pairs(&mut self, early: Complex<L>, late: Complex<L>) -> [L::Words; 2] {
        let (lanes, bits) = (self.lanes, self.bits);
        let mask = lanes.splat(((1 << bits) - 1) << Self::FRACTION_BITS);
        let (unscaled, mut x) = ([early[0], late[0], early[1], late[1]], [mask; 4]);
        unrolled!(for k in 0..4 {
            x[k] = lanes.bits(lanes.mul_add(unscaled[k], self.scale, self.rounder));
        });
        if CHECKED {
            let all = lanes.or(lanes.or(x[0], x[1]), lanes.or(x[2], x[3]));
            self.eighths = lanes.or(self.eighths, all);
        }
        lanes.transpose(&mut x);
        unrolled!(for k in 0..4 {
            let sum = lanes.add(x[k], self.carries);
            debug_assert!(lanes.is_zero(lanes.shr(
                lanes.sub(
                    lanes.shr(sum, Self::FRACTION_BITS),
                    lanes.splat((self.bias << bits) - (1 << 48))
                ),
                49
            )));
            (x[k], self.carries) = (lanes.and(sum, mask), lanes.shr(sum, bits));
        });
        [lanes.or(x[0], lanes.shl(x[1], bits)), lanes.or(x[2], lanes.shl(x[3], bits))]
    }
}
