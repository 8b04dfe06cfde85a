//! The digits of a number that is being read, as values or as characters.

use super::{bits, chunks, radix::Radix};
use crate::limb::Limb;

/// The largest base that has a character for every digit.
pub const LARGEST_BASE: i32 = 36;

/// A character's value, or at least [`LARGEST_BASE`] for any other byte. It has no table and no
/// branch, so that loops over it are vectorised.
#[inline(always)]
pub fn value(byte: u8) -> u8 {
    let (figure, letter) = (byte.wrapping_sub(b'0'), (byte | 0x20).wrapping_sub(b'a'));
    if figure < 10 { figure } else { letter.saturating_add(10) }
}

#[inline(always)]
pub fn is_digit(byte: u8) -> bool {
    value(byte) < LARGEST_BASE as u8
}

pub fn count_digits(text: &[u8]) -> usize {
    let in_block = |block: &[u8]| block.iter().map(|&byte| u8::from(is_digit(byte))).sum::<u8>();
    text.chunks(128).map(|block| usize::from(in_block(block))).sum()
}

/// Turns the values of digits into their characters, in lower case.
pub fn spell(digits: &mut [u8]) {
    for digit in digits {
        *digit += if *digit < 10 { b'0' } else { b'a' - 10 };
    }
}

/// A run of digits, from the most significant.
#[derive(Clone, Copy)]
pub struct Digits<'a> {
    pub(super) radix: &'a Radix,
    bytes: &'a [u8],
    pub(super) count: usize,
    /// Whether the bytes are characters. Those that are no digit of any base are then skipped.
    is_spelled: bool,
}

impl<'a> Digits<'a> {
    #[inline(always)]
    pub(super) fn of_values(radix: &'a Radix, values: &'a [u8]) -> Self {
        Self { radix, bytes: values, count: values.len(), is_spelled: false }
    }

    /// The `count` digits of a text that starts with one, or is empty.
    #[inline(always)]
    pub(super) fn of_text(radix: &'a Radix, text: &'a [u8], count: usize) -> Self {
        Self { radix, bytes: text, count, is_spelled: true }
    }

    #[inline(always)]
    pub(super) fn first(&self) -> Option<u8> {
        self.bytes.first().map(|&byte| if self.is_spelled { value(byte) } else { byte })
    }

    /// Takes off the last `count` digits, or all that there are.
    #[inline(always)]
    pub(super) fn split_last(&mut self, count: usize) -> Self {
        let count = count.min(self.count);
        let mut start = self.bytes.len() - count;
        if self.bytes.len() > self.count {
            let mut missing = count - count_digits(&self.bytes[start..]);
            while missing > 0 {
                start -= missing;
                missing -= count_digits(&self.bytes[start..][..missing]);
            }
        }
        let (before, bytes) = self.bytes.split_at(start);
        (self.bytes, self.count) = (before, self.count - count);
        Self { bytes, count, ..*self }
    }

    /// Writes limbs if the base is a power of two, and otherwise chunks: as many as the digits take.
    #[inline(always)]
    pub(super) fn pack(&self, packed: &mut [Limb]) {
        match self.radix.digit_bits() {
            _ if self.is_spelled => self.pack_spelled(packed),
            Some(bits) => bits::pack(bits, packed, self.bytes),
            None => chunks::pack(self.radix, packed, self.bytes),
        }
    }

    /// Packs characters by turning a piece of them into values at a time. Each piece but the top
    /// one fills its limbs exactly.
    #[inline(never)]
    fn pack_spelled(&self, packed: &mut [Limb]) {
        const ROOM: usize = 1024;
        let (piece_len, piece_digits) = match self.radix.digit_bits() {
            Some(bits) => (ROOM / 64 * bits as usize, ROOM),
            None => (ROOM / 64, ROOM / 64 * self.radix.chunk_digits()),
        };
        let (mut room, mut text, mut count) = ([0; ROOM], self.bytes, self.count);
        for piece in packed.chunks_mut(piece_len) {
            let values = &mut room[..piece_digits.min(count)];
            let (mut missing, mut start) = (values.len(), text.len());
            if start == count {
                start -= missing;
                values.iter_mut().zip(&text[start..]).for_each(|(to, &byte)| *to = value(byte));
            } else {
                while missing > 0 {
                    start -= 1;
                    values[missing - 1] = value(text[start]);
                    missing -= usize::from(is_digit(text[start]));
                }
            }
            (text, count) = (&text[..start], count - values.len());
            Digits::of_values(self.radix, values).pack(piece);
        }
    }
}
