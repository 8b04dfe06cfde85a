//! The low or the high half of a balanced product by the school method, for little more than half
//! its multiplications.

use super::{
    DigitKernels,
    schoolbook::{mul_from, school_scratch_len},
};
use crate::{
    arch::lanes::{DigitLanes, with_digit_lanes},
    limb::Limb,
    multiplier::{Operands, Shape},
};

#[inline]
pub fn fits(shape: Shape) -> bool {
    shape.long == shape.short && super::karatsuba::fits(shape)
}

#[inline]
pub fn scratch_len(lanes: DigitKernels, shape: Shape) -> usize {
    with_digit_lanes!(lanes, 52, |lanes| school_scratch_len(lanes, shape))
}

/// Writes the low half of a balanced product if that needs no scratch, and says whether it did.
#[inline]
pub fn try_low(lanes: DigitKernels, low: &mut [Limb], operands: Operands<'_>) -> bool {
    lanes.try_low(low, operands.long, operands.short)
}

/// Writes the low `low.len()` limbs of the product. The shape must [fit](fits).
#[inline]
pub fn low(lanes: DigitKernels, low: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
    assert!(fits(operands.shape()));
    with_digit_lanes!(lanes, 52, |lanes| mul_from(lanes, low, 0, operands, scratch));
}

/// Writes the limbs of the product from limb `from` on. As a number they may be too small by 1,
/// since most lower columns are left out. `product` has room for all limbs, and the lower ones are
/// spoilt. The shape must [fit](fits).
#[inline]
pub fn high(
    lanes: DigitKernels,
    product: &mut [Limb],
    from: usize,
    operands: Operands<'_>,
    scratch: &mut [Limb],
) {
    assert!(fits(operands.shape()) && from <= operands.short.len());
    with_digit_lanes!(lanes, 52, |lanes| mul_from(
        lanes,
        product,
        first_vector(lanes, from),
        operands,
        scratch
    ));
}

/// The first vector `s` of columns to compute so that what is left out is below B^`from`.
///
/// With vectors below X, diagonal `k` has `k + 1` products below X², of weight X^k. The diagonals
/// below `s` therefore sum to less than (s + 1)·X^(s + 1), and s + 1 is below 2^16.
#[inline(always)]
fn first_vector<L: DigitLanes>(_: L, from: usize) -> usize {
    ((64 * from).saturating_sub(16) / (L::BITS as usize * L::WIDTH)).saturating_sub(1)
}
