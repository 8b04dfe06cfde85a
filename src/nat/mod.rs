//! Safe linear-time arithmetic on natural numbers held as limb slices.

mod compare;
pub mod cyclic;
mod linear;
mod modulus;
pub mod negacyclic;
#[cfg(test)]
mod tests;

pub use compare::{compare, is_zero};
pub use linear::*;
pub use modulus::{Wrap, WrapModulus};
