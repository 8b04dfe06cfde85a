//! How a product's coefficients are laid out in a matrix, and what transforming it costs.

use super::{
    format::Format,
    matrix::{MIN_COLUMNS, NttMatrix},
};
use crate::{nat::Wrap, tuning::costs::ntt as costs};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NttLayout {
    pub format: Format,
    /// Each prime has one.
    pub matrix: NttMatrix,
    /// For the middle of a product, as in `middle.rs`: the first row that is wanted.
    pub middle_from: Option<usize>,
}

/// The widest strip. Longer runs of a row would not be fetched any faster.
pub const MAX_STRIP: usize = 256;

/// Strips for all primes fit in the second-level cache together.
const STRIP_WORDS: usize = 16 << 10;

/// The `NttLayout::reach` of a transform that wraps at n limbs, where it has room for the terms.
pub const fn reach_at(n: usize) -> usize {
    n + n / 4
}

impl NttLayout {
    /// Room for at least `points` coefficients, and exactly that many if it is a power of two no
    /// smaller than `MIN_COLUMNS`.
    pub fn new(format: Format, wrap: Wrap, width: usize, points: usize) -> Self {
        let points_log = points.next_power_of_two().ilog2();
        // The length is rounded up to whole rows, so even a small matrix gets 16 or 32 to keep the
        // waste low. In a large one, rows and strips take turns to double, so that both stay in the
        // second-level cache for as long as they can.
        let columns_log = match points_log {
            ..=15 => points_log.saturating_sub(4),
            16..=18 => points_log - 5,
            19..=20 => 13,
            _ => 13 + (points_log - 20) / 2,
        };
        let columns = MIN_COLUMNS.max(1 << columns_log);
        let rows = points.div_ceil(columns);
        let height = rows.next_power_of_two();
        // Four lanes were measured on a CPU that streams the widest strips at a third of the speed.
        let widest = if width == 4 { MAX_STRIP / 2 } else { MAX_STRIP };
        let strip = (STRIP_WORDS / height).clamp(16, widest).min(columns / 4);
        Self {
            format,
            matrix: NttMatrix::new(wrap, width, [rows, columns], strip),
            middle_from: None,
        }
    }

    /// The limbs that the coefficients of one row stand for.
    pub fn row_limbs(&self) -> usize {
        self.format.limbs(self.matrix.columns)
    }

    /// The limbs of the longest product that fits.
    pub fn capacity(&self) -> usize {
        self.matrix.rows * self.row_limbs()
    }

    /// The limbs of the longest operand. At full height it may pass the capacity by a quarter.
    ///
    /// A quarter of its folded coefficients are then sums of two, so a coefficient of the product
    /// has at most 3/4 + 4/4 terms for each point.
    pub fn reach(&self) -> usize {
        let terms = self.matrix.rows * self.matrix.columns / 4 * 7;
        let folds = self.matrix.rows == self.matrix.height && terms <= self.format.max_terms();
        if folds { reach_at(self.capacity()) } else { self.capacity() }
    }

    /// The time of `transforms` transforms and one pointwise product, in half-layers of one
    /// residue.
    pub fn cost(&self, transforms: usize) -> usize {
        // A row that truncation leaves out still costs about one layer in each transform.
        let records =
            if self.matrix.width == 4 && self.format.bytes > 8 { costs::UNEVEN_RECORDS } else { 0 };
        let full = self.matrix.rows
            * (2 * transforms * (self.matrix.layers() + costs::TRANSFER_LAYERS)
                + costs::POINTWISE
                + records);
        let missing = (self.matrix.height - self.matrix.rows) * 2 * transforms;
        self.format.primes * self.matrix.columns * (full + missing)
    }

    /// How many workers pay for their threads, whose start takes time in proportion
    /// to their number.
    pub fn useful_workers(&self) -> usize {
        let worthwhile =
            ((self.matrix.rows * self.matrix.columns * self.format.primes) >> 17).isqrt();
        worthwhile.min(self.matrix.rows).min(self.matrix.columns / self.matrix.strip).max(1)
    }
}
