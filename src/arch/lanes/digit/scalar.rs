//! Emulates the digits of AVX-512, so that their kernels are tested on every CPU.

use super::ByteLanes;
use crate::arch::lanes::{Lanes, Scalar};
use std::array::from_fn;

impl ByteLanes for Scalar<8> {
    fn spread<const BITS: u32>(self, limbs: &[u64], first: usize, index: usize) -> [u64; 8] {
        let limb = |at: usize| u128::from(limbs.get(at).copied().unwrap_or(0));
        from_fn(|lane| {
            let bit = BITS as usize * (first + 8 * index + lane);
            ((limb(bit / 64 + 1) << 64 | limb(bit / 64)) >> (bit % 64)) as u64
        })
    }

    fn gather<const BITS: u32>(self, limbs: &mut [u64], index: usize, digits: [u64; 8]) {
        for (lane, digit) in digits.into_iter().enumerate() {
            assert!(digit < 1 << BITS);
            let bit = BITS as usize * (8 * index + lane);
            if let Some(limb) = limbs.get_mut(bit / 64) {
                *limb = *limb & !(u64::MAX << (bit % 64)) | digit << (bit % 64);
            }
            if let Some(limb) = limbs.get_mut(bit / 64 + 1) {
                *limb = digit.unbounded_shr(64 - bit as u32 % 64);
            }
        }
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
