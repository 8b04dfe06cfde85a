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

use super::{
    call::{self, Call},
    cut::{BLOCKS, Cut, Rule},
    schoolbook,
};
use crate::{
    arch::{Backend, limbs},
    error::Error,
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape, most_scratch},
    nat,
};

pub const RULE: Rule<'_> = Rule::balanced(
    &Cut {
        scratch_len,
        mul: |half, product, operands, scratch, parts| mul(half, product, operands, scratch, parts),
    },
    &piece_len,
);

pub fn by_name(call: &Call<'_>, product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    let shape = operands.shape();
    if call.cutoff.is_none() && call.tuning.digit_karatsuba.reached_by(shape) {
        // The same method carries on in digits, and takes the top level there if it is small.
        return call::run(
            &call.recursive(RULE, call.tuning.karatsuba.of(shape)),
            product,
            operands,
        );
    }
    call.recurse(RULE, threshold(call, shape), product, operands)
}

/// The length from which this method beats the school method, on limbs or on digits.
pub fn threshold(call: &Call<'_>, shape: Shape) -> usize {
    call.tuning.karatsuba.of(shape).min(call.tuning.digit_karatsuba.of(shape))
}

/// Half the long operand, if both operands reach into the upper half.
#[inline]
pub fn piece_len(shape: Shape) -> Option<usize> {
    Some(shape.long.div_ceil(2)).filter(|&half| shape.short > half)
}

fn scratch_len(half: usize, shape: Shape, parts: &dyn Multiplier) -> usize {
    let shapes = [shape.part(half, half), shape.part(shape.long - half, shape.short - half)];
    2 * half + most_scratch(parts, &shapes)
}

#[inline]
fn mul(
    half: usize,
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
    parts: &(impl Multiplier + ?Sized),
) {
    let backend = parts.backend();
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

/// The longest operand for [`SmallKaratsuba`]. Its scratch is then less than a page.
pub const SMALL_LIMBS: usize = 232;

/// This method over the school method, with nothing else to choose from. Below a few hundred limbs,
/// asking the chooser about every sub-product would take a sixth of the time.
#[derive(Clone, Copy)]
pub struct SmallKaratsuba {
    pub backend: Backend,
    /// The length from which it cuts; at least 2.
    pub threshold: usize,
}

impl SmallKaratsuba {
    #[inline(never)]
    pub fn split(&self, product: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
        match piece_len(operands.shape()) {
            Some(half) => mul(half, product, operands, scratch, self),
            None => (BLOCKS.mul)(operands.short.len(), product, operands, scratch, self),
        }
    }
}

impl Multiplier for SmallKaratsuba {
    #[inline(always)]
    fn backend(&self) -> Backend {
        self.backend
    }

    /// A step keeps at most `long + 1` limbs and passes on at most `(long + 1) / 2`. So the need is
    /// at most twice the length, and 2 for each of at most 8 steps.
    #[inline(always)]
    fn scratch_len(&self, shape: Shape) -> usize {
        2 * shape.long + 16
    }

    #[inline(always)]
    fn mul(&self, product: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
        if operands.short.len() < self.threshold {
            schoolbook::mul(self.backend, product, operands);
        } else {
            self.split(product, operands, scratch);
        }
    }
}
