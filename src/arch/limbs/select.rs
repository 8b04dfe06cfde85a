//! Chooses each kernel by back end. Each match names every variant, so a new back end must be given
//! its kernels, even if they are the portable ones.

use super::{
    basecase::kernel_of,
    kernel::Kernel,
    portable::Portable,
    quotient_kernel::QuotientKernel,
    rows::{Effect, row_on},
};
use crate::{
    arch::{Backend, Isa},
    limb::Limb,
    tuning::kernels::{SUMS_BY_EIGHT_LANES, SUMS_BY_FOUR_LANES},
};
#[cfg(target_arch = "x86_64")]
use {
    super::{quotient_kernel::MOST_LIMBS, x86_64},
    crate::arch::Adx,
};

/// The sets of kernels on ordinary registers. Several back ends share each. A branch on the set is
/// one test, where a branch on the back end would compile to several.
enum Kernels {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Adx(Adx),
}

impl Kernels {
    #[inline(always)]
    fn of(backend: Backend) -> Self {
        match backend {
            Backend::Portable => Self::Portable,
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2(_) => Self::Portable,
            #[cfg(target_arch = "x86_64")]
            Backend::Adx(adx) | Backend::Avx2WithAdx(_, adx) => Self::Adx(adx),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx512Ifma(avx512) => Self::Adx(avx512.adx()),
            #[cfg(target_arch = "aarch64")]
            Backend::Neon(_) => Self::Portable,
        }
    }
}

/// The kernel for `un × vn` limbs, or for a square of `un`. Neither length is 0.
#[inline(always)]
pub fn kernel(backend: Backend, un: usize, vn: usize, square: bool) -> Kernel {
    match Kernels::of(backend) {
        #[cfg(target_arch = "x86_64")]
        Kernels::Adx(_) => kernel_of::<Adx>(un, vn, square),
        Kernels::Portable => kernel_of::<Portable>(un, vn, square),
    }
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
        match Kernels::of(backend) {
            #[cfg(target_arch = "x86_64")]
            Kernels::Adx(_) => row_on::<Adx, EFFECT>(out, u, len, factor),
            Kernels::Portable => portable::<EFFECT>(out, u, len, factor),
        }
    }
}

/// `out = u + v`, or `u − v` with `SUBTRACT`; returns the carry or borrow.
///
/// # Safety
///
/// Each pointer must be valid for `len` limbs. As in GMP, `out` may overlap an operand that starts
/// no lower than it, or any operand of at most 4 limbs.
#[inline(always)]
pub unsafe fn add_or_sub<const SUBTRACT: bool>(
    backend: Backend,
    out: *mut Limb,
    u: *const Limb,
    v: *const Limb,
    len: usize,
) -> Limb {
    // SAFETY: passed on from the caller; the back end proves the instructions.
    unsafe {
        match backend {
            #[cfg(target_arch = "x86_64")]
            Backend::Portable
            | Backend::Adx(_)
            | Backend::Avx2(_)
            | Backend::Avx2WithAdx(..)
            | Backend::Avx512Ifma(_) => {
                x86_64::sums::add_or_sub::<SUBTRACT>(backend, out, u, v, len)
            }
            #[cfg(not(target_arch = "x86_64"))]
            Backend::Portable => super::portable::sums::by_groups::<SUBTRACT>(out, u, v, len),
            #[cfg(target_arch = "aarch64")]
            Backend::Neon(_) => super::portable::sums::by_groups::<SUBTRACT>(out, u, v, len),
        }
    }
}

/// As [`add_or_sub`], if the length is too short for vectors. That takes no call to find out.
///
/// # Safety
///
/// As for `add_or_sub`, if the length is that short.
#[inline(always)]
pub unsafe fn short_add_or_sub<const SUBTRACT: bool>(
    out: *mut Limb,
    u: *const Limb,
    v: *const Limb,
    len: usize,
) -> Option<Limb> {
    let has_few_lanes = || {
        Backend::chosen().is_some_and(|backend| match backend.isa() {
            Isa::Portable | Isa::Adx | Isa::Avx2 | Isa::Neon => true,
            Isa::Avx512Ifma => false,
        })
    };
    // SAFETY: passed on from the caller.
    (len < SUMS_BY_EIGHT_LANES || len < SUMS_BY_FOUR_LANES && has_few_lanes())
        .then(|| unsafe { add_or_sub::<SUBTRACT>(Backend::Portable, out, u, v, len) })
}

/// Writes `u + v` and `u − v` in one pass, and returns the carry and the borrow. `None` if the back
/// end has no such kernel.
///
/// # Safety
///
/// Each pointer must be valid for `len` limbs. One output may be `u` or `v`; apart from that the
/// outputs overlap nothing.
#[inline(always)]
#[allow(unused_variables, reason = "only some targets have such a kernel")]
pub(super) unsafe fn try_butterfly(
    backend: Backend,
    sum: *mut Limb,
    difference: *mut Limb,
    u: *const Limb,
    v: *const Limb,
    len: usize,
) -> Option<(Limb, Limb)> {
    match Kernels::of(backend) {
        #[cfg(target_arch = "x86_64")]
        Kernels::Adx(_) => {
            // SAFETY: passed on from the caller; the back end proves the instructions.
            Some(unsafe { x86_64::butterfly::on_two_flags(sum, difference, u, v, len) })
        }
        Kernels::Portable => None,
    }
}

impl QuotientKernel<'_> {
    /// Estimates the limbs of `quotient` from the top, and takes each one's row from `w` modulo B^n,
    /// where `w` is n limbs longer than `quotient`. With `TRUNCATES`, the row of limb j has only its
    /// top j + 2 columns. It stops after the last limb, or where the top of the remainder leaves the
    /// range of an estimate, and returns the place and the guard of the last limb that it wrote.
    /// `None` if there is no such code for this CPU and this n.
    #[inline(always)]
    #[allow(unused_variables, reason = "only some targets have such a kernel")]
    pub fn try_rows<const TRUNCATES: bool>(
        &self,
        backend: Backend,
        quotient: &mut [Limb],
        w: &mut [Limb],
        reciprocal: &[Limb; 2],
    ) -> Option<(usize, Limb)> {
        match Kernels::of(backend) {
            #[cfg(target_arch = "x86_64")]
            Kernels::Adx(adx) => {
                let 3..=MOST_LIMBS = w.len() - quotient.len() else { return None };
                Some(x86_64::quotient::rows::<TRUNCATES>(adx, quotient, w, self.0, reciprocal))
            }
            Kernels::Portable => None,
        }
    }
}
