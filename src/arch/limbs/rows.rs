//! A number times one limb: written, added or subtracted.

use super::portable::{Portable, row_reading_ahead};
use crate::{arch::Backend, limb::Limb};

/// What a row does with its product.
pub type Effect = u8;
pub const WRITE: Effect = 0;
pub const ADD: Effect = 1;
pub const SUBTRACT: Effect = 2;

/// One back end's code for rows.
pub(super) trait Rows {
    /// As [`row`], if the CPU has the back end's instructions. An overlap must have `out <= u`.
    unsafe fn row<const EFFECT: Effect>(
        out: *mut Limb,
        u: *const Limb,
        len: usize,
        factor: Limb,
    ) -> Limb;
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
    unsafe fn on<R: Rows, const EFFECT: Effect>(
        out: *mut Limb,
        u: *const Limb,
        len: usize,
        factor: Limb,
    ) -> Limb {
        // SAFETY: passed on from the caller.
        unsafe { row_on::<R, EFFECT>(out, u, len, factor) }
    }

    // SAFETY: passed on from the caller; the back end proves the instructions.
    unsafe {
        match backend {
            #[cfg(target_arch = "x86_64")]
            _ if backend.adx().is_some() => on::<crate::arch::Adx, EFFECT>(out, u, len, factor),
            _ => on::<Portable, EFFECT>(out, u, len, factor),
        }
    }
}

/// As [`row`], if the CPU has the instructions of `R`.
#[inline(always)]
pub(super) unsafe fn row_on<R: Rows, const EFFECT: Effect>(
    out: *mut Limb,
    u: *const Limb,
    len: usize,
    factor: Limb,
) -> Limb {
    #[cold]
    #[inline(never)]
    unsafe fn one_limb_up<const EFFECT: Effect>(
        out: *mut Limb,
        u: *const Limb,
        len: usize,
        factor: Limb,
    ) -> Limb {
        // SAFETY: passed on from the caller.
        unsafe { row_reading_ahead::<EFFECT>(out, u, len, factor) }
    }

    // SAFETY: passed on from the caller.
    unsafe {
        if u.wrapping_add(1) == out {
            return one_limb_up::<EFFECT>(out, u, len, factor);
        }
        R::row::<EFFECT>(out, u, len, factor)
    }
}
