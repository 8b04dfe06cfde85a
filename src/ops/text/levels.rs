//! The work on one level of a [tree](super::tree). Its nodes all multiply by the same power, which is
//! therefore transformed once. They are independent of each other, so workers can share them.

use crate::{
    limb::Limb,
    multiplier::Shape,
    parallel::{Crew, job_count},
    plan::Context,
    tuning::conversions::{JOB_LIMBS, SHARED_FROM, SHARED_PRODUCTS},
    workspace::{Multiplicand, Uses, Workspace},
};
use std::iter::from_fn;

/// Whether workers share each single product by `len` limbs, rather than take a node each. They do
/// once that is nearly as fast, because the jobs are then shorter and need less memory.
#[inline(always)]
pub fn is_shared(context: &Context<'_>, len: usize) -> bool {
    context.threads > 1 && (len >= SHARED_PRODUCTS || context.takes_large(Shape::product(len, len)))
}

/// The workers for a pass over so many chunks, in jobs that need no scratch.
#[inline(always)]
pub fn crew_for(context: &Context<'_>, chunks: usize) -> Crew<'static> {
    Crew::new(context.threads.min(1 + chunks / SHARED_FROM), &mut [])
}

/// The most workers that pay for so many `nodes` of a number of `chunks`, if each node multiplies by
/// `len` limbs.
#[inline(always)]
pub fn most_workers(context: &Context<'_>, [chunks, nodes]: [usize; 2], len: usize) -> usize {
    if chunks < SHARED_FROM || is_shared(context, len) { 1 } else { context.threads.min(nodes) }
}

/// As many of `most` workers as there is room for, if each needs `len` limbs.
#[inline(always)]
pub fn workers_that_fit(space: &Workspace<'_>, most: usize, len: usize) -> usize {
    (space.left() / len.max(1)).clamp(1, most)
}

/// The work on one node. It gets the node's number, its limbs, and a workspace.
pub type NodeWork<'a> = dyn Fn(usize, &mut [Limb], Workspace<'_>) + Sync + 'a;

/// Has so many workers call `work` on each piece of `len` limbs.
#[inline(never)]
pub fn for_each_node(
    space: Workspace<'_>,
    workers: usize,
    (limbs, len): (&mut [Limb], usize),
    work: &NodeWork<'_>,
) {
    let job = |first: usize, mut limbs: &mut [Limb], mut space: Workspace<'_>| {
        let pieces = from_fn(|| limbs.split_off_mut(..len));
        (first..).zip(pieces).for_each(|(index, piece)| work(index, piece, space.lend()));
    };
    if workers == 1 {
        return job(0, limbs, space);
    }
    let nodes = (limbs.len() / len).div_ceil(job_count(workers, limbs.len(), JOB_LIMBS));
    let jobs = limbs.chunks_mut(nodes * len).enumerate();
    space.share(workers, jobs, |(index, limbs), space| job(index * nodes, limbs, space));
}

/// Keeps a level's power for `uses`, one in each node of a number of `chunks`. It then calls `node` on
/// each piece of `len` limbs in `to`, with the same piece of `from`.
#[inline(always)]
pub fn multiply_nodes(
    mut space: Workspace<'_>,
    (power, uses): (&[Limb], Uses),
    chunks: usize,
    (to, from, len): (&mut [Limb], &[Limb], usize),
    node: impl Fn(Workspace<'_>, &mut [Limb], &[Limb], &Multiplicand<'_>) + Sync,
) {
    let (mut workers, mut space) =
        (most_workers(space.context, [chunks, uses.count], power.len()), space.lend());
    // With a worker for each node, a spectrum would save no time.
    let mut power = space.keep(power, Uses { count: uses.count.div_ceil(workers), ..uses });
    if workers > 1 {
        power.plan_for_workers(&space);
        workers = workers_that_fit(&space, workers, power.use_len());
    }
    for_each_node(space, workers, (to, len), &|index, to, space| {
        node(space, to, &from[index * len..][..len], &power);
    });
}
