//! Whether a call stays with us, or goes on to GMP's own function.

use crate::{
    check,
    host::{Original, is_first_unknown, version},
    operation::Operation,
    warning::Warning,
};
use bigmul::drop_in::abort;
use std::ffi::CStr;

/// Whether GMP's manual promises a function's contract, which then holds in every version.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Contract {
    Public,
    Internal,
}

/// GMP's own function, if the call must go there and can.
pub fn original_for(
    operation: Operation,
    contract: Contract,
    original: &Original,
) -> Option<*const ()> {
    let is_unknown = is_first_unknown();
    if operation.is_chosen() && !is_unknown {
        return None;
    }
    let function = original.get();
    if function.is_none() && is_unknown && contract == Contract::Internal {
        refuse(original.name);
    }
    function
}

/// A static link has dropped an unknown GMP's own function, and ours might give a wrong result.
#[cold]
pub fn refuse(name: &CStr) -> ! {
    let name = name.to_bytes().escape_ascii();
    abort(format_args!("cannot stand in for {name} of this program's GMP: {}", version::UNKNOWN))
}

/// Notes that a call stays with us, and warns if that was not asked for.
pub fn accept_call(operation: Operation) {
    if !operation.is_asked_for() {
        static WARNING: Warning = Warning::new();
        WARNING.print(format_args!(
            "ignoring BIGMUL_REPLACE: the program has no shared GMP to leave operations to"
        ));
    }
    check::note_call(operation);
}
