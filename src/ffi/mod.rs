//! The C interface: pointers to slices and errors to statuses, and nothing else.
//!
//! The doc comments here become `include/bigmul.h`, so they are written for C programmers, and each
//! function's contract is its safety condition.

#![allow(non_camel_case_types, clippy::missing_safety_doc)]

mod algorithms;
mod arguments;
mod checked;
mod divide;
mod exact;
pub(crate) mod gcd;
pub mod linear;
mod modular;
mod mpn;
mod pow;
mod prepared;
mod residues;
mod settings;
mod sqrt;
mod status;
mod text;
mod toom;
pub mod window;
mod wrap;

/// One digit in base B = 2^64. The same type as GMP's `mp_limb_t`.
#[cfg(not(windows))]
pub type bigmul_limb_t = libc::c_ulong;

/// The same on Windows, where `long` has 32 bits.
#[cfg(windows)]
pub type bigmul_limb_t = libc::c_ulonglong;

/// A count of limbs. The same type as GMP's `mp_size_t`.
#[cfg(not(windows))]
pub type bigmul_size_t = libc::c_long;

/// On Windows it has 64 bits too, although GMP's has 32.
#[cfg(windows)]
pub type bigmul_size_t = libc::c_longlong;

/// The most limbs that a result may have: 2^34.
pub const BIGMUL_MAX_LIMBS: usize = 17179869184;
const _: () = assert!(BIGMUL_MAX_LIMBS == crate::MAX_LIMBS);
