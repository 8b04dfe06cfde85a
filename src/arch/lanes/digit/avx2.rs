//! Four digits of 48 bits, which are three limbs, multiplied as doubles.

use super::DigitLanes;
use crate::arch::{
    Avx2, KernelName, float_environment,
    lanes::{FloatLanes, Lanes, intrinsics},
};
use std::arch::x86_64::*;

/// Doubles from here on are one apart.
const INTEGERS: f64 = (1_u64 << 52) as f64;

impl DigitLanes for Avx2 {
    const BITS: u32 = 48;
    const SIGNED: bool = true;

    #[inline(always)]
    fn shielded(self, name: impl KernelName, kernel: impl FnOnce()) {
        float_environment::with_default(|| self.run(name, kernel));
    }

    #[inline(always)]
    fn unpack(self, limbs: &[u64], index: usize) -> __m256i {
        // SAFETY: `self` is the token, and the loads are of limbs that exist.
        let digits = unsafe {
            // The low half of the vector takes limbs 0 and 1, and the high half limbs 1 and 2.
            let halves = if let Some(limbs) = limbs.get(3 * index..3 * index + 3) {
                _mm256_loadu2_m128i(limbs[1..].as_ptr().cast(), limbs.as_ptr().cast())
            } else {
                match *limbs.get(3 * index..).unwrap_or_default() {
                    [a, b] => _mm256_setr_epi64x(a as i64, b as i64, b as i64, 0),
                    [a] => _mm256_setr_epi64x(a as i64, 0, 0, 0),
                    _ => _mm256_setzero_si256(),
                }
            };
            let low = _mm_setr_epi8(0, 1, 2, 3, 4, 5, -1, -1, 6, 7, 8, 9, 10, 11, -1, -1);
            let high = _mm_setr_epi8(4, 5, 6, 7, 8, 9, -1, -1, 10, 11, 12, 13, 14, 15, -1, -1);
            _mm256_shuffle_epi8(halves, _mm256_setr_m128i(low, high))
        };
        self.factors(digits)
    }

    #[inline(always)]
    fn pack(self, limbs: &mut [u64], index: usize, digits: __m256i) {
        // SAFETY: `self` is the token, the stores end at byte 28 of four limbs, and any 256 bits are
        // four limbs.
        let [a, b, c, d]: [u64; 4] = unsafe {
            let gather = _mm_setr_epi8(0, 1, 2, 3, 4, 5, 8, 9, 10, 11, 12, 13, -1, -1, -1, -1);
            let halves = _mm256_shuffle_epi8(digits, _mm256_broadcastsi128_si256(gather));
            if let Some(room) = limbs.get_mut(3 * index..3 * index + 4) {
                // Each half has 12 bytes, so the second store covers the end of the first.
                let room = room.as_mut_ptr().cast::<__m128i>();
                _mm_storeu_si128(room, _mm256_castsi256_si128(halves));
                return _mm_storeu_si128(room.byte_add(12), _mm256_extracti128_si256::<1>(halves));
            }
            std::mem::transmute(halves)
        };
        let packed = [a, b | c << 32, c >> 32 | d << 32];
        match limbs.get_mut(3 * index..).unwrap_or_default() {
            [a, b, c] => [*a, *b, *c] = packed,
            [a, b] => [*a, *b, _] = packed,
            [a] => *a = packed[0],
            _ => {}
        }
    }

    #[inline(always)]
    fn factors(self, digits: __m256i) -> __m256i {
        let offset = self.fsplat(INTEGERS);
        self.bits(self.fsub(self.floats(self.or(digits, self.bits(offset))), offset))
    }

    #[inline(always)]
    fn digits(self, factors: __m256i) -> __m256i {
        let offset = self.fsplat(INTEGERS);
        self.xor(self.bits(self.fadd(self.floats(factors), offset)), self.bits(offset))
    }

    #[inline(always)]
    fn add_factors(self, a: __m256i, b: __m256i) -> __m256i {
        self.bits(self.fadd(self.floats(a), self.floats(b)))
    }

    intrinsics! {
        fn below(a: __m256i, b: __m256i) -> u32 =
            _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpgt_epi64(b, a))) as u32;
        fn equal(a: __m256i, b: __m256i) -> u32 =
            _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(a, b))) as u32;
        fn add_in(set: u32, a: __m256i, b: __m256i) -> __m256i = {
            let bits = _mm256_setr_epi64x(1, 2, 4, 8);
            let chosen = _mm256_cmpeq_epi64(_mm256_and_si256(_mm256_set1_epi32(set as i32), bits), bits);
            _mm256_add_epi64(a, _mm256_and_si256(b, chosen))
        };
    }
}
