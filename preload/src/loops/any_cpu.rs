//! The library's loops for any CPU, fitted to GMP's contracts, which are their safety conditions.

use super::road::HAS_EARLY_REDC;
use crate::{arithmetic::check_divisor, stats::Call};
use bigmul::{
    Limb,
    drop_in::{self, Backend, SUBTRACT, inner_loops::reduce_secret},
};
use std::{
    ffi::{c_long, c_uint},
    slice::from_raw_parts,
    sync::atomic::Ordering::Relaxed,
};

#[inline(always)]
pub unsafe fn row<const EFFECT: u8>(rp: *mut Limb, up: *const Limb, n: c_long, v: Limb) -> Limb {
    // SAFETY: passed on from the caller.
    unsafe { drop_in::row::<EFFECT>(Backend::current(), rp, up, n as usize, v) }
}

/// GMP forbids a count of 64 or more, but does not stop at one.
#[inline(always)]
pub unsafe fn shift<const LEFT: bool>(
    rp: *mut Limb,
    up: *const Limb,
    n: c_long,
    count: c_uint,
) -> Limb {
    // SAFETY: passed on from the caller.
    unsafe { drop_in::shift::<LEFT>(Backend::current(), rp, up, n as usize, count % Limb::BITS) }
}

#[inline(always)]
pub unsafe fn divrem_1(qp: *mut Limb, qxn: c_long, up: *const Limb, n: c_long, d: Limb) -> Limb {
    if d == 0 {
        return without_dividing(qxn | n);
    }
    // SAFETY: passed on from the caller.
    unsafe { drop_in::bigmul_mpn_divrem_1(qp, qxn, up, n, d) }
}

#[inline(always)]
pub unsafe fn mod_1(up: *const Limb, n: c_long, d: Limb) -> Limb {
    if d == 0 || n == 0 {
        return without_dividing(n);
    }
    // SAFETY: passed on from the caller.
    drop_in::mod_1(unsafe { from_raw_parts(up, n as usize) }, d)
}

/// For no limbs, or else for a divisor of zero.
#[cold]
#[inline(never)]
extern "C" fn without_dividing(limbs: c_long) -> Limb {
    if limbs != 0 {
        // SAFETY: that is one limb.
        unsafe { check_divisor(Call::Div, &0, 1) };
    }
    0
}

#[inline(always)]
pub unsafe fn redc(
    rp: *mut Limb,
    up: *mut Limb,
    mp: *const Limb,
    n: c_long,
    inverse: Limb,
) -> Limb {
    /// It also serves until the back end is known, so that the usual way saves no registers.
    #[cold]
    #[inline(never)]
    unsafe extern "C" fn of_any_version(
        rp: *mut Limb,
        up: *mut Limb,
        mp: *const Limb,
        n: c_long,
        inverse: Limb,
    ) -> Limb {
        // SAFETY: passed on from the caller.
        unsafe {
            let carry = reduce_secret(Backend::current(), rp, up, mp, n as usize, inverse);
            if !HAS_EARLY_REDC.load(Relaxed) {
                return carry;
            }
            row::<SUBTRACT>(rp, mp, n, carry);
            0
        }
    }

    // SAFETY: passed on from the caller.
    unsafe {
        match Backend::chosen().filter(|_| !HAS_EARLY_REDC.load(Relaxed)) {
            Some(backend) => reduce_secret(backend, rp, up, mp, n as usize, inverse),
            None => of_any_version(rp, up, mp, n, inverse),
        }
    }
}
