//! Vectors of eight 52-bit digits: the way to and from limbs, and carries across lanes.

use super::{Lanes, MaddLanes, Scalar};
use std::array::from_fn;

/// Vector `index` of a number is its 52 bytes from byte `52 × index`. A set of lanes has one bit
/// for each.
pub trait DigitLanes: MaddLanes {
    /// Vector `index` of `limbs`, which are extended with zeros. The 12 bits above each digit are
    /// arbitrary.
    fn unpack(self, limbs: &[u64], index: usize) -> Self::Words;
    /// Writes digits below 2^52 as vector `index` of `limbs`, as far as they reach. May spoil the
    /// next vector.
    fn pack(self, limbs: &mut [u64], index: usize, digits: Self::Words);
    /// Moves `current` up by `count` lanes, at most 8, and puts the last of `previous` first.
    fn shift_in_by(self, previous: Self::Words, current: Self::Words, count: usize) -> Self::Words;
    /// The lanes where `a < b`.
    fn below(self, a: Self::Words, b: Self::Words) -> u8;
    /// The lanes where `a == b`.
    fn equal(self, a: Self::Words, b: Self::Words) -> u8;
    /// `a + b` in the lanes of `set`, and `a` in the others.
    fn add_in(self, set: u8, a: Self::Words, b: Self::Words) -> Self::Words;
}

#[cfg(target_arch = "x86_64")]
const _: () = {
    use std::arch::x86_64::*;

    /// A byte permutation, given as the source of byte `$byte`.
    macro_rules! permutation {
        (|$byte:ident| $source:expr) => {{
            let (mut sources, mut $byte) = ([0_u8; 64], 0);
            while $byte < 64 {
                sources[$byte as usize] = $source;
                $byte += 1;
            }
            // SAFETY: any 64 bytes are a vector.
            unsafe { std::mem::transmute::<[u8; 64], __m512i>(sources) }
        }};
    }

    // Two digits fill 13 bytes, and the odd one starts in the middle of byte 6.
    const SPREAD: __m512i = permutation!(|byte| byte / 8 * 13 / 2 + byte % 8);
    const NIBBLE_IF_ODD: __m512i = permutation!(|byte| if byte % 16 == 8 { 4 } else { 0 });
    // The top byte of a lane is zero, and stands in where a digit has nothing to give.
    const GATHER_EVEN: __m512i =
        permutation!(|byte| if byte % 13 <= 6 { byte / 13 * 16 + byte % 13 } else { 7 });
    const GATHER_ODD: __m512i =
        permutation!(|byte| if byte % 13 >= 6 { byte / 13 * 16 + byte % 13 + 2 } else { 7 });

    /// Where vector `index` starts among the 32-bit halves of `len` limbs, and how many follow.
    #[inline(always)]
    fn halves(len: usize, index: usize) -> (usize, usize) {
        (13 * index, (2 * len).saturating_sub(13 * index))
    }

    impl DigitLanes for crate::arch::Avx512 {
        #[inline(always)]
        fn unpack(self, limbs: &[u64], index: usize) -> __m512i {
            let (start, left) = halves(limbs.len(), index);
            let start = limbs.as_ptr().cast::<i32>().wrapping_add(start);
            // SAFETY: `self` is the token, and no more than the `left` halves are read.
            unsafe {
                let bytes = match left {
                    16.. => _mm512_loadu_epi32(start),
                    _ => _mm512_maskz_loadu_epi32((1 << left) - 1, start),
                };
                _mm512_srlv_epi64(_mm512_permutexvar_epi8(SPREAD, bytes), NIBBLE_IF_ODD)
            }
        }

        #[inline(always)]
        fn pack(self, limbs: &mut [u64], index: usize, digits: __m512i) {
            let (start, left) = halves(limbs.len(), index);
            let start = limbs.as_mut_ptr().cast::<i32>().wrapping_add(start);
            // SAFETY: `self` is the token, and no more than the `left` halves are written.
            unsafe {
                let digits = _mm512_sllv_epi64(digits, NIBBLE_IF_ODD);
                let bytes = _mm512_or_si512(
                    _mm512_permutexvar_epi8(GATHER_EVEN, digits),
                    _mm512_permutexvar_epi8(GATHER_ODD, digits),
                );
                match left {
                    16.. => _mm512_storeu_epi32(start, bytes),
                    _ => _mm512_mask_storeu_epi32(start, (1 << left) - 1, bytes),
                }
            }
        }

        super::intrinsics! {
            fn shift_in_by(previous: __m512i, current: __m512i, count: usize) -> __m512i = match count {
                0 => current,
                1 => _mm512_alignr_epi64::<7>(current, previous),
                2 => _mm512_alignr_epi64::<6>(current, previous),
                3 => _mm512_alignr_epi64::<5>(current, previous),
                4 => _mm512_alignr_epi64::<4>(current, previous),
                5 => _mm512_alignr_epi64::<3>(current, previous),
                6 => _mm512_alignr_epi64::<2>(current, previous),
                7 => _mm512_alignr_epi64::<1>(current, previous),
                _ => previous,
            };
            fn below(a: __m512i, b: __m512i) -> u8 = _mm512_cmplt_epu64_mask(a, b);
            fn equal(a: __m512i, b: __m512i) -> u8 = _mm512_cmpeq_epu64_mask(a, b);
            fn add_in(set: u8, a: __m512i, b: __m512i) -> __m512i = _mm512_mask_add_epi64(a, set, a, b);
        }
    }
};

/// Emulates the vector instructions, so that the kernels are tested on every CPU.
impl DigitLanes for Scalar<8> {
    fn unpack(self, limbs: &[u64], index: usize) -> [u64; 8] {
        let limb = |at: usize| u128::from(limbs.get(at).copied().unwrap_or(0));
        from_fn(|lane| {
            let bit = 52 * (8 * index + lane);
            ((limb(bit / 64 + 1) << 64 | limb(bit / 64)) >> (bit % 64)) as u64
        })
    }

    fn pack(self, limbs: &mut [u64], index: usize, digits: [u64; 8]) {
        for (lane, digit) in digits.into_iter().enumerate() {
            let bit = 52 * (8 * index + lane);
            if let Some(limb) = limbs.get_mut(bit / 64) {
                *limb = *limb & !(u64::MAX << (bit % 64)) | digit << (bit % 64);
            }
            if let Some(limb) = limbs.get_mut(bit / 64 + 1) {
                *limb = digit.unbounded_shr(64 - bit as u32 % 64);
            }
        }
    }

    fn shift_in_by(self, previous: [u64; 8], current: [u64; 8], count: usize) -> [u64; 8] {
        from_fn(
            |lane| if lane < count { previous[lane + 8 - count] } else { current[lane - count] },
        )
    }

    fn below(self, a: [u64; 8], b: [u64; 8]) -> u8 {
        (0..8).map(|lane| u8::from(a[lane] < b[lane]) << lane).sum()
    }

    fn equal(self, a: [u64; 8], b: [u64; 8]) -> u8 {
        !(self.below(a, b) | self.below(b, a))
    }

    fn add_in(self, set: u8, a: [u64; 8], b: [u64; 8]) -> [u64; 8] {
        self.add(a, from_fn(|lane| b[lane] * u64::from(set >> lane & 1)))
    }
}
