//! Emulates the digits of AVX-512, so that their kernels are tested on every CPU.

use super::DigitLanes;
use crate::arch::lanes::{Lanes, MaddLanes, Scalar};
use std::array::from_fn;

impl DigitLanes for Scalar<8> {
    const BITS: u32 = 52;
    const SIGNED: bool = false;
    const BIAS: [u64; 2] = [0; 2];

    fn unpack(self, limbs: &[u64], index: usize) -> [u64; 8] {
        let limb = |at: usize| u128::from(limbs.get(at).copied().unwrap_or(0));
        from_fn(|lane| {
            let bit = 52 * (8 * index + lane);
            ((limb(bit / 64 + 1) << 64 | limb(bit / 64)) >> (bit % 64)) as u64
        })
    }

    fn pack(self, limbs: &mut [u64], index: usize, digits: [u64; 8]) {
        for (lane, digit) in digits.into_iter().enumerate() {
            assert!(digit < 1 << 52);
            let bit = 52 * (8 * index + lane);
            if let Some(limb) = limbs.get_mut(bit / 64) {
                *limb = *limb & !(u64::MAX << (bit % 64)) | digit << (bit % 64);
            }
            if let Some(limb) = limbs.get_mut(bit / 64 + 1) {
                *limb = digit.unbounded_shr(64 - bit as u32 % 64);
            }
        }
    }

    fn factors(self, digits: [u64; 8]) -> [u64; 8] {
        digits
    }

    fn digits(self, factors: [u64; 8]) -> [u64; 8] {
        self.and(factors, self.largest_digit())
    }

    fn add_halves(self, [low, high]: [[u64; 8]; 2], a: [u64; 8], b: [u64; 8]) -> [[u64; 8]; 2] {
        [self.madd_low(low, a, b), self.madd_high(high, a, b)]
    }

    fn shift_in_by<const BY: usize>(self, previous: [u64; 8], current: [u64; 8]) -> [u64; 8] {
        from_fn(|lane| if lane < BY { previous[lane + 8 - BY] } else { current[lane - BY] })
    }

    fn below(self, a: [u64; 8], b: [u64; 8]) -> u32 {
        (0..8).map(|lane| u32::from(a[lane] < b[lane]) << lane).sum()
    }

    fn equal(self, a: [u64; 8], b: [u64; 8]) -> u32 {
        (0..8).map(|lane| u32::from(a[lane] == b[lane]) << lane).sum()
    }

    fn add_in(self, set: u32, a: [u64; 8], b: [u64; 8]) -> [u64; 8] {
        self.add(a, from_fn(|lane| b[lane] * u64::from(set >> lane & 1)))
    }
}
