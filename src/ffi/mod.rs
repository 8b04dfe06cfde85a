//! The C interface: pointers to slices and errors to statuses, and nothing else.
//!
//! The doc comments here become `include/bigmul.h`, so they are written for C programmers, and each
//! function's contract is its safety condition.

#![allow(non_camel_case_types, clippy::missing_safety_doc)]

mod algorithms;
mod arguments;
mod checked;
mod divide;
mod linear;
mod modular;
mod mpn;
mod pow;
mod prepared;
mod settings;
mod sqrt;
mod status;
mod text;
mod toom;
mod window;
mod wrap;

/// One digit in base B = 2^64. The same type as GMP's `mp_limb_t`.
pub type bigmul_limb_t = libc::c_ulong;

/// A count of limbs. The same type as GMP's `mp_size_t`.
pub type bigmul_size_t = libc::c_long;

/// The most limbs that a result may have: 2^34.
pub const BIGMUL_MAX_LIMBS: usize = 17179869184;
const _: () = assert!(BIGMUL_MAX_LIMBS == crate::MAX_LIMBS);
