//! Fast exact multiplication of big integers, held as slices of 64-bit limbs with the least
//! significant first. C programs use the same code through `bigmul.h`.
//!
//! ```
//! let mut product = [0; 3];
//! bigmul::mul(&mut product, &[u64::MAX, u64::MAX], &[2])?;
//! assert_eq!(product, [u64::MAX - 1, u64::MAX, 1]);
//! # Ok::<(), bigmul::Error>(())
//! ```
//!
//! With operands of at most 10 limbs each, [`mul`] has no branch or address that depends on their
//! values. Nothing else here is constant-time.

#![deny(unsafe_code)]

#[cfg(not(all(
    any(unix, all(windows, target_arch = "x86_64")),
    target_pointer_width = "64",
    target_endian = "little"
)))]
compile_error!("bigmul needs a 64-bit, little-endian Unix target, or Windows on x86-64");

// Each module uses only those above it.
mod error;
mod limb;
#[allow(unsafe_code)]
mod os;
mod settings;

#[allow(unsafe_code)]
mod memory;
#[allow(unsafe_code)]
mod parallel;

#[allow(unsafe_code)]
mod arch;

mod nat;

mod multiplier;
mod request;

mod tuning;

mod compose;
mod transform;

mod algorithm;

mod plan;

mod ops;

#[allow(unsafe_code)]
mod ffi;

#[cfg(feature = "drop-in")]
#[doc(hidden)]
pub mod drop_in;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
#[cfg(test)]
mod testing;

pub use algorithm::Algorithm;
pub use error::Error;
pub use limb::{Limb, MAX_LIMBS};
pub use memory::release_memory;
pub use settings::{set_memory_limit, set_threads};

use multiplier::Operands;

/// Writes `u × v` to `product`, by the fastest method for these lengths and this CPU. Passing the
/// same slice twice squares it, which is faster. Limbs past `u.len() + v.len()` are zeroed.
///
/// # Errors
///
/// [`Error::OutputTooSmall`] if `product` has fewer than `u.len() + v.len()` limbs,
/// [`Error::TooLarge`] or [`Error::OutOfMemory`]. `product` is then untouched.
pub fn mul(product: &mut [Limb], u: &[Limb], v: &[Limb]) -> Result<(), Error> {
    mul_with(Algorithm::Auto, product, u, v)
}

/// As [`mul`], by the named algorithm.
///
/// # Errors
///
/// Those of [`mul`], and [`Error::UnsupportedShape`] past the algorithm's own size limit.
#[inline]
pub fn mul_with(
    algorithm: Algorithm,
    product: &mut [Limb],
    u: &[Limb],
    v: &[Limb],
) -> Result<(), Error> {
    let len = limb::product_len(u.len(), v.len())?;
    let (product, padding) = product.split_at_mut_checked(len).ok_or(Error::OutputTooSmall)?;
    match Operands::detect(u, v) {
        Some(operands) => plan::named::mul_with(algorithm, None, product, operands)?,
        None => product.fill(0),
    }
    // Even an empty fill would call `memset`, which costs as much as a small product.
    if !padding.is_empty() {
        padding.fill(0);
    }
    Ok(())
}

/// The back end in use: `portable`, `adx`, `avx2`, `avx512ifma` or `neon`.
pub fn isa() -> &'static str {
    arch::Backend::current().name()
}
