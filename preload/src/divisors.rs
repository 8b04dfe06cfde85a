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
    drop_in::{self, overlaps},
};
use std::{
    ffi::{c_int, c_long},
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

/// GMP's `mpz_t`, whose layout its manual gives.
#[repr(C)]
pub struct Integer {
    _allocated: c_int,
    /// The limbs in use, with the number's sign.
    size: c_int,
    limbs: *const Limb,
}

impl Integer {
    /// # Safety
    ///
    /// It is one that GMP has initialised.
    #[inline(always)]
    unsafe fn magnitude(&self) -> &[Limb] {
        match self.size.unsigned_abs() as usize {
            0 => &[],
            // SAFETY: passed on from the caller.
            len => unsafe { from_raw_parts(self.limbs, len) },
        }
    }
}

/// `mpz_jacobi`, which is also `mpz_kronecker` and so takes any two integers.
///
/// # Safety
///
/// GMP has initialised both.
#[inline(always)]
pub unsafe fn kronecker(watched: bool, a: &Integer, b: &Integer) -> c_int {
    // SAFETY: passed on from the caller.
    let (u, v) = unsafe { (a.magnitude(), b.magnitude()) };
    run(
        watched,
        Call::Jacobi,
        u.len().min(v.len()),
        #[inline(always)]
        || {
            let (Some(&u_low), Some(&v_low)) = (u.first(), v.first()) else {
                return Ok((u == [1] || v == [1]).into());
            };
            if (u_low | v_low) % 2 == 0 {
                return Ok(0);
            }
            // For an even v the library gives (v | u). Reciprocity turns that over, and it and (−1 | v) each
            // change the sign only if the odd part of v is 3 modulo 4.
            let turns = (a.size < 0) ^ (v_low % 2 == 0 && u_low % 4 == 3);
            let negates = (turns & is_3_modulo_4_once_odd(v)) ^ ((a.size & b.size) < 0);
            Ok(c_int::from(drop_in::jacobi(u, v)?) * (1 - 2 * c_int::from(negates)))
        },
    )
}

/// Whether the bit above the lowest one that is set is set too. The number is not zero.
#[inline(always)]
fn is_3_modulo_4_once_odd(number: &[Limb]) -> bool {
    let mut limbs = number.iter().copied().skip_while(|&limb| limb == 0);
    let [low, high] = [(); 2].map(|()| limbs.next().unwrap_or(0));
    (u128::from(high) << 64 | u128::from(low)) >> (low.trailing_zeros() % 64) & 2 != 0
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
    let (nn, dn) = (nn as usize, dn as usize);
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
