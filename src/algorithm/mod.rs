//! One module for each method of multiplication.
//!
//! A method states its scratch beside its `mul`, and asks a
//! [`Multiplier`](crate::multiplier::Multiplier) or a [`Solver`](crate::request::Solver) for its
//! sub-products. One that can be called by name has a function `by_name` and a row in `rows.rs`.

pub mod bluestein_kronecker;
pub mod call;
pub mod complex_fft;
pub mod convolution;
pub mod cut;
pub mod cyclotomic;
pub mod digits;
pub mod double_and_add;
pub mod fft_ntt;
pub mod fuerer;
pub mod harvey_hoeven;
pub mod karatsuba;
pub mod lattice;
pub mod ntt;
pub mod partial;
pub mod rader;
mod reductions;
mod registry;
pub mod schoenhage_1966;
pub mod schoenhage_strassen;
pub mod schoolbook;
pub mod split;
#[cfg(test)]
mod tests;
pub mod toom;
pub mod truncated_kronecker;

pub use registry::Algorithm;
