//! Reads an operand as balanced digits.
//!
//! A digit is its `b` bits as a signed number plus the bit just below them, so it lies within
//! ±2^(b−1) and waits for no carry.

use super::{
    length::Length,
    vector::{ComplexLanes, unrolled},
};
use crate::{
    arch::lanes::fields::{FieldLanes, MAX_WIDTH, Spread, Window, as_bytes},
    limb::Limb,
    memory::LINE_LIMBS,
};

/// With fewer bits, a coefficient would overlap too many of its neighbours for `carry.rs`.
pub const MIN_DIGIT_BITS: usize = 13;
pub const MAX_DIGIT_BITS: usize = 21;

/// Adding this rounds to an integer, and leaves it in the low bits.
pub const ROUNDER: f64 = (3_u64 << 51) as f64;

const WINDOW: usize = size_of::<Window>();

/// What turns a lane's bytes into its digit. The exponent is chosen so that the digit's lowest bit
/// counts 1; the bit below then counts ½, and a further ¼ lets rounding add it without a tie.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Recipe {
    /// The digit's bits and the one below.
    keep: [u64; MAX_WIDTH],
    /// The exponent, the sign bit of the digit, and the ¼.
    flip: [u64; MAX_WIDTH],
    /// `ROUNDER` less what the exponent and the flipped sign have added.
    offset: [u64; MAX_WIDTH],
    spread: Spread,
}

impl Recipe {
    const fn new(bits: usize) -> Self {
        let zeros = [0; MAX_WIDTH];
        let mut recipe =
            Self { keep: zeros, flip: zeros, offset: zeros, spread: Spread::new(bits) };
        let mut lane = 0;
        while lane < MAX_WIDTH {
            // A window starts one byte early, for the bit below its first digit.
            let lowest = 8 + lane * bits % 8;
            let leading = (1_u64 << (52 - lowest)) as f64;
            recipe.keep[lane] = ((2 << bits) - 1) << (lowest - 1);
            recipe.flip[lane] = leading.to_bits() | 1 << (lowest + bits - 1) | 1 << (lowest - 2);
            recipe.offset[lane] = (ROUNDER - leading - (1 << (bits - 1)) as f64).to_bits();
            lane += 1;
        }
        recipe
    }
}

static RECIPES: [Recipe; MAX_DIGIT_BITS - MIN_DIGIT_BITS + 1] = {
    let mut recipes = [Recipe::new(MIN_DIGIT_BITS); _];
    let mut index = 0;
    while index < recipes.len() {
        recipes[index] = Recipe::new(MIN_DIGIT_BITS + index);
        index += 1;
    }
    recipes
};

/// The scratch that [`Digits::new`] needs for a transform that holds `capacity` limbs.
pub const fn padded_len(capacity: usize) -> usize {
    (capacity + 2 * LINE_LIMBS).next_multiple_of(LINE_LIMBS)
}

/// An operand copied between zeros, so that reading its digits has no special cases.
pub struct Digits<'a> {
    /// From one byte before the operand.
    bytes: &'a [u8],
    /// The bytes in one row of the first pass.
    row_len: usize,
    bits: usize,
    /// The imaginary parts before those that are sure to be zero.
    pub imaginary_count: usize,
    /// Whether they are all in the first row, as in a balanced product.
    pub short: bool,
    /// Whether there is one digit too many: the top bit of an operand that fills the transform.
    wraps: bool,
}

impl<'a> Digits<'a> {
    #[inline]
    pub fn new(operand: &[Limb], length: &Length, bits: usize, padded: &'a mut [Limb]) -> Self {
        let capacity = length.points / 32 * bits;
        assert!(operand.len() <= capacity);
        let row_len = length.row_points() / 8 * bits;
        let count = 64 * operand.len() / bits + 1;
        let imaginary_count = count.saturating_sub(length.points);
        let short = imaginary_count <= length.row_points();
        let wraps = operand.get(capacity - 1).is_some_and(|top| top >> 63 == 1);
        let read_len = if short { operand.len().max(capacity / 2) } else { capacity };
        let padded = &mut padded[LINE_LIMBS - 1..];
        padded[0] = 0;
        let (copy, zeros) = padded[1..][..read_len + WINDOW / 8].split_at_mut(operand.len());
        copy.copy_from_slice(operand);
        zeros.fill(0);
        Self { bytes: &as_bytes(padded)[7..], row_len, bits, imaginary_count, short, wraps }
    }

    /// `count` rows from row `first`, the last one repeated to make `R`.
    #[inline(always)]
    pub fn rows<const R: usize>(&self, first: usize, count: usize) -> [&'a [u8]; R] {
        let mut rows = [self.bytes; R];
        unrolled!(for k in 0..R {
            let start = (first + k.min(count - 1)) * self.row_len;
            rows[k] = &self.bytes[start..][..self.row_len + WINDOW];
        });
        rows
    }

    /// What must be added to the first vector: the modulus gives a digit too many the weight −1.
    #[inline(always)]
    pub fn wrapped<L: FieldLanes>(&self, lanes: L) -> L::Floats {
        let digit = if self.wraps { -1.0_f64 } else { 0.0 };
        lanes.floats(lanes.shift_in(lanes.splat(digit.to_bits()), lanes.splat(0)))
    }

    #[inline(always)]
    pub fn reader<L: FieldLanes>(&self, lanes: L) -> Reader<L> {
        Reader { lanes, bits: self.bits, recipe: RECIPES[self.bits - MIN_DIGIT_BITS] }
    }
}

pub struct Reader<L> {
    lanes: L,
    bits: usize,
    recipe: Recipe,
}

impl<L: FieldLanes> Reader<L> {
    /// Vector `column` of one of [`Digits::rows`].
    #[inline(always)]
    pub fn digits(&self, row: &[u8], column: usize) -> L::Floats {
        let (lanes, recipe, start) = (self.lanes, &self.recipe, column * L::WIDTH * self.bits);
        let window = row[start / 8..].first_chunk().expect("a row ends with a whole window");
        let mut words = lanes.spread(window, &recipe.spread);
        if const { L::WIDTH % 8 != 0 } {
            words = lanes.shr(words, (start % 8) as u32);
        }
        let kept = lanes.and(words, lanes.load(&recipe.keep));
        let shifted = lanes.floats(lanes.xor(kept, lanes.load(&recipe.flip)));
        let rounded = lanes.fadd(shifted, lanes.load_floats(&recipe.offset));
        lanes.fsub(rounded, lanes.fsplat(ROUNDER))
    }
}
