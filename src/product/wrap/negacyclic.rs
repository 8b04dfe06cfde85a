//! The product modulo B^n + 1.

use crate::{
    arch::Backend,
    dispatch::Auto,
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
    transform::fermat::residue::{negate, reduce},
};

/// The least length from `n` up that suits `mul`. It is monotone and below 2n.
pub fn next_len(_backend: Backend, n: usize) -> usize {
    n
}

pub fn scratch_len(auto: &Auto<'_>, n: usize, shape: Shape) -> usize {
    let reduced = shape.part(shape.long.min(n), shape.short.min(n));
    2 * (n + 1) + reduced.product_len() + auto.scratch_len(reduced)
}

/// Writes the least residue modulo B^n + 1, where `residue` has n + 1 limbs.
pub fn mul(auto: &Auto<'_>, residue: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
    let n = residue.len() - 1;
    let (u, scratch) = scratch.split_at_mut(n + 1);
    let (v, scratch) = scratch.split_at_mut(n + 1);
    reduce(auto.backend, u, operands.long);
    reduce(auto.backend, v, operands.short);
    if u[n] | v[n] != 0 {
        residue.copy_from_slice(if u[n] != 0 { v } else { u });
        return negate(residue);
    }
    let reduced =
        operands.part(&u[..operands.long.len().min(n)], &v[..operands.short.len().min(n)]);
    let (product, scratch) = scratch.split_at_mut(reduced.shape().product_len());
    auto.mul(product, reduced, scratch);
    reduce(auto.backend, residue, product);
}
