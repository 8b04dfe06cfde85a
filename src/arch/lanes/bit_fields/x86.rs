//! Bit fields by byte shuffles.

use super::{BitFieldLanes, Chunk, Join, Spread};
use crate::arch::{
    Avx2, Avx512,
    lanes::{Lanes, intrinsics},
};
use std::arch::x86_64::*;

impl BitFieldLanes for Avx512 {
    #[inline(always)]
    fn spread(self, chunk: &Chunk, spread: &Spread) -> __m512i {
        // SAFETY: `self` is the token for these instructions, and the chunk has 32 bytes.
        unsafe {
            let bytes = _mm512_castsi256_si512(_mm256_loadu_si256(chunk.as_ptr().cast()));
            _mm512_permutexvar_epi8(self.load(&spread.sources), bytes)
        }
    }

    #[inline(always)]
    fn join(self, fields: __m512i, join: &Join) -> __m512i {
        // SAFETY: `self` is the token for these instructions, and they touch no memory.
        unsafe {
            let shifted = _mm512_sllv_epi64(fields, self.load(&join.shifts));
            let even = _mm512_permutexvar_epi8(self.load(&join.sources[0]), shifted);
            self.or(even, _mm512_permutexvar_epi8(self.load(&join.sources[1]), shifted))
        }
    }

    intrinsics! {
        fn unzip(low: __m512i, high: __m512i) -> [__m512i; 2] = [
            _mm512_permutex2var_epi64(low, _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14), high),
            _mm512_permutex2var_epi64(low, _mm512_setr_epi64(1, 3, 5, 7, 9, 11, 13, 15), high),
        ];
        fn top_bits(a: __m512i) -> u32 = _mm512_movepi64_mask(a).into();
        fn bit_lanes(bits: u32) -> __m512i = _mm512_maskz_set1_epi64(bits as u8, 1);
    }
}

impl BitFieldLanes for Avx2 {
    #[inline(always)]
    fn spread(self, chunk: &Chunk, spread: &Spread) -> __m256i {
        // SAFETY: `self` is the token for these instructions, and the chunk has 16 bytes.
        unsafe {
            let bytes = _mm256_broadcastsi128_si256(_mm_loadu_si128(chunk.as_ptr().cast()));
            _mm256_shuffle_epi8(bytes, self.load(&spread.sources))
        }
    }

    #[inline(always)]
    fn store_double_words(self, places: [&mut [u8]; 4], start: usize, [low, high]: [__m256i; 2]) {
        let [a, b, c, d] = places;
        let at = |place: &mut [u8]| place[start..start + 16].as_mut_ptr().cast();
        // SAFETY: `self` is the token for these instructions, and each half goes to 16 bytes.
        unsafe {
            _mm256_storeu2_m128i(at(c), at(a), _mm256_unpacklo_epi64(low, high));
            _mm256_storeu2_m128i(at(d), at(b), _mm256_unpackhi_epi64(low, high));
        }
    }
}
