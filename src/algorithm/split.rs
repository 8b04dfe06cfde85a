//! Divide and conquer with four half-size products: the method that Karatsuba improved.
//!
//! With X = B^half, u = u₀ + u₁X and v = v₀ + v₁X,
//!
//! ```text
//! u·v = u₀v₀ + (u₀v₁ + u₁v₀)·X + u₁v₁·X²
//! ```
//!
//! T(n) = 4·T(n/2) + O(n) is still O(n²): these are the school method's limb products in another
//! order. In a square the two middle products are equal, and one is made.

use crate::{
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
    nat,
};

/// Whether both operands reach into the upper half.
pub fn fits(shape: Shape) -> bool {
    shape.short > shape.long.div_ceil(2)
}

pub fn scratch_len(shape: Shape, parts: &dyn Multiplier) -> usize {
    let half = shape.long.div_ceil(2);
    let (u1, v1) = (shape.long - half, shape.short - half);
    let shapes = [
        shape.part(half, half),
        shape.part(u1, v1),
        Shape::product(half, v1),
        Shape::product(u1, half),
    ];
    half + u1 + super::most_scratch(parts, &shapes)
}

pub fn mul(
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
    parts: &dyn Multiplier,
) {
    let backend = parts.backend();
    let half = operands.long.len().div_ceil(2);
    let (u0, u1) = operands.long.split_at(half);
    let (v0, v1) = operands.short.split_at(half);
    let (middle, scratch) = scratch.split_at_mut(half + u1.len());

    parts.mul(&mut product[..2 * half], operands.part(u0, v0), scratch);
    parts.mul(&mut product[2 * half..], operands.part(u1, v1), scratch);

    parts.mul(middle, Operands::product(u1, v0), scratch);
    nat::add_assign(backend, &mut product[half..], middle);
    let middle = &mut middle[..half + v1.len()];
    if !operands.square {
        parts.mul(middle, Operands::product(u0, v1), scratch);
    }
    nat::add_assign(backend, &mut product[half..], middle);
}
