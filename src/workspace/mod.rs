//! The working memory of an operation, through which it also makes all its products.
//!
//! An operation states its two [bounds](crate::plan::Bounds), and gets one allocation of a size
//! between them. It then takes buffers from that where it needs them, and each product takes the
//! fastest plan that fits in what is left. So the scratch that is left is the budget, and nothing
//! can fail once the work has begun, provided that the least bound counts every buffer.

mod multiplicand;
mod space;
pub mod substitute;
mod sums;
#[cfg(test)]
mod tests;

pub use multiplicand::{Multiplicand, Uses};
pub use space::{Workspace, with_frame_workspace, with_small_workspace, with_workspace};
pub use sums::{Summand, Summer};
