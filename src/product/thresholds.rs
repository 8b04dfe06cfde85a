//! Where the methods for partial products overtake each other, beyond what follows from [`Tuning`].

use crate::{
    arch::Backend,
    multiplier::Shape,
    tuning::{Threshold, Tuning},
};

/// Lengths in limbs. A half product that no method claims is cut from the whole one.
#[derive(Clone, Debug)]
pub struct Thresholds {
    /// A product modulo B^n − 1 splits from this n on.
    pub cyclic_split: usize,
    /// From this n/2 on, products modulo B^n + 1 take the Fermat transform for its many lengths,
    /// even though whole products take the NTT.
    pub fermat_wrap: Threshold,
    /// Half products are straight-line code up to this length.
    pub triangle: usize,
    /// They are computed on vectors of digits from the first of these lengths to the second.
    pub half_digits: (Threshold, Threshold),
    /// Otherwise they may split from this length on.
    pub half_split: Threshold,
}

const fn from(product: usize, square: usize) -> Threshold {
    Threshold { product, square }
}

const SCALAR: Thresholds = Thresholds {
    cyclic_split: 20,
    fermat_wrap: Threshold::NEVER,
    triangle: 16,
    half_digits: (Threshold::NEVER, Threshold::NEVER),
    half_split: from(19, 28),
};

#[cfg(target_arch = "x86_64")]
const ADX: Thresholds = Thresholds { fermat_wrap: from(80_000, 80_000), ..SCALAR };

#[cfg(target_arch = "x86_64")]
const AVX2: Thresholds = Thresholds { half_digits: (from(22, 34), from(130, 160)), ..SCALAR };

#[cfg(target_arch = "x86_64")]
const AVX512IFMA: Thresholds = Thresholds {
    cyclic_split: 64,
    fermat_wrap: Threshold::NEVER,
    triangle: 8,
    half_digits: (from(40, 40), from(280, 440)),
    half_split: from(280, 440),
};

impl Thresholds {
    #[inline]
    pub fn of(backend: Backend) -> &'static Self {
        match backend {
            #[cfg(target_arch = "x86_64")]
            Backend::Avx512Ifma(_) => &AVX512IFMA,
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2(_) | Backend::Avx2WithAdx(..) => &AVX2,
            #[cfg(target_arch = "x86_64")]
            Backend::Adx(_) => &ADX,
            _ => &SCALAR,
        }
    }
}

/// The length from which a whole product of this kind goes through some transform.
#[inline]
pub fn first_transform(tuning: &Tuning, shape: Shape) -> usize {
    let Tuning { complex_fft, schoenhage_strassen, ntt, .. } = tuning;
    complex_fft.of(shape).min(schoenhage_strassen.of(shape)).min(ntt.of(shape))
}
