//! The symbols, each with GMP's contract as its safety condition.
//!
//! GMP's basecase and redc routines are left alone: its constant-time functions use them.

use crate::{
    experiment,
    products::{self, AskGmp},
};
use bigmul::{
    Limb, MAX_LIMBS,
    drop_in::{Backend, Modulus, Operands, Wanted, jump, next_len, overlaps},
};
use std::{
    ffi::c_long,
    slice::{from_raw_parts, from_raw_parts_mut},
};

#[unsafe(no_mangle)]
unsafe extern "C" fn __gmpn_mul(
    rp: *mut Limb,
    up: *const Limb,
    un: c_long,
    vp: *const Limb,
    vn: c_long,
) -> Limb {
    // SAFETY: GMP's contract.
    unsafe { mul(rp, up, un, vp, vn) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __gmpn_mul_n(rp: *mut Limb, up: *const Limb, vp: *const Limb, n: c_long) {
    // SAFETY: GMP's contract.
    unsafe { mul(rp, up, n, vp, n) };
}

#[unsafe(no_mangle)]
unsafe extern "C" fn __gmpn_sqr(rp: *mut Limb, up: *const Limb, n: c_long) {
    // SAFETY: GMP's contract.
    unsafe { mul(rp, up, n, up, n) };
}

/// # Safety
///
/// As for GMP's `mpn_mul`.
#[inline(always)]
unsafe fn mul(rp: *mut Limb, up: *const Limb, un: c_long, vp: *const Limb, vn: c_long) -> Limb {
    let (un, vn) = (un as usize, vn as usize);
    // SAFETY: passed on from the caller.
    unsafe {
        if experiment::is_ruled_out() {
            jump::mul::<AskGmp>(rp, up, un, vp, vn)
        } else {
            mul_as_experiment(rp, up, un, vp, vn)
        }
    }
}

/// # Safety
///
/// As for GMP's `mpn_mul`.
#[cold]
#[inline(never)]
unsafe extern "C" fn mul_as_experiment(
    rp: *mut Limb,
    up: *const Limb,
    un: usize,
    vp: *const Limb,
    vn: usize,
) -> Limb {
    let is_ordinary = |len| (1..=MAX_LIMBS / 2).contains(&len);
    // SAFETY: passed on from the caller; slices are made only of limbs that exist and lie apart.
    unsafe {
        // GMP forbids empty operands and a product in place, yet programs get away with some.
        if !is_ordinary(un) || !is_ordinary(vn) || overlaps(rp, un + vn, [(up, un), (vp, vn)]) {
            return jump::mul::<AskGmp>(rp, up, un, vp, vn);
        }
        let product = from_raw_parts_mut(rp, un + vn);
        experiment::solve(
            Wanted::Whole,
            product,
            Operands::given(from_raw_parts(up, un), from_raw_parts(vp, vn)),
        );
        product[un + vn - 1]
    }
}

/// {ap, an} × {bp, bn} modulo B^rn − 1, for 0 < bn ≤ an ≤ rn.
///
/// Writes only min(rn, an + bn) limbs. The result is 0 only if an operand is; any other multiple
/// of the modulus comes out as all ones, which `mpz_divexact` relies on.
#[unsafe(no_mangle)]
unsafe extern "C" fn __gmpn_mulmod_bnm1(
    rp: *mut Limb,
    rn: c_long,
    ap: *const Limb,
    an: c_long,
    bp: *const Limb,
    bn: c_long,
    _scratch: *mut Limb,
) {
    // SAFETY: the contract above.
    unsafe { mulmod(rp, rn, ap, an, bp, bn) }
}

/// Shares an object with `__gmpn_mulmod_bnm1` in a static libgmp, so one cannot go without the
/// other.
#[unsafe(no_mangle)]
unsafe extern "C" fn __gmpn_bc_mulmod_bnm1(
    rp: *mut Limb,
    ap: *const Limb,
    bp: *const Limb,
    rn: c_long,
    _scratch: *mut Limb,
) {
    // SAFETY: the contract of `__gmpn_mulmod_bnm1`, with an = bn = rn.
    unsafe { mulmod(rp, rn, ap, rn, bp, rn) }
}

/// The length that GMP should give `__gmpn_mulmod_bnm1` when it needs at least `n`. It must stay
/// below 1.5 n, or a subtraction in GMP's `mpn_binvert` is left with no limbs.
#[unsafe(no_mangle)]
extern "C" fn __gmpn_mulmod_bnm1_next_size(n: c_long) -> c_long {
    next_len::cyclic(Backend::current(), n.max(1) as usize) as c_long
}

/// # Safety
///
/// As for `__gmpn_mulmod_bnm1`.
unsafe fn mulmod(
    rp: *mut Limb,
    rn: c_long,
    ap: *const Limb,
    an: c_long,
    bp: *const Limb,
    bn: c_long,
) {
    if an + bn <= rn {
        // SAFETY: nothing wraps, so `rp` takes the whole product.
        unsafe { mul(rp, ap, an, bp, bn) };
        return;
    }
    // SAFETY: `rp` has rn limbs, apart from both operands.
    let (residue, a, b) = unsafe {
        (
            from_raw_parts_mut(rp, rn as usize),
            from_raw_parts(ap, an as usize),
            from_raw_parts(bp, bn as usize),
        )
    };
    let wanted = move || Wanted::Residue(Modulus::cyclic(rn as usize));
    if experiment::is_ruled_out() {
        products::solve(move |_| wanted(), residue, Operands::given(a, b));
    } else {
        experiment::solve(wanted(), residue, Operands::given(a, b));
    }
    let is_zero = |limbs: &[Limb]| limbs.iter().rev().all(|&limb| limb == 0);
    if is_zero(residue) && !is_zero(a) && !is_zero(b) {
        residue.fill(Limb::MAX);
    }
}
