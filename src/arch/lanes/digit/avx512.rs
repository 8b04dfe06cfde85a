//! Eight digits to and from bytes, by permutation.
//!
//! Two ideas are shared with simd_bigint: unpacking by a permute and a shift, and packing by two
//! permutes, of the even and of the odd digits, with a byte that is always zero as the filler.

use super::ByteLanes;
use crate::arch::{Avx512, lanes::intrinsics};
use std::arch::x86_64::*;

/// A vector given by the value of byte `$byte`.
macro_rules! bytes {
    (|$byte:ident| $value:expr) => {
        const {
            let (mut values, mut $byte) = ([0_u8; 64], 0);
            while $byte < 64 {
                values[$byte as usize] = $value as u8;
                $byte += 1;
            }
            std::mem::transmute::<[u8; 64], __m512i>(values)
        }
    };
}

/// A digit may start within a byte. This is byte `byte` of the vector of those offsets, in bits.
const fn first_bit(bits: u32, byte: u32) -> u32 {
    if byte.is_multiple_of(8) { byte / 8 * bits % 8 } else { 0 }
}

/// The byte of a shifted digit in a lane of this parity that belongs at `byte`. If none does, byte
/// 7, which is zero: the first digit is not shifted. Digits two apart share no byte.
const fn source(bits: u32, parity: u32, byte: u32) -> u32 {
    let mut lane = parity;
    while lane < 8 {
        if lane * bits / 8 <= byte && 8 * byte < (lane + 1) * bits {
            return 8 * lane + byte - lane * bits / 8;
        }
        lane += 2;
    }
    7
}

/// The bytes of `len` limbs from byte `start` on, as a mask, if they do not fill a register.
#[inline(always)]
fn tail(len: usize, start: usize) -> Option<__mmask64> {
    (start + 64 > 8 * len).then(|| (1 << (8 * len).saturating_sub(start)) - 1)
}

impl ByteLanes for Avx512 {
    #[inline(always)]
    fn spread<const BITS: u32>(self, limbs: &[u64], first: usize, index: usize) -> __m512i {
        // Two even offsets within a byte leave 52 bits of a word.
        debug_assert!(first == 0 || BITS == 50);
        let (start, offset) =
            (BITS as usize * first / 8 + BITS as usize * index, BITS as usize * first % 8);
        let address = limbs.as_ptr().cast::<i8>().wrapping_add(start);
        // SAFETY: `self` is the token, and what lies past `limbs` is masked.
        unsafe {
            let bytes = match tail(limbs.len(), start) {
                None => _mm512_loadu_epi8(address),
                Some(mask) => _mm512_maskz_loadu_epi8(mask, address),
            };
            let words =
                _mm512_permutexvar_epi8(bytes!(|byte| byte / 8 * BITS / 8 + byte % 8), bytes);
            let offsets = bytes!(|byte| first_bit(BITS, byte));
            _mm512_srlv_epi64(words, _mm512_add_epi64(offsets, _mm512_set1_epi64(offset as i64)))
        }
    }

    #[inline(always)]
    fn gather<const BITS: u32>(self, limbs: &mut [u64], index: usize, digits: __m512i) {
        let start = BITS as usize * index;
        let address = limbs.as_mut_ptr().cast::<i8>().wrapping_add(start);
        // SAFETY: `self` is the token, and what lies past `limbs` is masked.
        unsafe {
            let words = _mm512_sllv_epi64(digits, bytes!(|byte| first_bit(BITS, byte)));
            let bytes = _mm512_or_si512(
                _mm512_permutexvar_epi8(bytes!(|byte| source(BITS, 0, byte)), words),
                _mm512_permutexvar_epi8(bytes!(|byte| source(BITS, 1, byte)), words),
            );
            match tail(limbs.len(), start) {
                None => _mm512_storeu_epi8(address, bytes),
                Some(mask) => _mm512_mask_storeu_epi8(address, mask, bytes),
            }
        }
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
