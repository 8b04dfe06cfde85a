//! Long division, one limb of the quotient at a time.
//!
//! Each limb q is [estimated](super::estimate) from the top two limbs of what is left, and a row then
//! takes q times the divisor away. The row ends with those top limbs, so the next estimate would have
//! to wait for all of it. They are therefore worked out apart, and the estimate runs beside the row.
//!
//! For that, the dividend's lower limbs are dropped, the divisor is rounded up to three limbs, and
//! its product with q up to two. Each loses at most 1, and the first less. The result cannot go below
//! 0 unless the guard is 0: the remainder is otherwise at least D/B.

use super::estimate::{SHORTFALL, ShortReciprocal, is_in_doubt, resolve_doubt, top_pair, wide};
use crate::{
    arch::{
        Backend,
        limbs::{self, QuotientKernel},
    },
    limb::Limb,
    nat,
};

/// What serves a divisor and all its heads.
pub struct School {
    backend: Backend,
    reciprocal: ShortReciprocal,
    kernel: QuotientKernel,
}

impl School {
    /// `d` has at least two limbs and its top bit set.
    #[inline(always)]
    pub fn new(backend: Backend, d: &[Limb]) -> Self {
        Self {
            backend,
            reciprocal: ShortReciprocal::new(top_pair(d)),
            kernel: QuotientKernel::new(d),
        }
    }

    /// Divides `w` by `d`, which is at least two top limbs of the divisor, and leaves the remainder
    /// in the low limbs of `w`. That is as long as `quotient` and `d` together, and its top is below `d`.
    #[inline(never)]
    pub fn divide(&self, quotient: &mut [Limb], w: &mut [Limb], d: &[Limb]) {
        let (mut left, len) = (quotient.len(), d.len());
        debug_assert!(w.len() == left + len && nat::compare(&w[left..], d).is_lt());
        while left > 0 {
            let guard;
            (left, guard) = self.rows(&mut quotient[..left], &mut w[..left + len], d);
            if is_in_doubt(guard) {
                resolve_doubt(
                    self.backend,
                    &mut quotient[left..=left],
                    &mut w[left..left + len],
                    d,
                );
            }
            debug_assert!(nat::compare(&w[left..left + len], d).is_lt());
        }
    }

    /// Goes on until a guard is 0 or in doubt, or to the end. Returns that limb's place and guard.
    #[inline(always)]
    fn rows(&self, quotient: &mut [Limb], w: &mut [Limb], d: &[Limb]) -> (usize, Limb) {
        let len = d.len();
        let reciprocal = &self.reciprocal.0;
        if let Some(stop) = self.kernel.try_rows::<SHORTFALL>(self.backend, quotient, w, reciprocal)
        {
            return stop;
        }
        let (d_top, d_third) = (top_pair(d), if len > 2 { d[len - 3] } else { 0 });
        let (mut top, mut at) = (top_pair(w), quotient.len());
        loop {
            let (limb, guard) = self.reciprocal.estimate(top);
            at -= 1;
            let rest = &mut w[at..at + len];
            top = (top_pair(rest).wrapping_add((!d_top).wrapping_mul(limb.into())))
                .wrapping_add(wide(limb, !d_third) >> 64);
            limbs::submul_1(self.backend, rest, d, limb);
            quotient[at] = limb;
            if at == 0 || guard.wrapping_add(SHORTFALL) <= SHORTFALL {
                return (at, guard);
            }
            debug_assert!(top_pair(rest).wrapping_sub(top) < 3);
        }
    }
}
