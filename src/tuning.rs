//! Where one method overtakes another, for each back end. `make tune` prints these tables.

use crate::arch::Backend;

/// The length of the shorter operand, in limbs, from which a method is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Threshold {
    pub product: usize,
    pub square: usize,
}

impl Threshold {
    pub const NEVER: Self = from(usize::MAX, usize::MAX);

    #[inline]
    pub fn reached_by(self, shape: crate::multiplier::Shape) -> bool {
        shape.short >= self.of(shape)
    }

    #[inline]
    pub fn of(self, shape: crate::multiplier::Shape) -> usize {
        if shape.square { self.square } else { self.product }
    }
}

const fn from(product: usize, square: usize) -> Threshold {
    Threshold { product, square }
}

/// One back end's thresholds. Of the methods whose threshold is reached, the last one is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tuning {
    /// The school method on vectors of digits.
    pub digits: Threshold,
    /// The same for products below that threshold, above this value of `long × (short − 1)`.
    pub thin_digits: usize,
    /// Karatsuba's method on vectors of digits.
    pub digit_karatsuba: Threshold,
    pub karatsuba: Threshold,
    /// Toom-2.5, measured at 3:2. The Tooms compare the mean of the two lengths.
    pub toom32: Threshold,
    pub toom3: Threshold,
    pub toom4: Threshold,
    pub complex_fft: Threshold,
    pub schoenhage_strassen: Threshold,
    pub ntt: Threshold,
}

impl Tuning {
    /// Whether the shape is left to the school method on limbs.
    #[inline(always)]
    pub fn none_reached_by(&self, shape: crate::multiplier::Shape) -> bool {
        // The Tooms apply only where Karatsuba does.
        let Self { digit_karatsuba, complex_fft, schoenhage_strassen, ntt, .. } = self;
        [digit_karatsuba, complex_fft, schoenhage_strassen, ntt]
            .iter()
            .all(|threshold| !threshold.reached_by(shape))
            && !self.prefers_digits(shape)
            && !self.prefers_cutting(shape)
    }

    /// Whether Karatsuba's method, a Toom or slices for them beat the school method.
    #[inline(always)]
    pub fn prefers_cutting(&self, shape: crate::multiplier::Shape) -> bool {
        /// How much later an unbalanced cut, which saves less, repays its overhead.
        const UNBALANCED_DELAY: usize = 14;
        let above = shape.short.checked_sub(self.karatsuba.of(shape));
        above.is_some_and(|above| above >= UNBALANCED_DELAY || 4 * shape.long < 5 * shape.short)
    }

    /// Whether the complex FFT beats the simpler methods. Its cost grows with the sum of the
    /// lengths and theirs with the product, so a far longer operand cuts the threshold to a third.
    #[inline(always)]
    pub fn prefers_complex_fft(&self, shape: crate::multiplier::Shape) -> bool {
        let threshold = self.complex_fft.of(shape);
        let (long, short) = (shape.long as u128, shape.short as u128);
        shape.short >= threshold / 4 && 3 * long * short >= threshold as u128 * (long + 2 * short)
    }

    /// Whether the school method is faster on digits than on limbs.
    #[inline]
    pub fn prefers_digits(&self, shape: crate::multiplier::Shape) -> bool {
        let (threshold, area) = (self.digits.of(shape), shape.long.saturating_mul(shape.short));
        shape.short >= threshold
            || !shape.square && area.saturating_sub(shape.long) > self.thin_digits
            // The threshold mostly repays a fixed cost, which a long operand spreads.
            || 2 * shape.short >= threshold && area / 2 >= threshold.saturating_mul(threshold)
    }

    #[inline]
    pub fn of(backend: Backend) -> &'static Self {
        match backend {
            Backend::Portable => &PORTABLE,
            #[cfg(target_arch = "x86_64")]
            Backend::Adx(_) => &ADX,
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2(_) | Backend::Avx2WithAdx(..) => &AVX2,
            #[cfg(target_arch = "x86_64")]
            Backend::Avx512Ifma(_) => &AVX512IFMA,
            #[cfg(target_arch = "aarch64")]
            Backend::Neon(_) => &NEON,
        }
    }
}

const PORTABLE: Tuning = Tuning {
    digits: Threshold::NEVER,
    thin_digits: usize::MAX,
    digit_karatsuba: Threshold::NEVER,
    karatsuba: from(20, 24),
    toom32: from(48, usize::MAX),
    toom3: from(120, 139),
    toom4: from(316, 397),
    complex_fft: from(316, 390),
    schoenhage_strassen: Threshold::NEVER,
    ntt: from(200_001, 200_001),
};

#[cfg(target_arch = "x86_64")]
const ADX: Tuning = Tuning {
    digits: Threshold::NEVER,
    thin_digits: usize::MAX,
    digit_karatsuba: Threshold::NEVER,
    karatsuba: from(25, 39),
    toom32: from(55, usize::MAX),
    toom3: from(170, 252),
    toom4: from(416, 625),
    complex_fft: from(854, 1140),
    schoenhage_strassen: Threshold::NEVER,
    ntt: from(200_001, 200_001),
};

#[cfg(target_arch = "x86_64")]
const AVX2: Tuning = Tuning {
    digits: from(24, usize::MAX),
    thin_digits: usize::MAX,
    digit_karatsuba: from(33, usize::MAX),
    karatsuba: from(1537, 39),
    toom32: from(1938, usize::MAX),
    toom3: from(1537, 234),
    toom4: from(1537, 625),
    complex_fft: from(108, 100),
    schoenhage_strassen: Threshold::NEVER,
    ntt: from(200_001, 200_001),
};

#[cfg(target_arch = "x86_64")]
const AVX512IFMA: Tuning = Tuning {
    digits: from(7, 9),
    thin_digits: 32,
    digit_karatsuba: from(68, 147),
    karatsuba: from(1537, 1537),
    toom32: from(1938, usize::MAX),
    toom3: from(1537, 1791),
    toom4: from(2435, 4862),
    complex_fft: from(280, 241),
    schoenhage_strassen: Threshold::NEVER,
    ntt: from(164_217, 200_001),
};

/// Estimated, not measured: between `PORTABLE` and `ADX`, as its limb kernels should be, with an
/// FFT somewhat earlier for its fused multiply-add.
#[cfg(target_arch = "aarch64")]
const NEON: Tuning = Tuning {
    digits: Threshold::NEVER,
    thin_digits: usize::MAX,
    digit_karatsuba: Threshold::NEVER,
    karatsuba: from(22, 32),
    toom32: from(52, usize::MAX),
    toom3: from(150, 200),
    toom4: from(360, 500),
    complex_fft: from(400, 500),
    schoenhage_strassen: Threshold::NEVER,
    ntt: from(200_001, 200_001),
};
