//! The steps that the methods of historical interest have in common, each written once.
//!
//! | Module | Reduces | To |
//! |---|---|---|
//! | `chunks` | an integer product | a cyclic convolution |
//! | `ring` | a cyclic convolution | three DFTs |
//! | `cooley_tukey` | a DFT of power-of-two length | short DFTs and twiddles |
//! | `prime_factor` | a DFT whose length has distinct prime factors | DFTs of prime length |
//! | `bluestein` | a DFT | a cyclic convolution |
//! | `nussbaumer` | a DFT whose root is a polynomial's variable | sums and rotations |
//! | `kronecker` | a convolution | integer products |
//!
//! They compute in `fixed` point, with its `constants`, or in `modular` arithmetic. A method links
//! some of them into a `chain`. All this is written to be read, and `auto` uses none of it.

pub mod bluestein;
pub mod chain;
pub mod chunks;
pub mod constants;
pub mod cooley_tukey;
pub mod fixed;
pub mod kronecker;
pub mod modular;
pub mod nussbaumer;
pub mod prime_factor;
pub mod ring;
#[cfg(test)]
pub mod tests;
