//! Products that need no plan: they reach their kernel before any setting is read.

use crate::{
    algorithm::schoolbook,
    arch::Backend,
    limb::Limb,
    multiplier::{Operands, Shape},
    tuning::Tuning,
};

/// Whether the school method on limbs is the fastest for this shape.
#[inline(always)]
pub fn is_schoolbook(backend: Backend, shape: Shape) -> bool {
    let tuning = Tuning::of(backend);
    !tuning.digits.reached_by(shape) && !tuning.karatsuba.reached_by(shape)
}

/// Writes the product if it is a small one, and says whether it was.
#[inline(always)]
pub fn try_mul(product: &mut [Limb], operands: Operands<'_>) -> bool {
    let backend = Backend::current();
    let small = is_schoolbook(backend, operands.shape());
    if small {
        schoolbook::mul(backend, product, operands);
    }
    small
}
