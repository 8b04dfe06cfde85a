//! Vectors of digits narrower than a limb: their products, their carries, and the way to and from
//! limbs.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod madd;
#[cfg(any(test, not(target_arch = "x86_64")))]
mod scalar;

pub use madd::{ByteLanes, Madd};

use super::Lanes;
use crate::arch::KernelName;

/// Up to eight digits in base β = 2^`BITS`. Vector `index` of a number holds its digits from
/// `WIDTH × index`. A *factor* is a digit in the form that the multiplier takes; zero is all zeros
/// in both. A set of lanes has one bit for each.
pub trait DigitLanes: Lanes {
    const BITS: u32;
    /// Whether the low half of a product lies within ±β/2. Otherwise it is not negative.
    const SIGNED: bool;

    /// As [`Lanes::run`], in the floating-point environment that the other methods need.
    #[inline(always)]
    fn shielded(self, name: impl KernelName, kernel: impl FnOnce()) {
        self.run(name, kernel);
    }

    /// Vector `index` of `limbs`, which are extended with zeros, as factors.
    fn unpack(self, limbs: &[u64], index: usize) -> Self::Words;
    /// Writes digits as vector `index` of `limbs`, as far as they reach. May spoil the next vector.
    fn pack(self, limbs: &mut [u64], index: usize, digits: Self::Words);
    fn factors(self, digits: Self::Words) -> Self::Words;
    fn digits(self, factors: Self::Words) -> Self::Words;
    /// The sum of two digits as one factor. Only for digits of at most 51 bits.
    fn add_factors(self, a: Self::Words, b: Self::Words) -> Self::Words;

    /// The lanes where `a < b`, for values below 2^63.
    fn below(self, a: Self::Words, b: Self::Words) -> u32;
    /// The lanes where `a == b`.
    fn equal(self, a: Self::Words, b: Self::Words) -> u32;
    /// `a + b` in the lanes of `set`, and `a` in the others. Bits past the last lane are ignored.
    fn add_in(self, set: u32, a: Self::Words, b: Self::Words) -> Self::Words;

    /// β − 1 in every lane.
    #[inline(always)]
    fn largest_digit(self) -> Self::Words {
        self.splat((1 << Self::BITS) - 1)
    }
}

/// Lanes whose multiplier sums the halves of products as integers.
pub trait SummingLanes: DigitLanes {
    /// The bits that a factor may have beyond a digit's. A product is cut in halves so far above β.
    const SPARE_BITS: u32;

    /// Adds the low and the high halves of the products of two factors to `sums`.
    fn add_halves(self, sums: [Self::Words; 2], a: Self::Words, b: Self::Words)
    -> [Self::Words; 2];
    /// Moves `current` up by `BY` lanes, at most `WIDTH`, and puts the last of `previous` first.
    fn shift_in_by<const BY: usize>(
        self,
        previous: Self::Words,
        current: Self::Words,
    ) -> Self::Words;

    /// What high halves add to their column.
    #[inline(always)]
    fn weighted(self, high: Self::Words) -> Self::Words {
        self.shl(high, Self::SPARE_BITS)
    }

    /// One lane of a vector in memory, in every lane.
    #[inline(always)]
    fn splat_lane(self, vector: &Self::Words, lane: usize) -> Self::Words {
        assert!(lane < size_of::<Self::Words>() / 8);
        // SAFETY: the word lies inside the vector, which is `Plain`.
        self.splat(unsafe { std::ptr::from_ref(vector).cast::<u64>().add(lane).read_unaligned() })
    }
}
