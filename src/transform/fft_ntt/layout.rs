//! The two matrices of one length, the width of their digits, and what transforming them costs.

use super::bound::{self, DIGIT_WIDTHS, MAX_DIGIT_BITS, MIN_DIGIT_BITS};
use crate::{
    nat::Wrap,
    transform::{
        complex::Length,
        ntt::{MIN_COLUMNS, matrix::NttMatrix},
    },
    tuning::costs::fft_ntt as costs,
};

/// The columns in a strip. So many digits fill whole limbs, and narrower strips are slower.
pub const STRIP: usize = 64;

/// The points have at least this many rows in a block, so that the rows which one vector carries
/// lie evenly spaced.
const MIN_BLOCK_ROWS: usize = 8;

/// With fewer digits the points would have rows to spare, and so would not wrap where the residues do.
pub const MIN_WRAPPING_DIGITS: usize = 2 * MIN_BLOCK_ROWS * MIN_COLUMNS;

/// What a layout needs to know about the lanes of a back end.
#[derive(Clone, Copy, Debug)]
pub struct LaneKind {
    /// The residues in a vector.
    pub width: usize,
    pub fused: bool,
    pub lengths: &'static [Length],
}

/// Digit i stands in row i / `columns` of the residues. The points have as many columns and at least
/// half as many rows: the digits' rows fill their real parts, and then their imaginary parts.
#[derive(Clone, Copy, Debug)]
pub struct HybridLayout {
    pub digit_bits: usize,
    pub residues: NttMatrix,
    /// The first pass splits the points' rows into this odd number of *blocks*...
    pub blocks: usize,
    /// ...of 2^`block_levels` rows each.
    pub block_levels: u32,
    /// The complex FFT of one row.
    pub row_length: &'static Length,
    /// That of [`bound::error`].
    error: u64,
}

impl HybridLayout {
    /// For products of up to `limbs` limbs, which must not wrap around.
    pub fn holding(kind: LaneKind, digit_bits: usize, limbs: usize) -> Self {
        Self::of_digits(kind, Wrap::Cyclic, digit_bits, (64 * (limbs + 1)).div_ceil(digit_bits))
    }

    /// Modulo B^n + 1, if a power of two of digits fills n limbs.
    pub fn wrapping(kind: LaneKind, n: usize) -> Option<Self> {
        let digits_log = (64 * n / MIN_DIGIT_BITS).checked_ilog2()?;
        let (digits, digit_bits) = (1 << digits_log, (64 * n) >> digits_log);
        let suits = digits >= MIN_WRAPPING_DIGITS
            && digit_bits <= MAX_DIGIT_BITS
            && digits / 64 * digit_bits == n;
        suits.then(|| Self::of_digits(kind, Wrap::Negacyclic, digit_bits, digits))
    }

    fn of_digits(kind: LaneKind, wrap: Wrap, digit_bits: usize, digits: usize) -> Self {
        let columns = costs::columns(digits.next_power_of_two().ilog2());
        Self::new(kind, wrap, digit_bits, [digits.div_ceil(columns), columns])
    }

    /// For so many rows and columns of digits.
    pub fn new(kind: LaneKind, wrap: Wrap, digit_bits: usize, shape: [usize; 2]) -> Self {
        let residues = NttMatrix::new(wrap, kind.width, shape, STRIP);
        assert!(DIGIT_WIDTHS.contains(&digit_bits));
        let (mut blocks, mut block_levels) =
            (residues.rows.div_ceil(2 * MIN_BLOCK_ROWS), MIN_BLOCK_ROWS.ilog2());
        while blocks > costs::largest_odd_radix(digit_bits) || blocks.is_multiple_of(2) {
            (blocks, block_levels) = (blocks.div_ceil(2), block_levels + 1);
        }
        let row_length = kind.lengths.iter().find(|length| length.points == residues.columns);
        let row_length = row_length.expect("the complex FFT has every length of row");
        let error = bound::error(row_length, (blocks, block_levels), kind.fused);
        Self { digit_bits, residues, blocks, block_levels, row_length, error }
    }

    /// Whether a sum of products is exact for all factors of these lengths.
    pub fn is_exact_for(&self, terms: impl ExactSizeIterator<Item = [usize; 2]>) -> bool {
        let most = bound::most_digits(self.error, terms.len(), self.digit_bits);
        terms.map(|lens| bound::mean_digits(lens, self.digit_bits)).sum::<u128>() <= most
    }

    pub fn wraps(&self) -> bool {
        self.residues.wrap == Wrap::Negacyclic
    }

    pub fn point_rows(&self) -> usize {
        self.blocks << self.block_levels
    }

    /// The words from one row of points to the next.
    pub fn point_pitch(&self) -> usize {
        2 * self.residues.pitch()
    }

    pub fn point_words(&self) -> usize {
        self.point_rows() * self.point_pitch()
    }

    /// A strip has `digit_bits` limbs.
    pub fn row_limbs(&self) -> usize {
        self.residues.columns / STRIP * self.digit_bits
    }

    /// The limbs of the longest product. Each factor may have a digit past its top bit, so where
    /// nothing may wrap, a limb is left spare.
    pub fn capacity(&self) -> usize {
        self.residues.rows * self.row_limbs() - usize::from(!self.wraps())
    }

    /// The time of `transforms` transforms of each kind and their pointwise products.
    pub fn cost(&self, transforms: usize) -> usize {
        let NttMatrix { rows, height, columns, .. } = self.residues;
        let layers = self.residues.layers() + costs::TRANSFER_LAYERS;
        // A layer of one point takes about as long as one of a residue.
        let butterflies = (rows + self.point_rows()) * layers;
        // Truncation takes a further pass over half of each node that it cuts.
        let ragged = height - (1 << rows.trailing_zeros());
        columns * (2 * transforms * (butterflies + ragged) + rows * costs::POINTWISE)
    }

    /// How many workers pay for their threads, whose start takes time in proportion to their number.
    pub fn useful_workers(&self) -> usize {
        let NttMatrix { rows, columns, .. } = self.residues;
        let worthwhile = (rows * columns / costs::DIGITS_FOR_A_WORKER).isqrt();
        worthwhile.min(rows / 2).min(columns / STRIP).max(1)
    }
}
