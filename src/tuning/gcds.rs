//! Which way a gcd or an exact division goes.

use super::table::Tuning;

/// A round of Euclid's algorithm on limbs stops when its dividend is within this many bits of its bound.
pub const ROUND_MARGIN: u32 = 7;

/// The binary method starts with a division if one limb has this many bits more than the other.
pub const LOPSIDED_BITS: u32 = 8;

/// The batches in a row that must find steps before the numbers go to vectors of digits.
pub const BATCHES_BEFORE_DIGITS: usize = 2;

/// The way to vectors of digits and back costs about as much as this many batches on them gain.
pub const BATCHES_TO_REPAY_DIGITS: usize = 6;

/// The limbs of the heads with which to reduce numbers of `len` limbs toward `goal`. They take off half
/// their own length, so these reach the goal at once if it is near, and otherwise take off a quarter.
#[inline(always)]
pub fn head_len(len: usize, goal: usize) -> usize {
    let gap = len - goal;
    if 5 * gap <= 3 * goal { 2 * gap } else { len / 2 }
}

/// The most that [`head_len`] gives on the way from `len` limbs to a goal of about half as many, or less.
#[inline(always)]
pub fn longest_head(len: usize) -> usize {
    (3 * len / 5 + 3).min(len - 1)
}

/// Whether the limbs that are left above the goal are better left to the caller, whose next heads
/// cover them at almost no cost.
#[inline(always)]
pub fn is_near_enough(len: usize, goal: usize) -> bool {
    8 * len <= 9 * goal
}

/// The longest block in which numbers meet a matrix whose entries have `len` limbs.
#[inline(always)]
pub fn longest_matrix_block(len: usize) -> usize {
    (7 * len / 2).max(200)
}

/// The block in which to multiply a pair of `low` limbs, and some pairs of `column` limbs, by a matrix
/// whose entries have `len`. The matrix and each block cost the same, in proportion to a product's length.
#[inline]
pub fn matrix_block(len: usize, low: usize, (column, columns): (usize, usize)) -> usize {
    let longest = low.max(column);
    let cost = |&block: &usize| {
        let blocks =
            |pair: usize| pair / block + usize::from(is_worth_transforming(pair % block, block));
        (len + block) * (1 + blocks(low) + columns * blocks(column))
    };
    let fewest = longest.div_ceil(longest_matrix_block(len));
    (fewest..fewest + 3).map(|count| longest.div_ceil(count)).min_by_key(cost).unwrap_or(len)
}

/// Whether `len` limbs go through a transform that is made for `block`, or have products of their own.
#[inline(always)]
pub fn is_worth_transforming(len: usize, block: usize) -> bool {
    len > 16.min(block / 4)
}

/// Up to this length of an exact quotient, one more limb costs less than a mispredicted branch.
pub const FEW_EXACT_LIMBS: usize = 6;

/// Whether a short exact quotient goes by columns, which take a short divisor as if it were long. Rows of more
/// than 7 limbs do not fit in registers, and have far to go before they start.
#[inline(always)]
pub fn prefers_exact_columns(qn: usize, dn: usize) -> bool {
    2 * qn <= 3 * dn || qn <= 14 && dn > 7
}

/// Strips of rows leave up to this many limbs of an exact quotient to columns, which make no product that lies
/// beyond it.
pub const LAST_EXACT_COLUMNS: usize = 12;

/// The limbs of an exact quotient to find at a time. The divisor is no longer than the quotient.
#[inline]
pub fn exact_block(qn: usize, dn: usize) -> usize {
    qn.div_ceil(qn.div_ceil(dn).max(2))
}

impl Tuning {
    /// Whether an exact division works from both ends. The top end needs a divisor that is longer than
    /// its half of the quotient.
    #[inline(always)]
    pub fn prefers_both_ends(&self, qn: usize, dn: usize) -> bool {
        qn >= self.exact_from_both_ends && dn > qn.div_ceil(2)
    }

    /// Whether an inverse repays itself. A triangle of rows holds out four times as long as a strip.
    #[inline(always)]
    pub fn prefers_exact_blocks(&self, qn: usize, dn: usize) -> bool {
        dn >= self.exact_in_blocks && qn >= 4 * self.exact_in_blocks
    }
}
