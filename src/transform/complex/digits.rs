//! Reads an operand as balanced digits.
//!
//! A digit is its `b` bits read as a signed number, plus the bit just below them. That bit is the
//! sign of the digit before, and repays what reading it as signed took away. So every digit lies
//! within ±2^(b−1), and none waits for a carry.

use super::{
    repeats,
    vector::{ComplexLanes, unrolled},
};
use crate::{
    arch::lanes::{
        as_bytes,
        bit_fields::{BitFieldLanes, Chunk, MAX_WIDTH, Spread},
    },
    limb::Limb,
    memory::LINE_LIMBS,
    nat,
};

/// With fewer bits, a coefficient would overlap too many of its neighbours for `carry.rs`.
pub const MIN_DIGIT_BITS: usize = 13;
pub const MAX_DIGIT_BITS: usize = 21;

/// Adding this rounds to an integer, and leaves it in the low bits.
pub const ROUNDER: f64 = (3_u64 << 51) as f64;

const CHUNK: usize = size_of::<Chunk>();

/// The constants that turn a lane's bytes into its digit, as a double. The bits stay where they are
/// and become the mantissa, under an exponent that makes the digit's lowest bit count 1. The bit
/// below then counts ½. With a further ¼ to break the tie, rounding to an integer adds that bit.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct FieldRecipe {
    /// The digit's bits and the one below.
    keep: [u64; MAX_WIDTH],
    /// The exponent, the sign bit of the digit, and the ¼.
    flip: [u64; MAX_WIDTH],
    /// `ROUNDER` less what the exponent and the flipped sign have added.
    offset: [u64; MAX_WIDTH],
}

impl FieldRecipe {
    /// For digits that start at these bits of their lanes.
    pub const fn new(bits: usize, starts: [usize; MAX_WIDTH]) -> Self {
        let zeros = [0; MAX_WIDTH];
        let mut recipe = Self { keep: zeros, flip: zeros, offset: zeros };
        let mut lane = 0;
        while lane < MAX_WIDTH {
            let lowest = starts[lane];
            assert!(2 <= lowest && lowest + bits <= 52);
            let leading = (1_u64 << (52 - lowest)) as f64;
            recipe.keep[lane] = ((2 << bits) - 1) << (lowest - 1);
            recipe.flip[lane] = leading.to_bits() | 1 << (lowest + bits - 1) | 1 << (lowest - 2);
            recipe.offset[lane] = (ROUNDER - leading - (1_u64 << (bits - 1)) as f64).to_bits();
            lane += 1;
        }
        recipe
    }

    /// The digits plus `ROUNDER`, by the constants from lane `first` on.
    #[inline(always)]
    pub fn rounded<L: BitFieldLanes>(&self, lanes: L, words: L::Words, first: usize) -> L::Floats {
        let kept = lanes.and(words, lanes.load(&self.keep[first..]));
        let shifted = lanes.floats(lanes.xor(kept, lanes.load(&self.flip[first..])));
        lanes.fadd(shifted, lanes.load_floats(&self.offset[first..]))
    }
}

/// A chunk starts one byte early, for the bit below its first digit.
const fn recipe(bits: usize) -> (FieldRecipe, Spread) {
    let (mut starts, mut lane) = ([0; MAX_WIDTH], 0);
    while lane < MAX_WIDTH {
        starts[lane] = 8 + lane * bits % 8;
        lane += 1;
    }
    (FieldRecipe::new(bits, starts), Spread::new(bits))
}

static RECIPES: [(FieldRecipe, Spread); MAX_DIGIT_BITS - MIN_DIGIT_BITS + 1] = {
    let mut recipes = [recipe(MIN_DIGIT_BITS); _];
    let mut index = 0;
    while index < recipes.len() {
        recipes[index] = recipe(MIN_DIGIT_BITS + index);
        index += 1;
    }
    recipes
};

/// The scratch that [`PaddedOperand::new`] needs for a transform that holds `capacity` limbs.
pub const fn padded_len(capacity: usize) -> usize {
    (capacity + 2 * LINE_LIMBS).next_multiple_of(LINE_LIMBS)
}

/// The number whose digits are read.
#[derive(Clone, Copy)]
pub enum Operand<'a> {
    Plain(&'a [Limb]),
    /// B − 1 times these limbs, for `repeats.rs`.
    Multiple(&'a [Limb]),
}

/// An operand copied between zeros, so that reading its digits has no special cases.
pub struct PaddedOperand<'a> {
    /// From one byte before the operand.
    bytes: &'a [u8],
    /// The bytes in one row of the first pass.
    row_len: usize,
    bits: usize,
    /// How many imaginary parts may be other than zero. They are the first ones.
    pub imaginary_count: usize,
    /// Whether they are all in the first row, as in a balanced product.
    pub short: bool,
    /// Whether there is one digit too many: the top bit of an operand that fills the transform.
    wraps: bool,
}

impl<'a> PaddedOperand<'a> {
    /// For a transform of `points`, whose first pass has rows of `row_points`. It copies by `copy`.
    #[inline]
    pub fn new(
        operand: Operand<'_>,
        (points, row_points): (usize, usize),
        bits: usize,
        padded: &'a mut [Limb],
        copy: impl FnOnce(&mut [Limb], &[Limb]),
    ) -> Self {
        let capacity = points / 32 * bits;
        let padded = &mut padded[LINE_LIMBS - 1..];
        let (Operand::Plain(limbs) | Operand::Multiple(limbs)) = operand;
        let (mut len, mut borrow) = (limbs.len(), 0);
        match operand {
            Operand::Plain(_) => copy(&mut padded[1..][..len], limbs),
            Operand::Multiple(_) => {
                let top = repeats::multiply(&mut padded[1..], limbs);
                if len == capacity {
                    borrow = nat::sub_limb(&mut padded[1..][..len], top);
                } else {
                    len += 1;
                    padded[len] = top;
                }
            }
        }
        assert!(len <= capacity);
        let row_len = row_points / 8 * bits;
        let count = 64 * len / bits + 1;
        let imaginary_count = count.saturating_sub(points);
        let short = imaginary_count <= row_points;
        // A borrow leaves the top bit set, and takes away the very digit that this bit would add.
        let wraps = len == capacity && padded[len] >> 63 > borrow;
        let read_len = if short { len.max(capacity / 2) } else { capacity };
        padded[0] = 0;
        padded[1..][len..read_len + CHUNK / 8].fill(0);
        Self { bytes: &as_bytes(padded)[7..], row_len, bits, imaginary_count, short, wraps }
    }

    /// `count` rows from row `first`, the last one repeated to make `R`.
    #[inline(always)]
    pub fn rows<const R: usize>(&self, first: usize, count: usize) -> [&'a [u8]; R] {
        let mut rows = [self.bytes; R];
        unrolled!(for k in 0..R {
            let start = (first + k.min(count - 1)) * self.row_len;
            rows[k] = &self.bytes[start..][..self.row_len + CHUNK];
        });
        rows
    }

    /// What must be added to the first vector. The digit that is one too many has weight 2^(2Nb),
    /// which is −1 modulo the transform's modulus.
    #[inline(always)]
    pub fn wrapped<L: BitFieldLanes>(&self, lanes: L) -> L::Floats {
        lanes.in_first_lane(if self.wraps { -1.0 } else { 0.0 })
    }

    #[inline(always)]
    pub fn reader<L: BitFieldLanes>(&self, lanes: L) -> Reader<L> {
        Reader { lanes, bits: self.bits, recipe: RECIPES[self.bits - MIN_DIGIT_BITS] }
    }
}

pub struct Reader<L> {
    lanes: L,
    bits: usize,
    recipe: (FieldRecipe, Spread),
}

impl<L: BitFieldLanes> Reader<L> {
    /// Vector `column` of one of [`PaddedOperand::rows`].
    #[inline(always)]
    pub fn digits(&self, row: &[u8], column: usize) -> L::Floats {
        let (lanes, (recipe, spread), start) =
            (self.lanes, &self.recipe, column * L::WIDTH * self.bits);
        let chunk = row[start / 8..].first_chunk().expect("a row ends with a whole chunk");
        let mut words = lanes.spread(chunk, spread);
        if const { L::WIDTH % 8 != 0 } {
            words = lanes.shr(words, (start % 8) as u32);
        }
        lanes.fsub(recipe.rounded(lanes, words, 0), lanes.fsplat(ROUNDER))
    }
}
