//! Reads one strip of an operand as balanced digits, which `complex/digits.rs` explains.

use super::{
    bound::{MAX_DIGIT_BITS, MIN_DIGIT_BITS, PRIME},
    layout::{COLUMN_UNIT, HybridLayout},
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
    transform::complex::digits::{FieldRecipe, ROUNDER},
};

/// Eight digits fill whole bytes.
pub const GROUP: usize = MAX_WIDTH;

/// The bytes that reading a row of the widest strip touches.
const MAX_WINDOW: usize = (COLUMN_UNIT / GROUP - 1) * MAX_DIGIT_BITS + size_of::<WideChunk>();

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

/// The digits of an operand in the strip that starts at some column.
#[derive(Clone, Copy)]
pub struct StripDigits<'a> {
    layout: &'a HybridLayout,
    limbs: &'a [Limb],
    column: usize,
}

impl<'a> StripDigits<'a> {
    pub fn new(layout: &'a HybridLayout, limbs: &'a [Limb], column: usize) -> Self {
        assert!(limbs.len() <= layout.capacity());
        Self { layout, limbs, column }
    }

    /// The rows that may hold a digit other than 0. There is at least one.
    pub fn rows(&self) -> usize {
        let (matrix, digits) =
            (&self.layout.residues, 64 * self.limbs.len() / self.layout.digit_bits + 1);
        digits.saturating_sub(self.column).div_ceil(matrix.columns).clamp(1, matrix.rows)
    }

    /// Whether 1 must be taken from the strip's first digit. An operand that fills the transform has
    /// a digit too many, its top bit, whose weight is −1.
    pub fn has_wrapped_digit(&self) -> bool {
        let is_full = self.layout.wraps() && self.limbs.len() == self.layout.capacity();
        self.column == 0 && is_full && self.limbs[self.limbs.len() - 1] >> 63 == 1
    }

    /// The limbs that the next strip reads.
    pub fn next_strip(&self) -> Lookahead {
        let (strip, bits) = (self.layout.residues.strip, self.layout.digit_bits);
        let next = self.limbs.get((self.column + strip) * bits / 64 + 2..).unwrap_or_default();
        Lookahead::over(next, strip * bits / 64 + 2, self.layout.row_limbs())
    }

    /// Hands `store` each vector of one row with its number, as digits plus [`ROUNDER`].
    #[inline(always)]
    pub fn read_row<L: BitFieldLanes>(
        &self,
        reader: &WideReader<L>,
        row: usize,
        mut store: impl FnMut(usize, L::Floats),
    ) {
        let (bits, matrix) = (self.layout.digit_bits, &self.layout.residues);
        let (bytes, groups) = (as_bytes(self.limbs), matrix.strip / GROUP);
        let start = (row * matrix.columns + self.column) / GROUP * bits;
        let len = (groups - 1) * bits + size_of::<WideChunk>();
        let padded;
        let window = match bytes.get(start.wrapping_sub(1)..).and_then(|rest| rest.get(..len)) {
            Some(window) => window,
            None => {
                padded = padded_window(bytes, start);
                &padded
            }
        };
        let (lanes, (recipe, spread)) = (reader.lanes, &reader.recipe);
        for group in 0..groups {
            let chunk = window[group * bits..].first_chunk().expect("a window ends with a chunk");
            for part in 0..GROUP / L::WIDTH {
                let fields = lanes.spread_wide(chunk, spread, part * L::WIDTH);
                store(
                    group * (GROUP / L::WIDTH) + part,
                    recipe.rounded(lanes, fields, part * L::WIDTH),
                );
            }
        }
    }

    #[inline(always)]
    pub fn reader<L: BitFieldLanes>(&self, lanes: L) -> WideReader<L> {
        WideReader { lanes, recipe: RECIPES[self.layout.digit_bits - MIN_DIGIT_BITS] }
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
