//! Decides, at a loop's first call, where its calls go.

use crate::{
    host::{Gmp, Original, is_first_unknown, version},
    operation::Operation,
    stand_in::{self, Contract},
};
use bigmul::drop_in::{Backend, Isa, inner_loops::subtracts_in_memory};
use std::{
    ffi::CStr,
    ptr::with_exposed_provenance,
    sync::atomic::{
        AtomicBool,
        Ordering::{Relaxed, Release},
    },
};

/// For each operation, whether all its calls stay with us, on a CPU and a back end with AVX2 and ADX.
pub static IS_DIRECT: [AtomicBool; Operation::ALL.len()] = [const { AtomicBool::new(false) }; _];

/// Which of the two kernels for subtracting a row suits the CPU.
pub static SUBTRACTS_IN_MEMORY: AtomicBool = AtomicBool::new(false);

/// Whether some GMP's callers expect `redc` to subtract the modulus for a carry, and ignore what it returns.
/// If it does so and returns 0, that suits all other callers too.
pub static HAS_EARLY_REDC: AtomicBool = AtomicBool::new(false);

/// Whether we hear of each GMP that is loaded.
static HEARS_OF_LOADS: AtomicBool = AtomicBool::new(false);

pub fn note_load(gmp: Gmp<'_>) {
    HEARS_OF_LOADS.store(true, Relaxed);
    HAS_EARLY_REDC.fetch_or(gmp.has_early_redc(), Relaxed);
}

/// GMP's own function, if the calls go there until the next GMP is loaded. Otherwise it opens the direct road
/// where it can.
pub fn settle(operation: Operation, contract: Contract, name: &'static CStr) -> Option<*const ()> {
    let must_leave = !operation.is_asked_for() || is_first_unknown();
    // An `Original` pins its GMP, which takes the loader's lock and the heap, and so is not for every program
    // on an older CPU. A sole GMP needs no pin: once it has gone, no call comes until another is loaded.
    if (must_leave || !operation.is_chosen())
        && HEARS_OF_LOADS.load(Relaxed)
        && let Some(function) = Gmp::sole_function(name)
    {
        return Some(with_exposed_provenance(function));
    }
    if must_leave
        && let Some(function) = stand_in::original_for(operation, contract, &Original::new(name))
    {
        return Some(function);
    }
    stand_in::accept_call(operation);
    if operation == Operation::Redc {
        // `note_load` misses a static GMP, and any GMP in a program that hides its loading.
        let is_shared = Gmp::find_map(|gmp| gmp.has_early_redc().then_some(())).is_some();
        let is_linked = version::linked().map(version::bytes).is_some_and(version::has_early_redc);
        HAS_EARLY_REDC.fetch_or(is_shared || is_linked, Relaxed);
    }
    let backend = Backend::current();
    if !must_leave && backend.isa() >= Isa::Avx2 && backend.adx().is_some() {
        SUBTRACTS_IN_MEMORY.store(subtracts_in_memory(), Relaxed);
        IS_DIRECT[operation as usize].store(true, Release);
    }
    None
}
