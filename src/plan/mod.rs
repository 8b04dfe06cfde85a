//! From a request to its result: one function chooses a method, a plan sizes it, and a workspace
//! is found for the plan.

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
#[cfg(test)]
mod tests;
mod value;
mod workspace;

pub use context::Context;
pub use entry::{mul, solve};
pub use kept::Kept;
pub use value::Plan;
pub use workspace::with_leaner_plans;
#[cfg(feature = "drop-in")]
pub use {
    context::{STEERING, Steering},
    workspace::{LENDER, Lender},
};
