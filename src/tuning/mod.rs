//! Every number that steers the choice of a method. None of them can change a result.
//!
//! Thresholds are measured, differ between machines, and may come from a file. [`costs`] are the
//! fitted models by which a transform's length is chosen. [`limits`] are no measurements at all.

mod builtin;
pub mod conversions;
pub mod costs;
pub mod file;
pub mod gcds;
pub mod kernels;
pub mod limits;
mod loaded;
pub mod powers;
pub mod quotients;
pub mod rules;
mod table;
#[cfg(test)]
mod tests;

pub use rules::SCHOENHAGE_1966_CUTOFF;
#[cfg(feature = "internals")]
pub use table::Key;
pub use table::{NEVER, Threshold, Tuning};
