//! Division by halves of the quotient, after Burnikel and Ziegler (1998). It turns most rows of the
//! school method into products, and needs no reciprocal but the short one.
//!
//! A quotient of j limbs is nearly that of the *heads*: the divisor's top j + 1 limbs, and as much
//! of the dividend. The divisor's other limbs, times that quotient, are worth less than 1 in units
//! of its top limb. So taking them away makes the remainder negative only if its top limb was 0,
//! and then the quotient was exactly one too large.
//!
//! For a quotient alone, that last product can be left out at every level if the innermost
//! remainder's top limb is large enough to pay 1 for each. The quotient is then *settled*.

use super::rows::RowDivisor;
use crate::{
    limb::Limb,
    multiplier::{Operands, Shape},
    nat,
    plan::{Bounds, Context},
    tuning::{Tuning, limits::SCHOOL_DIVISOR, quotients::prefers_putting_off},
    workspace::Workspace,
};

/// The least top limb of the innermost remainder that settles a quotient. It is more than twice the
/// levels of any division and of its callers together, so the true remainder's top limb is still at
/// least half of it.
pub const MARGIN: Limb = 128;

/// The least workspace for [`divide`]: both operands shifted, and a product with the room to make it.
#[inline(always)]
pub fn least_len(qn: usize, dn: usize) -> usize {
    qn + 3 * dn + dn / 8 + 96
}

/// The bounds of [`divide`].
#[inline(always)]
pub fn bounds(context: &Context<'_>, qn: usize, dn: usize) -> Bounds {
    let fastest = splitting_bounds(context, qn, dn).fastest + qn + 2 * dn;
    Bounds { fastest: fastest.max(least_len(qn, dn)), least: least_len(qn, dn) }
}

/// The bounds of [`Halving::divide`]. Each of its products has fewer limbs than the divisor.
#[inline(always)]
pub fn splitting_bounds(context: &Context<'_>, qn: usize, dn: usize) -> Bounds {
    let short = qn.min(dn.div_ceil(2));
    context.bounds(Shape::product(dn - short + 1, short)) + (dn + SCHOOL_DIVISOR)
}

/// Shifts both operands until the divisor's top bit is set, and writes their quotient. Returns the
/// remainder with its shift, unless it is not wanted and the quotient is settled.
#[inline(always)]
pub fn divide<'a>(
    mut space: Workspace<'a>,
    quotient: &mut [Limb],
    [n, d]: [&[Limb]; 2],
    wants_remainder: bool,
) -> Option<(&'a [Limb], u32)> {
    let (backend, dn, shift) = (space.backend(), d.len(), d[d.len() - 1].leading_zeros());
    let (w, shifted) = (space.take(n.len() + 1), space.take(dn));
    let d = if shift == 0 {
        d
    } else {
        nat::shl(backend, shifted, d, shift);
        shifted
    };
    w[n.len()] = nat::shl(backend, &mut w[..n.len()], n, shift);
    // The top limb goes by itself, which leaves even halves of a quotient as long as the divisor.
    let (halving, top) = (Halving::new(&mut space, d), quotient.len() - 1);
    if halving.rows.try_top_limb(quotient, w, d) > top {
        halving.rows.divide(&mut quotient[top..], &mut w[top..], d);
    }
    let (quotient, w) = (&mut quotient[..top], &mut w[..top + dn]);
    let is_settled = halving.divide(&mut space, quotient, w, d, wants_remainder);
    (!is_settled).then_some((&w[..dn], shift))
}

/// What all levels of one division share.
pub struct Halving<'a> {
    tuning: &'a Tuning,
    rows: RowDivisor<'a>,
}

impl<'a> Halving<'a> {
    /// `d` has at least two limbs and its top bit set.
    #[inline(always)]
    pub fn new(space: &mut Workspace<'a>, d: &[Limb]) -> Self {
        let room = space.take(SCHOOL_DIVISOR).try_into().expect("it has that length");
        Self { tuning: space.tuning(), rows: RowDivisor::new(space.backend(), room, d) }
    }

    /// As [`RowDivisor::divide`]. Returns whether it has stopped at a settled quotient, without the
    /// remainder. It gives back all that it takes from `space`.
    #[inline(always)]
    pub fn divide(
        &self,
        space: &mut Workspace<'_>,
        quotient: &mut [Limb],
        w: &mut [Limb],
        d: &[Limb],
        wants_remainder: bool,
    ) -> bool {
        if !self.tuning.prefers_school_division(quotient.len(), d.len(), wants_remainder) {
            return self.split(space, quotient, w, d, wants_remainder);
        }
        self.rows.divide(quotient, w, d);
        !wants_remainder && w[d.len() - 1] >= MARGIN
    }

    #[inline(never)]
    fn split(
        &self,
        space: &mut Workspace<'_>,
        quotient: &mut [Limb],
        w: &mut [Limb],
        d: &[Limb],
        wants_remainder: bool,
    ) -> bool {
        let (backend, qn, dn) = (space.backend(), quotient.len(), d.len());
        if !prefers_putting_off(qn, dn, wants_remainder) {
            let (low, high) = quotient.split_at_mut(qn / 2);
            self.divide(space, high, &mut w[low.len()..], d, true);
            return self.divide(space, low, &mut w[..qn / 2 + dn], d, wants_remainder);
        }
        let (tail, head) = d.split_at(dn - qn - 1);
        if nat::compare(&w[dn - 1..], head).is_eq() {
            // The heads' quotient would overflow. The true one is above B^qn·head/(head + 1), so it is
            // all ones.
            quotient.fill(Limb::MAX);
            nat::sub_assign(backend, &mut w[qn..], d);
            nat::add_assign(backend, &mut w[..dn], d);
            return false;
        }
        if self.divide(space, quotient, &mut w[tail.len()..], head, wants_remainder) {
            return true;
        }
        let mut space = space.lend();
        let product = space.take(dn - 1);
        space.mul(product, Operands::product(quotient, tail));
        if nat::sub_assign(backend, &mut w[..dn], product) != 0 {
            nat::sub_limb(quotient, 1);
            let carry = nat::add_assign(backend, &mut w[..dn], d);
            debug_assert_eq!(carry, 1);
        }
        false
    }
}
