//! From limbs to chunks. A short number goes by the [basecase](basecase::by_division), and one of
//! middle length by a [division](super::parting) in each node of a tree. A long one takes Bernstein's
//! scaled remainder tree ("Scaled remainder trees", 2004), which Bouvier and Zimmermann brought to
//! this task ("Division-free binary-to-decimal conversion", 2014).
//!
//! A node of s chunks with the value a is held as a *fraction* y = (a + δ)/β^s. Any *offset* δ in
//! [0, 1) gives the same chunks. With h = s/2,
//!
//! ```text
//! y·β^h = high + f,   where f = (low + δ)/β^h.
//! ```
//!
//! So the low half's fraction is f, a middle window of one product, and has the offset δ. The high
//! half's fraction is y itself, and has the offset f. No node divides but the root: its halves come
//! from one division, and their fractions from one more each, by the same prepared divisor.
//!
//! # Why it is exact
//!
//! A fraction has one limb more than β^s, so its last place is worth less than 1/B of offset.
//! Every rounding is downwards: cutting a fraction loses less than one such place, and an estimated
//! window less than two. So the only danger is an offset that falls below 0. The high half's does
//! start near 0 if the low half begins with a run of zeros. Therefore, if f as computed is below
//! 1/4, the high half is *lifted*: one bit is added to it that is worth from 1/4 to below 1/2.
//! Its offset is then at least 1/4 in either case, and still below 1. The root's halves start at 0,
//! and are always lifted. A run of nines does no harm, since nothing rounds up.
//!
//! From there down to the last chunk of a leaf, an offset loses less than 2/B in each of at most 35
//! levels, and 1/B for each of at most 64 chunks. So it stays above 1/4 − 2^8/B, as each leaf asserts.

use super::{
    basecase, chunks,
    levels::{crew_for, for_each_node, most_workers, multiply_nodes},
    parting::{self, lift, part_values},
    radix::Radix,
    tree::Tree,
};
use crate::{
    error::Error,
    limb::Limb,
    memory,
    multiplier::Shape,
    nat,
    plan::{Bounds, Context},
    request::{Wanted, Window},
    tuning::{
        Tuning,
        conversions::JOB_LIMBS,
        limits::{CONVERSION_MEMORY, TEXT_LEAF},
    },
    workspace::{Uses, Workspace, with_workspace},
};
use std::{iter::from_fn, mem::swap};

/// Writes the digits of `number`, whose top limb is not 0, and returns how many there are: `size`, or
/// one less.
#[inline(always)]
pub fn convert(
    digits: &mut [u8],
    radix: &Radix,
    number: &[Limb],
    size: usize,
) -> Result<usize, Error> {
    if digits.len() < size - 1 {
        return Err(Error::OutputTooSmall);
    }
    if number.len() < Tuning::current().to_text_tree {
        return by_basecase(digits, radix, number);
    }
    allocate_and_write(digits, radix, number, size)
}

#[inline(never)]
fn by_basecase(digits: &mut [u8], radix: &Radix, number: &[Limb]) -> Result<usize, Error> {
    memory::in_this_frame::<{ 3 * TEXT_LEAF }, _>(|scratch| {
        let (copy, chunks) = scratch.split_at_mut(number.len());
        nat::copy(copy, number);
        let count = basecase::by_division(radix, chunks, copy);
        chunks::unpack(radix, digits, &chunks[..count]).ok_or(Error::OutputTooSmall)
    })
}

#[inline(never)]
fn allocate_and_write(
    digits: &mut [u8],
    radix: &Radix,
    number: &[Limb],
    size: usize,
) -> Result<usize, Error> {
    let context @ Context { tuning, .. } = &Context::current();
    let by_fractions = number.len() >= tuning.text_fractions;
    let longest_leaf = if by_fractions { tuning.text_fraction_leaf } else { tuning.to_text_leaf };
    let tree = &Tree::new(radix, radix.chunks_for(size), longest_leaf);
    let bounds = bounds(context, tree, by_fractions).promising(CONVERSION_MEMORY, number.len());
    with_workspace(context, bounds, |space| {
        unpack(context, radix, digits, nat::trimmed(by_tree(space, tree, number, by_fractions)))
    })?
    .ok_or(Error::OutputTooSmall)
}

/// As [`chunks::unpack`], with workers.
fn unpack(
    context: &Context<'_>,
    radix: &Radix,
    digits: &mut [u8],
    chunks: &[Limb],
) -> Option<usize> {
    let (mut full, top) = chunks.split_at(chunks.len() - 1);
    let full_len = full.len() * radix.chunk_digits();
    let top_room = digits.len().checked_sub(full_len)?;
    let top_len = chunks::unpack(radix, &mut digits[..top_room], top)?;
    let (mut rest, mut crew) = (&mut digits[top_len..], crew_for(context, full.len()));
    let jobs = from_fn(|| {
        let chunks =
            full.split_off(full.len().saturating_sub(JOB_LIMBS)..).filter(|job| !job.is_empty())?;
        Some((rest.split_off_mut(..chunks.len() * radix.chunk_digits())?, chunks))
    });
    crew.deal(jobs, |(digits, chunks), _| chunks::unpack_full(radix, digits, chunks));
    Some(top_len + full_len)
}

/// The room for a node's fraction, with the zero limb that a quotient has on top.
fn slot_len(tree: &Tree<'_>, level: u32) -> usize {
    (tree.leaf + 2) << level
}

/// The bounds of [`by_tree`]: an array of nodes and the powers, and below the root a second array.
#[inline(always)]
pub fn bounds(context: &Context<'_>, tree: &Tree<'_>, by_fractions: bool) -> Bounds {
    let (array, top) = (slot_len(tree, tree.depth), tree.power_size(tree.depth - 1));
    let next = tree.power_size(tree.depth.saturating_sub(2));
    let below = match by_fractions {
        true => context.bounds_with_spectrum(Shape::product(top.fraction_len(), next.len)),
        false => parting::bounds(context, next, false),
    };
    parting::bounds(context, top, by_fractions).then(below + array)
        + (array + tree.powers_len(tree.depth))
}

/// Returns the chunks of `number`, as many as the tree has. The number is below the root's power, and
/// at least as long as that of its halves. Unless those become fractions, every level divides.
#[inline(always)]
pub fn by_tree<'a>(
    mut space: Workspace<'a>,
    tree: &Tree<'_>,
    number: &[Limb],
    by_fractions: bool,
) -> &'a [Limb] {
    let (array, top) = (slot_len(tree, tree.depth), tree.depth - 1);
    let (mut made, powers) = (space.take(array), space.take(tree.powers_len(tree.depth)));
    tree.make_powers(space.lend(), 0..tree.depth, powers);
    let level_of = |level: u32| (tree, level, tree.power(powers, level));
    let halves = (&mut *made, slot_len(tree, top));
    part_values(space.lend(), level_of(top), halves, (number, number.len()), by_fractions);

    let mut next = space.take(array);
    for level in (0..top).rev() {
        if by_fractions {
            part_fractions(space.lend(), level_of(level), next, made);
        } else {
            let nodes = (&*made, tree.power_size(level + 1).total());
            part_values(space.lend(), level_of(level), (next, slot_len(tree, level)), nodes, false);
        }
        swap(&mut made, &mut next);
    }

    let (chunks, size) = (&mut next[..tree.chunks(tree.depth)], tree.power_size(0));
    let workers = most_workers(space.context, [chunks.len(), tree.nodes(0)], 1);
    for_each_node(space, workers, (chunks, tree.leaf), &|index, chunks, _| {
        memory::in_this_frame::<{ TEXT_LEAF + 1 }, _>(|copy| {
            let copy = &mut copy[..if by_fractions { size.fraction_len() } else { size.total() }];
            copy.copy_from_slice(&made[index * slot_len(tree, 0)..][..copy.len()]);
            if by_fractions {
                return basecase::from_fraction(tree.radix, chunks, copy);
            }
            let count = basecase::by_division(tree.radix, chunks, copy);
            chunks[count..].iter_mut().for_each(|chunk| *chunk = 0);
        });
    });
    chunks
}

/// Parts each fraction in `nodes` into those of its halves of `level`.
#[inline(never)]
fn part_fractions(
    space: Workspace<'_>,
    (tree, level, power): (&Tree<'_>, u32, &[Limb]),
    halves: &mut [Limb],
    nodes: &[Limb],
) {
    let (size, slot_len) = (tree.power_size(level), slot_len(tree, level));
    let (len, whole_len) = (size.fraction_len(), tree.power_size(level + 1).fraction_len());
    // The top limbs of a fraction add only to the whole part of its product, so they are left out.
    let other = whole_len - size.zeros;
    let wanted = Wanted::Window(Window::estimate(other - len, len));
    let uses = Uses { other, wanted, count: tree.nodes(level + 1), buffers: 0 };
    let (chunks, arrays) = (tree.chunks(tree.depth), (halves, nodes, 2 * slot_len));
    multiply_nodes(space, (power, uses), chunks, arrays, |mut space, halves, whole, power| {
        let (low, high) = halves.split_at_mut(slot_len);
        let (low, high) = (&mut low[..len], &mut high[..len]);
        space.solve_by(wanted, low, &whole[..other], power);
        high.copy_from_slice(&whole[whole_len - len..whole_len]);
        if low[len - 1] < 1 << 62 {
            lift(high, power.limbs);
        }
    });
}
