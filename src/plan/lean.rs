//! Plans within a budget. This is the one fallback for when memory is short: first fewer workers,
//! and then blocks.

use super::{
    context::Context,
    method::Method,
    value::{Plan, Steps},
};
use crate::{
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
    request::Request,
};
use std::iter::successors;

/// More blocks to the shorter operand than this would be too slow to be of use.
const MAX_BLOCKS: usize = 64;

impl<'a> Context<'a> {
    /// The fastest plan within the budget or, if there is none, the leanest.
    #[inline]
    pub fn plan(self, request: Request) -> Plan<'a> {
        let mut plan = Plan::fastest(self, request);
        if plan.scratch_len > self.budget {
            self.make_leaner(&mut plan, request);
        }
        plan
    }

    /// For the requests of an operation that holds `len` limbs of scratch itself.
    pub fn beside(self, len: usize) -> Self {
        let budget =
            if self.budget == usize::MAX { self.budget } else { self.budget.saturating_sub(len) };
        Self { budget, ..self }
    }

    /// The scratch of [`mul_within_budget`](Self::mul_within_budget).
    #[inline]
    pub fn scratch_within_budget(&self, shape: Shape) -> usize {
        if self.budget == usize::MAX {
            self.scratch_len(shape)
        } else {
            self.plan(shape.whole()).scratch_len
        }
    }

    /// A whole product that is made only once. Without a budget, it skips the sizing.
    #[inline]
    pub fn mul_within_budget(
        &self,
        product: &mut [Limb],
        operands: Operands<'_>,
        scratch: &mut [Limb],
    ) {
        if self.budget == usize::MAX {
            return self.mul(product, operands, scratch);
        }
        self.plan(operands.shape().whole()).run(product, operands, scratch);
    }

    /// This context, and then the same with ever fewer threads.
    pub(super) fn and_fewer_threads(self) -> impl Iterator<Item = Self> {
        let threads =
            successors(Some(self.threads), |&threads| (threads > 1).then_some(threads * 3 / 4));
        threads.map(move |threads| Self { threads, ..self })
    }

    #[cold]
    fn make_leaner(self, leanest: &mut Plan<'a>, request: Request) {
        let fewer_workers =
            self.and_fewer_threads().skip(1).map(|context| Plan::fastest(context, request));
        let in_blocks = (1..=MAX_BLOCKS).flat_map(|count| {
            let blocks = Steps::Method(Method::Blocks(request.shape.short.div_ceil(count)));
            self.and_fewer_threads().map(move |context| Plan::new(context, request, blocks))
        });
        for plan in fewer_workers.chain(in_blocks) {
            if plan.scratch_len < leanest.scratch_len {
                *leanest = plan;
            }
            if plan.scratch_len <= self.budget {
                return;
            }
        }
    }
}
