//! One row of a running sum, with one carry from product to product.

use crate::limb::Limb;

/// As [`RunningSum::row`](crate::arch::limbs::RunningSum::row).
#[inline(always)]
pub fn add_row<const WIDTH: usize>(
    sum: &mut [Limb; WIDTH],
    factor: Limb,
    v: &[Limb],
    extra: Limb,
) -> Limb {
    let (lowest, mut carry) = factor.carrying_mul_add(v[0], sum[0], extra);
    for (column, &limb) in v.iter().enumerate().skip(1) {
        (sum[column - 1], carry) = factor.carrying_mul_add(limb, sum[column], carry);
    }
    sum[v.len() - 1] = carry;
    lowest
}
