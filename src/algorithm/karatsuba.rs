//! Karatsuba's method (Karatsuba and Ofman, 1962): three half-size products, O(n^1.585).
//!
//! With X = B^half, u = u₀ + u₁X and v = v₀ + v₁X, the middle term u₀v₁ + u₁v₀ comes from the two
//! outer products and one more:
//!
//! ```text
//! u·v = u₀v₀ + (u₀v₀ + u₁v₁ − (u₀ − u₁)(v₀ − v₁))·X + u₁v₁·X²
//! ```
//!
//! Differences, unlike sums, never outgrow `half` limbs. A square needs three squares.

use crate::{
    arch::limbs,
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
    nat,
};

/// Whether both operands reach into the upper half.
#[inline]
pub fn fits(shape: Shape) -> bool {
    shape.short > shape.long.div_ceil(2)
}

#[inline]
pub fn scratch_len(shape: Shape, parts: &dyn Multiplier) -> usize {
    let half = shape.long.div_ceil(2);
    let shapes = [shape.part(half, half), shape.part(shape.long - half, shape.short - half)];
    2 * half + super::most_scratch(parts, &shapes)
}

#[inline]
pub fn mul(
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
    parts: &(impl Multiplier + ?Sized),
) {
    let backend = parts.backend();
    let half = operands.long.len().div_ceil(2);
    let (u0, u1) = operands.long.split_at(half);
    let (v0, v1) = operands.short.split_at(half);
    let (cross, scratch) = scratch.split_at_mut(2 * half);
    let (low, high) = product.split_at_mut(2 * half);

    // The differences borrow the room of the low product.
    let (u_difference, v_difference) = low.split_at_mut(half);
    let u_negative = nat::abs_diff(backend, u_difference, u0, u1);
    let negative = !operands.square && u_negative != nat::abs_diff(backend, v_difference, v0, v1);
    parts.mul(cross, operands.part(u_difference, v_difference), scratch);
    parts.mul(low, operands.part(u0, v0), scratch);
    parts.mul(high, operands.part(u1, v1), scratch);

    add_middle_term(product, cross, negative);
}

/// Turns low + high·X² into the whole product, given (u₀ − u₁)(v₀ − v₁) as size and sign.
///
/// In halves, low = a + bX and high = c + dX. Adding (low + high)·X gives
/// a + (a + b + c)·X + (b + c + d)·X² + d·X³, in which b + c is computed once.
#[inline]
fn add_middle_term(product: &mut [Limb], cross: &[Limb], negative: bool) {
    let half = cross.len() / 2;
    let [into_c, into_d] = if negative {
        limbs::add_middle_term::<false>(product, cross)
    } else {
        limbs::add_middle_term::<true>(product, cross)
    };
    // What leaves the top of the product here cancels, since the true result fits.
    nat::add_signed_limb(&mut product[2 * half..], into_c);
    nat::add_signed_limb(&mut product[3 * half..], into_d);
}
