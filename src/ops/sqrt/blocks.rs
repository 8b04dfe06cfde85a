//! A long root, a block at a time.
//!
//! This is [the school method](super::school) with blocks for limbs. The root's top block is found
//! first, and its reciprocal [estimates](crate::ops::divide::estimate) each of the others, with one
//! spectrum for all. The remainder is a [residual](Residual) of the root's square, which takes one
//! transform less than a product would. With four blocks the whole costs under 2.5 products.

use crate::{
    arch::Backend,
    limb::Limb,
    multiplier::{Operands, Shape},
    nat,
    ops::{
        divide::{
            estimate::{is_in_doubt, write_top},
            reciprocal,
        },
        residual::Residual,
    },
    plan::{Bounds, Context},
    tuning::quotients::ROOT_BLOCKS,
    workspace::Workspace,
};

/// A residual and the NTT that makes it take about this many times the length of the root.
const ROOM_FOR_SQUARES: usize = 5;

/// The limbs of each block after the first, which is longer by at least the guard.
fn block_len(len: usize) -> usize {
    (len - 1) / ROOT_BLOCKS
}

/// The low limbs of a root of `len` that are found from the first block.
pub fn low_len(len: usize) -> usize {
    block_len(len) * (ROOT_BLOCKS - 1)
}

/// The bounds of all steps up to a root of `len` limbs: the reciprocal, an estimate, and a residual.
#[inline]
pub fn bounds(context: &Context<'_>, len: usize) -> Bounds {
    let block = block_len(len) + 1;
    let optional = context.spectrum_bound(Shape::square(block)) + len / 2;
    let squaring = context.bounds(Shape::square(len)).and_optional(optional) + (block + len + 1);
    squaring.then(reciprocal::bounds(context, block)) + block
}

/// As [`halves::extend`](super::halves::extend), from the root's first block. `w` was the top of
/// `n << shift`.
// Out of line, so that the recursion holds no plans on the stack.
#[inline(never)]
pub fn extend(
    mut space: Workspace<'_>,
    root: &mut [Limb],
    w: &mut [Limb],
    (n, shift): (&[Limb], u32),
    wants_remainder: bool,
) -> bool {
    let (backend, len, block) = (space.backend(), root.len(), block_len(root.len()));
    let inverse = space.take(block + 1);
    reciprocal::of_top(space.lend(), inverse, (&root[low_len(len)..], 0));
    let estimate = space.take(block + 1);
    // The squares take longer than the estimates, so the spectrum must leave them room for an NTT.
    space.reserve(ROOM_FOR_SQUARES * len);
    let inverse = space.keep(inverse, reciprocal::uses(block + 1, ROOT_BLOCKS - 1, 0));

    for at in (0..ROOT_BLOCKS - 1).rev().map(|index| index * block) {
        // The remainder has one bit above the limbs of the root, which halving moves down.
        let halved = (&w[..=len + at + block], Limb::BITS - 1);
        reciprocal::estimate(space.lend(), estimate, halved, &inverse);
        let (root, w, guard) = (&mut root[at..], &mut w[2 * at..], estimate[0]);
        root[..block].copy_from_slice(&estimate[1..]);
        if at == 0 && !wants_remainder && guard > 0 && !is_in_doubt(guard) {
            return true;
        }
        let (mut space, known) = (space.lend(), root.len());
        let residual = Residual::new(space.context, Shape::square(known), known + 1, space.left());
        let square = space.take(residual.product_len);
        space.solve(residual.wanted, square, Operands::square(root));
        write_top(backend, w, n, shift);
        residual.subtract(backend, w, square);
        if is_in_doubt(guard) {
            raise_if_short(backend, root, &mut w[..=known]);
        }
    }
    false
}

/// Adds 1 to a root that may be one too small, if its remainder, of one limb more, shows that it is.
#[cold]
fn raise_if_short(backend: Backend, root: &mut [Limb], rest: &mut [Limb]) {
    if nat::submul_1(backend, rest, root, 2) + nat::sub_limb(rest, 1) == 0 {
        nat::add_limb(root, 1);
    } else {
        nat::addmul_1(backend, rest, root, 2);
        nat::add_limb(rest, 1);
    }
}
