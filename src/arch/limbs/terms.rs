//! Which products of limbs make up a column.

/// Which terms u[i]·v[j] of a column to take: all, those with i < j, or the one with i = j.
pub(super) const ALL: u8 = 0;
pub(super) const BELOW_DIAGONAL: u8 = 1;
pub(super) const DIAGONAL: u8 = 2;

/// The first i and the number of such terms in column `index` of a product of `len` limbs.
pub(super) const fn terms(len: usize, index: usize, which: u8) -> (usize, usize) {
    let first = (index + 1).saturating_sub(len);
    match which {
        _ if first >= len => (0, 0),
        ALL => (first, index + 1 - 2 * first),
        BELOW_DIAGONAL => (first, index.div_ceil(2) - first),
        _ => (index / 2, 1 - index % 2),
    }
}
