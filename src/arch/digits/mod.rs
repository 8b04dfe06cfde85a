//! Kernels on vectors of digits: eight of 52 or 51 bits with IFMA, or four of 48 bits in doubles.
//!
//! Operands are unpacked from limbs into digits, in base β. Their product is formed as columns:
//! word `i` sums the halves of digit products that have weight β^i, and its spare bits put off
//! every carry until the columns are packed into limbs again.

/// Repeats `$body` with the constant `$index` as each literal, where a loop might stay rolled.
macro_rules! unroll {
    ($index:ident in [$($value:literal)*] $body:block) => {$({
        const $index: usize = $value;
        $body
    })*};
}

pub mod carry;
pub mod columns;
#[cfg(target_arch = "x86_64")]
mod constant_time;
#[cfg(any(test, target_arch = "x86_64"))]
mod fixed;
pub mod linear;
#[cfg(any(test, target_arch = "x86_64"))]
mod narrow;
pub mod pairs;
pub mod school;
#[cfg(target_arch = "x86_64")]
pub mod table;
#[cfg(test)]
mod tests;

use super::lanes::DigitLanes;
use crate::limb::Limb;

/// The digits that hold `limbs` limbs.
#[inline(always)]
#[allow(clippy::manual_div_ceil, reason = "`div_ceil` multiplies twice, which small products feel")]
pub const fn digits_in<L: DigitLanes>(limbs: usize) -> usize {
    (64 * limbs + (L::BITS as usize - 1)) / L::BITS as usize
}

/// The vectors that hold `limbs` limbs.
#[inline(always)]
pub const fn vectors_in<L: DigitLanes>(limbs: usize) -> usize {
    digits_in::<L>(limbs).div_ceil(L::WIDTH)
}

/// A number as vectors of factors, of which the last is padded with zeros.
#[derive(Clone, Copy)]
pub struct Number<'a, L: DigitLanes> {
    pub vectors: &'a [L::Words],
    pub digits: usize,
}

impl<'a, L: DigitLanes> Number<'a, L> {
    #[inline(always)]
    pub fn whole(vectors: &'a [L::Words]) -> Self {
        Self { vectors, digits: L::WIDTH * vectors.len() }
    }

    /// Fills `vectors` with those of `limbs` from vector `first` on, which must all exist.
    #[inline(always)]
    pub fn unpack(lanes: L, vectors: &'a mut [L::Words], limbs: &[Limb], first: usize) -> Self {
        for (index, vector) in vectors.iter_mut().enumerate() {
            *vector = lanes.unpack(limbs, first + index);
        }
        let digits = digits_in::<L>(limbs.len()) - L::WIDTH * first;
        Self { vectors, digits: digits.min(L::WIDTH * vectors.len()) }
    }

    #[inline(always)]
    pub fn split_at(self, vectors: usize) -> (Self, Self) {
        let (low, high) = self.vectors.split_at(vectors);
        (Self::whole(low), Self { vectors: high, digits: self.digits - L::WIDTH * vectors })
    }

    /// The vectors without padding.
    #[inline(always)]
    fn full(self) -> &'a [L::Words] {
        &self.vectors[..self.digits / L::WIDTH]
    }
}

/// Makes the compiler forget what `vectors` holds. It then broadcasts each digit from memory where
/// it is needed, which is free, and neither shuffles it out of a register nor spills it.
#[cfg(any(test, target_arch = "x86_64"))]
#[inline(always)]
fn keep_in_memory<V>(vectors: &mut [V]) {
    // SAFETY: the assembly is empty.
    unsafe {
        std::arch::asm!("/* {} */", in(reg) vectors.as_mut_ptr(), options(nostack, preserves_flags))
    };
}
