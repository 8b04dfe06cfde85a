//! The sum and the difference of two numbers in one pass.
//!
//! Each function takes equal lengths, and returns the sum's carry and the difference's borrow.

use super::select::{add_or_sub, try_butterfly};
use crate::{arch::Backend, limb::Limb};

/// `(x, out) = (x + y, x − y)`
#[inline(always)]
pub fn add_in_place(
    backend: Backend,
    x: &mut [Limb],
    y: &[Limb],
    out: &mut [Limb],
) -> (Limb, Limb) {
    assert!(y.len() == x.len() && out.len() == x.len());
    let (len, x) = (x.len(), x.as_mut_ptr());
    // SAFETY: each has `len` limbs, and only the sum is in place.
    unsafe { both::<true>(backend, x, out.as_mut_ptr(), x, y.as_ptr(), len) }
}

/// `(x, out) = (y + x, y − x)`
#[inline(always)]
pub fn add_in_place_reversed(
    backend: Backend,
    x: &mut [Limb],
    y: &[Limb],
    out: &mut [Limb],
) -> (Limb, Limb) {
    assert!(y.len() == x.len() && out.len() == x.len());
    let (len, x) = (x.len(), x.as_mut_ptr());
    // SAFETY: each has `len` limbs, and only the sum is in place.
    unsafe { both::<true>(backend, x, out.as_mut_ptr(), y.as_ptr(), x, len) }
}

/// `(out, x) = (x + y, x − y)`
#[inline(always)]
pub fn sub_in_place(
    backend: Backend,
    x: &mut [Limb],
    y: &[Limb],
    out: &mut [Limb],
) -> (Limb, Limb) {
    assert!(y.len() == x.len() && out.len() == x.len());
    let (len, x) = (x.len(), x.as_mut_ptr());
    // SAFETY: each has `len` limbs, and only the difference is in place.
    unsafe { both::<false>(backend, out.as_mut_ptr(), x, x, y.as_ptr(), len) }
}

/// # Safety
///
/// Each pointer must be valid for `len` limbs. The sum if `SUM_IN_PLACE`, and otherwise the
/// difference, may be `u` or `v`; apart from that the outputs overlap nothing.
#[inline(always)]
unsafe fn both<const SUM_IN_PLACE: bool>(
    backend: Backend,
    sum: *mut Limb,
    difference: *mut Limb,
    u: *const Limb,
    v: *const Limb,
    len: usize,
) -> (Limb, Limb) {
    // SAFETY: passed on from the caller. Of two passes, the one in place comes last.
    unsafe {
        if let Some(carries) = try_butterfly(backend, sum, difference, u, v, len) {
            return carries;
        }
        if SUM_IN_PLACE {
            let borrow = add_or_sub::<true>(backend, difference, u, v, len);
            (add_or_sub::<false>(backend, sum, u, v, len), borrow)
        } else {
            let carry = add_or_sub::<false>(backend, sum, u, v, len);
            (carry, add_or_sub::<true>(backend, difference, u, v, len))
        }
    }
}
