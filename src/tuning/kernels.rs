//! The crossovers inside the kernels on limbs, as lengths in limbs.
//!
//! They are constants, and no tuning file has them: the calls take about 3 ns, so loading a table
//! would cost too much. This file imports nothing, which lets `arch` use it from below `tuning`.

/// Up to this length a fast `div` for each limb of a quotient beats finding the reciprocal.
pub const QUOTIENTS_BY_DIVIDER: usize = 6;
/// The same for a quotient with limbs past the point, which otherwise takes two passes.
pub const FRACTIONS_BY_DIVIDER: usize = 8;
/// The same for a remainder alone.
pub const REMAINDERS_BY_DIVIDER: usize = 4;
/// From this many limbs past the point, folding repays its set-up.
pub const FRACTIONS_BY_FOLDING: usize = 5;
/// From this length a remainder repays the powers that fold two limbs at once.
pub const REMAINDERS_BY_TWOS: usize = 16;
/// The same for four limbs at once.
pub const REMAINDERS_BY_FOURS: usize = 26;
/// The same for eight limbs at once.
pub const REMAINDERS_BY_EIGHTS: usize = 96;

/// Up to this length, a division from the low end is fastest if each limb waits for two products.
pub const FEW_FROM_THE_LOW_END: usize = 9;
/// Up to this length, a remainder that may come from the low end is fastest so.
pub const REMAINDERS_FROM_THE_LOW_END: usize = 40;

/// From this length a sum or a difference is faster on eight lanes than in one carry chain.
pub const SUMS_BY_EIGHT_LANES: usize = 16;
/// The same for four lanes.
pub const SUMS_BY_FOUR_LANES: usize = 32;

/// In the drop-in, whose callers have often just stored an operand limb by limb. A vector load must wait
/// for such stores to finish.
#[cfg(feature = "drop-in")]
pub mod fresh_operands {
    /// From this length a sum or a difference is faster on vectors.
    pub const SUMS_BY_LANES: usize = 64;
    /// Up to this length a shift goes limb by limb. It is from 4 to 6.
    pub const SHIFTS_BY_LIMBS: usize = 5;
    /// The same for a copy. It is even, and from 8 to 14.
    pub const COPIES_BY_LIMBS: usize = 10;
}

/// Up to this length a copy, a fill or a shift is done on the spot, since a call costs more than
/// the work. It must be even, and no less than the lanes of the widest vector.
pub const FEW_LIMBS: usize = 24;

/// With fewer rows of Montgomery's reduction left than this, the last two strips share them evenly. A strip
/// of few rows waits for its own carries.
pub const EVEN_STRIPS: usize = 14;

/// Up to this length of divisor, a short quotient's product with it is taken from the dividend column
/// by column, which needs no call.
pub const DIFFERENCES_BY_COLUMNS: usize = 14;

/// Whether a number of `len` limbs is reduced modulo B^n ± 1 column by column, not piece by piece.
#[inline(always)]
pub fn folds_by_columns(n: usize, len: usize) -> bool {
    n <= 8 && len > 2 * n * n
}

/// Up to this length, a call to a kernel costs more than the sum of a product's two halves.
pub const FOLDS_IN_LINE: usize = 8;

/// Whether `len` digits of a text, in chunks of so many, are too few to gain from being read eight at a
/// time. They then fill at most two chunks.
#[inline(always)]
pub fn reads_one_by_one(len: usize, chunk_digits: usize) -> bool {
    chunk_digits < 16 && len <= 2 * chunk_digits
}

/// In Euclid's algorithm, quotients of up to this many bits avoid a slow divider. They are five in six
/// of those above 1.
pub const FEW_QUOTIENT_BITS: u32 = 4;
