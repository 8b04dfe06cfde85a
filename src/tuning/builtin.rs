//! The thresholds that each back end starts with. `make tune` measures them.

use super::{
    limits,
    table::{NEVER, Threshold, Tuning},
};
use crate::arch::{Backend, Isa};

impl Tuning {
    #[inline]
    pub fn builtin(backend: Backend) -> &'static Self {
        match backend.isa() {
            Isa::Portable => &PORTABLE,
            Isa::Adx => &ADX,
            Isa::Avx2 => &AVX2,
            Isa::Avx512Ifma => &AVX512IFMA,
            Isa::Neon => &NEON,
        }
    }

    /// For when memory is short: the NTT takes under a third of the complex FFT's. From here on it
    /// has half the FFT's speed, and so beats the FFT on blocks.
    pub fn frugal(backend: Backend) -> &'static Self {
        Self::with_ntt_from::<16_000>(backend)
    }

    /// For a long operation with workers. From here on two of them make the NTT as fast as the FFT.
    pub fn shared(backend: Backend) -> &'static Self {
        Self::with_ntt_from::<64_000>(backend)
    }

    fn with_ntt_from<const LEN: usize>(backend: Backend) -> &'static Self {
        const fn early(tuning: Tuning, len: usize) -> Tuning {
            Tuning { ntt: from(len, len), fermat_wrap: Threshold::NEVER, ..tuning }
        }
        match backend.isa() {
            Isa::Portable => const { &early(PORTABLE, LEN) },
            Isa::Adx => const { &early(ADX, LEN) },
            Isa::Avx2 => const { &early(AVX2, LEN) },
            Isa::Avx512Ifma => const { &early(AVX512IFMA, LEN) },
            Isa::Neon => const { &early(NEON, LEN) },
        }
    }
}

const fn from(product: usize, square: usize) -> Threshold {
    Threshold { product, square }
}

// These stand where a method wins only because the one before it has reached its limit.
const PAST_DIGITS: usize = limits::DIGITS + 1;
const PAST_COMPLEX_FFT: usize = limits::COMPLEX_FFT + 1;

const PORTABLE: Tuning = Tuning {
    digits: Threshold::NEVER,
    thin_digits: NEVER,
    digit_karatsuba: Threshold::NEVER,
    quarters: Threshold::NEVER,
    quarters_end: Threshold::NEVER,
    karatsuba: from(20, 24),
    toom32: 48,
    toom3: from(120, 139),
    toom4: from(316, 397),
    complex_fft: from(316, 390),
    schoenhage_strassen: Threshold::NEVER,
    fermat_recursion: 600,
    ntt: from(PAST_COMPLEX_FFT, PAST_COMPLEX_FFT),
    cyclic_split: 20,
    fermat_wrap: Threshold::NEVER,
    triangle: 16,
    half_digits: Threshold::NEVER,
    half_digits_end: Threshold::NEVER,
    half_split: from(19, 28),
    montgomery_digits: NEVER,
    barrett: 72,
};

const ADX: Tuning = Tuning {
    karatsuba: from(25, 39),
    toom32: 55,
    toom3: from(170, 252),
    toom4: from(416, 625),
    complex_fft: from(854, 1140),
    cyclic_split: 24,
    fermat_wrap: from(80_000, 80_000),
    barrett: 96,
    ..PORTABLE
};

const AVX2: Tuning = Tuning {
    digits: from(12, 17),
    digit_karatsuba: from(34, NEVER),
    karatsuba: from(PAST_DIGITS, PAST_DIGITS),
    toom32: 1938,
    toom3: from(PAST_DIGITS, 234),
    toom4: from(PAST_DIGITS, 625),
    complex_fft: from(122, 116),
    cyclic_split: 24,
    half_digits: from(25, 49),
    half_digits_end: from(150, 160),
    half_split: from(25, 49),
    montgomery_digits: 13,
    barrett: 124,
    ..PORTABLE
};

const AVX512IFMA: Tuning = Tuning {
    digits: from(7, 9),
    thin_digits: 32,
    digit_karatsuba: from(68, 147),
    quarters: from(60, 72),
    quarters_end: from(400, 300),
    karatsuba: from(PAST_DIGITS, PAST_DIGITS),
    toom32: 1938,
    toom3: from(PAST_DIGITS, 1791),
    toom4: from(2435, 4862),
    complex_fft: from(280, 241),
    schoenhage_strassen: Threshold::NEVER,
    fermat_recursion: 2048,
    ntt: from(164_217, 262_000),
    cyclic_split: 186,
    fermat_wrap: Threshold::NEVER,
    triangle: 8,
    half_digits: from(40, 40),
    half_digits_end: from(130, 300),
    half_split: from(280, 440),
    montgomery_digits: 9,
    barrett: 212,
};

/// Estimated, not measured: between `PORTABLE` and `ADX`, as its limb kernels should be, with an
/// FFT somewhat earlier for its fused multiply-add.
const NEON: Tuning = Tuning {
    karatsuba: from(22, 32),
    toom32: 52,
    toom3: from(150, 200),
    toom4: from(360, 500),
    complex_fft: from(400, 500),
    ..PORTABLE
};
