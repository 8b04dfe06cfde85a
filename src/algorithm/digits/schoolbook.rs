//! The school method on vectors of digits: every shape, in under 32 KiB of scratch.

use super::{as_blocks, scratch_for};
use crate::{
    arch::{
        Backend,
        digits::{Block, blocks_in, school},
        lanes::DigitLanes,
    },
    limb::Limb,
    multiplier::{Operands, Shape},
    nat,
};

/// Longer operands are cut into pieces of this many limbs, which stay in the first-level cache.
const TILE: usize = 520;

#[inline]
pub fn scratch_len<L: DigitLanes>(_lanes: L, shape: Shape) -> usize {
    if shape.short > TILE {
        2 * TILE + scratch_for(school::scratch_blocks(TILE, TILE))
    } else {
        scratch_for(school::scratch_blocks(shape.long, shape.short))
    }
}

#[inline]
pub fn mul<L: DigitLanes>(
    lanes: L,
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
) {
    if operands.short.len() > TILE {
        mul_tiled(lanes, product, operands, scratch);
    } else {
        mul_direct(lanes, product, operands, as_blocks(scratch));
    }
}

#[inline(always)]
fn mul_direct<L: DigitLanes>(
    lanes: L,
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Block],
) {
    let Operands { long, short, square } = operands;
    if square {
        lanes.run(
            #[inline(always)]
            || school::square(lanes, product, long, scratch),
        );
    } else {
        lanes.run(
            #[inline(always)]
            || school::mul(lanes, product, long, short, scratch),
        );
    }
}

fn mul_tiled<L: DigitLanes>(
    lanes: L,
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
) {
    const { assert!(school::scratch_blocks(TILE, TILE) == 2 * blocks_in(TILE)) };
    let backend = Backend::current();
    let (tile, scratch) = scratch.split_at_mut(2 * TILE);
    product.fill(0);
    for (row, v) in operands.short.chunks(TILE).enumerate() {
        // A square needs the tiles on one side of the diagonal only, and counts them twice.
        let first = if operands.square { row } else { 0 };
        for (column, u) in operands.long.chunks(TILE).enumerate().skip(first) {
            let part = if row == column { operands.part(u, v) } else { Operands::product(u, v) };
            let tile = &mut tile[..u.len() + v.len()];
            mul(lanes, tile, part, scratch);
            for _ in 0..1 + usize::from(operands.square && row != column) {
                nat::add_assign(backend, &mut product[(row + column) * TILE..], tile);
            }
        }
    }
}
