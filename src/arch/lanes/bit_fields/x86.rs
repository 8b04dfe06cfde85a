//! Bit fields by byte shuffles.

use super::{BitFieldLanes, Chunk, Join, Spread, WideChunk, WideSpread};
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
    fn spread_wide(self, chunk: &WideChunk, spread: &WideSpread, _: usize) -> __m512i {
        // SAFETY: `self` is the token for these instructions, and the chunk has 64 bytes.
        unsafe {
            _mm512_permutexvar_epi8(
                self.load(&spread.sources),
                _mm512_loadu_si512(chunk.as_ptr().cast()),
            )
        }
    }

    #[inline(always)]
    fn store_double_words(self, places: &mut [&mut [u8]], start: usize, [low, high]: [__m512i; 2]) {
        let mut at = |lane: usize| places[lane][start..start + 16].as_mut_ptr().cast();
        // SAFETY: `self` is the token for these instructions, and each quarter goes to 16 bytes.
        unsafe {
            let both = [_mm512_unpacklo_epi64(low, high), _mm512_unpackhi_epi64(low, high)];
            for (lane, pairs) in both.into_iter().enumerate() {
                _mm_storeu_si128(at(lane), _mm512_castsi512_si128(pairs));
                _mm_storeu_si128(at(lane + 2), _mm512_extracti32x4_epi32::<1>(pairs));
                _mm_storeu_si128(at(lane + 4), _mm512_extracti32x4_epi32::<2>(pairs));
                _mm_storeu_si128(at(lane + 6), _mm512_extracti32x4_epi32::<3>(pairs));
            }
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
    fn spread_wide(self, chunk: &WideChunk, spread: &WideSpread, first: usize) -> __m256i {
        let half = |start: usize| chunk[4 * first + start..][..16].as_ptr().cast();
        // A shuffle counts bytes modulo 16, and the upper half starts at an odd multiple of 8.
        let eights = 0x0808_0808_0808_0808;
        let sources =
            self.xor(self.load(&spread.sources[first..]), self.load(&[0, 0, eights, eights]));
        // SAFETY: `self` is the token for these instructions, and each load reads a slice of 16 bytes.
        unsafe { _mm256_shuffle_epi8(_mm256_loadu2_m128i(half(8), half(0)), sources) }
    }

    #[inline(always)]
    fn store_double_words(self, places: &mut [&mut [u8]], start: usize, [low, high]: [__m256i; 2]) {
        let [a, b, c, d] = places.first_chunk_mut().expect("each lane has a place");
        let at = |place: &mut [u8]| place[start..start + 16].as_mut_ptr().cast();
        // SAFETY: `self` is the token for these instructions, and each half goes to 16 bytes.
        unsafe {
            _mm256_storeu2_m128i(at(c), at(a), _mm256_unpacklo_epi64(low, high));
            _mm256_storeu2_m128i(at(d), at(b), _mm256_unpackhi_epi64(low, high));
        }
    }
}
