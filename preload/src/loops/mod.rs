//! The symbols of GMP's inner loops. Each has GMP's contract as its safety condition.
//!
//! A call takes a few nanoseconds, so it tests one flag and jumps to its kernel. Nothing counts it, and no
//! algorithm steers it. While the flag is off, it jumps through a slot that its first call fills.
//!
//! **GMP's constant-time functions and Nettle call all of these but `div_1`'s.** So on no road may a branch or
//! an address depend on a limb, a factor or a shift's count.

pub mod bodies;
mod road;

use crate::{
    experiment::Contract,
    host::Original,
    operation::Operation,
    symbol::{Export, c_name, export_list},
};
use bigmul::{
    Limb,
    drop_in::{
        ADD, Adx, SUBTRACT, WRITE, add_or_sub_secrets, bigmul_mpn_com, bigmul_mpn_copyd,
        bigmul_mpn_copyi, bigmul_mpn_lshift, bigmul_mpn_rshift, rarely,
    },
};
use std::{
    ffi::{c_long, c_uint},
    mem::transmute,
    sync::atomic::{AtomicPtr, Ordering::Relaxed},
};

/// A row is `Operation, Contract: signature = |adx| body;`. The constant `adx` is the token on the direct
/// road, and `None` on the other.
macro_rules! loops {
    ($($operation:ident, $contract:ident: fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?
        = |$adx:pat_param| $body:expr;)*) => {
        $(
            #[unsafe(no_mangle)]
            unsafe extern "C" fn $name($($argument: $type),*) $(-> $result)? {
                type Function = unsafe extern "C" fn($($type),*) $(-> $result)?;
                static SLOT: AtomicPtr<()> = AtomicPtr::new(first_call as *mut ());

                #[inline(always)]
                unsafe fn body($adx: Option<Adx>, $($argument: $type),*) $(-> $result)? {
                    // SAFETY: GMP's contract.
                    unsafe { $body }
                }

                unsafe extern "C" fn on_any_cpu($($argument: $type),*) $(-> $result)? {
                    // SAFETY: GMP's contract.
                    unsafe { body(None, $($argument),*) }
                }

                #[cold]
                unsafe extern "C" fn first_call($($argument: $type),*) $(-> $result)? {
                    let original = Original::new(c_name!($name));
                    let gmps = road::settle(Operation::$operation, Contract::$contract, &original);
                    let function = gmps.unwrap_or(on_any_cpu as *const ());
                    SLOT.store(function.cast_mut(), Relaxed);
                    // SAFETY: GMP's contract, for a function of the same name or for ours.
                    unsafe { transmute::<*const (), Function>(function)($($argument),*) }
                }

                // SAFETY: GMP's contract, which each function in the slot has too.
                unsafe {
                    if let Some(adx) = road::direct(Operation::$operation) {
                        return body(Some(adx), $($argument),*);
                    }
                    rarely();
                    transmute::<*mut (), Function>(SLOT.load(Relaxed))($($argument),*)
                }
            }
        )*

        pub const EXPORTS: &[Export] = export_list!($($operation $name)*);
    };
}

loops! {
    Rows, Public: fn __gmpn_mul_1(rp: *mut Limb, up: *const Limb, n: c_long, v: Limb) -> Limb
        = |adx| bodies::row::<WRITE>(adx, rp, up, n, v);
    Rows, Public: fn __gmpn_addmul_1(rp: *mut Limb, up: *const Limb, n: c_long, v: Limb) -> Limb
        = |adx| bodies::row::<ADD>(adx, rp, up, n, v);
    Rows, Public: fn __gmpn_submul_1(rp: *mut Limb, up: *const Limb, n: c_long, v: Limb) -> Limb
        = |adx| bodies::row::<SUBTRACT>(adx, rp, up, n, v);

    Sums, Public: fn __gmpn_add_n(rp: *mut Limb, up: *const Limb, vp: *const Limb, n: c_long) -> Limb
        = |_| add_or_sub_secrets::<false>(rp, up, vp, n as usize);
    Sums, Public: fn __gmpn_sub_n(rp: *mut Limb, up: *const Limb, vp: *const Limb, n: c_long) -> Limb
        = |_| add_or_sub_secrets::<true>(rp, up, vp, n as usize);

    // GMP forbids a count of 64 but does not stop at it, as the library would.
    Shifts, Public: fn __gmpn_lshift(rp: *mut Limb, up: *const Limb, n: c_long, count: c_uint) -> Limb
        = |_| bigmul_mpn_lshift(rp, up, n, count % Limb::BITS);
    Shifts, Public: fn __gmpn_rshift(rp: *mut Limb, up: *const Limb, n: c_long, count: c_uint) -> Limb
        = |_| bigmul_mpn_rshift(rp, up, n, count % Limb::BITS);

    Copies, Public: fn __gmpn_copyi(rp: *mut Limb, up: *const Limb, n: c_long)
        = |_| bigmul_mpn_copyi(rp, up, n);
    Copies, Public: fn __gmpn_copyd(rp: *mut Limb, up: *const Limb, n: c_long)
        = |_| bigmul_mpn_copyd(rp, up, n);
    Copies, Public: fn __gmpn_com(rp: *mut Limb, up: *const Limb, n: c_long)
        = |_| bigmul_mpn_com(rp, up, n);

    Div1, Public: fn __gmpn_divrem_1(qp: *mut Limb, qxn: c_long, up: *const Limb, n: c_long, d: Limb)
        -> Limb = |_| bodies::divrem_1(qp, qxn, up, n, d);
    Div1, Public: fn __gmpn_mod_1(up: *const Limb, n: c_long, d: Limb) -> Limb
        = |_| bodies::mod_1(up, n, d);

    Redc, Internal: fn __gmpn_redc_1(rp: *mut Limb, up: *mut Limb, mp: *const Limb, n: c_long,
        inverse: Limb) -> Limb = |adx| bodies::redc(adx, rp, up, mp, n, inverse);
    // Two rows at a time give the same result as one.
    Redc, Internal: fn __gmpn_redc_2(rp: *mut Limb, up: *mut Limb, mp: *const Limb, n: c_long,
        inverse: *const Limb) -> Limb = |adx| bodies::redc(adx, rp, up, mp, n, *inverse);
}
