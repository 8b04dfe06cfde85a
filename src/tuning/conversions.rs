//! Which way a conversion to or from digits goes. These crossovers are flat, or follow from the
//! thresholds of the products.

use super::table::Tuning;
use crate::multiplier::Shape;

/// The most chunks that go one by one, straight from their digits to the result.
pub const STRAIGHT_CHUNKS: usize = 8;

/// The chunks from which a tree of products beats Horner's rule, and the most in its leaves.
pub const INPUT_TREE_FROM: usize = 68;
pub const INPUT_LEAF: usize = 32;

/// The limbs from which a tree beats repeated division by one limb, and the most chunks in its leaves.
pub const OUTPUT_TREE_FROM: usize = 38;
pub const DIVISION_LEAF: usize = 26;
pub const FRACTION_LEAF: usize = 40;

/// The length of number from which a level of a tree repays starting threads.
pub const SHARED_FROM: usize = 10_000;
/// The limbs of a level in one job, unless a single node has more.
pub const JOB_LIMBS: usize = 16_000;

impl Tuning {
    /// Whether a level's products, by `len` limbs in a number of `chunks`, may gain from a kept
    /// spectrum or from workers.
    #[inline]
    pub fn prefers_planned_level(&self, chunks: usize, len: usize) -> bool {
        chunks >= SHARED_FROM || 4 * len >= 3 * self.first_transform(Shape::product(1, 1))
    }

    /// Whether the root's halves become fractions. A level of transforms then costs less than half
    /// as much, but making them takes two more divisions.
    #[inline]
    pub fn prefers_fractions(&self, len: usize) -> bool {
        3 * len >= 10 * self.first_transform(Shape::product(1, 1))
    }

    /// The limbs to find at a time of so many quotients of `len`, if a reciprocal pays.
    #[inline]
    pub fn conversion_block(&self, len: usize, quotients: usize) -> Option<usize> {
        let first = self.first_transform(Shape::product(1, 1));
        let pays = len >= if quotients >= 3 { first } else { 3 * first };
        pays.then(|| if quotients <= 3 { len.div_ceil(2) } else { len })
    }
}
