//! The symbols of whole operations. Each only chooses its road, and has GMP's contract as its safety
//! condition. GMP's constant-time functions call none of them.

use crate::{
    arithmetic::{self, Optional},
    divisors::{self, counted},
    experiment,
    host::Original,
    operation::Operation,
    products,
    stand_in::{Contract, original_for},
    stats::Call,
    symbol::c_name,
};
use bigmul::{
    Limb,
    drop_in::{Backend, bigmul_mpn_gcd, bigmul_mpn_gcd_1, bigmul_mpn_gcdext, next_len},
};
use std::{
    ffi::{CStr, c_int, c_long, c_uint},
    mem::transmute,
};

/// A row is `Operation, Contract: signature = |watched| body;`. The constant `watched` is true on
/// the road of experiments.
macro_rules! exports {
    ($($operation:ident, $contract:ident: fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?
        = |$watched:ident| $body:expr;)*) => {
        $(
            #[unsafe(no_mangle)]
            unsafe extern "C" fn $name($($argument: $type),*) $(-> $result)? {
                type Function = unsafe extern "C" fn($($type),*) $(-> $result)?;

                #[cold]
                #[inline(never)]
                unsafe extern "C" fn detour($($argument: $type),*) $(-> $result)? {
                    static ORIGINAL: Original = Original::new(c_name!($name));
                    let $watched = true;
                    // SAFETY: GMP's contract, for a function of the same name or for ours.
                    unsafe {
                        match experiment::route(Operation::$operation, Contract::$contract, &ORIGINAL) {
                            Some(gmps) => transmute::<*const (), Function>(gmps)($($argument),*),
                            None => $body,
                        }
                    }
                }

                let $watched = false;
                // SAFETY: GMP's contract.
                unsafe {
                    if experiment::is_ruled_out(Operation::$operation) {
                        $body
                    } else {
                        detour($($argument),*)
                    }
                }
            }
        )*

        #[cfg(target_arch = "x86_64")]
        pub const EXPORTS: &[crate::symbol::Export] = crate::symbol::export_list!($($operation $name)*);
    };
}

exports! {
    Mul, Public: fn __gmpn_mul(rp: *mut Limb, up: *const Limb, un: c_long, vp: *const Limb,
        vn: c_long) -> Limb
        = |watched| products::mul(watched, rp, up, un, vp, vn);
    Mul, Public: fn __gmpn_mul_n(rp: *mut Limb, up: *const Limb, vp: *const Limb, n: c_long)
        = |watched| _ = products::mul(watched, rp, up, n, vp, n);
    Mul, Public: fn __gmpn_sqr(rp: *mut Limb, up: *const Limb, n: c_long)
        = |watched| _ = products::mul(watched, rp, up, n, up, n);
    Mul, Internal: fn __gmpn_mulmod_bnm1(rp: *mut Limb, rn: c_long, ap: *const Limb, an: c_long,
        bp: *const Limb, bn: c_long, _scratch: *mut Limb)
        = |watched| products::mulmod(watched, rp, rn, ap, an, bp, bn);
    // It shares an object with the last in a static libgmp, so one cannot go without the other.
    Mul, Internal: fn __gmpn_bc_mulmod_bnm1(rp: *mut Limb, ap: *const Limb, bp: *const Limb,
        rn: c_long, _scratch: *mut Limb)
        = |watched| products::mulmod(watched, rp, rn, ap, rn, bp, rn);
    Mul, Internal: fn __gmpn_mullo_n(rp: *mut Limb, up: *const Limb, vp: *const Limb, n: c_long)
        = |watched| products::mullo(watched, rp, up, vp, n);
    Mul, Internal: fn __gmpn_mul_fft(rp: *mut Limb, rn: c_long, up: *const Limb, un: c_long,
        vp: *const Limb, vn: c_long, _log_of_pieces: c_int) -> Limb
        = |watched| products::mulmod_fermat(watched, rp, rn, [(up, un), (vp, vn)]);

    Div, Public: fn __gmpn_tdiv_qr(qp: *mut Limb, rp: Optional, qxn: c_long, np: *const Limb,
        nn: c_long, dp: *const Limb, dn: c_long)
        = |watched| {
            arithmetic::refuse_fraction(qxn);
            arithmetic::divide(watched, qp, rp, (np, nn), (dp, dn))
        };
    // The scratch may be the dividend.
    Div, Internal: fn __gmpn_div_q(qp: *mut Limb, np: *const Limb, nn: c_long, dp: *const Limb,
        dn: c_long, _scratch: *mut Limb)
        = |watched| arithmetic::divide(watched, qp, None, (np, nn), (dp, dn));
    Sqrt, Public: fn __gmpn_sqrtrem(sp: *mut Limb, rp: Optional, np: *const Limb, nn: c_long)
        -> c_long = |watched| arithmetic::sqrtrem(watched, sp, rp, np, nn);
    Text, Public: fn __gmpn_get_str(str: *mut u8, base: c_int, up: *mut Limb, un: c_long)
        -> usize = |watched| arithmetic::get_str(watched, str, base, up, un);
    Text, Public: fn __gmpn_set_str(rp: *mut Limb, str: *const u8, len: usize, base: c_int)
        -> c_long = |watched| arithmetic::set_str(watched, rp, str, len, base);
    Powm, Internal: fn __gmpn_powm(rp: *mut Limb, bp: *const Limb, bn: c_long, ep: *const Limb,
        en: c_long, mp: *const Limb, n: c_long, _scratch: *mut Limb)
        = |watched| arithmetic::powm(watched, rp, [(bp, bn), (ep, en), (mp, n)]);

    Gcd, Public: fn __gmpn_gcd(gp: *mut Limb, up: *mut Limb, un: c_long, vp: *mut Limb, vn: c_long)
        -> c_long = |watched| counted(watched, Call::Gcd, vn, || bigmul_mpn_gcd(gp, up, un, vp, vn));
    Gcd, Public: fn __gmpn_gcd_1(up: *const Limb, n: c_long, v: Limb) -> Limb
        = |watched| counted(watched, Call::Gcd, 1, || bigmul_mpn_gcd_1(up, n, v));
    Gcd, Public: fn __gmpn_gcdext(gp: *mut Limb, sp: *mut Limb, sn: *mut c_long, up: *mut Limb,
        un: c_long, vp: *mut Limb, vn: c_long) -> c_long
        = |watched| counted(watched, Call::Gcdext, vn, || bigmul_mpn_gcdext(gp, sp, sn, up, un, vp, vn));
    Gcd, Internal: fn __gmpn_jacobi_n(ap: *mut Limb, bp: *mut Limb, n: c_long, state: c_uint) -> c_int
        = |watched| divisors::jacobi(watched, [ap, bp].map(<*mut Limb>::cast_const), n, state);
    Divexact, Internal: fn __gmpn_divexact(qp: *mut Limb, np: *const Limb, nn: c_long,
        dp: *const Limb, dn: c_long) = |watched| divisors::divexact(watched, qp, (np, nn), (dp, dn));
    Divexact, Public: fn __gmpn_divexact_1(qp: *mut Limb, up: *const Limb, n: c_long, d: Limb)
        = |watched| divisors::divexact_1(watched, qp, (up, n), d);
}

pub const NEXT_SIZE: &CStr = c"__gmpn_mulmod_bnm1_next_size";

/// The length that GMP should give `__gmpn_mulmod_bnm1` when it needs at least `n`. It must stay
/// below 1.5 n, or a subtraction in GMP's `mpn_binvert` is left with no limbs.
///
/// GMP's entry is never redirected to it. A GMP that binds its own calls may have inlined its
/// version where it sizes a buffer, and not where it fills it.
#[unsafe(no_mangle)]
extern "C" fn __gmpn_mulmod_bnm1_next_size(n: c_long) -> c_long {
    static ORIGINAL: Original = Original::new(NEXT_SIZE);
    if n < 1 {
        // `Gmp::calls_us` knows us by this answer.
        return 1;
    }
    if let Some(gmps) = original_for(Operation::Mul, Contract::Internal, &ORIGINAL) {
        // SAFETY: it is GMP's function of this name.
        return unsafe { transmute::<*const (), extern "C" fn(c_long) -> c_long>(gmps) }(n);
    }
    next_len::cyclic(Backend::current(), n as usize) as c_long
}
