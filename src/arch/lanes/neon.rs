//! Two lanes.

use super::{FloatLanes, Lanes, Plain, intrinsics};
use crate::arch::{KernelName, Neon};
use std::arch::aarch64::*;

// SAFETY: 128 bits without padding or invalid values.
unsafe impl Plain for uint64x2_t {}
// SAFETY: likewise.
unsafe impl Plain for float64x2_t {}

impl Lanes for Neon {
    const WIDTH: usize = 2;
    type Words = uint64x2_t;

    #[inline(always)]
    fn run<N: KernelName, R>(self, _: N, kernel: impl FnOnce() -> R) -> R {
        // SAFETY: `self` is the token for these instructions.
        unsafe { N::neon(kernel) }
    }

    intrinsics! {
        fn splat(word: u64) -> uint64x2_t = vdupq_n_u64(word);
        fn add(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t = vaddq_u64(a, b);
        fn sub(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t = vsubq_u64(a, b);
        fn and(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t = vandq_u64(a, b);
        fn or(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t = vorrq_u64(a, b);
        fn xor(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t = veorq_u64(a, b);
        fn shl(a: uint64x2_t, bits: u32) -> uint64x2_t = vshlq_u64(a, vdupq_n_s64(bits.into()));
        fn shr(a: uint64x2_t, bits: u32) -> uint64x2_t = vshlq_u64(a, vdupq_n_s64(-i64::from(bits)));
        fn is_zero(a: uint64x2_t) -> bool = vmaxvq_u32(vreinterpretq_u32_u64(a)) == 0;
        fn shift_in(previous: uint64x2_t, current: uint64x2_t) -> uint64x2_t = vextq_u64::<1>(previous, current);
    }

    #[inline(always)]
    fn transpose(self, rows: &mut [uint64x2_t]) {
        let (a, b) = (rows[0], rows[1]);
        // SAFETY: `self` is the token for these instructions, and they touch no memory.
        (rows[0], rows[1]) = unsafe { (vzip1q_u64(a, b), vzip2q_u64(a, b)) };
    }
}

impl FloatLanes for Neon {
    const FUSED: bool = true;
    type Floats = float64x2_t;

    intrinsics! {
        fn bits(a: float64x2_t) -> uint64x2_t = vreinterpretq_u64_f64(a);
        fn floats(bits: uint64x2_t) -> float64x2_t = vreinterpretq_f64_u64(bits);
        fn fadd(a: float64x2_t, b: float64x2_t) -> float64x2_t = vaddq_f64(a, b);
        fn fsub(a: float64x2_t, b: float64x2_t) -> float64x2_t = vsubq_f64(a, b);
        fn fmul(a: float64x2_t, b: float64x2_t) -> float64x2_t = vmulq_f64(a, b);
        fn mul_add(a: float64x2_t, b: float64x2_t, c: float64x2_t) -> float64x2_t = vfmaq_f64(c, a, b);
        fn mul_sub(a: float64x2_t, b: float64x2_t, c: float64x2_t) -> float64x2_t = vfmaq_f64(vnegq_f64(c), a, b);
        fn neg_mul_add(a: float64x2_t, b: float64x2_t, c: float64x2_t) -> float64x2_t = vfmsq_f64(c, a, b);
    }
}
