//! The school method and Karatsuba's on digits narrower than a limb, for CPUs that multiply such
//! digits in vectors. Each takes the [`DigitKernels`] of a back end.

pub mod karatsuba;
pub mod quarters;
pub mod schoolbook;
#[cfg(test)]
mod tests;
pub mod window;

use crate::{
    arch::lanes::{DigitKernels, DigitLanes, as_vectors_mut},
    limb::Limb,
    memory,
};

/// The limbs of scratch that hold `vectors` aligned vectors.
#[inline(always)]
fn scratch_for<L: DigitLanes>(vectors: usize) -> usize {
    L::WIDTH * vectors + memory::LINE_LIMBS - 1
}

#[inline(always)]
fn as_vectors<L: DigitLanes>(scratch: &mut [Limb]) -> &mut [L::Words] {
    as_vectors_mut(memory::aligned(scratch))
}
