//! What the GMP drop-in in this workspace is built on. It is no part of the stable API.

pub use crate::{
    arch::{Backend, limbs::raw::overlaps},
    memory::{Allocator, Buffer, allocated_bytes, scratch_budget, with_scratch},
    multiplier::{Operands, Shape},
    nat::Modulus,
    os::{abort, report},
    plan::{Context, jump, named::mul_with, next_len, solve},
    request::{Request, Wanted},
    settings::{Setting, parse_switch},
};

#[cfg(target_os = "linux")]
pub use crate::os::process;
