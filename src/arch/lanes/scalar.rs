//! Lanes as plain arrays: the portable back end, and in tests a stand-in for wider CPUs.

use super::{FloatLanes, Lanes, Plain};
use crate::arch::KernelName;
use std::array::from_fn;

/// `N` lanes in ordinary arithmetic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scalar<const N: usize>;

// SAFETY: an array of words has no padding or invalid values.
unsafe impl<const N: usize> Plain for [u64; N] {}
// SAFETY: nor has an array of doubles.
unsafe impl<const N: usize> Plain for [f64; N] {}

/// Defines methods that apply one expression to each lane of their vector arguments.
macro_rules! lanewise {
    ($($name:ident($($argument:ident),*): $from:ty => $to:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: [$from; N]),*) -> [$to; N] {
            from_fn(|lane| {
                $(let $argument = $argument[lane];)*
                $body
            })
        }
    )*};
}

impl<const N: usize> Lanes for Scalar<N> {
    const WIDTH: usize = N;
    type Words = [u64; N];

    // Tests emulate wide lanes, whose kernels would make huge callers that are slow to compile.
    #[cfg_attr(test, inline(never))]
    #[cfg_attr(not(test), inline(always))]
    fn run<K: KernelName, R>(self, _: K, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    lanewise! {
        add(a, b): u64 => u64 = a.wrapping_add(b);
        sub(a, b): u64 => u64 = a.wrapping_sub(b);
        and(a, b): u64 => u64 = a & b;
        or(a, b): u64 => u64 = a | b;
        xor(a, b): u64 => u64 = a ^ b;
    }

    #[inline(always)]
    fn splat(self, word: u64) -> [u64; N] {
        [word; N]
    }

    #[inline(always)]
    fn shl(self, a: [u64; N], bits: u32) -> [u64; N] {
        from_fn(|lane| a[lane] << bits)
    }

    #[inline(always)]
    fn shr(self, a: [u64; N], bits: u32) -> [u64; N] {
        from_fn(|lane| a[lane] >> bits)
    }

    #[inline(always)]
    fn is_zero(self, a: [u64; N]) -> bool {
        a == [0; N]
    }

    #[inline(always)]
    fn shift_in(self, previous: [u64; N], current: [u64; N]) -> [u64; N] {
        from_fn(|lane| if lane == 0 { previous[N - 1] } else { current[lane - 1] })
    }

    #[inline(always)]
    fn transpose(self, rows: &mut [[u64; N]]) {
        let columns: [[u64; N]; N] = from_fn(|column| from_fn(|row| rows[row][column]));
        rows[..N].copy_from_slice(&columns);
    }
}

impl<const N: usize> FloatLanes for Scalar<N> {
    // Eight lanes stand in for AVX-512 in tests, and so must round as it does.
    const FUSED: bool = N == 8;
    type Floats = [f64; N];

    lanewise! {
        bits(a): f64 => u64 = a.to_bits();
        floats(bits): u64 => f64 = f64::from_bits(bits);
        fadd(a, b): f64 => f64 = a + b;
        fsub(a, b): f64 => f64 = a - b;
        fmul(a, b): f64 => f64 = a * b;
        mul_add(a, b, c): f64 => f64 = if Self::FUSED { a.mul_add(b, c) } else { a * b + c };
        mul_sub(a, b, c): f64 => f64 = if Self::FUSED { a.mul_add(b, -c) } else { a * b - c };
        neg_mul_add(a, b, c): f64 => f64 = if Self::FUSED { a.mul_add(-b, c) } else { c - a * b };
    }
}
