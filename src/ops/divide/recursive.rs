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

use super::school::School;
use crate::{
    limb::Limb,
    memory,
    multiplier::{Operands, Shape},
    nat,
    plan::Context,
    tuning::{
        limits::{TINY_LIMBS, TINY_SCRATCH},
        quotients::{prefers_putting_off, prefers_school_division},
    },
};

/// More than the levels of any division and those of its callers. A settled quotient leaves a
/// remainder of at least half this, in units of the divisor's top limb.
pub const MARGIN: Limb = 128;

pub fn scratch_len(context: &Context<'_>, qn: usize, dn: usize, wants_remainder: bool) -> usize {
    if prefers_school_division(qn, dn, wants_remainder) {
        0
    } else if dn <= TINY_LIMBS {
        // Asking would take a twentieth of the time.
        dn + TINY_SCRATCH
    } else if prefers_putting_off(qn, dn, wants_remainder) {
        let tail = context.beside(dn).scratch_within_budget(Shape::product(qn, dn - qn - 1));
        (dn + tail).max(scratch_len(context, qn, qn + 1, wants_remainder))
    } else {
        let (low, high) = (qn / 2, scratch_len(context, qn - qn / 2, dn, true));
        if 2 * low == qn && wants_remainder {
            return high;
        }
        high.max(scratch_len(context, low, dn, wants_remainder))
    }
}

/// What all levels of one division share.
pub struct Halving<'a> {
    context: &'a Context<'a>,
    pub school: School,
}

impl<'a> Halving<'a> {
    #[inline(always)]
    pub fn new(context: &'a Context<'a>, d: &[Limb]) -> Self {
        Self { context, school: School::new(context.backend, d) }
    }

    /// As [`School::divide`]. Returns whether it stopped at a settled quotient, without the remainder.
    #[inline(always)]
    pub fn divide(
        &self,
        quotient: &mut [Limb],
        w: &mut [Limb],
        d: &[Limb],
        wants_remainder: bool,
        scratch: &mut [Limb],
    ) -> bool {
        if !prefers_school_division(quotient.len(), d.len(), wants_remainder) {
            return self.split(quotient, w, d, wants_remainder, scratch);
        }
        self.by_school(quotient, w, d, wants_remainder)
    }

    /// The same, for a caller that has already chosen the school method.
    #[inline(always)]
    pub fn by_school(
        &self,
        quotient: &mut [Limb],
        w: &mut [Limb],
        d: &[Limb],
        wants_remainder: bool,
    ) -> bool {
        self.school.divide(quotient, w, d);
        !wants_remainder && w[d.len() - 1] >= MARGIN
    }

    #[inline(never)]
    fn split(
        &self,
        quotient: &mut [Limb],
        w: &mut [Limb],
        d: &[Limb],
        wants_remainder: bool,
        scratch: &mut [Limb],
    ) -> bool {
        let (backend, qn, dn) = (self.context.backend, quotient.len(), d.len());
        if !prefers_putting_off(qn, dn, wants_remainder) {
            let (low, high) = quotient.split_at_mut(qn / 2);
            self.divide(high, &mut w[low.len()..], d, true, scratch);
            return self.divide(low, &mut w[..qn / 2 + dn], d, wants_remainder, scratch);
        }
        let (tail, head) = d.split_at(dn - qn - 1);
        if nat::compare(&w[dn - 1..], head).is_eq() {
            // The heads' quotient would overflow. The true one passes B^qn·head/(head + 1).
            quotient.fill(Limb::MAX);
            nat::sub_assign(backend, &mut w[qn..], d);
            nat::add_assign(backend, &mut w[..dn], d);
            return false;
        }
        if self.divide(quotient, &mut w[tail.len()..], head, wants_remainder, scratch) {
            return true;
        }
        let ([product], scratch) = memory::carve(scratch, [dn]);
        let (product, operands) = (&mut product[..dn - 1], Operands::product(quotient, tail));
        self.context.beside(dn).mul_within_budget(product, operands, scratch);
        if nat::sub_assign(backend, &mut w[..dn], product) != 0 {
            nat::sub_limb(quotient, 1);
            let carry = nat::add_assign(backend, &mut w[..dn], d);
            debug_assert_eq!(carry, 1);
        }
        false
    }
}
