//! The lower layers of a transform, on one row of its matrix. They go depth first, so that each
//! subtree is finished while it is in cache.
//!
//! A row of `len` adjacent elements holds a polynomial modulo x^len − `twist`.

use super::ring::{FermatRing, RootOfTwo};
use crate::limb::Limb;

/// Turns coefficients into points, as least residues.
pub fn forward(ring: FermatRing, row: &mut [Limb], twist: RootOfTwo, spare: &mut [Limb]) {
    if row.len() == ring.stride() {
        return ring.normalize(row);
    }
    let (root, negated) = ring.square_roots(twist);
    let (low, high) = row.split_at_mut(row.len() / 2);
    layer(ring, FermatRing::forward_butterfly, low, high, root, spare);
    forward(ring, low, root, spare);
    forward(ring, high, negated, spare);
}

/// Turns coefficients into points, passes each in turn to `change` as a least residue, and turns
/// the results into `len` times their coefficients.
pub fn round_trip(
    ring: FermatRing,
    row: &mut [Limb],
    twist: RootOfTwo,
    spare: &mut [Limb],
    change: &mut dyn FnMut(&mut [Limb]),
) {
    if row.len() == ring.stride() {
        ring.normalize(row);
        return change(row);
    }
    let (root, negated) = ring.square_roots(twist);
    let (low, high) = row.split_at_mut(row.len() / 2);
    layer(ring, FermatRing::forward_butterfly, low, high, root, spare);
    round_trip(ring, low, root, spare, change);
    round_trip(ring, high, negated, spare, change);
    layer(ring, FermatRing::inverse_butterfly, low, high, root, spare);
}

/// [`FermatRing::forward_butterfly`] or [`FermatRing::inverse_butterfly`].
pub type Butterfly = fn(FermatRing, &mut [Limb], &mut [Limb], RootOfTwo, &mut [Limb]);

/// Does `butterfly` on each element of `low` and the one at the same place in `high`.
#[inline(always)]
pub fn layer(
    ring: FermatRing,
    butterfly: Butterfly,
    mut low: &mut [Limb],
    mut high: &mut [Limb],
    root: RootOfTwo,
    spare: &mut [Limb],
) {
    // Zipping two `chunks_mut` would divide twice for every node.
    while let Some(x) = low.split_off_mut(..ring.stride())
        && let Some(y) = high.split_off_mut(..ring.stride())
    {
        butterfly(ring, x, y, root, spare);
    }
}
