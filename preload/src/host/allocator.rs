//! Finds the allocator that the program gave to `mp_set_memory_functions`, without linking GMP.

use super::Gmp;
use bigmul::drop_in::Allocator;
use std::{
    ffi::c_void,
    mem::transmute,
    ptr::{null_mut, with_exposed_provenance},
};

type Allocate = unsafe extern "C" fn(usize) -> *mut c_void;
type Release = unsafe extern "C" fn(*mut c_void, usize);
type Getter = unsafe extern "C" fn(&mut Option<Allocate>, *mut c_void, &mut Option<Release>);

// Stable Rust has no weak references, and nothing else reaches into a static program.
#[cfg(any(
    target_arch = "x86_64",
    target_arch = "aarch64",
    target_arch = "riscv64",
    target_arch = "loongarch64"
))]
mod linked {
    std::arch::global_asm!(
        ".weak __gmp_get_memory_functions",
        ".pushsection .data.rel.ro.bigmul_linked_getter, \"aw\"",
        ".balign 8",
        ".globl bigmul_linked_getter",
        ".hidden bigmul_linked_getter",
        "bigmul_linked_getter: .quad __gmp_get_memory_functions",
        ".popsection",
    );

    // SAFETY: the word above is null or GMP's function, and is never written once the program runs.
    unsafe extern "C" {
        #[link_name = "bigmul_linked_getter"]
        pub safe static GETTER: Option<super::Getter>;
    }
}

// On other CPUs Rust 1.94 has no stable assembly either, so only a shared GMP is found.
#[cfg(not(any(
    target_arch = "x86_64",
    target_arch = "aarch64",
    target_arch = "riscv64",
    target_arch = "loongarch64"
)))]
mod linked {
    pub const GETTER: Option<super::Getter> = None;
}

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
