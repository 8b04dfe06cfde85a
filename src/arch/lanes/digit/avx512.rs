//! Eight digits of 52 bits, multiplied by IFMA. It ignores the top 12 bits of a factor.

use super::DigitLanes;
use crate::arch::{
    Avx512,
    lanes::{Lanes, MaddLanes, intrinsics},
};
use std::arch::x86_64::*;

/// A vector given by the value of byte `$byte`.
macro_rules! bytes {
    (|$byte:ident| $value:expr) => {{
        let (mut values, mut $byte) = ([0_u8; 64], 0);
        while $byte < 64 {
            values[$byte as usize] = $value;
            $byte += 1;
        }
        // SAFETY: any 64 bytes are a vector.
        unsafe { std::mem::transmute::<[u8; 64], __m512i>(values) }
    }};
}

// Two digits fill 13 bytes, and the odd one starts in the middle of byte 6.
const SPREAD: __m512i = bytes!(|byte| byte / 8 * 13 / 2 + byte % 8);
const NIBBLE_IF_ODD: __m512i = bytes!(|byte| if byte % 16 == 8 { 4 } else { 0 });
// Byte 7 is zero, and stands in where a digit has nothing to give.
const GATHER_EVEN: __m512i =
    bytes!(|byte| if byte % 13 <= 6 { byte / 13 * 16 + byte % 13 } else { 7 });
const GATHER_ODD: __m512i =
    bytes!(|byte| if byte % 13 >= 6 { byte / 13 * 16 + byte % 13 + 2 } else { 7 });

/// A vector of digits is this many 32-bit halves of limbs, and a register 16.
const HALVES: usize = 13;

/// The halves of `len` limbs from vector `index` on, as a mask, if they do not fill a register.
#[inline(always)]
fn tail(len: usize, index: usize) -> Option<__mmask16> {
    let left = (2 * len).saturating_sub(HALVES * index);
    (HALVES * index + 16 > 2 * len).then(|| ((1_u32 << left) - 1) as __mmask16)
}

impl DigitLanes for Avx512 {
    const BITS: u32 = 52;
    const SIGNED: bool = false;
    const BIAS: [u64; 2] = [0; 2];

    #[inline(always)]
    fn unpack(self, limbs: &[u64], index: usize) -> __m512i {
        let start = limbs.as_ptr().cast::<i32>().wrapping_add(HALVES * index);
        // SAFETY: `self` is the token, and what lies past `limbs` is masked.
        unsafe {
            let bytes = match tail(limbs.len(), index) {
                None => _mm512_loadu_epi32(start),
                Some(mask) => _mm512_maskz_loadu_epi32(mask, start),
            };
            _mm512_srlv_epi64(_mm512_permutexvar_epi8(SPREAD, bytes), NIBBLE_IF_ODD)
        }
    }

    #[inline(always)]
    fn pack(self, limbs: &mut [u64], index: usize, digits: __m512i) {
        let start = limbs.as_mut_ptr().cast::<i32>().wrapping_add(HALVES * index);
        // SAFETY: `self` is the token, and what lies past `limbs` is masked.
        unsafe {
            let digits = _mm512_sllv_epi64(digits, NIBBLE_IF_ODD);
            let bytes = _mm512_or_si512(
                _mm512_permutexvar_epi8(GATHER_EVEN, digits),
                _mm512_permutexvar_epi8(GATHER_ODD, digits),
            );
            match tail(limbs.len(), index) {
                None => _mm512_storeu_epi32(start, bytes),
                Some(mask) => _mm512_mask_storeu_epi32(start, mask, bytes),
            }
        }
    }

    #[inline(always)]
    fn factors(self, digits: __m512i) -> __m512i {
        digits
    }

    #[inline(always)]
    fn digits(self, factors: __m512i) -> __m512i {
        self.and(factors, self.largest_digit())
    }

    #[inline(always)]
    fn add_halves(self, [low, high]: [__m512i; 2], a: __m512i, b: __m512i) -> [__m512i; 2] {
        [self.madd_low(low, a, b), self.madd_high(high, a, b)]
    }

    #[inline(always)]
    fn shift_in_by<const BY: usize>(self, previous: __m512i, current: __m512i) -> __m512i {
        // SAFETY: `self` is the token for these instructions, and they touch no memory.
        unsafe {
            match BY {
                0 => current,
                1 => _mm512_alignr_epi64::<7>(current, previous),
                2 => _mm512_alignr_epi64::<6>(current, previous),
                3 => _mm512_alignr_epi64::<5>(current, previous),
                4 => _mm512_alignr_epi64::<4>(current, previous),
                5 => _mm512_alignr_epi64::<3>(current, previous),
                6 => _mm512_alignr_epi64::<2>(current, previous),
                7 => _mm512_alignr_epi64::<1>(current, previous),
                _ => previous,
            }
        }
    }

    intrinsics! {
        fn below(a: __m512i, b: __m512i) -> u32 = _mm512_cmplt_epu64_mask(a, b).into();
        fn equal(a: __m512i, b: __m512i) -> u32 = _mm512_cmpeq_epu64_mask(a, b).into();
        fn add_in(set: u32, a: __m512i, b: __m512i) -> __m512i = _mm512_mask_add_epi64(a, set as u8, a, b);
    }
}
