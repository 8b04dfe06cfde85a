//! The matrix that holds one prime's residues.

use crate::nat::Wrap;

/// Coefficient i stands in row i / `columns`. The top layers of the transform run down the
/// columns, a strip at a time, and the others along each row, so each fits in cache.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NttMatrix {
    /// It shows only at full height. A truncated transform is cyclic.
    pub wrap: Wrap,
    /// The residues in a vector.
    pub width: usize,
    /// A power of two.
    pub columns: usize,
    pub rows: usize,
    /// `rows` rounded up to a power of two.
    pub height: usize,
    /// The columns in a strip.
    pub strip: usize,
}

/// The fewest columns: two vectors of twiddles for the widest lanes.
pub const MIN_COLUMNS: usize = 128;

impl NttMatrix {
    pub fn new(wrap: Wrap, width: usize, [rows, columns]: [usize; 2], strip: usize) -> Self {
        Self { wrap, width, columns, rows, height: rows.next_power_of_two(), strip }
    }

    /// The node of the whole matrix: node 0 works modulo x^n − 1, and node 1 modulo x^n + 1.
    pub fn root(&self) -> usize {
        usize::from(self.wrap == Wrap::Negacyclic)
    }

    /// The node that row 0 holds after the column layers. Row i holds the one i further on.
    pub fn first_row_node(&self) -> usize {
        self.root() * self.height
    }

    /// The vectors in a row.
    pub fn leaves(&self) -> usize {
        self.columns / self.width
    }

    /// The layers of butterflies.
    pub fn layers(&self) -> usize {
        (self.height * self.leaves()).ilog2() as usize
    }

    /// The words from one row to the next. Were that a power of two, all rows of a strip would
    /// compete for the same cache sets, so each row is padded by a strip.
    pub fn pitch(&self) -> usize {
        self.columns + self.strip
    }

    pub fn words(&self) -> usize {
        self.rows * self.pitch()
    }

    /// Whether two such matrices are more than the last-level cache is likely to keep for us.
    pub fn outgrows_caches(&self) -> bool {
        self.words() > 3 << 17
    }

    /// Whether the operands and matrices are more than the second-level cache holds.
    pub fn needs_lookahead(&self) -> bool {
        self.words() > 1 << 16
    }
}
