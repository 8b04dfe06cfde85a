//! GMP's own symbols over bigmul; docs/drop-in.md is the manual.
//!
//! Four rules follow from living inside other people's programs:
//!
//! - No strong reference to libgmp. The program may have none, or a private copy.
//! - No falling back on the GMP routine that a symbol replaces. A static program has none left, and
//!   GMP's products call these symbols and would recurse for ever.
//! - No lock and no Rust heap. The program may fork, or jump out of a product and carry on.
//! - Whatever changes the program's GMP checks all its assumptions first, or else changes nothing.

#![cfg(target_os = "linux")]

mod algorithm;
mod arithmetic;
mod check;
mod divisors;
mod experiment;
mod exports;
mod host;
#[cfg(target_arch = "x86_64")]
mod loops;
mod memory;
mod operation;
mod products;
#[cfg(target_arch = "x86_64")]
mod siblings;
mod stand_in;
mod stats;
mod symbol;
mod warning;

#[used]
#[unsafe(link_section = ".init_array")]
static AT_START: extern "C" fn() = {
    extern "C" fn at_start() {
        stats::at_start();
        check::at_start();
    }
    at_start
};

#[used]
#[unsafe(link_section = ".fini_array")]
static AT_EXIT: extern "C" fn() = {
    extern "C" fn at_exit() {
        stats::print_once();
        check::at_exit();
    }
    at_exit
};
