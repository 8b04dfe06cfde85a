//! The private modules, for the tools in this workspace. Anything here may change at any time.

macro_rules! open {
    ($($name:ident),*) => { $(pub mod $name { pub use crate::$name::*; })* };
}

open!(algorithm, arch, memory, multiplier, nat, ops, plan, request, transform, tuning, workspace);

/// The C header as the present sources make it.
pub const GENERATED_HEADER: &str = include_str!(concat!(env!("OUT_DIR"), "/bigmul.h"));
