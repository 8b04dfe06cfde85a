//! Everything that depends on the CPU, behind safe functions.

mod backend;
pub mod butterfly;
pub mod cache;
pub mod digits;
pub mod float_environment;
pub mod lanes;
pub mod limbs;
mod tokens;
pub mod triangle;

pub use backend::{Backend, Isa};
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub use tokens::*;

/// Tells the compiler to move the path that calls this out of the way.
#[cold]
#[inline(always)]
pub fn rarely() {}
