//! The school method: add up the long operand times each limb of the short one.

use crate::{arch::Backend, limb::Limb, multiplier::Operands, nat};

pub fn mul(backend: Backend, product: &mut [Limb], operands: Operands<'_>) {
    let Operands { long, short, .. } = operands;
    product[long.len()] = nat::mul_1(backend, &mut product[..long.len()], long, short[0]);
    for (row, &factor) in short.iter().enumerate().skip(1) {
        let end = row + long.len();
        product[end] = nat::addmul_1(backend, &mut product[row..end], long, factor);
    }
}
