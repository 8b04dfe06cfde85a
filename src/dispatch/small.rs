//! Products that need no plan: they reach their kernel before any setting is read.

use super::halving::Halving;
use crate::{
    algorithm::{digits, schoolbook},
    arch::Backend,
    limb::Limb,
    memory::{STACK_LIMBS, with_stack_scratch},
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
pub fn digit_lanes(backend: Backend, shape: Shape) -> Option<digits::DigitKernels> {
    let tuning = Tuning::of(backend);
    digits::DigitKernels::of(backend)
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
        return try_digit_karatsuba(backend, product, operands);
    }
    true
}

/// Writes the product if Karatsuba's method on digits is the fastest, and the stack has room for it.
#[inline(never)]
fn try_digit_karatsuba(backend: Backend, product: &mut [Limb], operands: Operands<'_>) -> bool {
    let (tuning, shape) = (Tuning::of(backend), operands.shape());
    let Tuning { digit_karatsuba, schoenhage_strassen, ntt, .. } = tuning;
    let fastest = digit_karatsuba.reached_by(shape)
        && !tuning.prefers_cutting(shape)
        && !tuning.prefers_complex_fft(shape)
        && [schoenhage_strassen, ntt].iter().all(|rival| !rival.reached_by(shape));
    digits::DigitKernels::of(backend)
        .filter(|&lanes| fastest && digits::karatsuba::scratch_len(lanes, shape) <= STACK_LIMBS)
        .map(|lanes| {
            with_stack_scratch::<STACK_LIMBS, _>(|scratch| {
                digits::karatsuba::mul(
                    lanes,
                    digit_karatsuba.of(shape),
                    product,
                    operands,
                    scratch,
                );
            });
        })
        .is_some()
}
