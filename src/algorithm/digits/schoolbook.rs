//! The school method on vectors of digits, in under 32 KiB of scratch.

use super::{DigitKernels, as_vectors, scratch_for};
use crate::{
    arch::{digits::DigitBasecase, lanes::with_digit_lanes, named},
    limb::Limb,
    multiplier::{Operands, Shape},
};

/// The longest short operand whose digits stay in the first-level cache.
pub const MAX_SHORT: usize = 468;

#[inline]
pub fn scratch_len(lanes: DigitKernels, shape: Shape) -> usize {
    // A kernel has a frame of its own.
    if lanes.kernel(shape.long, shape.short, shape.square).is_some() {
        return 0;
    }
    with_digit_lanes!(lanes, 52, |lanes| school_scratch_len(lanes, shape))
}

#[inline]
pub fn mul(
    lanes: DigitKernels,
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
) {
    assert!(operands.short.len() <= MAX_SHORT);
    if !lanes.try_mul(product, operands.long, operands.short, operands.square) {
        with_digit_lanes!(lanes, 52, |lanes| mul_from(lanes, product, 0, operands, scratch));
    }
}

#[inline(always)]
pub(super) fn school_scratch_len<L: DigitBasecase>(_: L, shape: Shape) -> usize {
    scratch_for::<L>(L::school_scratch(shape.long, shape.short))
}

/// The part of the product that the school method writes from vector `from` on.
#[inline(always)]
pub(super) fn mul_from<L: DigitBasecase>(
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
            move || lanes.school_square(product, from, long, scratch),
        );
    } else {
        lanes.shielded(
            named!(product),
            #[inline(always)]
            move || lanes.school_mul(product, from, long, short, scratch),
        );
    }
}
