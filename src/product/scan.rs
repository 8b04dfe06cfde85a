//! A product as a stream of blocks from the bottom up, for when memory is short: whoever wants only
//! part of it then needs no room for the whole.

use crate::{
    algorithm::blocks,
    dispatch::Auto,
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
    nat,
};

/// The block length to use if what the fastest method would `need` passes the budget, and blocks
/// do not.
#[inline]
pub fn block_if_over(
    auto: &Auto<'_>,
    shape: Shape,
    need: impl FnOnce(&Auto<'_>) -> usize,
) -> Option<usize> {
    let over = auto.budget != usize::MAX && need(&auto.unlimited()) > auto.budget;
    if over { longest_block(auto, shape) } else { None }
}

#[cold]
fn longest_block(auto: &Auto<'_>, shape: Shape) -> Option<usize> {
    (1..=blocks::MAX_BLOCKS)
        .map(|count| shape.short.div_ceil(count))
        .find(|&block| scratch_len(auto, block, shape) <= auto.budget)
}

pub fn scratch_len(auto: &Auto<'_>, block: usize, shape: Shape) -> usize {
    2 * block + 1 + blocks::scratch_len(block, Shape { square: false, ..shape }, &auto.unlimited())
}

/// Passes the lowest `len` limbs of the product to `take`, in blocks, each with its offset.
pub fn mul(
    auto: &Auto<'_>,
    block: usize,
    len: usize,
    operands: Operands<'_>,
    scratch: &mut [Limb],
    take: &mut dyn FnMut(usize, &[Limb]),
) {
    let (parts, Operands { long, short, .. }) = (auto.unlimited(), operands);
    // The last limb counts the carries of at most `MAX_BLOCKS` terms.
    let (column, scratch) = scratch.split_at_mut(2 * block + 1);
    let (term, scratch) = scratch.split_at_mut(2 * block);
    column.fill(0);
    for offset in (0..len).step_by(block) {
        for (start, v) in (0..=offset).step_by(block).zip(short.chunks(block)) {
            if let Some(u) = long.get(offset - start..).and_then(|rest| rest.chunks(block).next()) {
                let term = &mut term[..u.len() + v.len()];
                parts.mul(term, Operands::product(u, v), scratch);
                nat::add_assign(auto.backend, column, term);
            }
        }
        take(offset, &column[..block.min(len - offset)]);
        column.copy_within(block.., 0);
        column[block + 1..].fill(0);
    }
}
