//! A quotient that is much shorter than the divisor.
//!
//! It is nearly the quotient of the *heads*: the divisor's top qn + 2 limbs, which are at least
//! B^(qn+1) however small the top one is, and as much of the dividend. So the divisor's other limbs, its
//! *tail*, enter only at the end, through one product, which makes the quotient at most one smaller.
//! That product is below 1/B of the divisor, so a [settled](super::halves) quotient does not need it.

use super::pieces;
use crate::{
    limb::Limb,
    memory::LOCKER_LIMBS,
    multiplier::{Operands, Shape},
    nat,
    ops::dividend::Dividend,
    plan::{Bounds, Context},
    request::Wanted,
    tuning::quotients::{CHECKED_IN_LOCKER, checking_piece},
    workspace::{Uses, Workspace},
};

/// The limbs of the tail to multiply at a time, if there is room.
fn fastest_piece(qn: usize, tail: usize, wants_remainder: bool) -> usize {
    if wants_remainder { tail } else { tail.min(checking_piece(qn)) }
}

/// The bounds of [`subtract_tail`].
#[inline(always)]
pub fn bounds(context: &Context<'_>, qn: usize, tail: usize, wants_remainder: bool) -> Bounds {
    let piece = fastest_piece(qn, tail, wants_remainder);
    let fastest = context.bounds_with_spectrum(Shape::product(qn, piece)).fastest + piece;
    // A quotient alone seldom needs its tail, so a short one does not allocate for that.
    let is_short = !wants_remainder && qn <= CHECKED_IN_LOCKER;
    let fastest = if is_short { fastest.min(LOCKER_LIMBS / 4 * 3) } else { fastest };
    Bounds { fastest, least: piece.min(qn / 4) + 64 } + 2 * qn
}

/// Turns the quotient of the heads, and their remainder `rest`, into those of the whole numbers.
pub fn subtract_tail(
    mut space: Workspace<'_>,
    quotient: &mut [Limb],
    rest: &mut [Limb],
    n: &mut Dividend<'_>,
    d: &[Limb],
) {
    let (backend, qn, tail) = (space.backend(), quotient.len(), d.len() - rest.len());
    // When memory is short, half of what is left goes to the products.
    let piece = fastest_piece(qn, tail, n.wants_remainder()).min((space.left() - 2 * qn) / 2);
    let (mut space, wanted) = (space.lend(), Wanted::Whole);
    let room = space.take(2 * qn + piece);
    if piece == tail {
        pieces::subtract_product::<true>(backend, n, (qn, &d[..tail]), room, |product, piece| {
            space.mul(product, Operands::product(quotient, piece));
        });
    } else {
        let factor =
            space.keep(quotient, Uses { other: piece, wanted, count: tail / piece, buffers: 0 });
        pieces::subtract_product::<true>(backend, n, (qn, &d[..tail]), room, |product, piece| {
            space.solve_by(wanted, product, piece, &factor);
        });
    }
    let is_negative = nat::sub_assign(backend, rest, &room[..qn]) != 0;
    if let Some(place) = n.remainder(d.len()) {
        place[tail..].copy_from_slice(rest);
        if is_negative {
            let carry = nat::add_assign(backend, place, d);
            debug_assert_eq!(carry, 1);
        }
    }
    nat::sub_limb(quotient, is_negative.into());
}
