//! Finds the allocator that the program gave to `mp_set_memory_functions`, without linking GMP.

use super::{
    Gmp,
    linked::{self, Getter},
};
use bigmul::drop_in::Allocator;
use std::{
    mem::transmute,
    ptr::{null_mut, with_exposed_provenance},
};

/// `None` if the program has no GMP that exports it.
pub fn current() -> Option<Allocator> {
    let get = linked::GETTER.or_else(loaded_getter)?;
    let (mut allocate, mut release) = (None, None);
    // SAFETY: `mp_get_memory_functions` stores through those of its arguments that are not null.
    unsafe { get(&mut allocate, null_mut(), &mut release) };
    Some(Allocator { allocate: allocate?, release: release? })
}

/// Looks in a GMP that was loaded after the program started, globally or for one module.
fn loaded_getter() -> Option<Getter> {
    let address = Gmp::first_function(c"__gmp_get_memory_functions")?;
    // SAFETY: that is the function's type.
    Some(unsafe { transmute::<*const (), Getter>(with_exposed_provenance(address)) })
}
