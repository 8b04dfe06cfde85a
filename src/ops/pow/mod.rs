//! Powers, by square-and-multiply.
//!
//! Read the exponent from its top bit down: squaring doubles the exponent reached so far, and
//! multiplying by the base adds one. Only the odd part of the base takes part; its factors of two
//! come back as one shift at the end.

mod long;
mod short;
#[cfg(test)]
mod tests;

pub use long::len;
pub use short::pow;
