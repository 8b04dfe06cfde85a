//! Reads an operand as balanced digits.
//!
//! A digit is its `b` bits as a signed number plus the bit just below them, so it lies within
//! ±2^(b−1) and waits for no carry.

use super::vector::ComplexLanes;
use crate::{
    arch::lanes::fields::{FieldLanes, MAX_WIDTH, Spread, Window, as_bytes},
    limb::Limb,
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

/// An operand with zeros on both sides.
pub struct Digits<'a> {
    bytes: &'a [u8],
    pub bits: usize,
    recipe: &'static Recipe,
    /// A zero and the first bytes.
    head: Window,
    /// The last window's worth of bytes, and as many zeros.
    tail: [u8; 2 * WINDOW],
}

impl<'a> Digits<'a> {
    #[inline(always)]
    pub fn new(operand: &'a [Limb], bits: usize) -> Self {
        let bytes = as_bytes(operand);
        let (mut head, mut tail) = ([0; WINDOW], [0; 2 * WINDOW]);
        if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk::<WINDOW>()) {
            head[1..].copy_from_slice(first as &[u8; WINDOW - 1]);
            tail[..WINDOW].copy_from_slice(last);
        } else {
            head[1..][..bytes.len()].copy_from_slice(bytes);
            tail[WINDOW - bytes.len()..WINDOW].copy_from_slice(bytes);
        }
        Self { bytes, bits, recipe: &RECIPES[bits - MIN_DIGIT_BITS], head, tail }
    }

    /// What must be added to the first of `count` digits when they fill the operand exactly: the
    /// next digit, its top bit, has no place, and the modulus makes its weight −1.
    #[inline(always)]
    pub fn wrapped<L: FieldLanes>(&self, lanes: L, count: usize) -> L::Floats {
        let wraps = count * self.bits == 8 * self.bytes.len() && self.tail[WINDOW - 1] >= 0x80;
        let minus_one = (-1.0_f64).to_bits();
        lanes.floats(lanes.shift_in(lanes.splat(if wraps { minus_one } else { 0 }), lanes.splat(0)))
    }

    /// The `WIDTH` digits from bit `start`, which is a multiple of `WIDTH` digits. It may be 0
    /// only if `first_row` says so.
    #[inline(always)]
    pub fn vector<L: FieldLanes>(&self, lanes: L, start: usize, first_row: bool) -> L::Floats {
        let byte = start / 8;
        let window = if first_row && byte == 0 {
            &self.head
        } else if byte + WINDOW <= self.bytes.len() {
            self.bytes[byte - 1..].first_chunk().unwrap()
        } else if byte <= self.bytes.len() {
            self.tail[byte + WINDOW - 1 - self.bytes.len()..].first_chunk().unwrap()
        } else {
            return lanes.fsplat(0.0);
        };
        let mut words = lanes.spread(window, &self.recipe.spread);
        if const { L::WIDTH % 8 != 0 } {
            words = lanes.shr(words, (start % 8) as u32);
        }
        let kept = lanes.and(words, lanes.load(&self.recipe.keep));
        let shifted = lanes.floats(lanes.xor(kept, lanes.load(&self.recipe.flip)));
        let rounded = lanes.fadd(shifted, lanes.load_floats(&self.recipe.offset));
        lanes.fsub(rounded, lanes.fsplat(ROUNDER))
    }
}
