//! Reads one strip of an operand as balanced digits, which `complex/digits.rs` explains.

use super::{
    bound::{MAX_DIGIT_BITS, MIN_DIGIT_BITS, PRIME},
    layout::{HybridLayout, STRIP},
};
use crate::{
    arch::{
        cache::Lookahead,
        lanes::{
            as_bytes,
            bit_fields::{BitFieldLanes, MAX_WIDTH, WideChunk, WideSpread},
        },
    },
    limb::Limb,
    transform::complex::{
        digits::{FieldRecipe, ROUNDER},
        vector::unrolled,
    },
};

/// Eight digits fill whole bytes.
pub const GROUP: usize = MAX_WIDTH;
pub const GROUPS: usize = STRIP / GROUP;

/// The most bytes that reading one row of a strip touches.
const MAX_WINDOW: usize = (GROUPS - 1) * MAX_DIGIT_BITS + size_of::<WideChunk>();

static RECIPES: [(FieldRecipe, WideSpread); MAX_DIGIT_BITS - MIN_DIGIT_BITS + 1] = {
    let mut recipes = [recipe(MIN_DIGIT_BITS); _];
    let mut index = 1;
    while index < recipes.len() {
        recipes[index] = recipe(MIN_DIGIT_BITS + index);
        index += 1;
    }
    recipes
};

/// A chunk starts one byte before its group. Each lane has two to nine bits below its digit, so it
/// uses at most 47.
const fn recipe(bits: usize) -> (FieldRecipe, WideSpread) {
    let (mut starts, mut lowest, mut lane) = ([0; GROUP], [0; GROUP], 0);
    while lane < GROUP {
        let place = 8 + lane * bits;
        starts[lane] = (place - 2) / 8;
        lowest[lane] = place - 8 * starts[lane];
        lane += 1;
    }
    (FieldRecipe::new(bits, lowest), WideSpread::new(starts))
}

/// The digits of an operand in one strip.
#[derive(Clone, Copy)]
pub struct StripDigits<'a> {
    limbs: &'a [Limb],
    bits: usize,
    /// The limb at which the strip starts in row 0.
    first: usize,
    row_limbs: usize,
    /// The rows that may hold a digit other than 0. There is at least one.
    pub rows: usize,
    /// Whether 1 must be taken from the first digit. An operand that fills the transform has a digit too
    /// many, its top bit, whose weight is −1.
    pub has_wrapped_digit: bool,
}

impl<'a> StripDigits<'a> {
    /// The strip that starts at `column`.
    pub fn new(layout: &HybridLayout, limbs: &'a [Limb], column: usize) -> Self {
        assert!(limbs.len() <= layout.capacity());
        let (bits, row_limbs) = (layout.digit_bits, layout.row_limbs());
        let first = column / STRIP * bits;
        let rows = (limbs.len().saturating_sub(first) / row_limbs + 1).min(layout.residues.rows);
        let is_full = limbs.len() == layout.residues.rows * row_limbs;
        let has_wrapped_digit = column == 0 && is_full && limbs[limbs.len() - 1] >> 63 == 1;
        Self { limbs, bits, first, row_limbs, rows, has_wrapped_digit }
    }

    /// The limbs that the next strip reads.
    pub fn next_strip(&self) -> Lookahead {
        let next = self.limbs.get(self.first + self.bits..).unwrap_or_default();
        Lookahead::over(next, self.bits + 4, self.row_limbs)
    }

    /// Hands `store` each vector of one row with its number, as digits plus [`ROUNDER`].
    #[inline(always)]
    pub fn read_row<L: BitFieldLanes>(
        self,
        reader: &WideReader<L>,
        row: usize,
        mut store: impl FnMut(usize, L::Floats),
    ) {
        let (bytes, start) = (as_bytes(self.limbs), 8 * (self.first + row * self.row_limbs));
        let padded;
        let window = match bytes.get(start.wrapping_sub(1)..).and_then(<[u8]>::first_chunk) {
            Some(window) => window,
            None => {
                padded = padded_window(bytes, start);
                &padded
            }
        };
        // The limit lets the compiler drop the bounds checks.
        let (lanes, (recipe, spread), bits) =
            (reader.lanes, &reader.recipe, self.bits.min(MAX_DIGIT_BITS));
        unrolled!(for group in 0..GROUPS {
            let chunk = window[group * bits..].first_chunk().expect("a window ends with a chunk");
            for part in 0..GROUP / L::WIDTH {
                let fields = lanes.spread_wide(chunk, spread, part * L::WIDTH);
                let digits = recipe.rounded(lanes, fields, part * L::WIDTH);
                store(group * (GROUP / L::WIDTH) + part, digits);
            }
        });
    }

    #[inline(always)]
    pub fn reader<L: BitFieldLanes>(self, lanes: L) -> WideReader<L> {
        WideReader { lanes, recipe: RECIPES[self.bits - MIN_DIGIT_BITS] }
    }
}

/// The bytes from the one before `start` on, with zeros for those outside the operand.
#[cold]
fn padded_window(bytes: &[u8], start: usize) -> [u8; MAX_WINDOW] {
    let mut window = [0; MAX_WINDOW];
    let place = &mut window[usize::from(start == 0)..];
    let rest = bytes.get(start.saturating_sub(1)..).unwrap_or_default();
    let len = rest.len().min(place.len());
    place[..len].copy_from_slice(&rest[..len]);
    window
}

pub struct WideReader<L> {
    lanes: L,
    recipe: (FieldRecipe, WideSpread),
}

/// The digit itself, from what [`StripDigits::read_row`] gives.
#[inline(always)]
pub fn as_float<L: BitFieldLanes>(lanes: L, rounded: L::Floats) -> L::Floats {
    lanes.fsub(rounded, lanes.fsplat(ROUNDER))
}

/// The digit plus the prime, in a word.
#[inline(always)]
pub fn as_word<L: BitFieldLanes>(lanes: L, rounded: L::Floats) -> L::Words {
    lanes.sub(lanes.bits(rounded), lanes.splat(ROUNDER.to_bits() - PRIME))
}
