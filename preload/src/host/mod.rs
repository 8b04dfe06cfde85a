//! The program around us: its loaded objects, its GMP and its standard error.

pub mod allocator;
mod elf;
mod gmp;
#[cfg(target_arch = "x86_64")]
mod loading;
#[cfg(target_arch = "x86_64")]
mod patch;
pub mod standard_error;

pub use gmp::{Gmp, Original, Reach};

/// Runs `work` and then restores `errno`, which the program may be about to read.
pub fn keeping_errno<R>(work: impl FnOnce() -> R) -> R {
    // SAFETY: the C library gives each thread an `errno` that lasts as long as the thread.
    unsafe {
        let before = *libc::__errno_location();
        let result = work();
        *libc::__errno_location() = before;
        result
    }
}
