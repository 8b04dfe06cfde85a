//! The product modulo B^n − 1.

use crate::{
    arch::Backend,
    dispatch::Auto,
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
    nat,
};

/// The least length from `n` up that suits `mul`. It is monotone and below 2n, and keeps 2048.
pub fn next_len(_backend: Backend, n: usize) -> usize {
    n
}

pub fn scratch_len(auto: &Auto<'_>, n: usize, shape: Shape) -> usize {
    let reduced = shape.part(shape.long.min(n), shape.short.min(n));
    2 * n + reduced.product_len() + auto.scratch_len(reduced)
}

/// Writes the least residue modulo B^n − 1, where n is the length of `residue`.
pub fn mul(auto: &Auto<'_>, residue: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
    let n = residue.len();
    let (u, scratch) = scratch.split_at_mut(n);
    let (v, scratch) = scratch.split_at_mut(n);
    reduce(auto.backend, u, operands.long);
    reduce(auto.backend, v, operands.short);
    let reduced =
        operands.part(&u[..operands.long.len().min(n)], &v[..operands.short.len().min(n)]);
    let (product, scratch) = scratch.split_at_mut(reduced.shape().product_len());
    auto.mul(product, reduced, scratch);
    reduce(auto.backend, residue, product);
    if residue.iter().all(|&limb| limb == Limb::MAX) {
        residue.fill(0);
    }
}

/// The sum of `u`'s pieces of n limbs. Zero may come out as B^n − 1.
fn reduce(backend: Backend, residue: &mut [Limb], u: &[Limb]) {
    residue.fill(0);
    let mut carry =
        u.chunks(residue.len()).map(|piece| nat::add_assign(backend, residue, piece)).sum();
    while carry != 0 {
        carry = nat::add_limb(residue, carry);
    }
}
