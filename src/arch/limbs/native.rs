//! Chooses, by target, the steps that are inlined into shared code.
//!
//! They take a few cycles, which is less than a choice of back end would. So each uses only
//! instructions that every CPU of its target has. Every list names the same steps.

#[cfg(target_arch = "x86_64")]
pub use super::{
    portable::row_step::add_row,
    x86_64::{
        chains::{Carry, chain_assign},
        columns::{add_narrow_product, add_product, add_terms, add_twice},
        divider::{DIVIDES_WORDS_FAST, FastDivider},
        pair, stein,
    },
};

#[cfg(target_arch = "aarch64")]
pub use super::{
    aarch64::{
        chains::{Carry, chain_assign},
        row_step::add_row,
    },
    portable::{
        columns::{add_narrow_product, add_product, add_terms, add_twice},
        divider::{DIVIDES_WORDS_FAST, FastDivider},
        pair, stein,
    },
};

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
pub use super::portable::{
    chains::{Carry, chain_assign},
    columns::{add_narrow_product, add_product, add_terms, add_twice},
    divider::{DIVIDES_WORDS_FAST, FastDivider},
    pair,
    row_step::add_row,
    stein,
};
