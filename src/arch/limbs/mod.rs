//! Kernels on 64-bit limbs.
//!
//! They take pointers, since C may pass one buffer as both input and output. The functions on
//! slices wrap them safely.
//!
//! Each instruction set has a folder, and `portable/` serves where one has no code of its own. The
//! files beside them are shared. Only two of those choose among the folders: `select` takes a
//! kernel by back end, and `native` takes the steps that are inlined by target.

#[cfg(target_arch = "aarch64")]
mod aarch64;
mod portable;
#[cfg(target_arch = "x86_64")]
mod x86_64;

mod basecase;
pub mod butterfly;
mod by_limb;
mod chains;
mod exact_by_limb;
mod exact_columns;
mod kernel;
mod limb_divisor;
mod middle_term;
mod moves;
mod native;
mod quotient_kernel;
mod ripple;
mod rows;
mod select;
mod shifts;
mod slices;
mod sum_groups;
mod terms;
pub mod triangle;
mod two_limbs;
mod word_divider;

pub use by_limb::{OneLimb, mod_1};
pub use exact_by_limb::{low_end_remainder, negated_inverse};
pub use exact_columns::{MOST_COLUMNS, divide_by_columns};
pub use limb_divisor::LimbDivisor;
pub use middle_term::add_middle_term;
pub use native::{FastDivider, stein};
pub use portable::running_sum::RunningSum;
pub use quotient_kernel::QuotientKernel;
pub use slices::*;
pub use word_divider::{PlainDivider, WordDivider};
#[cfg(target_arch = "x86_64")]
pub(super) use x86_64::sums::add_lanes;

/// The kernels themselves.
pub mod raw {
    pub use super::{
        by_limb::{divrem_1, divrem_1_past_the_point},
        exact_by_limb::divexact_1,
        kernel::{Kernel, on_copies, overlaps},
        moves::{clear, complement, copy},
        ripple::{add_or_sub_limb, negate},
        rows::{ADD, SUBTRACT, WRITE, row_reading_ahead},
        select::{add_or_sub, kernel, row, short_add_or_sub},
        shifts::{shift, short_shift},
    };
    pub use crate::tuning::kernels::FEW_LIMBS;

    #[cfg(all(target_arch = "x86_64", feature = "drop-in"))]
    pub use super::x86_64::{
        linear::{SUBTRACT_IN_MEMORY, adx_row, by_one_chain, subtracts_in_memory},
        secret_sums::add_or_sub_secrets,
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
