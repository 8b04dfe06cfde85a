//! The high half of a balanced product.

use crate::{
    dispatch::Auto,
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
};

pub fn scratch_len(auto: &Auto<'_>, shape: Shape) -> usize {
    shape.product_len() + auto.scratch_len(shape)
}

/// Writes the high n limbs of a product of two operands of n limbs.
pub fn mul(auto: &Auto<'_>, half: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
    let n = half.len();
    let (product, scratch) = scratch.split_at_mut(2 * n);
    auto.mul(product, operands, scratch);
    half.copy_from_slice(&product[n..]);
}
