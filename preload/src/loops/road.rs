//! Decides, once, where the calls of a loop go.

use crate::{
    experiment::{self, Contract},
    host::{Original, first_vintage},
    operation::Operation,
};
use bigmul::drop_in::{Adx, AdxSwitch, Backend};

static DIRECT: [AdxSwitch; Operation::ALL.len()] = [const { AdxSwitch::off() }; _];

/// The token, if every call of the operation goes straight to our fastest code.
#[inline(always)]
pub fn direct(operation: Operation) -> Option<Adx> {
    DIRECT[operation as usize].get()
}

/// GMP's own function, if the calls must go there. Otherwise it opens the direct road where it can.
pub fn settle(operation: Operation, contract: Contract, original: &Original) -> Option<*const ()> {
    let function = experiment::original_for(operation, contract, original);
    if function.is_none() {
        experiment::accept_call(operation);
        if let Some(adx) = Backend::current().adx()
            && operation.is_chosen()
            && first_vintage().has_our_contracts(operation)
        {
            DIRECT[operation as usize].turn_on(adx);
        }
    }
    function
}
