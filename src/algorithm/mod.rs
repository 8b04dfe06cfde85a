//! One module for each method of multiplication.
//!
//! Each offers `scratch_len` and `mul`. One that recurses takes a
//! [`Multiplier`](crate::multiplier::Multiplier) for its sub-products, and says with `fits` which
//! shapes it can split.

pub mod digits;
mod name;
pub mod schoolbook;

pub use name::Algorithm;
