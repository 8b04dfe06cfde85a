//! The root one limb at a time, as by hand.
//!
//! Let S be the root so far, and W its remainder with the next two limbs brought down. The root goes
//! on as S·B + x, where x = (W/2)/(S·B + x/2). That divisor has the top limbs of S, so x is
//! [estimated](crate::ops::divide::estimate) like a limb of a quotient, with one reciprocal for all.
//! A row then takes x·(2S·B + x) from W. As in long division, a limb in doubt is left as it is, and the
//! root is raised only when the next estimate would overflow, or at the end.

use super::words;
use crate::{
    arch::{Backend, limbs, rarely},
    limb::Limb,
    nat,
    ops::divide::estimate::{ShortReciprocal, is_in_doubt, passes_top, top_pair},
};

/// As [`extract`](super::extract), for a root of at least two limbs. `doubled` is
/// scratch of one limb more than the root.
#[inline(never)]
pub fn extract(backend: Backend, root: &mut [Limb], w: &mut [Limb], doubled: &mut [Limb]) {
    let len = root.len();
    assert!(len >= 2 && w.len() == 2 * len && doubled.len() == len + 1);
    let (top, rest) = words::of_four(*w.last_chunk().expect("there are four limbs"));
    w[2 * len - 4..][..3].copy_from_slice(&rest);
    root[len - 2..].copy_from_slice(&[top as Limb, (top >> 64) as Limb]);
    if len == 2 {
        return;
    }
    doubled[len - 2..].copy_from_slice(&[(top << 1) as Limb, (top >> 63) as Limb, 1]);
    let reciprocal = ShortReciprocal::new(top);
    let mut guard = 0;
    for at in (0..len - 2).rev() {
        let (w, doubled) = (&mut w[2 * at..][..len - at + 2], &mut doubled[at..]);
        let (&mut overflow, w) = w.split_last_mut().expect("it is not empty");
        (root[at], guard) = reciprocal.estimate(halved_top(overflow, w));
        doubled[0] = root[at];
        limbs::submul_1(backend, w, doubled, root[at]);
        // The limb above is even, so the carry ends there.
        (doubled[0], doubled[1]) = (root[at] << 1, doubled[1] | root[at] >> 63);
        if is_in_doubt(guard) {
            rarely();
            let (&above, below) = w.split_last().expect("it is not empty");
            if passes_top(guard, halved_top(above, below), top) {
                raise(backend, &mut root[at..], w, doubled);
                guard = 0;
            }
        }
    }
    if is_in_doubt(guard) && nat::compare(&w[..=len], doubled).is_gt() {
        raise(backend, root, &mut w[..=len], doubled);
    }
    debug_assert!(nat::compare(&w[..=len], doubled).is_le());
}

/// The top two limbs of half the remainder, modulo B².
#[inline(always)]
fn halved_top(above: Limb, limbs: &[Limb]) -> u128 {
    u128::from(above) << 127 | top_pair(limbs) >> 1
}

/// Adds 1 to a root whose remainder is more than twice the root.
#[inline(never)]
fn raise(backend: Backend, root: &mut [Limb], rest: &mut [Limb], doubled: &mut [Limb]) {
    doubled[0] |= 1;
    let borrow = nat::sub_assign(backend, rest, doubled);
    debug_assert_eq!(borrow, 0);
    nat::add_limb(doubled, 1);
    nat::add_limb(root, 1);
}
