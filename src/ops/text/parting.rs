//! One level of a [tree](super::tree) by division, and the step from values to
//! [fractions](super::output). Both divide by the level's power, which is prepared once.
//!
//! The power is P·B^z. So a node's low z limbs belong to its remainder, and only the others are
//! divided, by P.

use super::{
    levels::{for_each_node, most_workers, workers_that_fit},
    tree::{PowerSize, Tree},
};
use crate::{
    limb::Limb,
    nat,
    ops::{
        divide::{self, Divisor},
        dividend::Dividend,
    },
    plan::{Bounds, Context},
    workspace::Workspace,
};

/// The limbs of a·B^(F−z), where the fraction of the value a has F limbs. That is what is divided to
/// make the fraction.
fn scaled_len(size: PowerSize) -> usize {
    size.fraction_len() + size.len
}

/// The bounds of [`part_values`] for halves whose power has this size, or is shorter.
#[inline(always)]
pub fn bounds(context: &Context<'_>, size: PowerSize, to_fractions: bool) -> Bounds {
    let dividing = divide::bounds_up_to(context, size.fraction_len() + 1, size.len);
    dividing + if to_fractions { scaled_len(size) } else { 0 }
}

/// Parts each of `nodes` into its halves of `level`, which then become fractions if `to_fractions` says
/// so. A node has `node_len` limbs, which are at least as many as the power has.
///
/// Each half gets a slot of `slot_len` limbs, which has room for a quotient's top limb. The nodes have
/// two such slots each, unless there is only one.
#[inline(never)]
pub fn part_values(
    mut space: Workspace<'_>,
    (tree, level, power): (&Tree<'_>, u32, &[Limb]),
    (halves, slot_len): (&mut [Limb], usize),
    (nodes, node_len): (&[Limb], usize),
    to_fractions: bool,
) {
    let (size, count, mut space) = (tree.power_size(level), tree.nodes(level + 1), space.lend());
    let (divisions, own) = if to_fractions { (3 * count, scaled_len(size)) } else { (count, 0) };
    let mut divisor = None;
    if let Some(block) = space.tuning().conversion_block(size.total() + 1, divisions) {
        divisor = Some(Divisor::for_many(&mut space, power, block, own));
    }
    // Each half is scaled by itself, so that step can use more workers than there are nodes.
    let tasks = if to_fractions { 2 * count } else { count };
    let mut workers = most_workers(space.context, [tree.chunks(tree.depth), tasks], size.len);
    if workers > 1 {
        divisor.iter_mut().for_each(|divisor| divisor.plan_for_workers(&space));
        let alone = || bounds(&space.context.on_one_thread(), size, to_fractions).fastest;
        workers = workers_that_fit(
            &space,
            workers,
            divisor.as_ref().map_or_else(alone, Divisor::use_len),
        );
    }
    let divide = |space: Workspace<'_>, quotient: &mut [Limb], n: Dividend<'_>| match &divisor {
        Some(divisor) => divisor.divide(space, Some(quotient), n),
        None => divide::divrem_in(space, Some(quotient), n, power),
    };

    let places = (&mut *halves, 2 * slot_len);
    for_each_node(space.lend(), workers.min(count), places, &|index, halves, space| {
        let node = &nodes[index * 2 * slot_len..][..node_len];
        let ((low, high), (kept, divided)) =
            (halves.split_at_mut(slot_len), node.split_at(size.zeros));
        let (quotient, above) = high.split_at_mut(node.len() - size.total() + 1);
        divide(space, quotient, Dividend::Apart(divided, &mut low[size.zeros..size.total()]));
        low[..size.zeros].copy_from_slice(kept);
        above[..size.total().saturating_sub(quotient.len())].fill(0);
    });
    if !to_fractions {
        return;
    }
    for_each_node(space, workers, (halves, slot_len), &|_, slot, mut space| {
        let (scaled, len) = (space.take(own), size.fraction_len());
        let (zeros, value) = scaled.split_at_mut(len - size.zeros);
        zeros.fill(0);
        value.copy_from_slice(&slot[..size.total()]);
        divide(space, &mut slot[..=len], Dividend::Alone(scaled));
        debug_assert_eq!(slot[len], 0);
        lift(&mut slot[..len], power);
    });
}

/// Adds 2^−(b+1) to a node's fraction, where its power of β has b bits.
#[inline(always)]
pub fn lift(fraction: &mut [Limb], power: &[Limb]) {
    let carry = nat::add_signed(fraction, 1 << (63 + power[power.len() - 1].leading_zeros()));
    debug_assert_eq!(carry, 0);
}
