//! The school method and Karatsuba's on digits narrower than a limb, for CPUs that multiply such
//! digits in vectors. Each takes the lanes that [`native`] finds in a back end.

/// Evaluates `$body` with `$lanes` as the lanes in a [`Native`], under their own type. IFMA takes
/// digits of `$bits` bits, or else 52.
macro_rules! with_lanes {
    ($native:expr, |$lanes:ident| $body:expr) => {
        with_lanes!($native, 52, |$lanes| $body)
    };
    ($native:expr, $bits:literal, |$lanes:ident| $body:expr) => {
        match $native {
            #[cfg(target_arch = "x86_64")]
            Native::Ifma(lanes) => {
                let $lanes = crate::arch::lanes::Madd::<_, $bits>(lanes);
                $body
            }
            #[cfg(target_arch = "x86_64")]
            Native::Doubles($lanes) => $body,
            #[cfg(any(test, not(target_arch = "x86_64")))]
            Native::Emulated(lanes) => {
                let $lanes = crate::arch::lanes::Madd::<_, $bits>(lanes);
                $body
            }
        }
    };
}

pub mod halves;
pub mod karatsuba;
pub mod schoolbook;
#[cfg(test)]
mod tests;

use crate::{
    arch::{
        self, Backend,
        lanes::{DigitLanes, as_vectors_mut},
        limbs::raw::Kernel,
    },
    limb::Limb,
    memory,
    multiplier::Shape,
};

/// Lanes that multiply digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Native {
    #[cfg(target_arch = "x86_64")]
    Ifma(arch::Avx512),
    #[cfg(target_arch = "x86_64")]
    Doubles(arch::Avx2),
    /// For tests: no back end has it.
    #[cfg(any(test, not(target_arch = "x86_64")))]
    #[cfg_attr(not(test), allow(dead_code))]
    Emulated(arch::lanes::Scalar<8>),
}

/// The back end's lanes for digits, if it has any.
#[inline(always)]
pub fn native(backend: Backend) -> Option<Native> {
    match backend {
        #[cfg(target_arch = "x86_64")]
        Backend::Avx512Ifma(lanes) => Some(Native::Ifma(lanes)),
        #[cfg(target_arch = "x86_64")]
        Backend::Avx2(lanes) | Backend::Avx2WithAdx(lanes, _) => Some(Native::Doubles(lanes)),
        _ => None,
    }
}

/// Code for exactly this shape, longer operand first, if the lanes have any.
#[inline]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
pub fn kernel(lanes: Native, shape: Shape) -> Option<Kernel> {
    #[cfg(target_arch = "x86_64")]
    if let Native::Ifma(lanes) = lanes {
        return arch::digits::table::kernel(lanes, shape.long, shape.short, shape.square);
    }
    None
}

/// The limbs of scratch that hold `vectors` aligned vectors.
#[inline(always)]
fn scratch_for<L: DigitLanes>(vectors: usize) -> usize {
    L::WIDTH * vectors + memory::LINE_LIMBS - 1
}

#[inline(always)]
fn as_vectors<L: DigitLanes>(scratch: &mut [Limb]) -> &mut [L::Words] {
    as_vectors_mut(memory::aligned(scratch))
}
