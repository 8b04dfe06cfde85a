//! Zimmermann's Karatsuba square root (1999): the root of the top half, then one division and one
//! square for the rest.
//!
//! Let S be the root of the top 2h limbs, R ≤ 2S its remainder, and a₁·B^l + a₀ the other limbs, with
//! l ≤ h. If R·B^l + a₁ = q·2S + u, then S·B^l + q leaves the remainder u·B^l + a₀ − q². That is at
//! most twice the root. It may be negative, but S ≥ B^l/2 makes q² less than twice the root, so
//! lowering the root by 1 then mends it. If R = 2S, q would overflow, and B^l − 1 is right.
//!
//! With l < h, a [settled](crate::ops::divide::halves) q has u > B^l. The remainder is then
//! positive, so a root alone needs neither u nor the square.

use crate::{
    limb::Limb,
    multiplier::{Operands, Shape},
    nat,
    ops::divide::halves::Halving,
    plan::{Bounds, Context},
    tuning::limits::SCHOOL_DIVISOR,
    workspace::Workspace,
};

/// The low limbs of a root of `len` that one step finds.
#[inline(always)]
pub fn low_len(len: usize) -> usize {
    (len - 1) / 2
}

/// The bounds of all steps up to a root of `len` limbs. The square needs more than the division.
#[inline(always)]
pub fn bounds(context: &Context<'_>, len: usize) -> Bounds {
    context.bounds(Shape::square(low_len(len))) + (len + 1 + SCHOOL_DIVISOR)
}

/// Goes on from the root of the top half, which is in the top of `root` and has left its remainder in
/// `w`. The results are those of [`extract`](super::extract).
pub fn extend(
    mut space: Workspace<'_>,
    root: &mut [Limb],
    w: &mut [Limb],
    wants_remainder: bool,
) -> bool {
    let (backend, len, low) = (space.backend(), root.len(), low_len(root.len()));
    let (found, high) = root.split_at_mut(low);
    let odd = nat::shr_assign(backend, &mut w[low..=low + len], 1) >> 63;
    let halved = &mut w[low..low + len];
    let carry = if nat::compare(&halved[low..], high).is_eq() {
        found.fill(Limb::MAX);
        halved[low..].fill(0);
        nat::add_assign(backend, &mut halved[..high.len()], high)
    } else if Halving::new(&mut space, high).divide(
        &mut space,
        found,
        halved,
        high,
        wants_remainder,
    ) {
        return true;
    } else {
        0
    };
    w[len] = carry;
    nat::shl_assign(backend, &mut w[low..=len], 1);
    w[low] |= odd;

    let square = space.take(2 * low);
    space.mul(square, Operands::square(found));
    let rest = &mut w[..=len];
    if nat::sub_assign(backend, rest, square) != 0 {
        nat::sub_limb(root, 1);
        let carry = nat::addmul_1(backend, rest, root, 2) + nat::add_limb(rest, 1);
        debug_assert_eq!(carry, 1);
    }
    false
}
