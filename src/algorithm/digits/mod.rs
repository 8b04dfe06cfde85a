//! The school method and Karatsuba's in radix 2^52, for CPUs that multiply such digits in vectors.
//!
//! Both take the lanes that [`native`] finds in a back end.

pub mod karatsuba;
pub mod schoolbook;
#[cfg(test)]
mod tests;

pub use crate::arch::digits::{Native, native};

use crate::{
    arch::digits::{Block, WIDTH},
    limb::Limb,
    memory,
};

/// The limbs of scratch that hold `blocks` blocks, each on a cache line.
const fn scratch_for(blocks: usize) -> usize {
    WIDTH * blocks + memory::LINE_LIMBS - 1
}

#[inline(always)]
fn as_blocks(scratch: &mut [Limb]) -> &mut [Block] {
    memory::aligned(scratch).as_chunks_mut().0
}
