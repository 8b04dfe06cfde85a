//! [Estimates](super::estimate) of whole blocks of a quotient.

use super::{estimate::write_top, reciprocal};
use crate::{
    arch::Backend,
    limb::Limb,
    memory, nat,
    ops::multiplicand::Multiplicand,
    plan::{Context, Plan},
    request::{Wanted, Window},
};

/// A reciprocal of many limbs, which the caller holds with its spectrum.
#[derive(Clone, Copy, Debug)]
pub struct Estimator {
    /// The limbs of the reciprocal, and of an estimate with its guard.
    pub len: usize,
    reciprocal: Multiplicand,
}

impl Estimator {
    /// For `uses` estimates of `block` limbs each.
    pub fn new(context: Context<'_>, block: usize, uses: usize) -> Self {
        let len = block + 1;
        let high_half = Wanted::Window(Window::estimate(len, len));
        Self {
            len,
            reciprocal: Multiplicand::new(context.beside(2 * len), len, len, high_half, uses),
        }
    }

    /// The limbs that the caller holds.
    pub fn held_len(&self) -> usize {
        self.len + self.reciprocal.spectrum_len()
    }

    /// The scratch of [`invert`](Self::invert).
    pub fn inverting_len(&self, context: Context<'_>) -> usize {
        self.len + reciprocal::scratch_len(context.beside(self.len), self.len)
    }

    /// Writes the reciprocal of `d << shift`, which is the first `len` limbs of what is held.
    pub fn invert(
        &self,
        context: Context<'_>,
        inverse: &mut [Limb],
        (d, shift): (&[Limb], u32),
        mut scratch: &mut [Limb],
    ) {
        let top = memory::take(&mut scratch, self.len);
        write_top(context.backend, top, d, shift);
        reciprocal::approximate(context.beside(self.len), inverse, top, scratch);
    }

    /// The scratch of [`transform`](Self::transform).
    pub fn transforming_len(&self, context: Context<'_>) -> usize {
        self.reciprocal.preparing_len(context)
    }

    /// Writes the rest of what is held.
    pub fn transform(&self, context: Context<'_>, held: &mut [Limb], scratch: &mut [Limb]) {
        let (inverse, spectrum) = held.split_at_mut(self.len);
        self.reciprocal.prepare(context, spectrum, inverse, scratch);
    }

    /// The plan for [`estimate`](Self::estimate), whose scratch is `len` limbs more than the plan's.
    pub fn plan<'a>(&self, context: Context<'a>) -> Plan<'a> {
        self.reciprocal.plan(context.beside(self.len))
    }

    /// Writes the guard and then the block, from the top limbs of `w << shift`.
    #[inline]
    pub fn estimate(
        &self,
        (backend, plan): (Backend, &Plan<'_>),
        estimate: &mut [Limb],
        (w, shift): (&[Limb], u32),
        held: &[Limb],
        mut scratch: &mut [Limb],
    ) {
        let ((inverse, spectrum), top) =
            (held.split_at(self.len), memory::take(&mut scratch, self.len));
        write_top(backend, top, w, shift);
        plan.run_with_spectrum(estimate, [top, inverse, spectrum], scratch);
        let carry = nat::add_assign(backend, estimate, top);
        debug_assert_eq!(carry, 0);
    }
}
