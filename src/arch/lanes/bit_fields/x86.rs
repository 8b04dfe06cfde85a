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
    fn join(self, fields: __m256i, join: &Join) -> __m256i {
        // A byte shuffle reaches only its own half, so each half gets both even or both odd lanes.
        #[inline(always)]
        fn within_half(lanes: Avx2, sources: &[u64]) -> __m256i {
            let (sources, ones) = (lanes.load(sources), 0x0101_0101_0101_0101);
            let lane = lanes.and(lanes.shr(sources, 1), lanes.splat(8 * ones));
            lanes.or(lane, lanes.and(sources, lanes.splat(7 * ones)))
        }
        // SAFETY: `self` is the token for these instructions, and they touch no memory.
        unsafe {
            let shifted = _mm256_sllv_epi64(fields, self.load(&join.shifts));
            let even = _mm256_permute4x64_epi64::<0b10_00_10_00>(shifted);
            let odd = _mm256_permute4x64_epi64::<0b11_01_11_01>(shifted);
            self.or(
                _mm256_shuffle_epi8(even, within_half(self, &join.sources[0])),
                _mm256_shuffle_epi8(odd, within_half(self, &join.sources[1])),
            )
        }
    }

    #[inline(always)]
    fn any_with_bit(self, a: __m256i, bit: u32) -> bool {
        self.top_bits(self.shl(a, 63 - bit)) != 0
    }

    intrinsics! {
        fn unzip(low: __m256i, high: __m256i) -> [__m256i; 2] = [
            _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_unpacklo_epi64(low, high)),
            _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_unpackhi_epi64(low, high)),
        ];
        fn top_bits(a: __m256i) -> u32 = _mm256_movemask_pd(_mm256_castsi256_pd(a)) as u32;
        fn bit_lanes(bits: u32) -> __m256i = _mm256_and_si256(
            _mm256_srlv_epi64(_mm256_set1_epi64x(bits.into()), _mm256_setr_epi64x(0, 1, 2, 3)),
            _mm256_set1_epi64x(1),
        );
    }
}
