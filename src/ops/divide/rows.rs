//! The loop of long division, which finds one limb of the quotient at a time.
//!
//! Each limb q is [estimated](super::estimate) from the top two limbs of what is left, and a *row* then
//! takes q times the divisor away. The row ends with those top limbs, so the next estimate would have
//! to wait for all of it. They are therefore worked out apart, and the estimate runs beside the row.
//!
//! For that, the dividend's lower limbs are dropped, the divisor is rounded up to three limbs, and
//! its product with q is rounded up to two. Each loses at most 1, and the first less. The result is
//! the guard times a number from B/2 to B, within 28·B. It is known modulo B², so it has wrapped around
//! if its high limb and the guard lie at opposite ends of their range: below 0 if the guard is small,
//! and past B² if it is large. The loop stops there, and also where an estimate overflows. With a large
//! guard, either shows that the remainder has passed the divisor.

use super::estimate::{ShortReciprocal, is_in_doubt, resolve_doubt, top_pair, wide};
use crate::{
    arch::{
        Backend,
        limbs::{self, QuotientKernel},
    },
    limb::Limb,
    nat,
};

/// What the rows of a divisor and of all its heads share.
pub struct Rows {
    backend: Backend,
    reciprocal: ShortReciprocal,
    kernel: QuotientKernel,
}

impl Rows {
    /// `d` has at least two limbs and its top bit set.
    #[inline(always)]
    pub fn new(backend: Backend, d: &[Limb]) -> Self {
        Self::with(backend, ShortReciprocal::new(top_pair(d)), d)
    }

    /// The same for a caller that has begun on the reciprocal before it shifted the divisor.
    #[inline(always)]
    pub fn with(backend: Backend, reciprocal: ShortReciprocal, d: &[Limb]) -> Self {
        Self { backend, reciprocal, kernel: QuotientKernel::new(d) }
    }

    /// Finds the top limb of `quotient` by a comparison, if the top limb of `w` is 0. That is so
    /// whenever the divisor needed no shift. Returns the limbs that are still to be found.
    #[inline(always)]
    pub fn try_top_limb(&self, quotient: &mut [Limb], w: &mut [Limb], d: &[Limb]) -> usize {
        let top = quotient.len() - 1;
        let Some((0, rest)) = w[top..=top + d.len()].split_last_mut() else { return top + 1 };
        let goes = nat::compare(rest, d).is_ge();
        if goes {
            nat::sub_assign(self.backend, rest, d);
        }
        quotient[top] = goes.into();
        top
    }

    /// Divides `w` by `d`, which is at least two top limbs of the divisor, and leaves the remainder
    /// in the low limbs of `w`. That is as long as `quotient` and `d` together, and its top is below `d`.
    #[inline(never)]
    pub fn divide(&self, quotient: &mut [Limb], w: &mut [Limb], d: &[Limb]) {
        let guard = self.run::<false>(quotient, quotient.len(), w, d);
        if is_in_doubt(guard) {
            resolve_doubt(self.backend, quotient, &mut w[..d.len()], d);
        }
        debug_assert!(nat::compare(&w[..d.len()], d).is_lt());
    }

    /// Estimates the low `left` limbs of `quotient` by [truncated](super::truncated) rows, and returns
    /// the guard of the last. It reads no limb of `w` below limb `d.len() − 2`, and leaves no remainder.
    #[inline(always)]
    pub fn estimate(&self, quotient: &mut [Limb], left: usize, w: &mut [Limb], d: &[Limb]) -> Limb {
        self.run::<true>(quotient, left, w, d)
    }

    #[inline(always)]
    fn run<const TRUNCATES: bool>(
        &self,
        quotient: &mut [Limb],
        mut left: usize,
        w: &mut [Limb],
        d: &[Limb],
    ) -> Limb {
        let (len, mut guard) = (d.len(), 0);
        debug_assert!(nat::compare(&w[left..left + len], d).is_lt());
        while left > 0 {
            if is_in_doubt(guard) {
                let columns = if TRUNCATES { len.min(left + 2) } else { len };
                let rest = &mut w[left + len - columns..left + len];
                nat::sub_assign(self.backend, rest, &d[len - columns..]);
                let carry = nat::add_limb(&mut quotient[left..], 1);
                debug_assert!(carry == 0 && rest[columns - 1] <= 28);
            }
            (left, guard) =
                self.until_stop::<TRUNCATES>(&mut quotient[..left], &mut w[..left + len], d);
        }
        guard
    }

    /// Goes on to the next stop or to the end. Returns the place and the guard of the last limb found.
    #[inline(always)]
    fn until_stop<const TRUNCATES: bool>(
        &self,
        quotient: &mut [Limb],
        w: &mut [Limb],
        d: &[Limb],
    ) -> (usize, Limb) {
        let (backend, reciprocal, len) = (self.backend, &self.reciprocal, d.len());
        if let Some(stop) = self.kernel.try_rows::<TRUNCATES>(backend, quotient, w, &reciprocal.0) {
            return stop;
        }
        let (d_top, d_third) = (top_pair(d), if len > 2 { d[len - 3] } else { 0 });
        let (mut top, mut at) = (top_pair(w), quotient.len());
        loop {
            let (limb, guard) = reciprocal.wrapping_estimate(top);
            if limb < (top >> 64) as Limb {
                return (at, Limb::MAX);
            }
            at -= 1;
            let columns = if TRUNCATES { len.min(at + 2) } else { len };
            let rest = &mut w[at + len - columns..at + len];
            top = (top_pair(rest).wrapping_add((!d_top).wrapping_mul(limb.into())))
                .wrapping_add(wide(limb, !d_third) >> 64);
            limbs::submul_1(backend, rest, &d[len - columns..], limb);
            quotient[at] = limb;
            if at == 0 || guard.abs_diff((top >> 64) as Limb) >= Limb::MAX - 127 {
                return (at, guard);
            }
            debug_assert!(top_pair(rest).wrapping_sub(top) < 3);
        }
    }
}
