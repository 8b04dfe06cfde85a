//! Kernels on 64-bit limbs.
//!
//! They take pointers, since C may pass one buffer as both input and output. The functions on
//! slices are their safe faces.

#[cfg(target_arch = "x86_64")]
mod adx;
mod basecase;
mod chains;
mod kernel;
mod middle_term;
mod portable;
mod rows;
mod shifts;
mod slices;
mod sums;

pub use middle_term::add_middle_term;
pub use slices::*;
#[cfg(target_arch = "x86_64")]
pub(super) use sums::add_lanes;

/// The kernels themselves.
pub mod raw {
    pub use super::{
        basecase::kernel,
        kernel::{Kernel, on_copies, overlaps},
        rows::{ADD, SUBTRACT, WRITE, row},
        shifts::shift,
        sums::add_or_sub,
    };
}

/// Covers `0..$len` upwards with blocks of `$most` limbs, 8 or 4, and then ever smaller ones.
/// `$body` sees where its block starts as `$at` and its length as the constant `$block`.
macro_rules! for_each_block {
    ($len:ident, $most:literal, |$at:ident, $block:ident| $body:expr) => {
        let mut $at = 0;
        while $at < $len & !($most - 1) {
            const $block: usize = $most;
            $body;
            $at += $most;
        }
        if $len & ($most - 1) != 0 {
            if $most > 4 {
                for_each_block!($len, $at, $block, $body, 4);
            }
            for_each_block!($len, $at, $block, $body, 2);
            for_each_block!($len, $at, $block, $body, 1);
        }
    };
    ($len:ident, $at:ident, $block:ident, $body:expr, $size:literal) => {
        if $len & $size != 0 {
            const $block: usize = $size;
            let $at = $len & !(2 * $size - 1);
            $body;
        }
    };
}
use for_each_block;
