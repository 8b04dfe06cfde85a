//! From chunks to limbs, by a tree of products.
//!
//! The leaves go by Horner's rule. Then, a level at a time, each node's value is that of its high
//! half times a power of β, plus that of its low half. All of it is exact. A value of s chunks is
//! below β^s and so fits in their s limbs, and two arrays of that size take the levels in turn.

use super::{
    basecase,
    digits::Digits,
    level::{Level, crew_for},
    tree::Tree,
};
use crate::{
    error::Error,
    limb::Limb,
    memory, nat,
    plan::{Context, with_leaner_plans},
    request::Wanted,
    tuning::{
        conversions::{INPUT_LEAF, INPUT_TREE_FROM, JOB_LIMBS},
        limits::TEXT_LEAF,
    },
};
use std::{
    iter::{from_fn, once},
    mem::swap,
};

/// Writes the number, and returns its length.
#[inline(always)]
pub fn convert(number: &mut [Limb], digits: &Digits<'_>) -> Result<usize, Error> {
    let (radix, count) = (digits.radix, digits.radix.chunks_for(digits.count));
    if count >= INPUT_TREE_FROM {
        return by_tree(number, digits, count);
    }
    memory::in_this_frame::<{ 2 * INPUT_TREE_FROM }, _>(
        #[inline(always)]
        |scratch| {
            let ([chunks, value], _) = memory::carve(scratch, [count; 2]);
            digits.pack(chunks);
            basecase::from_chunks(radix, value, chunks);
            deliver(number, value)
        },
    )
}

#[inline(always)]
fn deliver(number: &mut [Limb], value: &[Limb]) -> Result<usize, Error> {
    let value = nat::trimmed(value);
    number.get_mut(..value.len()).ok_or(Error::OutputTooSmall)?.copy_from_slice(value);
    Ok(value.len())
}

#[inline(never)]
fn by_tree(number: &mut [Limb], digits: &Digits<'_>, chunks: usize) -> Result<usize, Error> {
    let (tree, len) =
        (Tree::new(digits.radix, chunks, INPUT_LEAF), digits.radix.most_limbs(digits.count));
    with_leaner_plans(
        |context| Input::new(Tree::within_promise(context, len), tree),
        Input::scratch_len,
        |input, scratch| deliver(number, input.run(*digits, scratch)),
    )?
}

pub struct Input<'a> {
    context: Context<'a>,
    tree: Tree<'a>,
    /// The two arrays, and the powers.
    buffers: [usize; 3],
}

impl<'a> Input<'a> {
    pub fn new(context: Context<'a>, tree: Tree<'a>) -> Self {
        let len = tree.chunks(tree.depth);
        let buffers = [len, len, tree.powers_len(tree.depth)];
        Self { context: context.beside(buffers.iter().sum()), tree, buffers }
    }

    /// What joins the nodes of `level` in pairs.
    #[inline(always)]
    fn level(&self, level: u32) -> Level<'a> {
        let (tree, size) = (&self.tree, self.tree.power_size(level));
        let nodes = [tree.chunks(tree.depth), tree.nodes(level + 1)];
        Level::new(self.context, nodes, [size.len, size.total()], Wanted::Whole)
    }

    pub fn scratch_len(&self) -> usize {
        let levels = (0..self.tree.depth).map(|level| self.level(level).scratch_len());
        let most = levels.fold(self.tree.powers_scratch_len(&self.context), usize::max);
        self.buffers.iter().sum::<usize>() + most
    }

    /// Writes the values of the leaves, and the powers. Each power waits for the one before, so one
    /// worker makes those that it cannot share while the others start on the leaves.
    fn start(
        &self,
        [mut values, mut chunks, powers]: [&mut [Limb]; 3],
        mut digits: Digits<'_>,
        scratch: &mut [Limb],
    ) {
        enum Job<'a> {
            Powers([&'a mut [Limb]; 2]),
            Leaves([&'a mut [Limb]; 2], Digits<'a>),
        }

        let (context, tree @ Tree { radix, leaf, .. }) = (&self.context, self.tree);
        let shared = tree.first_shared_power(context);
        let leaves = from_fn(|| {
            let len = values.len().min(JOB_LIMBS / TEXT_LEAF * leaf);
            let places = [values.split_off_mut(..len)?, chunks.split_off_mut(..len)?];
            (len > 0).then(|| Job::Leaves(places, digits.split_last(len * radix.chunk_digits())))
        });
        let jobs = once(Job::Powers([&mut *powers, &mut *scratch])).chain(leaves);
        crew_for(context, tree.chunks(tree.depth)).deal(jobs, |job, _| match job {
            Job::Powers([powers, scratch]) => tree.make_powers(context, 0..shared, powers, scratch),
            Job::Leaves([mut values, chunks], digits) => {
                let (packed, padding) = chunks.split_at_mut(radix.chunks_for(digits.count));
                digits.pack(packed);
                padding.fill(0);
                let mut chunks = &*chunks;
                while let Some((value, chunks)) =
                    values.split_off_mut(..leaf).zip(chunks.split_off(..leaf))
                {
                    basecase::from_chunks(radix, value, chunks);
                }
            }
        });
        tree.make_powers(context, shared..tree.depth, powers, scratch);
    }

    /// Returns the value of `digits`, which fit in the tree.
    pub fn run<'s>(&self, digits: Digits<'_>, scratch: &'s mut [Limb]) -> &'s [Limb] {
        let (context, tree) = (self.context, &self.tree);
        let ([mut made, mut next, powers], scratch) = memory::carve(scratch, self.buffers);
        self.start([made, next, powers], digits, scratch);
        for level in 0..tree.depth {
            let (size, half) = (tree.power_size(level), tree.chunks(level));
            let (power, len) = (tree.power(powers, level), size.total());
            let arrays = (&mut *next, &*made, 2 * half);
            self.level(level).run(power, arrays, scratch, |value, halves, times, scratch| {
                let (value, low, high) =
                    (&mut value[..2 * len], &halves[..len], &halves[half..][..len]);
                if nat::trimmed(high).is_empty() {
                    value[..len].copy_from_slice(low);
                    return value[len..].fill(0);
                }
                let (below, product) = value.split_at_mut(size.zeros);
                times.run(product, high, scratch);
                below.copy_from_slice(&low[..size.zeros]);
                nat::add_assign(context.backend, product, &low[size.zeros..]);
            });
            swap(&mut made, &mut next);
        }
        &made[..tree.power_size(tree.depth).total()]
    }
}
