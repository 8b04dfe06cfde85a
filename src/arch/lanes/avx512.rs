//! Eight lanes.

use super::{FloatLanes, Lanes, Plain, intrinsics};
use crate::arch::{Avx512, KernelName, cache::Streamer};
use std::arch::x86_64::*;

// SAFETY: 512 bits without padding or invalid values.
unsafe impl Plain for __m512i {}
// SAFETY: likewise.
unsafe impl Plain for __m512d {}

impl Lanes for Avx512 {
    const WIDTH: usize = 8;
    type Words = __m512i;

    #[inline(always)]
    fn run<N: KernelName, R>(self, _: N, kernel: impl FnOnce() -> R) -> R {
        // SAFETY: `self` is the token for these instructions.
        unsafe { N::avx512(kernel) }
    }

    #[inline(always)]
    fn stream(self, _: &Streamer, place: &mut Self::Words, vector: Self::Words) {
        // SAFETY: `self` is the token, `place` is aligned, and the streamer's scope ends in a fence.
        unsafe { _mm512_stream_si512(place, vector) }
    }

    intrinsics! {
        fn splat(word: u64) -> __m512i = _mm512_set1_epi64(word as i64);
        fn add(a: __m512i, b: __m512i) -> __m512i = _mm512_add_epi64(a, b);
        fn sub(a: __m512i, b: __m512i) -> __m512i = _mm512_sub_epi64(a, b);
        fn and(a: __m512i, b: __m512i) -> __m512i = _mm512_and_si512(a, b);
        fn or(a: __m512i, b: __m512i) -> __m512i = _mm512_or_si512(a, b);
        fn xor(a: __m512i, b: __m512i) -> __m512i = _mm512_xor_si512(a, b);
        fn shl(a: __m512i, bits: u32) -> __m512i = _mm512_sllv_epi64(a, _mm512_set1_epi64(bits.into()));
        fn shr(a: __m512i, bits: u32) -> __m512i = _mm512_srlv_epi64(a, _mm512_set1_epi64(bits.into()));
        fn is_zero(a: __m512i) -> bool = _mm512_test_epi64_mask(a, a) == 0;
        fn shift_in(previous: __m512i, current: __m512i) -> __m512i = _mm512_alignr_epi64::<7>(current, previous);
    }

    #[inline(always)]
    fn transpose(self, rows: &mut [__m512i]) {
        let rows = &mut rows[..8];
        // SAFETY: `self` is the token for these instructions, and they touch no memory.
        unsafe {
            for i in [0, 2, 4, 6] {
                let (a, b) = (rows[i], rows[i + 1]);
                (rows[i], rows[i + 1]) = (_mm512_unpacklo_epi64(a, b), _mm512_unpackhi_epi64(a, b));
            }
            for (i, j) in [(0, 2), (1, 3), (4, 6), (5, 7), (0, 4), (1, 5), (2, 6), (3, 7)] {
                let (a, b) = (rows[i], rows[j]);
                rows[i] = _mm512_shuffle_i64x2::<0b10_00_10_00>(a, b);
                rows[j] = _mm512_shuffle_i64x2::<0b11_01_11_01>(a, b);
            }
        }
    }
}

impl FloatLanes for Avx512 {
    const FUSED: bool = true;
    type Floats = __m512d;

    intrinsics! {
        fn bits(a: __m512d) -> __m512i = _mm512_castpd_si512(a);
        fn floats(bits: __m512i) -> __m512d = _mm512_castsi512_pd(bits);
        fn whole(value: f64) -> i64 = _mm_cvttsd_si64(_mm_set_sd(value));
        fn fadd(a: __m512d, b: __m512d) -> __m512d = _mm512_add_pd(a, b);
        fn fsub(a: __m512d, b: __m512d) -> __m512d = _mm512_sub_pd(a, b);
        fn fmul(a: __m512d, b: __m512d) -> __m512d = _mm512_mul_pd(a, b);
        fn mul_add(a: __m512d, b: __m512d, c: __m512d) -> __m512d = _mm512_fmadd_pd(a, b, c);
        fn mul_sub(a: __m512d, b: __m512d, c: __m512d) -> __m512d = _mm512_fmsub_pd(a, b, c);
        fn neg_mul_add(a: __m512d, b: __m512d, c: __m512d) -> __m512d = _mm512_fnmadd_pd(a, b, c);
    }
}
