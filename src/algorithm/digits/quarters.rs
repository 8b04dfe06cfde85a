//! Karatsuba's method on [quarters](crate::arch::digits::quarters), for near-balanced products on
//! eight lanes.

use super::DigitKernels;
use crate::{
    arch::digits::quarters,
    limb::Limb,
    memory::{self, LINE_LIMBS},
    multiplier::{Operands, Shape},
};

pub use quarters::MAX_LIMBS;

#[inline]
pub fn scratch_len(shape: Shape) -> usize {
    quarters::scratch_len(shape.long) + LINE_LIMBS - 1
}

/// For lanes that have quarters, and operands of at most [`MAX_LIMBS`].
#[inline]
pub fn mul(
    lanes: DigitKernels,
    product: &mut [Limb],
    Operands { long, short, square }: Operands<'_>,
    scratch: &mut [Limb],
) {
    let scratch = memory::aligned(scratch);
    match square {
        true => lanes.mul_quarters::<true>(product, [long, long], scratch),
        false => lanes.mul_quarters::<false>(product, [long, short], scratch),
    }
}
