//! The rounding bound. docs/exactness.md derives every figure here.
//!
//! Errors are relative, in hundredths of the unit roundoff 2^−53, and rounded up.

use super::subtree;
use crate::transform::MAX_TERMS;

/// One rounding, which is also one complex addition.
pub const ROUNDING: u64 = 100;
/// A power from `twiddle::derive`.
pub const TWIDDLE: u64 = 115;
/// A power straight from the table, or `1/√2`.
const CONSTANT: u64 = 71;

/// One complex multiplication.
const fn multiplication(fused: bool) -> u64 {
    if fused { 200 } else { 242 }
}

/// What a multiply-add rounds before its sum.
pub const fn inner_product(fused: bool) -> u64 {
    if fused { 0 } else { ROUNDING }
}

/// One of the transforms in `butterfly.rs`, in either direction.
pub(super) const fn butterfly(radix: usize, fused: bool) -> u64 {
    match (radix, fused) {
        (1, _) => 0,
        (2, _) => ROUNDING,
        (4, _) => 2 * ROUNDING,
        (8, _) => 4 * ROUNDING + CONSTANT + inner_product(fused),
        (3, true) => 525,
        (5, true) => 720,
        (7, true) => 1000,
        (9, true) => 1319,
        (11, true) => 1670,
        (13, true) => 2053,
        (3, false) => 666,
        (5, false) => 893,
        (7, false) => 1200,
        (9, false) => 1542,
        (11, false) => 1915,
        (13, false) => 2317,
        _ => unreachable!(),
    }
}

/// One pass, with twiddles that have this error.
const fn pass(radix: usize, twiddle: u64, fused: bool) -> u64 {
    twiddle + multiplication(fused) + butterfly(radix, fused)
}

/// The passes of `subtree.rs` and `leaf.rs`.
pub(super) const fn subtree(square_count: usize, width: usize, fused: bool) -> u64 {
    let (radix, inner_radix) = subtree::radices(square_count, width);
    let twisted = pass(radix, 2 * TWIDDLE + multiplication(fused), fused);
    let inner = if let Some(radix) = inner_radix { pass(radix, TWIDDLE, fused) } else { 0 };
    twisted + inner + pass(width, TWIDDLE, fused) + pass(width, CONSTANT, fused)
}

/// The passes above the subtrees.
pub const fn passes(mut radices: &[u8], fused: bool) -> u64 {
    let mut error = 0;
    while let [radix, later @ ..] = radices {
        let radix = *radix as usize;
        // The twiddles of an odd radix are exact.
        error += if radix % 2 == 1 { butterfly(radix, fused) } else { pass(radix, TWIDDLE, fused) };
        radices = later;
    }
    error
}

/// A whole convolution: its coefficients are off by at most this times the product of the
/// operands' Euclidean norms.
pub const fn convolution(radices: &[u8], squares: usize, width: usize, fused: bool) -> u64 {
    let transform = passes(radices, fused) + subtree(squares, width, fused);
    let scaling = ROUNDING + inner_product(fused);
    // The last hundredth covers every term of second order, and underflow.
    let error = 3 * transform + multiplication(fused) + scaling + 1;
    assert!(error < 200 * ROUNDING);
    error
}

/// A convolution of weighted digits, whose transform has this error.
pub(super) const fn weighted(transform: u64, fused: bool) -> u64 {
    // A word of either factor has met two rounded table entries, two products and perhaps a sum. A
    // coefficient meets two entries and one product, and then a multiply-add that rounds to its integer.
    let weights = 2 * 5 * ROUNDING + 3 * ROUNDING + inner_product(fused);
    // Two hundredths cover the entries before their rounding, the measuring of norms, every term of second
    // order, and underflow.
    let error = 3 * transform + multiplication(fused) + weights + 2;
    assert!(error < 300 * ROUNDING);
    error
}

/// A sum of so many products, where one has an error of `convolution`: its coefficients are off by
/// at most this times the sum of the terms' products of norms. Each term but the first costs an
/// addition.
pub const fn sum(convolution: u64, terms: usize) -> u64 {
    // With so few more roundings, the last hundredth still covers the terms of second order.
    assert!(1 <= terms && terms <= MAX_TERMS);
    convolution + (terms as u64 - 1) * ROUNDING
}

/// The largest product of norms for which an error of `convolution` stays below ½.
pub const fn norm_limit(convolution: u64) -> u64 {
    ((ROUNDING << 52) - 1) / convolution
}

/// The same for an error below 15/16. An integer within 1/16 of such a coefficient is less than 1
/// away from the true one, and so is the true one.
pub const fn checked_norm_limit(convolution: u64) -> u64 {
    (((15 * ROUNDING) << 49) - 1) / convolution
}
