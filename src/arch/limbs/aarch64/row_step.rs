//! One row of a running sum. Multiplications leave the flags alone, so one chain of carries adds
//! all the low halves of the products, and a second all the high ones.

use super::chains::chain_assign;
use crate::limb::Limb;

/// As [`RunningSum::row`](crate::arch::limbs::RunningSum::row).
#[inline(always)]
pub fn add_row<const WIDTH: usize>(
    sum: &mut [Limb; WIDTH],
    factor: Limb,
    v: &[Limb],
    extra: Limb,
) -> Limb {
    let (mut lows, mut highs) = ([0; WIDTH], [0; WIDTH]);
    for (column, &limb) in v.iter().enumerate() {
        (lows[column], highs[column]) =
            factor.carrying_mul(limb, if column == 0 { extra } else { 0 });
    }
    let (sum, mut carry) = (&mut sum[..v.len()], 0);
    chain_assign::<false>(&mut lows[..v.len()], sum, &mut carry);
    for (column, limb) in sum.iter_mut().enumerate() {
        *limb = if column + 1 < v.len() { lows[column + 1] } else { carry };
    }
    chain_assign::<false>(sum, &highs, &mut 0);
    lows[0]
}
