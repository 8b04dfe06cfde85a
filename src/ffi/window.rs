//! Some of the limbs of a product.

use super::{arguments::slices, bigmul_limb_t, bigmul_size_t, status::*};
use crate::{
    Limb, MAX_LIMBS,
    algorithm::schoolbook,
    api::window::within_product,
    arch::limbs::{raw, triangle},
    limb::product_len,
    multiplier::{Operands, Shape},
    plan::{self, jump},
    request::{Wanted, Window},
    tuning::limits::TRIANGLE_ONLY,
};
use std::{ffi::c_int, slice};

/// Writes to rp the `count` limbs of {up, un} times {vp, vn} from limb `from` on, exactly.
///
/// It is faster than `bigmul_mul` where much of the product is left out, and otherwise the same.
/// Operands whose product has a long run of equal bits just below the window may take both times
/// together. Returns a status: `BIGMUL_ERROR_INVALID_ARGUMENT` if from + count passes un + vn.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mul_window(
    rp: *mut bigmul_limb_t,
    from: usize,
    count: usize,
    up: *const bigmul_limb_t,
    un: usize,
    vp: *const bigmul_limb_t,
    vn: usize,
) -> c_int {
    status_of(
        #[inline(always)]
        || {
            let len = product_len(un, vn)?;
            if from > len || count > len - from {
                return Err(Refusal(BIGMUL_ERROR_INVALID_ARGUMENT));
            }
            // SAFETY: the contract above.
            let (result, [u, v]) = unsafe { slices((rp, count), [(up, un), (vp, vn)]) }?;
            Ok(within_product(result, from, u, v)?)
        },
    )
}

/// Writes the low n limbs of {up, n} times {vp, n} to rp, and nothing past them.
///
/// The inputs may overlap each other, and the output neither. n may be 0. If even the leanest
/// method finds no memory, prints one line and aborts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_mullo_n(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    vp: *const bigmul_limb_t,
    n: bigmul_size_t,
) {
    // SAFETY: the contract above.
    unsafe { half::<false>(rp, up, vp, n) }
}

/// Writes the high n limbs of {up, n} times {vp, n} to rp, exactly: the product divided by B^n
/// and rounded down. Otherwise as `bigmul_mpn_mullo_n`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_mpn_mulhi_n(
    rp: *mut bigmul_limb_t,
    up: *const bigmul_limb_t,
    vp: *const bigmul_limb_t,
    n: bigmul_size_t,
) {
    // SAFETY: the contract above.
    unsafe { half::<true>(rp, up, vp, n) }
}

/// The `HIGH` half or the low one. All but the shortest are out of line, so that these jump
/// straight to their kernel.
///
/// # Safety
///
/// Each pointer has `n` limbs, and the output overlaps neither input. A low half may overlap them
/// as [`triangle::low_at`] allows, which covers what GMP gets right.
#[inline(always)]
unsafe fn half<const HIGH: bool>(
    rp: *mut Limb,
    up: *const Limb,
    vp: *const Limb,
    n: bigmul_size_t,
) {
    const { assert!(TRIANGLE_ONLY <= triangle::OVERLAPPING_LEN) };
    let n = n as usize;
    // SAFETY: passed on from the caller.
    unsafe {
        if (1..=TRIANGLE_ONLY).contains(&n) {
            if !HIGH {
                return triangle::low_at(rp, up, vp, n);
            }
            let ((half, operands), window) = (as_slices(rp, up, vp, n), Window::exact(n, n));
            if window.accepts(operands.shape(), schoolbook::estimate_half(window, half, operands)) {
                return;
            }
        }
        any_half::<HIGH>(rp, up, n, vp, n);
    }
}

/// As [`half`], in the form of a kernel.
#[inline(never)]
unsafe extern "C" fn any_half<const HIGH: bool>(
    rp: *mut Limb,
    up: *const Limb,
    n: usize,
    vp: *const Limb,
    _: usize,
) -> Limb {
    if !(1..=MAX_LIMBS / 2).contains(&n) {
        return product_len(n, n).map_or_else(|error| jump::fail(n, n, error), |_| 0);
    }
    if !HIGH && raw::overlaps(rp, n, [(up, n), (vp, n)]) {
        // SAFETY: passed on from the caller.
        return unsafe { raw::on_copies(rp, up, n, vp, n, any_half::<HIGH>) };
    }
    // SAFETY: passed on from the caller, and the output is apart from the inputs.
    let (half, operands) = unsafe { as_slices(rp, up, vp, n) };
    let wanted =
        |Shape { short, .. }| Wanted::Window(Window::exact(if HIGH { short } else { 0 }, short));
    plan::solve(wanted, half, operands).map_or_else(|error| jump::fail(n, n, error), |()| 0)
}

/// # Safety
///
/// Each pointer has `n` limbs, at least one, and the output overlaps neither input.
#[inline(always)]
unsafe fn as_slices<'a>(
    rp: *mut Limb,
    up: *const Limb,
    vp: *const Limb,
    n: usize,
) -> (&'a mut [Limb], Operands<'a>) {
    // SAFETY: passed on from the caller.
    unsafe {
        let [u, v] = [up, vp].map(|limbs| slice::from_raw_parts(limbs, n));
        (slice::from_raw_parts_mut(rp, n), Operands::given(u, v))
    }
}
