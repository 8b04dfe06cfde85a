//! Products that need no plan: they reach their kernel before any setting is read.

use super::halving::Halving;
use crate::{
    algorithm::{digits, schoolbook},
    arch::Backend,
    limb::Limb,
    multiplier::{Operands, Shape},
    tuning::Tuning,
};

/// Whether the school method on limbs is the fastest for this shape.
#[inline(always)]
pub fn is_schoolbook(backend: Backend, shape: Shape) -> bool {
    let tuning = Tuning::of(backend);
    !tuning.prefers_digits(shape) && !tuning.prefers_cutting(shape)
}

/// The lanes to use, if the school method on digits is the fastest for this shape.
#[inline(always)]
pub fn digit_lanes(backend: Backend, shape: Shape) -> Option<digits::Native> {
    let tuning = Tuning::of(backend);
    digits::native(backend)
        .filter(|_| tuning.prefers_digits(shape) && !tuning.digit_karatsuba.reached_by(shape))
}

/// Writes the product if it is a small one, and says whether it was.
#[inline(always)]
pub fn try_mul(product: &mut [Limb], operands: Operands<'_>) -> bool {
    let backend = Backend::current();
    let shape = operands.shape();
    if let Some(lanes) = digit_lanes(backend, shape) {
        return digits::schoolbook::try_mul(lanes, product, operands);
    } else if is_schoolbook(backend, shape) {
        schoolbook::mul(backend, product, operands);
    } else if let Some(halving) = Halving::suiting(backend, Tuning::of(backend), shape) {
        halving.mul_on_stack(product, operands);
    } else {
        return false;
    }
    true
}
