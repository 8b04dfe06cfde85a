//! The loop of long division, which finds one limb of the quotient at a time.
//!
//! Each limb q is [estimated](super::estimate) from the top two limbs of what is left, and a *row* then
//! takes q times the divisor away. The row ends with those top limbs, so the next estimate would have
//! to wait for all of it. They are therefore worked out apart, and the estimate runs beside the row.
//!
//! For that, the dividend's lower limbs are dropped, the divisor is rounded up to three limbs, and
//! its product with q is rounded up to two. So the two limbs fall short of the remainder's true top
//! by less than 3. They equal the guard times a number from B/2 to B, within 28·B.
//!
//! The loop stops in three rare cases, and `skip_run` or a new estimate then takes over:
//!
//! - The two limbs, which are known only modulo B², have wrapped around. That shows because their high
//!   limb and the guard lie within 128 of opposite ends of their range. With a small guard they have
//!   fallen below 0 by rounding, and with a large one the remainder has passed the divisor.
//! - An estimate overflows, which also shows that the remainder has passed the divisor.
//! - A limb and its guard are both within 16 of B, so a run begins that it is quicker to skip.

use super::estimate::{ShortReciprocal, is_in_doubt, resolve_doubt, shifted_limb, top_pair, wide};
use crate::{
    arch::{
        Backend,
        limbs::{self, QuotientKernel},
    },
    limb::Limb,
    nat,
    tuning::limits::SCHOOL_DIVISOR,
};

/// A divisor's short reciprocal, and the complement of its top limbs. They serve the divisor and
/// any [head](super::halves) of it.
pub struct RowDivisor<'a> {
    backend: Backend,
    reciprocal: ShortReciprocal,
    kernel: QuotientKernel<'a>,
}

impl<'a> RowDivisor<'a> {
    /// `d` has at least two limbs and its top bit set. The complement of its top limbs goes to `room`.
    #[inline(always)]
    pub fn new(backend: Backend, room: &'a mut [Limb; SCHOOL_DIVISOR], d: &[Limb]) -> Self {
        let len = d.len().min(SCHOOL_DIVISOR);
        let limbs = room[SCHOOL_DIVISOR - len..].iter_mut().zip(&d[d.len() - len..]);
        limbs.for_each(|(complement, d)| *complement = !d);
        Self {
            backend,
            reciprocal: ShortReciprocal::new(top_pair(d)),
            kernel: QuotientKernel(room),
        }
    }

    /// The same for a divisor of at least three limbs that is not shifted yet. Its top limbs go to
    /// `shifted`, and the reciprocal does not wait for that.
    #[inline(always)]
    pub fn shifting(
        backend: Backend,
        (room, shifted): (&'a mut [Limb; SCHOOL_DIVISOR], &mut [Limb]),
        (d, shift): (&[Limb], u32),
    ) -> Self {
        let top: &[Limb; 3] = d.last_chunk().expect("it has three limbs");
        let reciprocal =
            ShortReciprocal::new(top_pair(&[1, 2].map(|at| shifted_limb(top, at, shift))));
        let (from, complement) =
            (d.len() - shifted.len(), &mut room[SCHOOL_DIVISOR - shifted.len()..]);
        let places = shifted.iter_mut().zip(complement).zip(&d[from..]);
        if shift == 0 {
            places
                .for_each(|((shifted, complement), &limb)| (*shifted, *complement) = (limb, !limb));
        } else {
            let mut below = d.get(from.wrapping_sub(1)).copied().unwrap_or(0);
            for ((shifted, complement), &limb) in places {
                *shifted =
                    limb << shift | std::mem::replace(&mut below, limb) >> (Limb::BITS - shift);
                *complement = !*shifted;
            }
        }
        Self { backend, reciprocal, kernel: QuotientKernel(room) }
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
            (left, guard) =
                self.until_stop::<TRUNCATES>(&mut quotient[..left], &mut w[..left + len], d);
            if left > 0 && is_in_doubt(guard) {
                left = self.skip_run(quotient, left, &mut w[..left + len], d, TRUNCATES);
                guard = 0;
            }
        }
        guard
    }

    /// Resolves the doubt of limb `left`, and writes the run of zeros or of ones that follows it, in time
    /// that is linear in the run and the divisor. Returns the limbs that are then left.
    ///
    /// Taking the divisor once more from `w` leaves a signed number. If its top k + 1 limbs only repeat
    /// its sign, it is smaller than the divisor moved down by k limbs. So the next k limbs of the quotient
    /// are zeros after a raised limb, or, if the number is negative, ones for which the divisor is
    /// added back there.
    #[inline(never)]
    fn skip_run(
        &self,
        quotient: &mut [Limb],
        left: usize,
        w: &mut [Limb],
        d: &[Limb],
        truncates: bool,
    ) -> usize {
        let row = |at: usize| {
            let columns = if truncates { d.len().min(at + 2) } else { d.len() };
            (at + d.len() - columns..at + d.len(), &d[d.len() - columns..])
        };
        let (place, divisor) = row(left);
        nat::sub_assign(self.backend, &mut w[place], divisor);
        let sign = (w[w.len() - 1] as i64 >> 63) as Limb;
        // The last limb of an estimate is never skipped, since its guard is needed.
        let tops = w[d.len() - 1 + usize::from(truncates)..].iter().rev();
        let end = left - tops.take_while(|&&limb| limb == sign).count().saturating_sub(1);
        quotient[end..left].iter_mut().for_each(|limb| *limb = sign);
        if sign == 0 {
            let carry = nat::add_limb(&mut quotient[left..], 1);
            debug_assert_eq!(carry, 0);
        } else {
            let (place, divisor) = row(end);
            nat::add_assign(self.backend, &mut w[place], divisor);
        }
        end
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
            let is_wrapped = guard.abs_diff((top >> 64) as Limb) >= Limb::MAX - 127;
            if at == 0 || is_wrapped || limb & guard >= Limb::MAX - 15 {
                return (at, guard);
            }
            debug_assert!(top_pair(rest).wrapping_sub(top) < 3);
        }
    }
}
