//! Four lanes.

use super::{FloatLanes, Lanes, Plain, intrinsics};
use crate::arch::{Avx2, KernelName, cache::Streamer};
use std::arch::x86_64::*;

// SAFETY: 256 bits without padding or invalid values.
unsafe impl Plain for __m256i {}
// SAFETY: likewise.
unsafe impl Plain for __m256d {}

impl Lanes for Avx2 {
    const WIDTH: usize = 4;
    type Words = __m256i;

    #[inline(always)]
    fn run<N: KernelName, R>(self, _: N, kernel: impl FnOnce() -> R) -> R {
        // SAFETY: `self` is the token for these instructions.
        unsafe { N::avx2(kernel) }
    }

    #[inline(always)]
    fn stream(self, _: &Streamer, place: &mut Self::Words, vector: Self::Words) {
        // SAFETY: `self` is the token, `place` is aligned, and the streamer's scope ends in a fence.
        unsafe { _mm256_stream_si256(place, vector) }
    }

    intrinsics! {
        fn splat(word: u64) -> __m256i = _mm256_set1_epi64x(word as i64);
        fn add(a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi64(a, b);
        fn sub(a: __m256i, b: __m256i) -> __m256i = _mm256_sub_epi64(a, b);
        fn and(a: __m256i, b: __m256i) -> __m256i = _mm256_and_si256(a, b);
        fn or(a: __m256i, b: __m256i) -> __m256i = _mm256_or_si256(a, b);
        fn xor(a: __m256i, b: __m256i) -> __m256i = _mm256_xor_si256(a, b);
        fn shl(a: __m256i, bits: u32) -> __m256i = _mm256_sllv_epi64(a, _mm256_set1_epi64x(bits.into()));
        fn shr(a: __m256i, bits: u32) -> __m256i = _mm256_srlv_epi64(a, _mm256_set1_epi64x(bits.into()));
        fn is_zero(a: __m256i) -> bool = _mm256_movemask_epi8(_mm256_cmpeq_epi64(a, _mm256_setzero_si256())) == -1;
        fn shift_in(previous: __m256i, current: __m256i) -> __m256i =
            _mm256_alignr_epi8::<8>(current, _mm256_permute2x128_si256::<0x21>(previous, current));
    }

    #[inline(always)]
    fn transpose(self, rows: &mut [__m256i]) {
        let rows = &mut rows[..4];
        // SAFETY: `self` is the token for these instructions, and they touch no memory.
        unsafe {
            for i in [0, 2] {
                let (a, b) = (rows[i], rows[i + 1]);
                (rows[i], rows[i + 1]) = (_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b));
            }
            for i in [0, 1] {
                let (a, b) = (rows[i], rows[i + 2]);
                rows[i] = _mm256_permute2x128_si256::<0x20>(a, b);
                rows[i + 2] = _mm256_permute2x128_si256::<0x31>(a, b);
            }
        }
    }
}

impl FloatLanes for Avx2 {
    const FUSED: bool = true;
    type Floats = __m256d;

    intrinsics! {
        fn bits(a: __m256d) -> __m256i = _mm256_castpd_si256(a);
        fn floats(bits: __m256i) -> __m256d = _mm256_castsi256_pd(bits);
        fn whole(value: f64) -> i64 = _mm_cvttsd_si64(_mm_set_sd(value));
        fn fadd(a: __m256d, b: __m256d) -> __m256d = _mm256_add_pd(a, b);
        fn fsub(a: __m256d, b: __m256d) -> __m256d = _mm256_sub_pd(a, b);
        fn fmul(a: __m256d, b: __m256d) -> __m256d = _mm256_mul_pd(a, b);
        fn mul_add(a: __m256d, b: __m256d, c: __m256d) -> __m256d = _mm256_fmadd_pd(a, b, c);
        fn mul_sub(a: __m256d, b: __m256d, c: __m256d) -> __m256d = _mm256_fmsub_pd(a, b, c);
        fn neg_mul_add(a: __m256d, b: __m256d, c: __m256d) -> __m256d = _mm256_fnmadd_pd(a, b, c);
    }
}
