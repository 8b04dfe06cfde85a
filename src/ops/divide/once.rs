//! Division in [blocks](super::blocks) by a divisor that is prepared for this one time.

use super::blocks::{Blocks, Plans};
use crate::{limb::Limb, plan::Context};

#[derive(Clone, Copy, Debug)]
pub struct Once<'a> {
    context: Context<'a>,
    /// For the reciprocal.
    inverting: Context<'a>,
    blocks: Blocks,
    plans: Plans<'a>,
    pub scratch_len: usize,
}

impl<'a> Once<'a> {
    /// The fastest way within the budget, or the leanest. The NTT and shorter blocks cost the least
    /// time for the memory that they save. Then the spectra go, and last of all the products get leaner.
    #[inline(never)]
    pub fn new(context: Context<'a>, [qn, dn, block]: [usize; 3], wants_remainder: bool) -> Self {
        let with = |context: Context<'a>, halves: usize, keeps_spectra: bool| {
            let block = (2 * block).div_ceil(halves);
            let count = if keeps_spectra { (qn - 1).div_ceil(block) } else { 1 };
            Self::of(
                context,
                Blocks::new(context, dn, block, [count, count - usize::from(!wants_remainder)]),
            )
        };
        let mut leanest = with(context.unlimited(), 2, true);
        if leanest.scratch_len <= context.budget {
            return leanest;
        }
        let frugal = context.frugal();
        let fast = [(2, true), (3, true), (4, true), (2, false), (4, false)];
        let ways = (fast.map(|way| (frugal.unlimited(), way)).into_iter())
            .chain([3, 8, 32].map(|halves| (context, (halves, false))));
        for (within, (halves, keeps_spectra)) in ways {
            if leanest.scratch_len <= context.budget {
                break;
            }
            let next = with(within, halves, keeps_spectra);
            if next.scratch_len < leanest.scratch_len {
                leanest = next;
            }
        }
        // Nothing is held yet while the reciprocal is made, so it may have room to go the fastest way.
        let (blocks, inverting) = (&leanest.blocks, context.unlimited());
        if blocks.reciprocal_len() + blocks.inverting_len(inverting) <= leanest.scratch_len {
            leanest.inverting = inverting;
        }
        leanest
    }

    fn of(context: Context<'a>, blocks: Blocks) -> Self {
        let (inverse, held) = (blocks.reciprocal_len(), blocks.held_len());
        let plans = blocks.plans(context.beside(held));
        let scratch_len = (inverse + blocks.inverting_len(context.beside(inverse)))
            .max(held + plans.scratch_len.max(blocks.transforming_len(context)));
        Self { context, inverting: context, blocks, plans, scratch_len }
    }

    /// As [`Blocks::divide`].
    pub fn divide<'s>(
        &self,
        quotient: &mut [Limb],
        [n, d]: [&[Limb]; 2],
        wants_remainder: bool,
        scratch: &'s mut [Limb],
    ) -> Option<&'s mut [Limb]> {
        let Self { context, inverting, blocks, plans, .. } = self;
        let (inverse, rest) = scratch.split_at_mut(blocks.reciprocal_len());
        blocks.invert(inverting.beside(inverse.len()), inverse, d, rest);
        let (held, scratch) = scratch.split_at_mut(blocks.held_len());
        blocks.transform(*context, held, d, scratch);
        blocks.divide(plans, quotient, [n, d, held], wants_remainder, scratch)
    }
}
