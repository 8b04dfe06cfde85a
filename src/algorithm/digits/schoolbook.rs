//! The school method on vectors of digits: every shape, in under 32 KiB of scratch.

use super::{DigitKernels, as_vectors, scratch_for};
use crate::{
    arch::{
        Backend,
        digits::school::{self, FRAME_LIMBS},
        lanes::{DigitLanes, with_digit_lanes},
        named,
    },
    limb::Limb,
    memory,
    multiplier::{Operands, Shape},
    nat,
};

/// Longer operands are cut into blocks of this many limbs, which stay in the first-level cache.
const BLOCK: usize = 468;

#[inline]
pub fn scratch_len(lanes: DigitKernels, shape: Shape) -> usize {
    let (block, shape) =
        if shape.short > BLOCK { (2 * BLOCK, Shape::square(BLOCK)) } else { (0, shape) };
    block + with_digit_lanes!(lanes, 52, |lanes| school_scratch_len(lanes, shape))
}

#[inline]
pub fn mul(
    lanes: DigitKernels,
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
) {
    if operands.short.len() > BLOCK {
        mul_in_blocks(lanes, product, operands, scratch);
    } else if !try_table(lanes, product, operands) {
        with_digit_lanes!(lanes, 52, |lanes| mul_from(lanes, product, 0, operands, scratch));
    }
}

/// Writes the product if a small stack frame is scratch enough, and says whether it was.
#[inline(always)]
pub fn try_mul(lanes: DigitKernels, product: &mut [Limb], operands: Operands<'_>) -> bool {
    try_table(lanes, product, operands)
        || with_digit_lanes!(lanes, 52, |lanes| {
            let fits = school_scratch_len(lanes, operands.shape()) <= FRAME_LIMBS;
            if fits {
                memory::with_stack_scratch::<FRAME_LIMBS, _>(|scratch| {
                    mul_from(lanes, product, 0, operands, scratch)
                });
            }
            fits
        })
}

#[inline(always)]
fn try_table(lanes: DigitKernels, product: &mut [Limb], operands: Operands<'_>) -> bool {
    lanes.try_mul(product, operands.long, operands.short, operands.square)
}

#[inline(always)]
pub(super) fn school_scratch_len<L: DigitLanes>(_: L, shape: Shape) -> usize {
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
            named!(square),
            #[inline(always)]
            move || school::square(lanes, product, from, long, scratch),
        );
    } else {
        lanes.shielded(
            named!(product),
            #[inline(always)]
            move || school::mul(lanes, product, from, long, short, scratch),
        );
    }
}

fn mul_in_blocks(
    lanes: DigitKernels,
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
) {
    let backend = Backend::current();
    let (block, scratch) = scratch.split_at_mut(2 * BLOCK);
    product.fill(0);
    for (row, v) in operands.short.chunks(BLOCK).enumerate() {
        // A square needs the blocks on one side of the diagonal only, and counts them twice.
        let first = if operands.square { row } else { 0 };
        for (column, u) in operands.long.chunks(BLOCK).enumerate().skip(first) {
            let part = if row == column { operands.part(u, v) } else { Operands::product(u, v) };
            let block = &mut block[..u.len() + v.len()];
            mul(lanes, block, part, scratch);
            for _ in 0..1 + usize::from(operands.square && row != column) {
                nat::add_assign(backend, &mut product[(row + column) * BLOCK..], block);
            }
        }
    }
}
