//! Kernels on 64-bit limbs.
//!
//! They take pointers, since C may pass one buffer as both input and output. The functions on
//! slices are their safe faces.

#[cfg(target_arch = "x86_64")]
mod adx;
mod basecase;
mod portable;
mod rows;
mod shifts;
mod slices;
mod sums;

pub use slices::*;

/// The kernels themselves.
pub mod raw {
    pub use super::{
        basecase::{Kernel, kernel},
        rows::{addmul_1, mul_1, submul_1},
        shifts::shift,
        sums::add_or_sub,
    };
}

/// Covers `0..$len` upwards with blocks of 8, 4, 2 and 1 limbs. `$body` sees where its block starts
/// as `$at` and its length as the constant `$block`.
macro_rules! for_each_block {
    ($len:ident, |$at:ident, $block:ident| $body:expr) => {
        let mut $at = 0;
        while $at < $len & !7 {
            const $block: usize = 8;
            $body;
            $at += 8;
        }
        for_each_block!($len, $at, $block, $body, 4);
        for_each_block!($len, $at, $block, $body, 2);
        for_each_block!($len, $at, $block, $body, 1);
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
