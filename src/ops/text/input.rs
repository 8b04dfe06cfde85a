//! From chunks to limbs, by a tree of products.
//!
//! The leaves go by Horner's rule. Then, a level at a time, each node's value is that of its high
//! half times a power of β, plus that of its low half. All of it is exact. A value of s chunks is
//! below β^s and so fits in their s limbs, and two arrays of that size take the levels in turn.

use super::{
    basecase,
    digits::Digits,
    levels::{crew_for, multiply_nodes},
    tree::Tree,
};
use crate::{
    error::Error,
    limb::Limb,
    memory,
    multiplier::Shape,
    nat,
    plan::{Bounds, Context},
    request::Wanted,
    tuning::{
        Tuning,
        conversions::JOB_LIMBS,
        limits::{CONVERSION_MEMORY, TEXT_LEAF},
    },
    workspace::{Uses, Workspace, with_workspace},
};
use std::{
    iter::{from_fn, once},
    mem::swap,
};

/// Writes the number, and returns its length.
#[inline(always)]
pub fn convert(number: &mut [Limb], digits: &Digits<'_>) -> Result<usize, Error> {
    let (radix, count) = (digits.radix, digits.radix.chunks_for(digits.count));
    if count >= Tuning::current().from_text_tree {
        return allocate_and_read(number, digits, count);
    }
    // The threshold is at most twice the longest leaf.
    memory::in_this_frame::<{ 4 * TEXT_LEAF }, _>(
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
fn allocate_and_read(
    number: &mut [Limb],
    digits: &Digits<'_>,
    chunks: usize,
) -> Result<usize, Error> {
    let context = &Context::current();
    let tree = &Tree::new(digits.radix, chunks, context.tuning.from_text_leaf);
    let len = digits.radix.most_limbs(digits.count);
    let bounds = bounds(context, tree).promising(CONVERSION_MEMORY, len);
    with_workspace(context, bounds, |space| deliver(number, by_tree(space, tree, *digits)))?
}

/// The bounds of [`by_tree`]: two arrays, the powers, and the root's product.
#[inline(always)]
pub fn bounds(context: &Context<'_>, tree: &Tree<'_>) -> Bounds {
    let size = tree.power_size(tree.depth - 1);
    let buffers = 2 * tree.chunks(tree.depth) + tree.powers_len(tree.depth);
    context.bounds(Shape::product(size.len, size.total())) + buffers
}

/// Returns the value of `digits`, which fit in the tree.
#[inline(always)]
pub fn by_tree<'a>(mut space: Workspace<'a>, tree: &Tree<'_>, digits: Digits<'_>) -> &'a [Limb] {
    let (backend, chunks) = (space.backend(), tree.chunks(tree.depth));
    let (mut made, mut next) = (space.take(chunks), space.take(chunks));
    let powers = space.take(tree.powers_len(tree.depth));
    make_leaves_and_powers(space.lend(), tree, [made, next, powers], digits);
    for level in 0..tree.depth {
        let (size, half) = (tree.power_size(level), tree.chunks(level));
        let (len, count) = (size.total(), tree.nodes(level + 1));
        let uses = Uses { other: len, wanted: Wanted::Whole, count, buffers: 0 };
        let (power, arrays) = ((tree.power(powers, level), uses), (&mut *next, &*made, 2 * half));
        multiply_nodes(space.lend(), power, chunks, arrays, |mut space, value, halves, power| {
            let (value, low, high) =
                (&mut value[..2 * len], &halves[..len], &halves[half..][..len]);
            if nat::trimmed(high).is_empty() {
                value[..len].copy_from_slice(low);
                return value[len..].fill(0);
            }
            let (below, product) = value.split_at_mut(size.zeros);
            space.solve_by(Wanted::Whole, product, high, power);
            below.copy_from_slice(&low[..size.zeros]);
            nat::add_assign(backend, product, &low[size.zeros..]);
        });
        swap(&mut made, &mut next);
    }
    &made[..tree.power_size(tree.depth).total()]
}

/// Writes the values of the leaves, and the powers. Each power is the square of the one before, and
/// the short squares cannot be shared. So one worker makes those while the others start on the
/// leaves.
#[inline(never)]
fn make_leaves_and_powers(
    mut space: Workspace<'_>,
    tree @ &Tree { radix, leaf, .. }: &Tree<'_>,
    [mut values, mut chunks, powers]: [&mut [Limb]; 3],
    mut digits: Digits<'_>,
) {
    enum FirstJob<'a> {
        Powers(Workspace<'a>, &'a mut [Limb]),
        Leaves([&'a mut [Limb]; 2], Digits<'a>),
    }

    let (context, shared) = (space.context, tree.first_shared_power(space.context));
    let leaves = from_fn(|| {
        let len = values.len().min(JOB_LIMBS / TEXT_LEAF * leaf);
        let places = [values.split_off_mut(..len)?, chunks.split_off_mut(..len)?];
        (len > 0).then(|| FirstJob::Leaves(places, digits.split_last(len * radix.chunk_digits())))
    });
    let jobs = once(FirstJob::Powers(space.lend(), powers)).chain(leaves);
    crew_for(context, tree.chunks(tree.depth)).deal(jobs, |job, _| match job {
        FirstJob::Powers(space, powers) => tree.make_powers(space, 0..shared, powers),
        FirstJob::Leaves([mut values, chunks], digits) => {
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
    tree.make_powers(space, shared..tree.depth, powers);
}
