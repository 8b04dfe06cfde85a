//! Packs decimal digits in the vectors that every x86-64 CPU has.

use crate::limb::Limb;

/// Other CPUs have no such kernel.
#[cfg(not(target_arch = "x86_64"))]
#[inline(always)]
pub fn decimal_eights(_: [u8; 16]) -> Option<[Limb; 2]> {
    None
}

/// The values of the first and of the last eight digits.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn decimal_eights(digits: [u8; 16]) -> Option<[Limb; 2]> {
    // SAFETY: SSE2 is part of x86-64, and the load is of the array's own bytes.
    unsafe {
        use std::arch::x86_64::*;
        // Neighbours are joined three times, into lanes below 100, 10^4 and 10^8.
        let singles = _mm_loadu_si128(digits.as_ptr().cast());
        let pairs = _mm_srli_epi16::<8>(_mm_mullo_epi16(singles, _mm_set1_epi16(10 << 8 | 1)));
        let fours = _mm_madd_epi16(pairs, _mm_set1_epi32(1 << 16 | 100));
        let eights =
            _mm_madd_epi16(_mm_packs_epi32(fours, fours), _mm_set1_epi32(1 << 16 | 10_000));
        let both = _mm_cvtsi128_si64(eights) as Limb;
        Some([both & 0xffff_ffff, both >> 32])
    }
}
