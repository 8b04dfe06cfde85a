//! Decides, once, where the calls of a loop go.

use crate::{
    experiment::{self, Contract},
    host::{Original, is_first_unknown},
    operation::Operation,
};
use bigmul::drop_in::{Backend, Isa, subtracts_in_memory};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// For each operation, whether all its calls stay with us, on a CPU and a back end with AVX2 and ADX.
pub static IS_DIRECT: [AtomicBool; Operation::ALL.len()] = [const { AtomicBool::new(false) }; _];

/// Which of the two kernels for subtracting a row suits the CPU. Either is right, so a thread may see this late.
pub static SUBTRACTS_IN_MEMORY: AtomicBool = AtomicBool::new(false);

/// GMP's own function, if the calls must go there. Otherwise it opens the direct road where it can.
pub fn settle(operation: Operation, contract: Contract, original: &Original) -> Option<*const ()> {
    let function = experiment::original_for(operation, contract, original);
    if function.is_none() {
        experiment::accept_call(operation);
        let backend = Backend::current();
        let has_instructions = backend.isa() >= Isa::Avx2 && backend.adx().is_some();
        if has_instructions && operation.is_chosen() && !is_first_unknown() {
            SUBTRACTS_IN_MEMORY.store(subtracts_in_memory(), Relaxed);
            IS_DIRECT[operation as usize].store(true, Relaxed);
        }
    }
    function
}
