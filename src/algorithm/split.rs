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

use super::{
    call::Call,
    cut::{Cut, Rule},
    karatsuba,
};
use crate::{
    error::Error,
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape, most_scratch},
    nat,
};

pub const RULE: Rule<'_> = Rule::balanced(&Cut { scratch_len, mul }, &karatsuba::piece_len);

pub fn by_name(call: &Call<'_>, product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    call.recurse(RULE, karatsuba::threshold(call, operands.shape()), product, operands)
}

fn scratch_len(half: usize, shape: Shape, parts: &dyn Multiplier) -> usize {
    let (u1, v1) = (shape.long - half, shape.short - half);
    let shapes = [
        shape.part(half, half),
        shape.part(u1, v1),
        Shape::product(half, v1),
        Shape::product(u1, half),
    ];
    half + u1 + most_scratch(parts, &shapes)
}

fn mul(
    half: usize,
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
    parts: &dyn Multiplier,
) {
    let backend = parts.backend();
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
