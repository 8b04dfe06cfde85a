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
            Isa::Portable => const { &PORTABLE.following_transforms() },
            Isa::Adx => const { &ADX.following_transforms() },
            Isa::Avx2 => const { &AVX2.following_transforms() },
            Isa::Avx512Ifma => const { &AVX512IFMA.following_transforms() },
            Isa::Neon => const { &NEON.following_transforms() },
        }
    }

    /// The table with those thresholds of the operations that are still [`FOLLOWS`] put where they
    /// usually lie: at fixed multiples of the length from which products take a transform.
    pub(super) const fn following_transforms(mut self) -> Self {
        const fn follow(threshold: &mut usize, value: usize) {
            if *threshold == FOLLOWS {
                *threshold = value;
            }
        }
        let mut first = self.complex_fft.product;
        if self.schoenhage_strassen.product < first {
            first = self.schoenhage_strassen.product;
        }
        if self.ntt.product < first {
            first = self.ntt.product;
        }
        if self.fft_ntt.product < first {
            first = self.fft_ntt.product;
        }
        follow(&mut self.division_in_blocks, (3 * first).div_ceil(2));
        follow(&mut self.long_division_in_blocks, (2 * first).div_ceil(3));
        follow(&mut self.newton, first);
        follow(&mut self.root_in_blocks, (5 * first).div_ceil(2));
        follow(&mut self.text_fractions, (10 * first).div_ceil(3));
        follow(&mut self.text_reciprocal, first);
        self
    }

    /// The back end's table before [`following_transforms`](Self::following_transforms).
    pub(super) fn unfinished(backend: Backend) -> Self {
        match backend.isa() {
            Isa::Portable => PORTABLE,
            Isa::Adx => ADX,
            Isa::Avx2 => AVX2,
            Isa::Avx512Ifma => AVX512IFMA,
            Isa::Neon => NEON,
        }
    }
}

/// Marks a threshold that follows those of the transforms, unless a file gives it a value.
const FOLLOWS: usize = 0;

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
    fft_ntt: Threshold::NEVER,
    cyclic_split: 20,
    fermat_wrap: Threshold::NEVER,
    triangle: 16,
    half_digits: Threshold::NEVER,
    half_digits_end: Threshold::NEVER,
    half_split: from(19, 28),
    montgomery_digits: NEVER,
    barrett: 72,
    weighted_fft: 130,
    two_limb_reciprocal: 4,
    school_division: 7,
    truncated_division: 8,
    short_quotient: 5,
    short_quotient_alone: 8,
    division_by_halves: 33,
    halves_alone: 15,
    exact_heads: 12,
    exact_heads_alone: 32,
    heads_lead: 20,
    heads_lead_alone: 4,
    division_in_blocks: FOLLOWS,
    long_division_in_blocks: FOLLOWS,
    newton: FOLLOWS,
    kept_reciprocal: 33,
    root_by_halves: 24,
    root_in_blocks: FOLLOWS,
    from_text_in_groups: 9,
    from_text_tree: 68,
    from_text_leaf: 32,
    to_text_tree: 38,
    to_text_leaf: 26,
    text_fractions: FOLLOWS,
    text_fraction_leaf: 40,
    text_reciprocal: FOLLOWS,
    gcd_digits: NEVER,
    half_gcd: 90,
    cofactor_by_halves: 100,
    exact_from_both_ends: 34,
    exact_in_blocks: 64,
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
    weighted_fft: 230,
    kept_reciprocal: 110,
    half_gcd: 60,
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
    // It is as fast only from about 330,000 limbs, but the complex FFT needs up to three times the memory.
    fft_ntt: from(200_000, 200_000),
    cyclic_split: 24,
    half_digits: from(25, 49),
    half_digits_end: from(150, 160),
    half_split: from(25, 49),
    montgomery_digits: 13,
    barrett: 124,
    weighted_fft: 80,
    kept_reciprocal: 68,
    gcd_digits: 30,
    half_gcd: 150,
    cofactor_by_halves: 130,
    exact_in_blocks: 27,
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
    fft_ntt: Threshold::NEVER,
    cyclic_split: 186,
    fermat_wrap: Threshold::NEVER,
    triangle: 8,
    half_digits: from(40, 40),
    half_digits_end: from(130, 300),
    half_split: from(280, 440),
    montgomery_digits: 9,
    barrett: 212,
    weighted_fft: 270,
    truncated_division: 7,
    short_quotient: 4,
    division_by_halves: 28,
    exact_heads: 32,
    heads_lead: 16,
    // The thresholds for blocks still follow the transforms. Lower ones are faster on random operands,
    // but far slower on long runs of ones, which only the shorter methods skip.
    newton: 60,
    kept_reciprocal: 37,
    to_text_tree: 27,
    to_text_leaf: 17,
    text_fractions: 540,
    gcd_digits: 30,
    half_gcd: 150,
    cofactor_by_halves: 130,
    exact_in_blocks: 27,
    ..PORTABLE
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
