//! From a request to its result: one function chooses a method, a plan sizes it, and scratch is
//! found for the plan.

mod alone;
mod bounds;
mod choose;
mod context;
mod engine;
mod entry;
#[allow(unsafe_code)]
pub mod jump;
mod kept;
mod lean;
mod method;
pub mod named;
pub mod next_len;
mod run;
mod size;
mod sums;
#[cfg(test)]
mod tests;
mod value;

pub use crate::algorithm::convolution::Factors;
pub use bounds::Bounds;
pub use context::Context;
pub use entry::{mul, mul_by_school, solve};
pub use kept::Keeping;
pub use sums::SumTransform;
pub use value::Plan;
