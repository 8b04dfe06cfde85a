//! Kernels on vectors of digits: eight of 52 or 51 bits with IFMA, or four of 48 bits in doubles.
//!
//! Operands are unpacked from limbs into digits, in base β. The product of two digits comes as a
//! low and a high half, and column `i` is the sum of all halves of weight β^i. A column has 64
//! bits, many more than a digit, so no carry is needed until the columns are packed into limbs
//! again.

#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code, reason = "only tests run it there"))]
mod abreast;
mod basecase;
pub mod carry;
#[cfg(target_arch = "x86_64")]
mod chained;
pub mod columns;
#[cfg(target_arch = "x86_64")]
mod constant_time;
#[cfg(any(test, target_arch = "x86_64"))]
mod fixed;
pub mod linear;
#[cfg(any(test, target_arch = "x86_64"))]
mod narrow;
pub mod pairs;
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code, reason = "only tests run it there"))]
pub mod quarters;
pub mod school;
#[cfg(target_arch = "x86_64")]
mod table;
#[cfg(test)]
mod tests;

pub use basecase::DigitBasecase;

use super::{
    lanes::{DigitKernels, DigitLanes},
    limbs::raw::Kernel,
};
use crate::limb::Limb;

/// The way to the kernels that take whole shapes.
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables, clippy::match_single_binding))]
impl DigitKernels {
    /// The kernel for `long ≥ short` limbs in that order, if there is one.
    #[inline(always)]
    pub fn kernel(self, long: usize, short: usize, square: bool) -> Option<Kernel> {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Ifma(lanes) => table::kernel(lanes, long, short, square),
            #[cfg(target_arch = "x86_64")]
            Self::Doubles(lanes) => chained::table::kernel(lanes, long, short, square),
            #[cfg(any(test, not(target_arch = "x86_64")))]
            _ => None,
        }
    }

    /// The same for Karatsuba's identity on pairs of vectors, and lengths in either order.
    #[inline(always)]
    pub fn pairs_kernel(self, un: usize, vn: usize, square: bool) -> Option<Kernel> {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Doubles(lanes) if !square => chained::table::pairs_kernel(lanes, un, vn),
            _ => None,
        }
    }

    /// Whether [`quarters`] can run, which takes eight lanes of integers.
    #[inline(always)]
    pub fn has_quarters(self) -> bool {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Doubles(_) => false,
            _ => true,
        }
    }

    /// The kernel for [`quarters`] and lengths in either order, if its frame holds their scratch.
    #[inline(always)]
    pub fn quarters_kernel(self, un: usize, vn: usize, square: bool) -> Option<Kernel> {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Ifma(lanes) => table::quarters_kernel(lanes, un.max(vn), square),
            _ => None,
        }
    }

    /// [`quarters::mul`], for lanes that [have it](Self::has_quarters).
    #[inline(always)]
    pub fn mul_quarters<const SQUARE: bool>(
        self,
        product: &mut [Limb],
        [u, v]: [&[Limb]; 2],
        scratch: &mut [Limb],
    ) {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Ifma(lanes) => quarters::mul::<_, SQUARE>(lanes, product, u, v, scratch),
            #[cfg(test)]
            Self::Emulated => {
                quarters::mul::<_, SQUARE>(super::lanes::Scalar::<8>, product, u, v, scratch);
            }
            _ => unreachable!("these lanes have no quarters"),
        }
    }

    /// Writes the product if there is a kernel for it, and says whether there was.
    #[inline(always)]
    pub fn try_mul(
        self,
        product: &mut [Limb],
        long: &[Limb],
        short: &[Limb],
        square: bool,
    ) -> bool {
        let (un, vn) = (long.len(), short.len());
        let Some(kernel) = self.kernel(un, vn, square) else { return false };
        assert!(un >= vn && vn > 0 && product.len() == un + vn && (un == vn || !square));
        // SAFETY: the kernel is for this shape, and the slices have its lengths.
        unsafe { kernel(product.as_mut_ptr(), long.as_ptr(), un, short.as_ptr(), vn) };
        true
    }

    /// Whether [`try_low`](Self::try_low) takes this length.
    #[inline(always)]
    pub fn has_low(self, len: usize) -> bool {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Ifma(_) => table::LOW_LENS.contains(&len),
            #[cfg(target_arch = "x86_64")]
            Self::Doubles(_) => chained::table::LOW_LENS.contains(&len),
            #[cfg(any(test, not(target_arch = "x86_64")))]
            _ => false,
        }
    }

    /// The same for the low half of a balanced product.
    #[inline(always)]
    pub fn try_low(self, low: &mut [Limb], u: &[Limb], v: &[Limb]) -> bool {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Ifma(lanes) => table::try_low(lanes, low, u, v),
            #[cfg(target_arch = "x86_64")]
            Self::Doubles(lanes) => chained::table::try_low(lanes, low, u, v),
            #[cfg(any(test, not(target_arch = "x86_64")))]
            _ => false,
        }
    }
}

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
