//! The symbols of GMP's inner loops. Each has GMP's contract as its safety condition.
//!
//! A call takes a few nanoseconds, so nothing counts it and no algorithm steers it. It tests one flag, and
//! then does the work or jumps to a kernel. While the flag is off, it jumps through a slot, in which its
//! first call leaves GMP's own function or our code for any CPU.
//!
//! **GMP's constant-time functions and Nettle call all of these but those of `Div1`.** So on no road may a
//! branch or an address depend on a limb, on a factor, or on which count from 1 to 63 a shift has.

pub mod any_cpu;
mod road;

use crate::{
    host::Gmp,
    operation::Operation,
    stand_in::Contract,
    symbol::{Export, c_name, export_list},
};
use bigmul::{
    Limb,
    drop_in::{
        self, ADD, SUBTRACT, WRITE,
        fresh_operands::{COPIES_BY_LIMBS, SHIFTS_BY_LIMBS, SUMS_BY_LANES},
        inner_loops::{SUBTRACT_IN_MEMORY, add_or_sub_secrets, adx_row, by_one_chain},
        rarely,
    },
};
use std::{
    ffi::{c_long, c_uint},
    mem::transmute,
    sync::atomic::{
        AtomicPtr,
        Ordering::{Acquire, Release},
    },
};

/// A row is `Operation, Contract: signature = body;`, where the body is for any CPU. A call of a macro of
/// `entries.s` may follow the body, in square brackets, for the direct road.
macro_rules! loops {
    ($($operation:ident, $contract:ident: fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?
        = $body:expr $(, [$($assembly:tt)*])?;)*) => {
        $(
            mod $name {
                use super::*;

                pub type Function = unsafe extern "C" fn($($type),*) $(-> $result)?;
                pub static SLOT: AtomicPtr<()> = AtomicPtr::new(first_call as *mut ());

                #[inline(always)]
                pub unsafe extern "C" fn on_any_cpu($($argument: $type),*) $(-> $result)? {
                    // SAFETY: GMP's contract.
                    unsafe { $body }
                }

                #[cold]
                pub unsafe extern "C" fn first_call($($argument: $type),*) $(-> $result)? {
                    let gmps = road::settle(Operation::$operation, Contract::$contract, c_name!($name));
                    let function = gmps.unwrap_or(on_any_cpu as *const ());
                    SLOT.store(function.cast_mut(), Release);
                    // SAFETY: GMP's contract, for a function of the same name or for ours.
                    unsafe { transmute::<*const (), Function>(function)($($argument),*) }
                }
            }

            entry!($operation, $name($($argument: $type),*) $(-> $result)? $(, $($assembly)*)?);
        )*

        pub const EXPORTS: &[Export] = export_list!($($operation $name)*);

        /// Takes note of a GMP that is being loaded. A slot may lead into one that has gone, or may go.
        pub fn note_load(gmp: Gmp<'_>) {
            road::note_load(gmp);
            $($name::SLOT.store($name::first_call as *mut (), Release);)*
        }
    };
}

macro_rules! entry {
    ($operation:ident, $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?) => {
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $name($($argument: $type),*) $(-> $result)? {
            // SAFETY: GMP's contract, which each function in the slot has too.
            unsafe {
                if road::IS_DIRECT[Operation::$operation as usize].load(Acquire) {
                    return $name::on_any_cpu($($argument),*);
                }
                rarely();
                transmute::<*mut (), $name::Function>($name::SLOT.load(Acquire))($($argument),*)
            }
        }
    };
    ($operation:ident, $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?,
        $line:literal $($operands:tt)*) => {
        #[unsafe(no_mangle)]
        #[unsafe(naked)]
        unsafe extern "C" fn $name($($argument: $type),*) $(-> $result)? {
            std::arch::naked_asm!(
                include_str!("entries.s"),
                "open_entry {flags}+{operation}",
                $line,
                "close_entry {slot}, {on_any_cpu}"
                $($operands)*,
                flags = sym road::IS_DIRECT,
                operation = const Operation::$operation as usize,
                slot = sym $name::SLOT,
                on_any_cpu = sym $name::on_any_cpu,
            )
        }
    };
}

loops! {
    Rows, Public: fn __gmpn_mul_1(rp: *mut Limb, up: *const Limb, n: c_long, v: Limb) -> Limb
        = any_cpu::row::<WRITE>(rp, up, n, v), ["row_entry mov, {}", sym adx_row::<WRITE>];
    Rows, Public: fn __gmpn_addmul_1(rp: *mut Limb, up: *const Limb, n: c_long, v: Limb) -> Limb
        = any_cpu::row::<ADD>(rp, up, n, v), ["row_entry add, {}", sym adx_row::<ADD>];
    Rows, Public: fn __gmpn_submul_1(rp: *mut Limb, up: *const Limb, n: c_long, v: Limb) -> Limb
        = any_cpu::row::<SUBTRACT>(rp, up, n, v), [
            "subtracted_row_entry {}, {}, {}",
            sym road::SUBTRACTS_IN_MEMORY, sym adx_row::<SUBTRACT_IN_MEMORY>, sym adx_row::<SUBTRACT>
        ];

    Sums, Public: fn __gmpn_add_n(rp: *mut Limb, up: *const Limb, vp: *const Limb, n: c_long) -> Limb
        = add_or_sub_secrets::<false>(rp, up, vp, n as usize),
        ["sum_entry adc, {}, {}", const SUMS_BY_LANES, sym by_one_chain::<false>];
    Sums, Public: fn __gmpn_sub_n(rp: *mut Limb, up: *const Limb, vp: *const Limb, n: c_long) -> Limb
        = add_or_sub_secrets::<true>(rp, up, vp, n as usize),
        ["sum_entry sbb, {}, {}", const SUMS_BY_LANES, sym by_one_chain::<true>];

    Shifts, Public: fn __gmpn_lshift(rp: *mut Limb, up: *const Limb, n: c_long, count: c_uint) -> Limb
        = any_cpu::shift::<true>(rp, up, n, count), ["shift_entry 1, {}", const SHIFTS_BY_LIMBS];
    Shifts, Public: fn __gmpn_rshift(rp: *mut Limb, up: *const Limb, n: c_long, count: c_uint) -> Limb
        = any_cpu::shift::<false>(rp, up, n, count), ["shift_entry 0, {}", const SHIFTS_BY_LIMBS];

    Copies, Public: fn __gmpn_copyi(rp: *mut Limb, up: *const Limb, n: c_long)
        = drop_in::copy::<false>(rp, up, n as usize), ["copy_entry 0, 0, {}", const COPIES_BY_LIMBS];
    Copies, Public: fn __gmpn_copyd(rp: *mut Limb, up: *const Limb, n: c_long)
        = drop_in::copy::<true>(rp, up, n as usize), ["copy_entry 1, 0, {}", const COPIES_BY_LIMBS];
    Copies, Public: fn __gmpn_com(rp: *mut Limb, up: *const Limb, n: c_long)
        = drop_in::complement(rp, up, n as usize), ["copy_entry 0, 1, {}", const COPIES_BY_LIMBS];

    Div1, Public: fn __gmpn_divrem_1(qp: *mut Limb, qxn: c_long, up: *const Limb, n: c_long, d: Limb)
        -> Limb = any_cpu::divrem_1(qp, qxn, up, n, d);
    Div1, Public: fn __gmpn_mod_1(up: *const Limb, n: c_long, d: Limb) -> Limb = any_cpu::mod_1(up, n, d);

    Redc, Internal: fn __gmpn_redc_1(rp: *mut Limb, up: *mut Limb, mp: *const Limb, n: c_long,
        inverse: Limb) -> Limb = any_cpu::redc(rp, up, mp, n, inverse);
    // Two rows at a time give the same result as one.
    Redc, Internal: fn __gmpn_redc_2(rp: *mut Limb, up: *mut Limb, mp: *const Limb, n: c_long,
        inverse: *const Limb) -> Limb = any_cpu::redc(rp, up, mp, n, *inverse);
}
