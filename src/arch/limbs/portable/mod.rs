//! Code in plain Rust, for whatever an instruction set has no code of its own.
#![allow(dead_code, reason = "every target checks all of it, and uses a part")]

// Kernels, which `select` chooses by back end.
mod basecase;
mod rows;
pub mod running_sum;
pub mod sums;

// Steps, which `native` names.
pub mod chains;
pub mod columns;
pub mod divider;
pub mod pair;
pub mod row_step;
pub mod stein;

/// Stands where other kernels have a token.
pub struct Portable;
