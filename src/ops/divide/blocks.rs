//! Division by a reciprocal, a block of the quotient at a time (Barrett, 1986).
//!
//! A block is [estimated](super::estimate) by a high half product, and its remainder is a
//! [residual](Residual). The reciprocal and the divisor are each transformed once for all blocks.
//! Neither operand is shifted, but for the top limbs that an estimate reads.

use super::{
    estimate::{self, ShortReciprocal, is_in_doubt, resolve_doubt, top_pair},
    estimator::Estimator,
    recursive::MARGIN,
};
use crate::{
    arch::{Backend, limbs},
    limb::Limb,
    memory,
    multiplier::Shape,
    nat,
    ops::{multiplicand::Multiplicand, residual::Residual},
    plan::{Context, Plan},
};

/// How a divisor is prepared. The caller holds the reciprocal and the spectra.
#[derive(Clone, Copy, Debug)]
pub struct Blocks {
    dn: usize,
    estimator: Estimator,
    residual: Residual,
    divisor: Multiplicand,
}

impl Blocks {
    /// For a divisor of `dn` limbs, and so many estimates and remainders of `block` limbs of
    /// quotient. With one use, no spectrum is kept.
    pub fn new(context: Context<'_>, dn: usize, block: usize, uses: [usize; 2]) -> Self {
        let residual = Residual::new(context, Shape::product(dn, block), dn);
        Self {
            dn,
            estimator: Estimator::new(context, block, uses[0]),
            residual,
            divisor: Multiplicand::new(context, dn, block, residual.wanted, uses[1]),
        }
    }

    /// The limbs that the caller holds. They must stay at their address.
    pub fn held_len(&self) -> usize {
        self.estimator.held_len() + self.divisor.spectrum_len()
    }

    /// The first limbs of what is held, which [`invert`](Self::invert) writes.
    pub fn reciprocal_len(&self) -> usize {
        self.estimator.len
    }

    pub fn inverting_len(&self, context: Context<'_>) -> usize {
        self.estimator.inverting_len(context)
    }

    /// The first step of preparing `d`, whose top limb is not zero.
    pub fn invert(
        &self,
        context: Context<'_>,
        inverse: &mut [Limb],
        d: &[Limb],
        scratch: &mut [Limb],
    ) {
        self.estimator.invert(context, inverse, (d, d[self.dn - 1].leading_zeros()), scratch);
    }

    pub fn transforming_len(&self, context: Context<'_>) -> usize {
        self.estimator.transforming_len(context).max(self.divisor.preparing_len(context))
    }

    /// The second step.
    pub fn transform(
        &self,
        context: Context<'_>,
        held: &mut [Limb],
        d: &[Limb],
        scratch: &mut [Limb],
    ) {
        let (reciprocal, spectrum) = held.split_at_mut(self.estimator.held_len());
        self.estimator.transform(context, reciprocal, scratch);
        self.divisor.prepare(context, spectrum, d, scratch);
    }

    /// What is left of the dividend with the next block's limbs, and an estimate.
    fn buffers(&self) -> [usize; 2] {
        [self.dn + self.estimator.len - 1, self.estimator.len]
    }

    pub fn plans<'a>(&self, context: Context<'a>) -> Plans<'a> {
        let own = self.buffers().iter().sum();
        let (context, product_len) = (context.beside(own), self.residual.product_len);
        let estimating = self.estimator.plan(context);
        let subtracting = self.divisor.plan(context.beside(product_len));
        let most = (self.estimator.len + estimating.scratch_len)
            .max(product_len + subtracting.scratch_len);
        Plans { backend: context.backend, estimating, subtracting, scratch_len: own + most }
    }

    /// Writes the `n.len() − dn + 1` limbs of the quotient, unless `quotient` is empty. Returns the
    /// remainder; if that is not wanted, only where the quotient is not [settled](super::recursive).
    pub fn divide<'s>(
        &self,
        plans: &Plans<'_>,
        quotient: &mut [Limb],
        [n, d, held]: [&[Limb]; 3],
        wants_remainder: bool,
        scratch: &'s mut [Limb],
    ) -> Option<&'s mut [Limb]> {
        let (backend, dn, block) = (plans.backend, self.dn, self.estimator.len - 1);
        let ([w, estimate], scratch) = memory::carve(scratch, self.buffers());
        let (reciprocal, spectrum) = held.split_at(self.estimator.held_len());
        let (shift, (low, top)) = (d[dn - 1].leading_zeros(), n.split_at(n.len() - dn + 1));
        let mut rest_len = top.len();
        w[..rest_len].copy_from_slice(top);

        for (index, next) in low.chunks(block).enumerate().rev() {
            let len = next.len();
            w.copy_within(..rest_len, len);
            w[..len].copy_from_slice(next);
            w[len + rest_len..].fill(0);
            rest_len = dn;

            if len == 1 {
                let mut top = [0; 2];
                estimate::write_top(backend, &mut top, &w[..=dn], shift);
                let short = ShortReciprocal([reciprocal[block - 1], reciprocal[block]]);
                (estimate[1], estimate[0]) = short.estimate(top_pair(&top));
            } else {
                let plan = (backend, &plans.estimating);
                self.estimator.estimate(plan, estimate, (w, shift), reciprocal, scratch);
            }
            let guard = estimate[0];
            let is_settled =
                index == 0 && !wants_remainder && guard >= 2 * MARGIN && !is_in_doubt(guard);
            if is_settled {
            } else if len == 1 {
                limbs::submul_1(backend, &mut w[..dn], d, estimate[1]);
            } else {
                let ([product], scratch) = memory::carve(scratch, [self.residual.product_len]);
                plans.subtracting.run_with_spectrum(
                    product,
                    [&estimate[1..], d, spectrum],
                    scratch,
                );
                self.residual.subtract(backend, w, product);
            }
            let found = &mut estimate[1..=len];
            if is_in_doubt(guard) {
                resolve_doubt(backend, found, &mut w[..dn], d);
            }
            if !quotient.is_empty() {
                quotient[index * block..][..len].copy_from_slice(found);
            }
            if is_settled {
                return None;
            }
            debug_assert!(nat::compare(&w[..dn], d).is_lt());
        }
        Some(&mut w[..dn])
    }
}

/// The two products of a block.
#[derive(Clone, Copy, Debug)]
pub struct Plans<'a> {
    backend: Backend,
    estimating: Plan<'a>,
    subtracting: Plan<'a>,
    /// The scratch of [`Blocks::divide`].
    pub scratch_len: usize,
}
