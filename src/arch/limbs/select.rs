//! Chooses between the ADX kernels and the portable ones.
#![cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]

use super::{
    basecase::kernel_of,
    kernel::Kernel,
    portable::Portable,
    rows::{Effect, row_on},
};
use crate::{arch::Backend, limb::Limb};

/// The kernel for `un × vn` limbs, or for a square of `un`. Neither length is 0.
#[inline(always)]
pub fn kernel(backend: Backend, un: usize, vn: usize, square: bool) -> Kernel {
    #[cfg(target_arch = "x86_64")]
    if backend.adx().is_some() {
        return kernel_of::<crate::arch::Adx>(un, vn, square);
    }
    kernel_of::<Portable>(un, vn, square)
}

/// Writes, adds or subtracts `u × factor` at `out`; returns the carry or borrow.
///
/// # Safety
///
/// Both pointers must be valid for `len` limbs. They may overlap if `out <= u + 1`, as in GMP.
#[inline(always)]
pub unsafe fn row<const EFFECT: Effect>(
    backend: Backend,
    out: *mut Limb,
    u: *const Limb,
    len: usize,
    factor: Limb,
) -> Limb {
    #[inline(never)]
    unsafe fn portable<const EFFECT: Effect>(
        out: *mut Limb,
        u: *const Limb,
        len: usize,
        factor: Limb,
    ) -> Limb {
        // SAFETY: passed on from the caller.
        unsafe { row_on::<Portable, EFFECT>(out, u, len, factor) }
    }

    // SAFETY: passed on from the caller; the back end proves the instructions.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        if backend.adx().is_some() {
            return row_on::<crate::arch::Adx, EFFECT>(out, u, len, factor);
        }
        portable::<EFFECT>(out, u, len, factor)
    }
}
