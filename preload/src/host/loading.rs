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
    fat, patch,
};
use crate::{
    check,
    exports::{self, NEXT_SIZE},
    loops, siblings,
    symbol::Export,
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
        loops::note_load(gmp);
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

fn all_exports() -> impl Iterator<Item = &'static Export> + Clone {
    exports::EXPORTS.iter().chain(loops::EXPORTS)
}

fn reach(gmp: Gmp<'_>) -> Reach {
    if let Some(reason) = gmp.reason_to_leave_alone() {
        give_back(gmp, all_exports().map(|export| export.name).chain([NEXT_SIZE]));
        return Reach::LeftAlone(reason);
    }
    let is_taken = |export: &&Export| export.operation.is_chosen();
    let taken = all_exports().filter(is_taken);
    let reach = if gmp.calls_us() {
        give_back(gmp, all_exports().filter(|export| !is_taken(export)).map(|export| export.name));
        Reach::ByTheLoader
    } else if let Err(reason) = redirect(gmp, taken.clone()) {
        return Reach::Missed(reason);
    } else {
        Reach::Redirected
    };
    // SAFETY: it is a known one, and nothing has called it yet.
    unsafe { fat::fill_table(gmp.0, taken.filter(|export| is_ours(export))) };
    reach
}

/// Inside another library, the loader may give GMP's address for our name.
fn is_ours(export: &Export) -> bool {
    // SAFETY: this code is in that object.
    let ours = unsafe { object_at(on_load as *const () as usize) };
    ours.is_some_and(|ours| ours.flags_at((export.address)().addr(), 1).is_some())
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

/// These may stay GMP's, like the loops. Version 5.0 lacks the first, in a fat build the second is a short
/// stub, and little calls the others.
const DISPENSABLE: [&CStr; 4] =
    [c"__gmpn_jacobi_n", c"__gmpn_divexact_1", c"__gmpn_mullo_n", c"__gmpn_mul_fft"];

/// Makes the entries of these functions jump to ours: all but the dispensable ones, or none.
fn redirect<'a>(
    Gmp(gmp): Gmp<'_>,
    taken: impl Iterator<Item = &'a Export>,
) -> Result<(), &'static str> {
    let mut jumps = [const { [None, None] }; exports::EXPORTS.len() + loops::EXPORTS.len()];
    for (jumps, export) in jumps.iter_mut().zip(taken) {
        match jumps_for(gmp, export) {
            Ok(found) => *jumps = found,
            Err(_) if export.operation.is_loop() || DISPENSABLE.contains(&export.name) => {
                // A fat GMP's short stubs lead through its table.
                if fat::table(gmp).is_none() {
                    check::note_unredirected(export.name);
                }
            }
            Err(reason) => return Err(reason),
        }
    }
    // SAFETY: each target has the contract of its function, and no thread is in GMP's code yet.
    unsafe { patch::write_jumps(gmp, jumps.iter().flatten().flatten()) }
}

/// The jump for a function, and that for a sibling which may jump into it.
fn jumps_for(gmp: Object<'_>, export: &Export) -> Result<[Option<patch::Jump>; 2], &'static str> {
    const HIDDEN: &str = "it does not export all its functions";
    if !is_ours(export) {
        return Err("another library's symbols hide bigmul's");
    }
    let own =
        patch::Jump::new(gmp, gmp.symbol(export.name).ok_or(HIDDEN)?, (export.address)().addr())?;
    let Some((name, target)) = siblings::side_entry(export.name) else {
        return Ok([Some(own), None]);
    };
    // A GMP that hides this internal function may hide a sibling too.
    gmp.symbol(c"__gmpn_binvert_itch").ok_or(HIDDEN)?;
    let side = gmp.symbol(name).map(|sibling| patch::Jump::new(gmp, sibling, target.addr()));
    Ok([Some(own), side.transpose()?])
}
