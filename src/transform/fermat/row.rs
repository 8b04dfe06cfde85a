//! The lower layers of a transform, on one row of its matrix. They go depth first, so that each
//! subtree is finished while it is in cache.
//!
//! A row of `len` adjacent elements holds a polynomial modulo x^len − `twist`.

use super::ring::{Ring, Root};
use crate::limb::Limb;

/// Turns coefficients into values, as least residues.
pub fn forward(ring: Ring, row: &mut [Limb], twist: Root, spare: &mut [Limb]) {
    if row.len() == ring.stride() {
        return ring.normalize(row);
    }
    let (root, negated) = ring.square_roots(twist);
    let (low, high) = row.split_at_mut(row.len() / 2);
    pairs(ring, low, high).for_each(|(x, y)| ring.forward_butterfly(x, y, root, spare));
    forward(ring, low, root, spare);
    forward(ring, high, negated, spare);
}

/// Turns coefficients into values, passes each in turn to `change` as a least residue, and turns
/// the results into `len` times their coefficients.
pub fn round_trip(
    ring: Ring,
    row: &mut [Limb],
    twist: Root,
    spare: &mut [Limb],
    change: &mut dyn FnMut(&mut [Limb]),
) {
    if row.len() == ring.stride() {
        ring.normalize(row);
        return change(row);
    }
    let (root, negated) = ring.square_roots(twist);
    let (low, high) = row.split_at_mut(row.len() / 2);
    pairs(ring, low, high).for_each(|(x, y)| ring.forward_butterfly(x, y, root, spare));
    round_trip(ring, low, root, spare, change);
    round_trip(ring, high, negated, spare, change);
    pairs(ring, low, high).for_each(|(x, y)| ring.inverse_butterfly(x, y, root, spare));
}

#[inline]
fn pairs<'a>(
    ring: Ring,
    mut low: &'a mut [Limb],
    mut high: &'a mut [Limb],
) -> impl Iterator<Item = (&'a mut [Limb], &'a mut [Limb])> {
    // Zipping two `chunks_mut` would divide twice for every node.
    std::iter::from_fn(move || {
        low.split_off_mut(..ring.stride()).zip(high.split_off_mut(..ring.stride()))
    })
}
