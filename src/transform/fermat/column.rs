//! The top layers of a transform, on one column of its matrix, truncated so that the cost follows
//! the number of rows in use (van der Hoeven, 2004).
//!
//! A column of `len` elements holds a polynomial modulo x^len − `twist`.

use super::ring::{FermatRing, RootOfTwo};
use crate::limb::Limb;
use std::ops::Range;

/// Turns coefficients into the points numbered `wanted`, and leaves the other elements undefined.
/// Coefficients past the first `filled` count as zero and are not read.
pub fn forward(
    ring: FermatRing,
    column: &mut [&mut [Limb]],
    twist: RootOfTwo,
    filled: usize,
    wanted: Range<usize>,
    spare: &mut [Limb],
) {
    let half = column.len() / 2;
    if half == 0 || wanted.is_empty() {
        return;
    }
    let (root, negated) = ring.square_roots(twist);
    let (low, high) = column.split_at_mut(half);
    for (i, (x, y)) in low.iter_mut().zip(&mut *high).enumerate().take(filled) {
        if half + i < filled {
            ring.forward_butterfly(x, y, root, spare);
        } else if wanted.end > half {
            y.copy_from_slice(x);
        }
    }
    let (Range { start, end }, filled) = (wanted, filled.min(half));
    forward(ring, low, root, filled, start..end.min(half), spare);
    forward(
        ring,
        high,
        negated,
        filled,
        start.saturating_sub(half)..end.saturating_sub(half),
        spare,
    );
}

/// Turns the first `points` points into `len` times the first `points` coefficients. The other
/// elements must hold `len` times the other coefficients, and are left undefined.
pub fn inverse(
    ring: FermatRing,
    column: &mut [&mut [Limb]],
    twist: RootOfTwo,
    points: usize,
    spare: &mut [Limb],
) {
    let half = column.len() / 2;
    if half == 0 || points == 0 {
        return;
    }
    let (root, negated) = ring.square_roots(twist);
    let (low, high) = column.split_at_mut(half);
    // The children hold (x + w·y)/2 and (x − w·y)/2. Any two of these four give the other two.
    if let Some(right_points) = points.checked_sub(half) {
        inverse(ring, low, root, half, spare);
        for (left, y) in low.iter_mut().zip(&mut *high).skip(right_points) {
            ring.scale(y, root, spare);
            ring.sub_from(y, left);
            ring.add(left, y);
        }
        inverse(ring, high, negated, right_points, spare);
        for (left, right) in low.iter_mut().zip(high).take(right_points) {
            ring.inverse_butterfly(left, right, root, spare);
        }
    } else {
        high.iter_mut().for_each(|y| ring.scale(y, root, spare));
        for (x, y) in low.iter_mut().zip(&*high).skip(points) {
            ring.add(x, y);
            ring.scale(x, ring.half(), spare);
        }
        inverse(ring, low, root, points, spare);
        for (left, y) in low.iter_mut().zip(high).take(points) {
            ring.sub_from(y, left);
            ring.add(left, y);
        }
    }
}

/// The root at which point number `index` of `len` is taken: the twist of that row.
pub fn twist_of_row(ring: FermatRing, twist: RootOfTwo, len: usize, index: usize) -> RootOfTwo {
    (0..len.ilog2()).rev().fold(twist, |twist, layer| {
        let (root, negated) = ring.square_roots(twist);
        if index >> layer & 1 == 0 { root } else { negated }
    })
}
