//! What a call may have done to its output.

use crate::c_api::{BIGMUL_ERROR_OUT_OF_MEMORY, BIGMUL_OK};
use std::{ffi::c_int, ptr::null_mut};

pub fn poisoned<T: Poison>(len: usize) -> Vec<T> {
    vec![T::POISON; len]
}

/// An output that is left out is neither written nor expected.
pub fn optional(is_left_out: bool, expected: &mut Vec<u64>) -> (Vec<u64>, *mut u64) {
    if is_left_out {
        expected.clear();
    }
    let mut output = poisoned(expected.len());
    let pointer = if is_left_out { null_mut() } else { output.as_mut_ptr() };
    (output, pointer)
}

pub trait Poison: Copy + Eq {
    const POISON: Self;
}

impl Poison for u64 {
    const POISON: Self = 0xa5a5_a5a5_a5a5_a5a5;
}

impl Poison for u8 {
    const POISON: Self = 0xa5;
}

/// The output is as expected, or the call lacked memory where it `may_refuse`.
#[track_caller]
pub fn check<T: Poison>(status: c_int, may_refuse: bool, output: &[T], expected: &[T]) {
    if may_refuse && status == BIGMUL_ERROR_OUT_OF_MEMORY {
        return check_refusal(status, BIGMUL_ERROR_OUT_OF_MEMORY, output);
    }
    assert_eq!((status, output.len()), (BIGMUL_OK, expected.len()));
    let wrong = output.iter().zip(expected).position(|(ours, gmps)| ours != gmps);
    assert_eq!(wrong, None, "a wrong place among {}, on {}", output.len(), bigmul::isa());
}

#[track_caller]
pub fn check_refusal<T: Poison>(status: c_int, expected: c_int, output: &[T]) {
    assert_eq!(status, expected);
    assert!(output.iter().all(|&item| item == T::POISON), "a refused call wrote its output");
}

/// A status, and the right result unless the modulus is zero.
pub type Answers = (c_int, Option<Vec<u64>>);
