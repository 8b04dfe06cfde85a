//! Kernels on digits of 52 bits, eight to a vector.
//!
//! Operands are unpacked from limbs into digits. Their product is formed as columns: word `i` sums
//! the halves of digit products that have weight 2^(52i), and its 12 spare bits put off every carry
//! until the columns are packed into limbs again.

/// Repeats `$body` with `$index` as each literal, where a loop might stay rolled.
macro_rules! unroll {
    ($index:ident in [$($value:literal)*] $body:block) => {$({
        let $index: usize = $value;
        $body
    })*};
}

pub mod carry;
pub mod columns;
pub mod linear;
pub mod school;

use super::{Backend, lanes::DigitLanes};
use crate::limb::Limb;

/// The digits in a vector.
pub const WIDTH: usize = 8;

/// The bits in a digit.
pub const BITS: u32 = 52;

/// A vector in memory.
pub type Block = [u64; WIDTH];

/// The lanes that multiply digits in hardware.
#[cfg(target_arch = "x86_64")]
pub type Native = super::Avx512;
/// A stand-in that [`native`] never returns.
#[cfg(not(target_arch = "x86_64"))]
pub type Native = super::lanes::Scalar<WIDTH>;

/// The back end's lanes for these kernels, if it has any.
#[inline(always)]
pub fn native(backend: Backend) -> Option<Native> {
    match backend {
        #[cfg(target_arch = "x86_64")]
        Backend::Avx512Ifma(lanes) => Some(lanes),
        _ => None,
    }
}

/// The digits that hold `limbs` limbs.
#[inline(always)]
pub const fn digits_in(limbs: usize) -> usize {
    (16 * limbs).div_ceil(13)
}

/// The blocks that hold `limbs` limbs.
#[inline(always)]
pub const fn blocks_in(limbs: usize) -> usize {
    (2 * limbs).div_ceil(13)
}

/// Fills `blocks` with the digits of `limbs` from block `first` on. The 12 bits above each digit
/// are arbitrary, which multiplication ignores.
#[inline(always)]
pub fn unpack<L: DigitLanes>(lanes: L, blocks: &mut [Block], limbs: &[Limb], first: usize) {
    for (index, block) in blocks.iter_mut().enumerate() {
        lanes.store(block, lanes.unpack(limbs, first + index));
    }
}
