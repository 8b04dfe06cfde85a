//! Integer multiply-add on 52-bit digits.

use super::{Lanes, Scalar};

/// The low 52 bits.
pub const MASK_52: u64 = (1 << 52) - 1;

/// Multiplies the low 52 bits of `a` and `b`, and adds half of the 104-bit product to `sum`.
pub trait MaddLanes: Lanes {
    fn madd_low(self, sum: Self::Words, a: Self::Words, b: Self::Words) -> Self::Words;
    fn madd_high(self, sum: Self::Words, a: Self::Words, b: Self::Words) -> Self::Words;
    /// Adds `addend` in the lanes where bit 51 of `a`, the top one of a digit, is set.
    fn add_if_top_bit(self, a: Self::Words, addend: Self::Words) -> Self::Words;
    /// The lanes of `table` that `indices` name, modulo the width.
    fn look_up(self, table: Self::Words, indices: Self::Words) -> Self::Words;
}

#[cfg(target_arch = "x86_64")]
const _: () = {
    use std::arch::x86_64::*;

    impl MaddLanes for crate::arch::Avx512 {
        super::intrinsics! {
            fn madd_low(sum: __m512i, a: __m512i, b: __m512i) -> __m512i = _mm512_madd52lo_epu64(sum, a, b);
            fn madd_high(sum: __m512i, a: __m512i, b: __m512i) -> __m512i = _mm512_madd52hi_epu64(sum, a, b);
            fn look_up(table: __m512i, indices: __m512i) -> __m512i = _mm512_permutexvar_epi64(indices, table);
            fn add_if_top_bit(a: __m512i, addend: __m512i) -> __m512i =
                _mm512_mask_add_epi64(a, _mm512_test_epi64_mask(a, _mm512_set1_epi64(1 << 51)), a, addend);
        }
    }
};

/// Emulates IFMA, so that its kernels are tested on every CPU.
impl<const N: usize> MaddLanes for Scalar<N> {
    fn madd_low(self, sum: [u64; N], a: [u64; N], b: [u64; N]) -> [u64; N] {
        self.add(sum, std::array::from_fn(|lane| product(a[lane], b[lane]) as u64 & MASK_52))
    }

    fn madd_high(self, sum: [u64; N], a: [u64; N], b: [u64; N]) -> [u64; N] {
        self.add(sum, std::array::from_fn(|lane| (product(a[lane], b[lane]) >> 52) as u64))
    }

    fn look_up(self, table: [u64; N], indices: [u64; N]) -> [u64; N] {
        indices.map(|index| table[index as usize % N])
    }

    fn add_if_top_bit(self, a: [u64; N], addend: [u64; N]) -> [u64; N] {
        self.add(a, std::array::from_fn(|lane| (a[lane] >> 51 & 1) * addend[lane]))
    }
}

fn product(a: u64, b: u64) -> u128 {
    u128::from(a & MASK_52) * u128::from(b & MASK_52)
}
