//! Eight digits of 50 to 52 bits, multiplied by IFMA or its emulation.

use super::{DigitLanes, SummingLanes};
use crate::arch::{
    KernelName,
    lanes::{Lanes, MaddLanes},
};

/// Digits of `BITS` bits on the lanes `L`. Below 52, sums of digits are still factors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Madd<L, const BITS: u32>(pub L);

/// What [`Madd`] needs besides the multiplier. A vector of eight digits is `BITS` bytes of limbs.
pub trait ByteLanes: MaddLanes {
    /// As [`DigitLanes::unpack`], with arbitrary bits above each digit, for the number that starts at
    /// digit `first`. That must be 0 unless digits have 50 bits.
    fn spread<const BITS: u32>(self, limbs: &[u64], first: usize, index: usize) -> Self::Words;
    /// As [`DigitLanes::pack`].
    fn gather<const BITS: u32>(self, limbs: &mut [u64], index: usize, digits: Self::Words);
    fn shift_in_by<const BY: usize>(
        self,
        previous: Self::Words,
        current: Self::Words,
    ) -> Self::Words;
    fn below(self, a: Self::Words, b: Self::Words) -> u32;
    fn equal(self, a: Self::Words, b: Self::Words) -> u32;
    fn add_in(self, set: u32, a: Self::Words, b: Self::Words) -> Self::Words;
}

/// Defines methods as those of the lanes within.
macro_rules! forward {
    ($(fn $name:ident($($argument:ident: $kind:ty),*) -> $result:ty;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $kind),*) -> $result {
            self.0.$name($($argument),*)
        }
    )*};
}

impl<L: Lanes, const BITS: u32> Lanes for Madd<L, BITS> {
    const WIDTH: usize = L::WIDTH;
    type Words = L::Words;

    #[inline(always)]
    fn run<N: KernelName, R>(self, name: N, kernel: impl FnOnce() -> R) -> R {
        self.0.run(name, kernel)
    }

    forward! {
        fn splat(word: u64) -> L::Words;
        fn add(a: L::Words, b: L::Words) -> L::Words;
        fn sub(a: L::Words, b: L::Words) -> L::Words;
        fn and(a: L::Words, b: L::Words) -> L::Words;
        fn or(a: L::Words, b: L::Words) -> L::Words;
        fn xor(a: L::Words, b: L::Words) -> L::Words;
        fn shl(a: L::Words, bits: u32) -> L::Words;
        fn shr(a: L::Words, bits: u32) -> L::Words;
        fn is_zero(a: L::Words) -> bool;
        fn shift_in(previous: L::Words, current: L::Words) -> L::Words;
        fn transpose(rows: &mut [L::Words]) -> ();
    }
}

impl<L: ByteLanes, const BITS: u32> DigitLanes for Madd<L, BITS> {
    const BITS: u32 = BITS;
    const SIGNED: bool = false;

    // The multiplier ignores the top 12 bits, so a factor of 52 bits may have anything there.
    #[inline(always)]
    fn unpack(self, limbs: &[u64], index: usize) -> L::Words {
        let digits = self.0.spread::<BITS>(limbs, 0, index);
        if const { BITS == 52 } { digits } else { self.and(digits, self.largest_digit()) }
    }

    #[inline(always)]
    fn pack(self, limbs: &mut [u64], index: usize, digits: L::Words) {
        self.0.gather::<BITS>(limbs, index, digits);
    }

    #[inline(always)]
    fn factors(self, digits: L::Words) -> L::Words {
        digits
    }

    #[inline(always)]
    fn digits(self, factors: L::Words) -> L::Words {
        if const { BITS == 52 } { self.and(factors, self.largest_digit()) } else { factors }
    }

    #[inline(always)]
    fn add_factors(self, a: L::Words, b: L::Words) -> L::Words {
        const { assert!(BITS == 51) };
        self.add(a, b)
    }

    forward! {
        fn below(a: L::Words, b: L::Words) -> u32;
        fn equal(a: L::Words, b: L::Words) -> u32;
        fn add_in(set: u32, a: L::Words, b: L::Words) -> L::Words;
    }
}

impl<L: ByteLanes, const BITS: u32> SummingLanes for Madd<L, BITS> {
    const SPARE_BITS: u32 = 52 - BITS;

    #[inline(always)]
    fn add_halves(self, [low, high]: [L::Words; 2], a: L::Words, b: L::Words) -> [L::Words; 2] {
        [self.0.madd_low(low, a, b), self.0.madd_high(high, a, b)]
    }

    #[inline(always)]
    fn shift_in_by<const BY: usize>(self, previous: L::Words, current: L::Words) -> L::Words {
        self.0.shift_in_by::<BY>(previous, current)
    }
}
