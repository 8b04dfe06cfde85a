//! Four digits of 48 bits, which are three limbs, multiplied as doubles.
//!
//! A product `p` of two factors is below 2^98, and doubles from 2^100 to 2^101 are 2^48 apart. So
//! one fused multiply-add rounds `p + 2^100` to `h·2^48 + 2^100`, where `h`, the high half, stands
//! in the low bits. The remainder `l = p − h·2^48` is an integer within ±2^47, so a second one
//! gives `l + 1.5 × 2^52` exactly, with `l` added to the low bits. Both are summed as integers.

use super::DigitLanes;
use crate::arch::{
    Avx2, KernelName, float_environment,
    lanes::{FloatLanes, Lanes, intrinsics},
};
use std::arch::x86_64::*;

/// Doubles from here on are one apart.
const INTEGERS: f64 = (1_u64 << 52) as f64;
const LOW: f64 = 1.5 * INTEGERS;
const HIGH: f64 = (1_u128 << 100) as f64;

impl DigitLanes for Avx2 {
    const BITS: u32 = 48;
    const DOUBLE_HIGH: bool = false;
    const SIGNED: bool = true;
    const BIAS: [u64; 2] = [LOW.to_bits(), HIGH.to_bits()];

    #[inline(always)]
    fn shielded(self, name: impl KernelName, kernel: impl FnOnce()) {
        float_environment::with_default(|| self.run(name, kernel));
    }

    #[inline(always)]
    fn unpack(self, limbs: &[u64], index: usize) -> __m256i {
        // SAFETY: `self` is the token, and the load is of four limbs that exist.
        let digits = unsafe {
            let limbs = match *limbs.get(3 * index..).unwrap_or_default() {
                ref rest @ [_, _, _, _, ..] => _mm256_loadu_si256(rest.as_ptr().cast()),
                [a, b, c] => _mm256_setr_epi64x(a as i64, b as i64, c as i64, 0),
                [a, b] => _mm256_setr_epi64x(a as i64, b as i64, 0, 0),
                [a] => _mm256_setr_epi64x(a as i64, 0, 0, 0),
                [] => _mm256_setzero_si256(),
            };
            let pairs =
                _mm256_permutevar8x32_epi32(limbs, _mm256_setr_epi32(0, 1, 2, 2, 3, 4, 5, 5));
            let spread = _mm_setr_epi8(0, 1, 2, 3, 4, 5, -1, -1, 6, 7, 8, 9, 10, 11, -1, -1);
            _mm256_shuffle_epi8(pairs, _mm256_broadcastsi128_si256(spread))
        };
        self.factors(digits)
    }

    #[inline(always)]
    fn pack(self, limbs: &mut [u64], index: usize, digits: __m256i) {
        // SAFETY: `self` is the token, and any 256 bits are four limbs.
        let packed: [u64; 4] = unsafe {
            let gather = _mm_setr_epi8(0, 1, 2, 3, 4, 5, 8, 9, 10, 11, 12, 13, -1, -1, -1, -1);
            let pairs = _mm256_shuffle_epi8(digits, _mm256_broadcastsi128_si256(gather));
            std::mem::transmute(_mm256_permutevar8x32_epi32(
                pairs,
                _mm256_setr_epi32(0, 1, 2, 4, 5, 6, 7, 7),
            ))
        };
        match limbs.get_mut(3 * index..).unwrap_or_default() {
            rest @ [_, _, _, _, ..] => rest[..4].copy_from_slice(&packed),
            [a, b, c] => [*a, *b, *c, _] = packed,
            [a, b] => [*a, *b, _, _] = packed,
            [a] => *a = packed[0],
            [] => {}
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

    #[inline(always)]
    fn add_halves(self, sums: [__m256i; 2], a: __m256i, b: __m256i) -> [__m256i; 2] {
        let (a, b) = (self.floats(a), self.floats(b));
        let high = self.mul_add(a, b, self.fsplat(HIGH));
        // Both terms are multiples of 2^48 below 2^101, so the constant and the difference are exact.
        let low = self.mul_add(a, b, self.fsub(self.fsplat(HIGH + LOW), high));
        [self.add(sums[0], self.bits(low)), self.add(sums[1], self.bits(high))]
    }

    #[inline(always)]
    fn shift_in_by<const BY: usize>(self, previous: __m256i, current: __m256i) -> __m256i {
        // SAFETY: `self` is the token for these instructions, and they touch no memory.
        unsafe {
            let between = _mm256_permute2x128_si256::<0x21>(previous, current);
            match BY {
                0 => current,
                1 => _mm256_alignr_epi8::<8>(current, between),
                2 => between,
                3 => _mm256_alignr_epi8::<8>(between, previous),
                _ => previous,
            }
        }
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
