//! How long the operands may be, for a width of digit. docs/exactness.md derives every figure here.
//!
//! Errors are in the unit of `complex::bound`: hundredths of the unit roundoff 2^−53.

use crate::transform::{
    complex::{
        Length,
        bound::{self, ROUNDING},
    },
    ntt::primes::PRIMES,
};
use std::ops::RangeInclusive;

/// The prime. `join.rs` multiplies by it with two shifts.
pub const PRIME: u64 = (1 << 50) - (1 << MAX_DIGIT_BITS) + 1;
const _: () = assert!(PRIME == PRIMES[0]);

/// Two digits must fill a word for `join.rs`, and 2^b must divide `PRIME` − 1.
pub const MIN_DIGIT_BITS: usize = 32;
pub const MAX_DIGIT_BITS: usize = 38;
pub const DIGIT_WIDTHS: RangeInclusive<usize> = MIN_DIGIT_BITS..=MAX_DIGIT_BITS;

/// A coefficient stays within 2^`CARRY_BITS` times 2^b, so that its carry fits in a signed word.
pub const CARRY_BITS: usize = 61;

/// The error of a coefficient when it is rounded, relative to the product of the operands' norms.
/// The columns of the points go through an odd pass and then `levels` halvings.
pub fn error(row: &Length, (odd, levels): (usize, u32), fused: bool) -> u64 {
    let pass = |radix: usize| bound::passes(&[radix as u8], fused);
    let columns = pass(odd) + u64::from(levels % 2) * pass(2) + u64::from(levels / 2) * pass(4);
    // Taking away the residue, the rounded 1/p, and its product.
    let joining = 2 * ROUNDING + bound::inner_product(fused);
    let error = u64::from(row.error) + 3 * columns + joining;
    // The least keeps the quotients of `join.rs` in range. Below the most, the row's own last hundredth
    // still covers the terms of second order.
    assert!((64 * ROUNDING..400 * ROUNDING).contains(&error));
    error
}

/// The most that the [`mean_digits`] of so many terms may add up to.
pub fn most_digits(error: u64, terms: usize, digit_bits: usize) -> u128 {
    let (p, error) = (u128::from(PRIME), u128::from(bound::sum(error, terms)));
    // The error applies to the norms and to what joining adds to them, and must stay below p/2.
    let norms = ((u128::from(ROUNDING) << 52) * p - 1) / error - 2 * p;
    norms.min(1 << (CARRY_BITS + digit_bits)) >> (2 * digit_bits - 2)
}

/// The geometric mean of the numbers of digits in two factors of these lengths, rounded up. The product
/// of their norms is at most this times 2^(2b − 2).
pub fn mean_digits(lens: [usize; 2], digit_bits: usize) -> u128 {
    let [u, v] = lens.map(|len| (64 * len / digit_bits + 1) as u128);
    (u * v - 1).isqrt() + 1
}
