//! Safe linear-time arithmetic on natural numbers held as limb slices.

pub mod cyclic;
mod linear;
mod modulus;
pub mod negacyclic;
#[cfg(test)]
mod tests;

pub use linear::*;
pub use modulus::{Modulus, Wrap};
