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
    cyclic_split: 18,
    triangle: 16,
    half_digits: (Threshold::NEVER, Threshold::NEVER),
    half_split: from(19, 28),
};

#[cfg(target_arch = "x86_64")]
const AVX2: Thresholds = Thresholds { half_digits: (from(22, 34), from(140, 170)), ..SCALAR };

#[cfg(target_arch = "x86_64")]
const AVX512IFMA: Thresholds = Thresholds {
    cyclic_split: 64,
    triangle: 8,
    half_digits: (from(40, 40), from(260, 400)),
    half_split: from(260, 400),
};

impl Thresholds {
    #[inline]
    pub fn of(backend: Backend) -> &'static Self {
        match backend {
            #[cfg(target_arch = "x86_64")]
            Backend::Avx512Ifma(_) => &AVX512IFMA,
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2(_) | Backend::Avx2WithAdx(..) => &AVX2,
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
