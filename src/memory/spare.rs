//! One workspace in the library's own image, for use under a cap on address space. It is there from
//! the start, so using it takes nothing from the host. Where the cap rules out a cache, fresh pages
//! would otherwise cost a small product several times its arithmetic.

use std::{
    ffi::c_void,
    sync::atomic::{
        AtomicBool,
        Ordering::{Acquire, Release},
    },
};

const BYTES: usize = 1 << 20;

/// Only ever reached through pointers, by the call that has set `IS_TAKEN`.
static mut SPARE: [u8; BYTES] = [0; BYTES];
static IS_TAKEN: AtomicBool = AtomicBool::new(false);

pub fn take(size: usize) -> Option<*mut c_void> {
    (size <= BYTES && !IS_TAKEN.swap(true, Acquire)).then_some((&raw mut SPARE).cast())
}

/// False if `start` is some other block.
pub fn give_back(start: *mut c_void) -> bool {
    let is_spare = start == (&raw mut SPARE).cast();
    if is_spare {
        IS_TAKEN.store(false, Release);
    }
    is_spare
}
