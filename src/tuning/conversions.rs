//! Which way a conversion to or from digits goes, beyond what the table's thresholds say directly.

use super::table::Tuning;

/// The length of number from which a level of a tree repays starting threads.
pub const SHARED_FROM: usize = 10_000;
/// The length of power from which workers share each product of a level, and not its nodes.
pub const SHARED_PRODUCTS: usize = 60_000;
/// The limbs of a level in one job, unless a single node has more.
pub const JOB_LIMBS: usize = 16_000;

impl Tuning {
    /// The limbs to find at a time of so many quotients of `len`, if a reciprocal pays.
    #[inline]
    pub fn conversion_block(&self, len: usize, quotients: usize) -> Option<usize> {
        let pays = len >= self.text_reciprocal * if quotients >= 3 { 1 } else { 3 };
        pays.then(|| if quotients <= 3 { len.div_ceil(2) } else { len })
    }
}
