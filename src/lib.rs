//! Fast exact multiplication of big integers, and with it division, square roots, text, gcds and
//! modular powers. A number is a slice of 64-bit limbs with the least significant first; it may be empty, or
//! have zeros on top. C programs use the same code through `bigmul.h`.
//!
//! ```
//! let mut product = [0; 3];
//! bigmul::mul(&mut product, &[u64::MAX, u64::MAX], &[2])?;
//! assert_eq!(product, [u64::MAX - 1, u64::MAX, 1]);
//! # Ok::<(), bigmul::Error>(())
//! ```
//!
//! Outputs come first. One that is longer than the result gets zeros on top, and one that is too
//! short is an [`Error`]. After any error the outputs are untouched.
//!
//! | Topic | Items |
//! |---|---|
//! | Products | [`mul`], [`sqr`], [`Prepared`] |
//! | By a named method | [`mul_with`], [`mul_with_cutoff`], [`mul_toom`], [`Algorithm`] |
//! | Parts of products | [`mul_low`], [`mul_high`], [`mul_window`], [`mulmod_bnm1`], [`mulmod_bnp1`] |
//! | Powers and roots | [`pow`], [`sqrt`], [`sqrtrem`] |
//! | Division | [`divrem`], [`div`], [`rem`], [`divexact`] |
//! | Common divisors | [`gcd`], [`gcdext`], [`invert`], [`jacobi`] |
//! | Modular arithmetic | [`powm`], [`Modulus`] |
//! | Other bases | [`to_text`], [`from_text`], [`to_digits`], [`from_digits`] |
//! | Sums, shifts and comparisons | [`linear`] |
//! | Settings | [`set_threads`], [`set_memory_limit`], [`use_global_allocator`], [`release_memory`] |
//!
//! With operands of at most 10 limbs each, [`mul`] has no branch or address that depends on their
//! values. Nothing else here is constant-time.

#![deny(unsafe_code)]

// Cygwin counts as Unix, but calls functions as Windows does.
#[cfg(not(all(
    any(all(unix, not(target_os = "cygwin")), all(windows, target_arch = "x86_64")),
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

mod workspace;

mod ops;

mod api;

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
#[cfg(doctest)]
#[doc = include_str!("../docs/languages.md")]
mod manual {}

pub use algorithm::Algorithm;
pub use api::{
    allocator::use_global_allocator,
    divide::{div, divexact, divrem, rem},
    gcd::{gcd, gcdext, invert, jacobi},
    linear,
    modular::{Modulus, powm},
    pow::{pow, pow_size},
    prepared::Prepared,
    product::{mul, mul_toom, mul_with, mul_with_cutoff, sqr},
    residue::Residue,
    settings::{
        algorithm_for, isa, release_memory, set_memory_limit, set_threads, version, working_memory,
    },
    sqrt::{sqrt, sqrtrem},
    text::{
        from_digits, from_digits_size, from_text, from_text_size, invalid_text_offset, to_digits,
        to_digits_size, to_text, to_text_size,
    },
    window::{mul_high, mul_low, mul_window},
    wrap::{mulmod_bnm1, mulmod_bnm1_next_size, mulmod_bnp1, mulmod_bnp1_next_size},
};
pub use error::Error;
pub use limb::{Limb, MAX_LIMBS};
