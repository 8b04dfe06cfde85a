//! A long operand in slices, each of a length that suits some other method.
//!
//! With X = B^step and u = Σ uᵢXⁱ, the product is Σ (uᵢ·v)·Xⁱ. Each uᵢ·v is written straight to
//! its place, and the limbs of the sum so far that it covers are added back.

use crate::{
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
    nat,
};

/// For slices of `step` limbs, fewer than the long operand has.
pub fn scratch_len(step: usize, shape: Shape, parts: &dyn Multiplier) -> usize {
    let last = (shape.long - 1) % step + 1;
    let shapes = [step, last].map(|len| Shape::product(len, shape.short));
    shape.short + super::most_scratch(parts, &shapes)
}

pub fn mul(
    step: usize,
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
    parts: &dyn Multiplier,
) {
    let Operands { long: u, short: v, .. } = operands;
    let (covered, scratch) = scratch.split_at_mut(v.len());
    parts.mul(&mut product[..step + v.len()], Operands::product(&u[..step], v), scratch);
    for (index, slice) in u.chunks(step).enumerate().skip(1) {
        let place = &mut product[index * step..][..slice.len() + v.len()];
        covered.copy_from_slice(&place[..v.len()]);
        parts.mul(place, Operands::product(slice, v), scratch);
        nat::add_assign(parts.backend(), place, covered);
    }
}
