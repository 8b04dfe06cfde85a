//! The school method on vectors of digits: every shape, in under 32 KiB of scratch.

use super::{Native, as_vectors, scratch_for};
use crate::{
    arch::{
        Backend,
        digits::school::{self, FRAME_LIMBS},
        lanes::DigitLanes,
    },
    limb::Limb,
    memory,
    multiplier::{Operands, Shape},
    nat,
};

/// Longer operands are cut into pieces of this many limbs, which stay in the first-level cache.
const TILE: usize = 468;

#[inline]
pub fn scratch_len(lanes: Native, shape: Shape) -> usize {
    let (tile, shape) =
        if shape.short > TILE { (2 * TILE, Shape::square(TILE)) } else { (0, shape) };
    tile + with_lanes!(lanes, |lanes| window_len(lanes, shape))
}

#[inline]
pub fn mul(lanes: Native, product: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
    if operands.short.len() > TILE {
        mul_tiled(lanes, product, operands, scratch);
    } else if !try_table(lanes, product, operands) {
        with_lanes!(lanes, |lanes| mul_from(lanes, product, 0, operands, scratch));
    }
}

/// Writes the product if a small stack frame is scratch enough, and says whether it was.
#[inline(always)]
pub fn try_mul(lanes: Native, product: &mut [Limb], operands: Operands<'_>) -> bool {
    try_table(lanes, product, operands)
        || with_lanes!(lanes, |lanes| {
            let fits = window_len(lanes, operands.shape()) <= FRAME_LIMBS;
            if fits {
                memory::with_stack_scratch::<FRAME_LIMBS, _>(|scratch| {
                    mul_from(lanes, product, 0, operands, scratch)
                });
            }
            fits
        })
}

#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
fn try_table(lanes: Native, product: &mut [Limb], operands: Operands<'_>) -> bool {
    #[cfg(target_arch = "x86_64")]
    if let Native::Ifma(lanes) = lanes {
        let Operands { long, short, square } = operands;
        return crate::arch::digits::table::try_mul(lanes, product, long, short, square);
    }
    false
}

#[inline(always)]
pub(super) fn window_len<L: DigitLanes>(_: L, shape: Shape) -> usize {
    scratch_for::<L>(school::scratch_vectors::<L>(shape.long, shape.short))
}

/// The part of the product that [`school`] writes from vector `from` on.
#[inline(always)]
pub(super) fn mul_from<L: DigitLanes>(
    lanes: L,
    product: &mut [Limb],
    from: usize,
    operands: Operands<'_>,
    scratch: &mut [Limb],
) {
    let (Operands { long, short, square }, scratch) = (operands, as_vectors::<L>(scratch));
    if square {
        lanes.shielded(
            #[inline(always)]
            move || school::square(lanes, product, from, long, scratch),
        );
    } else {
        lanes.shielded(
            #[inline(always)]
            move || school::mul(lanes, product, from, long, short, scratch),
        );
    }
}

fn mul_tiled(lanes: Native, product: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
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
