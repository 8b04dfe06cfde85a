//! GMP's own multiplication symbols over bigmul; docs/drop-in.md is the manual.
//!
//! Three rules follow from living inside other people's programs:
//!
//! - No strong reference to libgmp. The program may have none, or a private copy.
//! - No falling back on GMP's routines, which call these and would recurse for ever.
//! - No lock and no Rust heap. The program may fork, or jump out of a product and carry on.

#![cfg(target_os = "linux")]

mod experiment;
mod exports;
mod gmp_allocator;
mod products;
mod stats;
mod warning;
