//! The school method and Karatsuba's on digits narrower than a limb, for CPUs that multiply such
//! digits in vectors. Each takes the [`DigitKernels`] of a back end.

pub mod halves;
pub mod karatsuba;
pub mod schoolbook;
#[cfg(test)]
mod tests;

pub use crate::arch::lanes::DigitKernels;

use crate::{
    arch::{
        lanes::{DigitLanes, as_vectors_mut},
        limbs::raw::Kernel,
    },
    limb::Limb,
    memory,
    multiplier::Shape,
};

/// Code for exactly this shape, longer operand first, if there is any.
#[inline]
pub fn kernel(lanes: DigitKernels, shape: Shape) -> Option<Kernel> {
    lanes.kernel(shape.long, shape.short, shape.square)
}

/// The limbs of scratch that hold `vectors` aligned vectors.
#[inline(always)]
fn scratch_for<L: DigitLanes>(vectors: usize) -> usize {
    L::WIDTH * vectors + memory::LINE_LIMBS - 1
}

#[inline(always)]
fn as_vectors<L: DigitLanes>(scratch: &mut [Limb]) -> &mut [L::Words] {
    as_vectors_mut(memory::aligned(scratch))
}
