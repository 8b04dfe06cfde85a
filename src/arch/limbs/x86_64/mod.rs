//! Code for x86-64.

// Kernels, which `select` chooses by back end.
mod adx;
pub mod butterfly;
pub mod linear;
pub mod quotient;
#[cfg(feature = "drop-in")]
pub mod secret_sums;
pub mod sums;

// Steps for every x86-64 CPU, which `native` names.
pub mod chains;
pub mod columns;
pub mod divider;
pub mod pair;
pub mod stein;
