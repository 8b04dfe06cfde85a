//! A [reciprocal](super::estimate) of many limbs, by Newton's iteration.
//!
//! For the divisor's top k limbs D, the aim is y = B^2k/(D + 1), which no divisor with those limbs
//! passes. Let X = B^h + I be the reciprocal of the top h > k/2 limbs. Its error
//! e = B^(k+h) − X·(D + 1) lies in [0, 18·B^k], so only a middle window of I·D is unknown. The step
//!
//! ```text
//! X·B^(k−h) + X·e/B^2h
//! ```
//!
//! falls short of y by y·(e/B^(k+h))², which is below 648/B. Here e/B^h is rounded down by at most 3,
//! which loses 6, and the last product by less than 2. B^2k/D is less than 4 above y. In all that is
//! below 13, at every level: errors do not add up.

use super::recursive::{self, Halving};
use crate::{
    limb::Limb,
    memory, nat,
    ops::multiplicand::Multiplicand,
    plan::{Context, Plan},
    request::{Wanted, Window},
};

/// One step, to `len` limbs.
struct Step<'a> {
    context: Context<'a>,
    half: usize,
    by_half: Multiplicand,
    /// The products with the divisor and with the error.
    plans: [Plan<'a>; 2],
}

impl<'a> Step<'a> {
    fn new(context: Context<'a>, len: usize) -> Self {
        let half = len / 2 + 1;
        // The middle of the first product and the high half of the second.
        let wanted = Wanted::Window(Window::estimate(half, half));
        let by_half = Multiplicand::new(context.beside(2 * half), half, len, wanted, 2);
        let context = context.beside(2 * half + by_half.spectrum_len());
        let plans = [len, half].map(|other| by_half.plan_for(context, other, wanted));
        Self { context, half, by_half, plans }
    }

    fn buffers(&self) -> [usize; 3] {
        [self.half, self.half, self.by_half.spectrum_len()]
    }

    fn scratch_len(&self) -> usize {
        let multiplying = self.plans[0].scratch_len.max(self.plans[1].scratch_len);
        self.buffers().iter().sum::<usize>()
            + multiplying.max(self.by_half.preparing_len(self.context))
    }

    /// Makes the reciprocal in the top limbs of `inverse` into one of its whole length.
    fn run(&self, inverse: &mut [Limb], d: &[Limb], scratch: &mut [Limb]) {
        let (backend, added) = (self.context.backend, inverse.len() - self.half);
        let ([error, step, spectrum], scratch) = memory::carve(scratch, self.buffers());
        let (low, old) = inverse.split_at_mut(added);
        self.by_half.prepare(self.context, spectrum, old, scratch);

        // e/B^h = B^k − D − 1 − (I·D + I)/B^h, and the last term is less than 3 above the window.
        self.plans[0].run_with_spectrum(error, [d, old, spectrum], scratch);
        nat::add_assign(backend, error, &d[..self.half]);
        nat::add_limb(error, 4);
        nat::negate(error);
        if error[self.half - 1] == Limb::MAX {
            // It was rounded to below 0, where the error itself is not.
            error.fill(0);
        }
        debug_assert!(error[added] <= 18 && nat::trimmed(error).len() <= added + 1);

        self.plans[1].run_with_spectrum(step, [error, old, spectrum], scratch);
        nat::add_assign(backend, step, error);
        low.copy_from_slice(&step[..added]);
        let carry = nat::add_limb(old, step[added]);
        debug_assert_eq!(carry, 0);
    }
}

/// The scratch of [`approximate`] for `len` limbs.
pub fn scratch_len(context: Context<'_>, len: usize) -> usize {
    if !context.tuning.prefers_newton(len) {
        return 2 * len + recursive::scratch_len(&context.beside(2 * len), len, len, false);
    }
    step_len(context, len).max(scratch_len(context, len / 2 + 1))
}

/// Writes I, such that B^k + I is at most B^2k/(d + 1) and falls short of B^2k/d by less than 13.
/// `d` has its top bit set, and both have k ≥ 2 limbs.
pub fn approximate(context: Context<'_>, inverse: &mut [Limb], d: &[Limb], scratch: &mut [Limb]) {
    let len = d.len();
    debug_assert!(inverse.len() == len && d[len - 1] >> 63 == 1);
    if !context.tuning.prefers_newton(len) {
        return by_division(context, inverse, d, scratch);
    }
    let added = len - (len / 2 + 1);
    approximate(context, &mut inverse[added..], &d[added..], scratch);
    step(context, inverse, d, scratch);
}

// This and the next are out of line, so that the recursions hold no plans on the stack.
#[inline(never)]
fn step_len(context: Context<'_>, len: usize) -> usize {
    Step::new(context, len).scratch_len()
}

#[inline(never)]
fn step(context: Context<'_>, inverse: &mut [Limb], d: &[Limb], scratch: &mut [Limb]) {
    Step::new(context, d.len()).run(inverse, d, scratch);
}

/// ⌊(B^2k − 1)/d⌋ − B^k, less the 4 by which that can pass the aim.
fn by_division(context: Context<'_>, inverse: &mut [Limb], d: &[Limb], scratch: &mut [Limb]) {
    let ([w], scratch) = memory::carve(scratch, [2 * d.len()]);
    let (low, high) = w.split_at_mut(d.len());
    low.fill(Limb::MAX);
    high.iter_mut().zip(d).for_each(|(high, d)| *high = !d);
    Halving::new(&context.beside(w.len()), d).divide(inverse, w, d, false, scratch);
    if nat::sub_limb(inverse, 4) != 0 {
        inverse.fill(0);
    }
}
