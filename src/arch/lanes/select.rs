//! The one place that says which lanes each back end has.

use crate::arch::Backend;

/// Evaluates the arm for the kind of lanes in a back end, with `$lanes` as those lanes and `$Lanes`
/// as their type. The match has no wildcard, so a new back end must be given its kind.
///
/// | Kind | Lanes | Multiply-add |
/// |---|---|---|
/// | `ifma` | 8 | of 52-bit integers, and fused on doubles |
/// | `fma` | 4 | fused on doubles |
/// | `narrow_fma` | 2 | fused on doubles |
/// | `scalar` | 2, in ordinary registers | none |
macro_rules! with_lanes {
    ($backend:expr, |$lanes:ident: $Lanes:ident| {
        ifma => $ifma:expr, fma => $fma:expr, narrow_fma => $narrow_fma:expr, scalar => $scalar:expr $(,)?
    }) => {{
        #[allow(unused_imports)]
        use $crate::arch::{Backend, lanes::with_lanes};
        match $backend {
            #[cfg(target_arch = "x86_64")]
            Backend::Avx512Ifma(token) => with_lanes!(@as $lanes: $Lanes = $crate::arch::Avx512, token, $ifma),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2(token) | Backend::Avx2WithAdx(token, _) => {
                with_lanes!(@as $lanes: $Lanes = $crate::arch::Avx2, token, $fma)
            }
            #[cfg(target_arch = "aarch64")]
            Backend::Neon(token) => with_lanes!(@as $lanes: $Lanes = $crate::arch::Neon, token, $narrow_fma),
            #[cfg(target_arch = "x86_64")]
            Backend::Adx(_) => with_lanes!(@scalar $lanes: $Lanes, $scalar),
            Backend::Portable => with_lanes!(@scalar $lanes: $Lanes, $scalar),
        }
    }};
    (@scalar $lanes:ident: $Lanes:ident, $body:expr) => {
        with_lanes!(@as $lanes: $Lanes = $crate::arch::lanes::Scalar<2>, $crate::arch::lanes::Scalar, $body)
    };
    (@as $lanes:ident: $Lanes:ident = $type:ty, $token:expr, $body:expr) => {{
        type $Lanes = $type;
        #[allow(unused_variables)]
        let $lanes: $Lanes = $token;
        $body
    }};
}

/// Evaluates `$body` with `$lanes` as four or eight lanes of doubles, which the complex FFT needs.
macro_rules! with_float_lanes {
    ($backend:expr, |$lanes:ident| $body:expr) => {
        $crate::arch::lanes::with_lanes!($backend, |$lanes: Lanes| {
            ifma => $body,
            fma => $body,
            narrow_fma => {
                let $lanes = $crate::arch::lanes::LanePair($lanes);
                $body
            },
            scalar => {
                let $lanes = $crate::arch::lanes::LanePair($lanes);
                $body
            },
        })
    };
}

/// The kernels on vectors of digits that a back end has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DigitKernels {
    #[cfg(target_arch = "x86_64")]
    Ifma(crate::arch::Avx512),
    #[cfg(target_arch = "x86_64")]
    Doubles(crate::arch::Avx2),
    /// No value of this exists. It keeps the generic code type-checked on a target without digits.
    #[cfg(not(target_arch = "x86_64"))]
    #[allow(dead_code)]
    Absent(std::convert::Infallible),
    #[cfg(test)]
    Emulated,
}

impl DigitKernels {
    #[inline(always)]
    pub fn of(backend: Backend) -> Option<Self> {
        with_lanes!(backend, |lanes: Lanes| {
            ifma => Some(Self::Ifma(lanes)),
            fma => Some(Self::Doubles(lanes)),
            narrow_fma => None,
            scalar => None,
        })
    }
}

/// Evaluates `$body` with `$lanes` as the [`DigitLanes`](super::DigitLanes) of some
/// [`DigitKernels`]. IFMA takes digits of `$bits` bits.
macro_rules! with_digit_lanes {
    ($kernels:expr, $bits:literal, |$lanes:ident| $body:expr) => {{
        use $crate::arch::lanes::{DigitKernels, Madd};
        match $kernels {
            #[cfg(target_arch = "x86_64")]
            DigitKernels::Ifma(token) => {
                let $lanes = Madd::<_, $bits>(token);
                $body
            }
            #[cfg(target_arch = "x86_64")]
            DigitKernels::Doubles($lanes) => $body,
            #[cfg(not(target_arch = "x86_64"))]
            DigitKernels::Absent(never) => {
                #[allow(clippy::redundant_closure_call, reason = "it gives `never` a type")]
                let $lanes: Madd<$crate::arch::lanes::Scalar<8>, $bits> = (|| match never {})();
                $body
            }
            #[cfg(test)]
            DigitKernels::Emulated => {
                let $lanes = Madd::<_, $bits>($crate::arch::lanes::Scalar::<8>);
                $body
            }
        }
    }};
}

pub(crate) use {with_digit_lanes, with_float_lanes, with_lanes};
