//! Kernels on 64-bit limbs.

pub mod portable;
