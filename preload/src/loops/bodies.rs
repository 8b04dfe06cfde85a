//! The loops that need more than a jump to fit GMP's contracts, which are their safety conditions.

use crate::{
    arithmetic::check_divisor,
    host::{first_vintage, version::Vintage},
    stats::Call,
};
use bigmul::{
    Limb,
    drop_in::{self, Adx, Backend, SUBTRACT, rarely},
};
use std::ffi::c_long;

/// A back end with the right kernels on limbs. With the token, finding it takes no load.
#[inline(always)]
fn backend(adx: Option<Adx>) -> Backend {
    adx.map_or_else(Backend::current, Backend::Adx)
}

#[inline(always)]
pub unsafe fn row<const EFFECT: u8>(
    adx: Option<Adx>,
    rp: *mut Limb,
    up: *const Limb,
    n: c_long,
    v: Limb,
) -> Limb {
    // SAFETY: passed on from the caller.
    unsafe {
        if n == 1 {
            // One limb takes less time than the way to a kernel.
            rarely();
            return drop_in::row_reading_ahead::<EFFECT>(rp, up, 1, v);
        }
        drop_in::row::<EFFECT>(backend(adx), rp, up, n as usize, v)
    }
}

#[inline(always)]
pub unsafe fn divrem_1(qp: *mut Limb, qxn: c_long, up: *const Limb, n: c_long, d: Limb) -> Limb {
    // SAFETY: passed on from the caller.
    if d == 0 {
        by_zero(qxn | n)
    } else {
        unsafe { drop_in::bigmul_mpn_divrem_1(qp, qxn, up, n, d) }
    }
}

#[inline(always)]
pub unsafe fn mod_1(up: *const Limb, n: c_long, d: Limb) -> Limb {
    // SAFETY: passed on from the caller.
    if d == 0 { by_zero(n) } else { unsafe { drop_in::bigmul_mpn_mod_1(up, n, d) } }
}

/// GMP does not look at the divisor if there are no limbs to divide.
#[cold]
#[inline(never)]
extern "C" fn by_zero(limbs: c_long) -> Limb {
    if limbs != 0 {
        // SAFETY: that is one limb.
        unsafe { check_divisor(Call::Div, &0, 1) };
    }
    0
}

/// GMP 5.0's returns nothing, and subtracts the modulus for a carry itself. Its calls never take the direct
/// road.
#[inline(always)]
pub unsafe fn redc(
    adx: Option<Adx>,
    rp: *mut Limb,
    up: *mut Limb,
    mp: *const Limb,
    n: c_long,
    inverse: Limb,
) -> Limb {
    // SAFETY: passed on from the caller.
    unsafe {
        let carry = drop_in::reduce_secret(backend(adx), rp, up, mp, n as usize, inverse);
        if adx.is_none() && first_vintage() == Vintage::Early {
            row::<SUBTRACT>(adx, rp, mp, n, carry);
            return 0;
        }
        carry
    }
}
