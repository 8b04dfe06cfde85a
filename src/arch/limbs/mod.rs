//! Kernels on 64-bit limbs.
//!
//! They take pointers, since C may pass one buffer as both input and output. The functions on
//! slices wrap them safely.

#[cfg(target_arch = "x86_64")]
mod adx;
mod basecase;
pub mod butterfly;
mod chains;
mod kernel;
#[cfg(target_arch = "x86_64")]
mod linear;
mod middle_term;
mod portable;
mod rows;
mod select;
mod shifts;
mod slices;
mod sums;
pub mod triangle;

pub use middle_term::add_middle_term;
pub use slices::*;
#[cfg(target_arch = "x86_64")]
pub(super) use sums::add_lanes;

/// The kernels themselves.
pub mod raw {
    pub use super::{
        kernel::{Kernel, on_copies, overlaps},
        rows::{ADD, SUBTRACT, WRITE},
        select::{kernel, row},
        shifts::shift,
        sums::{add_or_sub, short_add_or_sub},
    };
}

/// Covers `0..$len` upwards with groups of `$most` limbs, 8 or 4, and then with at most one group
/// of each smaller power of two. `$body` sees where its group starts as `$at`, and the group's
/// length as the constant `$group`, so that it compiles to straight-line code.
macro_rules! for_each_group {
    ($len:ident, $most:literal, |$at:ident, $group:ident| $body:expr) => {
        let mut $at = 0;
        while $at < $len & !($most - 1) {
            const $group: usize = $most;
            $body;
            $at += $most;
        }
        if $len & ($most - 1) != 0 {
            if $most > 4 {
                for_each_group!($len, $at, $group, $body, 4);
            }
            for_each_group!($len, $at, $group, $body, 2);
            for_each_group!($len, $at, $group, $body, 1);
        }
    };
    ($len:ident, $at:ident, $group:ident, $body:expr, $size:literal) => {
        if $len & $size != 0 {
            const $group: usize = $size;
            let $at = $len & !(2 * $size - 1);
            $body;
        }
    };
}
use for_each_group;
