//! The kernels on slices. Linear ones take equal lengths and return what left the top.

use super::{OneLimb, raw};
use crate::{arch::Backend, limb::Limb};

/// `product = long × short` by the school method.
#[inline(always)]
pub fn mul(backend: Backend, product: &mut [Limb], long: &[Limb], short: &[Limb]) {
    let (un, vn) = (long.len(), short.len());
    assert!(un >= vn && vn > 0 && product.len() >= un + vn);
    let kernel = raw::kernel(backend, un, vn, false);
    // SAFETY: the kernel is for this shape and this CPU, and the product has room.
    unsafe { kernel(product.as_mut_ptr(), long.as_ptr(), un, short.as_ptr(), vn) };
}

/// `product = u²` by the school method.
#[inline(always)]
pub fn square(backend: Backend, product: &mut [Limb], u: &[Limb]) {
    let len = u.len();
    assert!(len > 0 && product.len() >= 2 * len);
    let kernel = raw::kernel(backend, len, len, true);
    // SAFETY: as in `mul`.
    unsafe { kernel(product.as_mut_ptr(), u.as_ptr(), len, u.as_ptr(), len) };
}

/// An operand of a linear kernel: a slice of its own, or what the output holds beforehand.
#[derive(Clone, Copy)]
pub enum Input<'a> {
    Apart(&'a [Limb]),
    InPlace,
}

impl<'a> Input<'a> {
    /// Its limbs, given those of the output.
    #[inline(always)]
    pub fn or(self, out: &'a [Limb]) -> &'a [Limb] {
        if let Self::Apart(limbs) = self { limbs } else { out }
    }

    /// The operand for this part of the output.
    #[inline(always)]
    pub fn part(self, range: std::ops::Range<usize>) -> Self {
        if let Self::Apart(limbs) = self { Self::Apart(&limbs[range]) } else { self }
    }

    /// Whether both are the very same limbs.
    #[inline(always)]
    pub fn is_same(self, other: Self) -> bool {
        match (self, other) {
            (Self::Apart(limbs), Self::Apart(others)) => std::ptr::eq(limbs, others),
            _ => matches!((self, other), (Self::InPlace, Self::InPlace)),
        }
    }

    /// A pointer to `len` limbs that are those at `out` or apart from them.
    #[inline(always)]
    fn start(self, out: *mut Limb, len: usize) -> *const Limb {
        match self {
            Self::Apart(limbs) => {
                assert!(limbs.len() == len);
                limbs.as_ptr()
            }
            Self::InPlace => out,
        }
    }
}

/// `out = u + v`, or `u − v` with `SUBTRACT`.
#[inline(always)]
pub fn add_or_sub<const SUBTRACT: bool>(
    backend: Backend,
    out: &mut [Limb],
    u: Input<'_>,
    v: Input<'_>,
) -> Limb {
    let (len, out) = (out.len(), out.as_mut_ptr());
    // SAFETY: `start` gives what the kernel needs.
    unsafe { raw::add_or_sub::<SUBTRACT>(backend, out, u.start(out, len), v.start(out, len), len) }
}

/// `out = u << bits` with `LEFT`, else `u >> bits`.
#[inline(always)]
pub fn shift<const LEFT: bool>(
    backend: Backend,
    out: &mut [Limb],
    u: Input<'_>,
    bits: u32,
) -> Limb {
    let (len, out) = (out.len(), out.as_mut_ptr());
    // SAFETY: `start` gives what the kernel needs.
    unsafe { raw::shift::<LEFT>(backend, out, u.start(out, len), len, bits) }
}

/// `out = u × factor`
#[inline(always)]
pub fn mul_1(backend: Backend, out: &mut [Limb], u: Input<'_>, factor: Limb) -> Limb {
    let (len, out) = (out.len(), out.as_mut_ptr());
    // SAFETY: `start` gives what the kernel needs.
    unsafe { raw::row::<{ raw::WRITE }>(backend, out, u.start(out, len), len, factor) }
}

/// `out += u × factor`
#[inline(always)]
pub fn addmul_1(backend: Backend, out: &mut [Limb], u: &[Limb], factor: Limb) -> Limb {
    assert!(out.len() == u.len());
    // SAFETY: both slices have that length.
    unsafe { raw::row::<{ raw::ADD }>(backend, out.as_mut_ptr(), u.as_ptr(), u.len(), factor) }
}

/// `out −= u × factor`
#[inline(always)]
pub fn submul_1(backend: Backend, out: &mut [Limb], u: &[Limb], factor: Limb) -> Limb {
    assert!(out.len() == u.len());
    // SAFETY: both slices have that length.
    unsafe { raw::row::<{ raw::SUBTRACT }>(backend, out.as_mut_ptr(), u.as_ptr(), u.len(), factor) }
}

/// `out = u / divisor`; returns the remainder.
#[inline(always)]
pub fn divrem_1(out: &mut [Limb], u: Input<'_>, divisor: impl OneLimb) -> Limb {
    let (len, out) = (out.len(), out.as_mut_ptr());
    // SAFETY: `start` gives what the kernel needs.
    unsafe { raw::divrem_1(out, u.start(out, len), len, divisor) }
}

/// `out = u / divisor`, if that is exact. Neither is empty, and the divisor is not 0.
#[inline(always)]
pub fn divexact_1(out: &mut [Limb], u: &[Limb], divisor: Limb) {
    assert!(out.len() == u.len() && !u.is_empty() && divisor != 0);
    // SAFETY: as just checked.
    unsafe { raw::divexact_1(out.as_mut_ptr(), u.as_ptr(), u.len(), divisor) }
}

/// As `copy_from_slice`, with no call for a few limbs.
#[inline(always)]
pub fn copy(out: &mut [Limb], u: &[Limb]) {
    assert!(out.len() == u.len());
    // SAFETY: both have this length, and lie apart.
    unsafe { raw::copy::<false>(out.as_mut_ptr(), u.as_ptr(), u.len()) }
}

/// As `fill(0)`, with no call for a few limbs.
#[inline(always)]
pub fn clear(out: &mut [Limb]) {
    if !out.is_empty() {
        // SAFETY: the slice has that length.
        unsafe { raw::clear(out.as_mut_ptr(), out.len()) }
    }
}
