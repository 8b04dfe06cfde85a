//! The root one limb at a time, as by hand.
//!
//! Let S be the root so far, and W its remainder with the next two limbs brought down. The root goes
//! on as S·B + x, where x = (W/2)/(S·B + x/2). That divisor has the top limbs of S, so x is
//! [estimated](crate::ops::divide::estimate) like a limb of a quotient, with one reciprocal for all.
//! A row then takes x·(2S·B + x) from W.

use super::{raise_if_short, words};
use crate::{
    arch::{Backend, limbs},
    limb::Limb,
    nat,
    ops::divide::estimate::{ShortReciprocal, is_in_doubt, top_pair},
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
    for at in (0..len - 2).rev() {
        let (w, doubled) = (&mut w[2 * at..][..len - at + 2], &mut doubled[at..]);
        let (&mut overflow, w) = w.split_last_mut().expect("it is not empty");
        let (mut limb, guard) = reciprocal.estimate(u128::from(overflow) << 127 | top_pair(w) >> 1);
        doubled[0] = limb;
        limbs::submul_1(backend, w, doubled, limb);
        if is_in_doubt(guard) {
            root[at] = limb;
            raise_if_short(backend, &mut root[at..], w);
            limb = root[at];
        }
        root[at] = limb;
        // The limb above is even, so the carry ends there.
        (doubled[0], doubled[1]) = (limb << 1, doubled[1] | limb >> 63);
        debug_assert!(nat::compare(w, doubled).is_le());
    }
}
