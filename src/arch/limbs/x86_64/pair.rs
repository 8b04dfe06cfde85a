//! Two limbs in a vector of SSE2.

use crate::limb::Limb;
use std::arch::x86_64::*;

/// Any bits are valid.
pub type Pair = __m128i;

#[inline(always)]
pub fn xor(pair: Pair, limb: Limb) -> Pair {
    // SAFETY: SSE2 is part of x86-64.
    unsafe { _mm_xor_si128(pair, _mm_set1_epi64x(limb as i64)) }
}

/// `low >> down | high << up` in each limb, for counts below 64.
#[inline(always)]
pub fn join(low: Pair, down: u32, high: Pair, up: u32) -> Pair {
    // SAFETY: SSE2 is part of x86-64.
    unsafe {
        let [down, up] = [_mm_cvtsi32_si128(down as i32), _mm_cvtsi32_si128(up as i32)];
        _mm_or_si128(_mm_srl_epi64(low, down), _mm_sll_epi64(high, up))
    }
}
