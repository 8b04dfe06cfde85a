//! Gcds, Jacobi symbols and exact division, with GMP's contracts.
//!
//! On the road of experiments, `watched` is true.

use crate::{
    arithmetic::{check_divisor, fail, run},
    memory::with_limbs,
    stats::Call,
};
use bigmul::{
    Error, Limb, MAX_LIMBS,
    drop_in::{self, overlaps, trimmed},
};
use std::{
    ffi::{c_int, c_long, c_uint},
    slice::{from_raw_parts, from_raw_parts_mut},
};

/// Runs one of the library's own functions of GMP's shape, on operands of `limbs`.
#[inline(always)]
pub fn counted<R>(watched: bool, call: Call, limbs: c_long, work: impl FnOnce() -> R) -> R {
    run(
        watched,
        call,
        limbs as usize,
        #[inline(always)]
        || Ok(work()),
    )
}

/// `mpn_jacobi_n`, for numbers of `len` limbs of which the second is odd. `mpz_jacobi` alone calls it, with
/// a `state` that holds their low bits, and in bit 0 whether to negate the symbol. What that function does
/// on one limb is as fast as ours, and so stays with it.
///
/// # Safety
///
/// Both numbers have that length.
#[inline(always)]
pub unsafe fn jacobi(
    watched: bool,
    numbers: [*const Limb; 2],
    len: c_long,
    state: c_uint,
) -> c_int {
    // SAFETY: passed on from the caller.
    let [u, v] = numbers.map(|start| trimmed(unsafe { from_raw_parts(start, len as usize) }));
    let low = |number: &[Limb]| number.first().map_or(0, |&limb| limb as c_uint % 4);
    if low(v) % 2 == 0 || state / 2 != 2 * low(u) + low(v) / 2 {
        fail(Call::Jacobi, &"the state is not that of a new symbol");
    }
    let symbol = run(
        watched,
        Call::Jacobi,
        len as usize,
        #[inline(always)]
        || drop_in::jacobi(u, v),
    );
    c_int::from(symbol) * (1 - 2 * (state % 2) as c_int)
}

/// `mpn_divexact_1`.
///
/// # Safety
///
/// Both places have `nn` limbs, and are the same or lie apart.
#[inline(always)]
pub unsafe fn divexact_1(watched: bool, qp: *mut Limb, (np, nn): (*const Limb, c_long), d: Limb) {
    // SAFETY: passed on from the caller.
    unsafe {
        if d == 0 || nn < 1 {
            return divexact_1_unusually(d);
        }
        counted(
            watched,
            Call::Divexact,
            1,
            #[inline(always)]
            || drop_in::divexact_1(qp, np, nn as usize, d),
        );
    }
}

#[cold]
#[inline(never)]
extern "C" fn divexact_1_unusually(d: Limb) {
    // SAFETY: that is one limb.
    unsafe { check_divisor(Call::Divexact, &d, 1) }
}

/// `mpn_divexact`. The quotient may go over the dividend.
///
/// # Safety
///
/// `qp` has room for nn − dn + 1 limbs.
#[inline(always)]
pub unsafe fn divexact(
    watched: bool,
    qp: *mut Limb,
    (np, nn): (*const Limb, c_long),
    (dp, dn): (*const Limb, c_long),
) {
    // SAFETY: passed on from the caller. GMP's own code has the same rule for one limb.
    unsafe {
        match dn {
            1 => divexact_1(watched, qp, (np, nn), *dp),
            _ => divexact_by_several(qp, np, nn as usize, dp, dn as usize, watched),
        }
    }
}

/// # Safety
///
/// As for [`divexact`].
#[inline(never)]
unsafe extern "C" fn divexact_by_several(
    qp: *mut Limb,
    np: *const Limb,
    nn: usize,
    dp: *const Limb,
    dn: usize,
    watched: bool,
) {
    let qn = nn.wrapping_sub(dn).wrapping_add(1);
    // SAFETY: passed on from the caller; slices are made only of limbs that exist and lie apart.
    unsafe {
        if nn > MAX_LIMBS
            || dn.wrapping_sub(1) >= nn
            || *dp.add(dn - 1) == 0
            || overlaps(qp, qn, [(np, nn), (dp, dn)])
        {
            return divexact_unusually(watched, qp, np, nn, dp, dn);
        }
        let (quotient, n, d) =
            (from_raw_parts_mut(qp, qn), from_raw_parts(np, nn), from_raw_parts(dp, dn));
        run(
            watched,
            Call::Divexact,
            dn,
            #[inline(always)]
            || drop_in::divexact(quotient, n, d),
        );
    }
}

/// # Safety
///
/// As for [`divexact`].
#[cold]
#[inline(never)]
unsafe fn divexact_unusually(
    watched: bool,
    qp: *mut Limb,
    np: *const Limb,
    nn: usize,
    dp: *const Limb,
    dn: usize,
) {
    if nn.max(dn) > MAX_LIMBS {
        fail(Call::Divexact, &Error::TooLarge);
    }
    // SAFETY: passed on from the caller.
    unsafe {
        check_divisor(Call::Divexact, dp, dn);
        if nn >= dn {
            with_limbs(nn - dn + 1, |quotient| {
                let (n, d) = (from_raw_parts(np, nn), from_raw_parts(dp, dn));
                run(watched, Call::Divexact, dn, || drop_in::divexact(quotient, n, d));
                qp.copy_from(quotient.as_ptr(), quotient.len());
            });
        }
    }
}
