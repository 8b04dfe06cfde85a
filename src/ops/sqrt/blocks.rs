//! A long root, a block at a time.
//!
//! This is [the school method](super::school) with blocks for limbs. The root's top block is found
//! first, and its reciprocal [estimates](crate::ops::divide::estimate) each of the others, with one
//! spectrum for all. The remainder is a [residual](Residual) of the root's square, which takes one
//! transform less than a product would. With four blocks the whole costs under 2.5 products.

use super::raise_if_short;
use crate::{
    limb::Limb,
    memory,
    multiplier::{Operands, Shape},
    ops::{
        divide::{
            estimate::{is_in_doubt, write_top},
            estimator::Estimator,
        },
        residual::Residual,
    },
    plan::{Context, Plan},
    request::Request,
    tuning::quotients::ROOT_BLOCKS,
};

/// The limbs of each block after the first, which is longer by at least the guard.
fn block_len(len: usize) -> usize {
    (len - 1) / ROOT_BLOCKS
}

/// The low limbs of a root of `len` that are found from the first block.
pub fn low_len(len: usize) -> usize {
    block_len(len) * (ROOT_BLOCKS - 1)
}

#[inline(never)]
pub fn scratch_len(context: Context<'_>, len: usize) -> usize {
    Steps::new(context, len).scratch_len()
}

/// As [`recursive::extend`](super::recursive::extend). `w` was the top of `n << shift`.
// Out of line, so that the recursion holds no plans on the stack.
#[inline(never)]
pub fn extend(
    context: Context<'_>,
    root: &mut [Limb],
    w: &mut [Limb],
    n: (&[Limb], u32),
    wants_remainder: bool,
    scratch: &mut [Limb],
) -> bool {
    Steps::new(context, root.len()).run(root, w, n, wants_remainder, scratch)
}

struct Steps<'a> {
    context: Context<'a>,
    len: usize,
    estimator: Estimator,
    estimating: Plan<'a>,
}

impl<'a> Steps<'a> {
    /// For a root of `len` limbs. The spectrum goes if the budget has no room for it.
    fn new(context: Context<'a>, len: usize) -> Self {
        let with = |context: Context<'a>, uses: usize| {
            let estimator = Estimator::new(context, block_len(len), uses);
            let estimating = estimator.plan(context.beside(Self::own_len(&estimator)));
            Self { context, len, estimator, estimating }
        };
        let fastest = with(context.unlimited(), ROOT_BLOCKS - 1);
        if context.budget == usize::MAX || fastest.scratch_len() <= context.budget {
            return fastest;
        }
        let frugal = with(context.frugal().unlimited(), ROOT_BLOCKS - 1);
        if frugal.scratch_len() <= context.budget { frugal } else { with(context, 1) }
    }

    /// The reciprocal, and an estimate.
    fn buffers(estimator: &Estimator) -> [usize; 2] {
        [estimator.held_len(), estimator.len]
    }

    fn own_len(estimator: &Estimator) -> usize {
        Self::buffers(estimator).iter().sum()
    }

    /// The way to the remainder once the root has `known` limbs.
    fn squaring(&self, known: usize) -> (Residual, Plan<'a>) {
        let (context, shape) =
            (self.context.beside(Self::own_len(&self.estimator)), Shape::square(known));
        let residual = Residual::new(context, shape, known + 1);
        let request = Request { shape, wanted: residual.wanted };
        (residual, context.beside(residual.product_len).plan(request))
    }

    /// Where each block after the first starts.
    fn starts(&self) -> impl Iterator<Item = usize> {
        (0..ROOT_BLOCKS - 1).rev().map(|index| index * block_len(self.len))
    }

    fn scratch_len(&self) -> usize {
        let Self { context, len, estimator, estimating } = self;
        let squaring = self.starts().map(|at| self.squaring(len - at));
        let most = squaring.map(|(residual, plan)| residual.product_len + plan.scratch_len).fold(
            (estimator.len + estimating.scratch_len).max(estimator.transforming_len(*context)),
            usize::max,
        );
        let inverting = estimator.len + estimator.inverting_len(context.beside(estimator.len));
        inverting.max(Self::own_len(estimator) + most)
    }

    fn run(
        &self,
        root: &mut [Limb],
        w: &mut [Limb],
        (n, shift): (&[Limb], u32),
        wants_remainder: bool,
        scratch: &mut [Limb],
    ) -> bool {
        let Self { context, len, estimator, estimating } = self;
        let (backend, block) = (context.backend, block_len(*len));
        let (inverse, rest) = scratch.split_at_mut(estimator.len);
        estimator.invert(context.beside(inverse.len()), inverse, (&root[low_len(*len)..], 0), rest);
        let ([held, estimate], scratch) = memory::carve(scratch, Self::buffers(estimator));
        estimator.transform(*context, held, scratch);
        for at in self.starts() {
            // The remainder has one bit above the limbs of the root, which halving moves down.
            let halved = (&w[..=len + at + block], Limb::BITS - 1);
            estimator.estimate((backend, estimating), estimate, halved, held, scratch);
            let (root, w, guard) = (&mut root[at..], &mut w[2 * at..], estimate[0]);
            root[..block].copy_from_slice(&estimate[1..]);
            if at == 0 && !wants_remainder && guard > 0 && !is_in_doubt(guard) {
                return true;
            }
            let (residual, squaring) = self.squaring(root.len());
            let ([square], scratch) = memory::carve(scratch, [residual.product_len]);
            squaring.run(square, Operands::square(root), scratch);
            write_top(backend, w, n, shift);
            residual.subtract(backend, w, square);
            if is_in_doubt(guard) {
                raise_if_short(backend, root, &mut w[..=len - at]);
            }
        }
        false
    }
}
