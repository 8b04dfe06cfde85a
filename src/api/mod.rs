//! The Rust interface, and the checks on lengths and values that the C interface shares with it.
//!
//! The shared parts take outputs of exactly the right length, and are inlined into both. Public
//! functions are best not `#[inline]`: all that they call would become visible to other crates, and
//! so be optimised less for C too.

#[allow(unsafe_code)]
pub mod allocator;
pub mod divide;
pub mod gcd;
mod lengths;
pub mod linear;
pub mod modular;
pub mod pow;
pub mod prepared;
pub mod product;
pub mod residue;
pub mod settings;
pub mod sqrt;
pub mod text;
pub mod window;
pub mod wrap;
