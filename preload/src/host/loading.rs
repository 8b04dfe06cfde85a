//! Notices each GMP as it is loaded, and sees to it that the chosen operations come to us.
//!
//! The start-up code that the C compiler links into every library first calls the profiler's
//! `__gmon_start__`, if anything defines it. So this runs once for each library: after the loader
//! has bound it, and before its constructors or those of its users. No thread can be in its code
//! yet. Wrapping `dlopen` would instead change the caller whose search path the loader follows, and
//! so which GMP a program gets.

use super::{
    Gmp, Reach,
    elf::{self, Object},
    patch,
};
use crate::{
    check,
    exports::{NEXT_SIZE, REDIRECTED},
};
use bigmul::drop_in::KeptErrno;
use std::ffi::CStr;

/// Passes on its return address, which tells which library is starting.
#[unsafe(no_mangle)]
#[unsafe(naked)]
extern "C" fn __gmon_start__() {
    std::arch::naked_asm!("mov rdi, [rsp]", "jmp {}", sym on_load)
}

extern "C" fn on_load(caller: usize) {
    // SAFETY: the object that is calling us stays loaded until we return.
    if let Some(gmp) = unsafe { object_at(caller) }.and_then(Gmp::new) {
        let _errno = KeptErrno::now();
        check::note_gmp(gmp, reach(gmp));
    }
}

/// # Safety
///
/// The object must stay loaded while the result is used.
unsafe fn object_at<'a>(address: usize) -> Option<Object<'a>> {
    // SAFETY: passed on from the caller.
    elf::find_map(|object| object.flags_at(address, 1).map(|_| unsafe { object.kept() }))
}

fn reach(gmp: Gmp<'_>) -> Reach {
    if let Some(reason) = gmp.reason_to_leave_alone() {
        give_back(gmp, REDIRECTED.iter().map(|export| export.name).chain([NEXT_SIZE]));
        return Reach::LeftAlone(reason);
    }
    if gmp.calls_us() {
        let unchosen = REDIRECTED.iter().filter(|export| !export.operation.is_chosen());
        give_back(gmp, unchosen.map(|export| export.name));
        return Reach::ByTheLoader;
    }
    redirect_the_chosen(gmp).map_or_else(Reach::Missed, |()| Reach::Redirected)
}

/// Binds a GMP's calls of these functions to that very GMP. Our symbols would pass them on too, but
/// more slowly, with only the arguments that we know of, and to the first of several GMPs.
fn give_back(Gmp(gmp): Gmp<'_>, names: impl Iterator<Item = &'static CStr>) {
    for name in names {
        if let (Some(slot), Some(function)) = (gmp.slot(name), gmp.symbol(name)) {
            // SAFETY: the slot is for a function of this name, and nothing calls through it yet.
            unsafe { patch::set_slot(gmp, slot, function.start) };
        }
    }
}

/// These may stay GMP's. Version 5.0 lacks the first, and in a fat build the second is a short stub.
const DISPENSABLE: [&CStr; 2] = [c"__gmpn_jacobi_n", c"__gmpn_divexact_1"];

/// Makes the entries of the chosen functions jump to ours: all but the dispensable ones, or none.
fn redirect_the_chosen(Gmp(gmp): Gmp<'_>) -> Result<(), &'static str> {
    // SAFETY: this code is in that object.
    let ours = unsafe { object_at(on_load as *const () as usize) };
    let mut jumps = [const { None }; REDIRECTED.len()];
    for (jump, export) in jumps.iter_mut().zip(&REDIRECTED) {
        if export.operation.is_chosen() {
            let target = (export.address)().addr();
            // Inside another library, the loader may give GMP's address for our name.
            if ours.is_none_or(|ours| ours.flags_at(target, 1).is_none()) {
                return Err("another library's symbols hide bigmul's");
            }
            let function = gmp.symbol(export.name).ok_or("it does not export all its functions");
            match function.and_then(|function| patch::Jump::new(gmp, function, target)) {
                Err(reason) if !DISPENSABLE.contains(&export.name) => return Err(reason),
                found => *jump = found.ok(),
            }
        }
    }
    // SAFETY: each target has the contract of its function, and no thread is in GMP's code yet.
    unsafe { patch::write_jumps(gmp, jumps.iter().flatten()) }
}
