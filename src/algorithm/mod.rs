//! One module for each method of multiplication.
//!
//! Each offers `scratch_len` and `mul`. One that recurses takes a
//! [`Multiplier`](crate::multiplier::Multiplier) for its sub-products, and says with `fits` or `piece_len` which
//! shapes it can split.

pub mod bands;
pub mod blocks;
pub mod complex_fft;
pub mod digits;
pub mod double_and_add;
pub mod harvey_hoeven;
pub mod karatsuba;
mod name;
pub mod ntt;
pub mod schoenhage_strassen;
pub mod schoolbook;
mod scratch;
pub mod slices;
pub mod split;
#[cfg(test)]
mod tests;
pub mod toom;

pub use name::Algorithm;
use scratch::{most_scratch, take};
