//! `bigmul-run`: runs a program with GMP's arithmetic replaced by bigmul's.
//!
//! The program must start just as it would have without us. So this has C's `main`, since Rust's
//! ignores `SIGPIPE` and reopens closed descriptors. It also calls the C library in place of
//! `std::process::Command`, which resets signals and sorts the environment.

#![no_main]

#[cfg(target_os = "linux")]
mod arguments;
#[cfg(target_os = "linux")]
mod check;
#[cfg(target_os = "linux")]
mod child;
#[cfg(target_os = "linux")]
mod launch;
mod message;
#[cfg(target_os = "linux")]
mod witness;

use message::say;
use std::ffi::{c_char, c_int};

/// The status for an error of our own. As with `env`, the program's statuses stay recognisable.
const OWN_ERROR: c_int = 125;

#[cfg(target_os = "linux")]
#[unsafe(no_mangle)]
extern "C" fn main(count: c_int, words: *const *const c_char) -> c_int {
    // SAFETY: C passes so many strings, which last as long as the process.
    let word = |at: usize| unsafe { std::ffi::CStr::from_ptr(*words.add(at)) };
    arguments::obey(&(1..count as usize).map(word).collect::<Vec<_>>()).unwrap_or_else(|error| {
        say(error);
        OWN_ERROR
    })
}

#[cfg(not(target_os = "linux"))]
#[unsafe(no_mangle)]
extern "C" fn main(_: c_int, _: *const *const c_char) -> c_int {
    say("the drop-in is for Linux alone");
    OWN_ERROR
}
