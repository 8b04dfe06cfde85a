//! Karatsuba's identity on every pair of vectors, which halves the school method's multiplications.
//!
//! For vectors `a_i` and `b_i` with `i < n`, and `D_i = a_i·b_i`,
//!
//! ```text
//! a_i·b_j + a_j·b_i = (a_i + a_j)(b_i + b_j) − D_i − D_j
//! ```
//!
//! The sums are taken digit by digit, without carries, so a digit must leave one bit of a factor
//! free. Along a diagonal `i + j = k` the `D_i` are consecutive, so prefix sums supply them all
//! in linear time. Vectors past the first `n` are multiplied as in [`columns`](super::columns).

use super::{
    Number,
    carry::{Delayed, Sink},
    columns::Sums,
    linear::padded,
};
use crate::arch::lanes::SummingLanes;

/// The most digits `d` in the shorter operand. Columns are signed. Each stands for at most `d`
/// products of digits, whose two halves are below 1.5 × 2^52 together, and a product of sums
/// replaces two with less than 3 × 2^52. So what is added and what is subtracted both stay below
/// 1.5 × 2^52 × `d`, and a column within ±2^61.
pub const MAX_DIGITS: usize = 336;

/// The vectors of scratch for a shorter operand of `short` vectors.
#[inline(always)]
pub const fn scratch_vectors(short: usize) -> usize {
    4 * short
}

/// Sends the first `len` vectors of the columns of `a × b` to `sink`.
#[inline(always)]
pub fn product<L: SummingLanes>(
    lanes: L,
    a: Number<'_, L>,
    b: Number<'_, L>,
    len: usize,
    sink: &mut impl Sink<L>,
    scratch: &mut [L::Words],
) {
    let (a, b) = if a.digits >= b.digits { (a, b) } else { (b, a) };
    debug_assert!(b.digits <= MAX_DIGITS);
    let (n, b_full) = (b.full().len(), b.full());
    let (paired, unpaired) = a.full().split_at(n);
    // Place `j − i` holds the next `b_i + b_j`. It is stored two diagonals before its digits are
    // broadcast, since loads from a store that is still under way run at less than half speed.
    let (b_sums, scratch) = scratch.split_at_mut(n);
    for (sum, &b_j) in b_sums.iter_mut().zip(b_full) {
        *sum = lanes.add_factors(b_full[0], b_j);
    }
    let corrections = corrections(lanes, paired, b_full, scratch);
    let (mut before, mut sink) = (Sums::zero(lanes), Delayed::new(sink));
    for index in 0..len {
        let pairs = index / 2 + 1..n.min(index + 1);
        let mut sums = Sums::zero(lanes);
        for j in pairs {
            let i = index - j;
            // SAFETY: `i < j < n`, and each of the three slices has `n` vectors.
            unsafe {
                let a_sum = lanes.add_factors(*paired.get_unchecked(i), *paired.get_unchecked(j));
                let b_sum = b_sums.get_unchecked_mut(j - i);
                sums.add_whole(a_sum, b_sum);
                let next_j = *b_full.get_unchecked((j + 1).min(n - 1));
                *b_sum = lanes.add_factors(*b_full.get_unchecked(i + 1), next_j);
            }
        }
        if index >= n {
            if !unpaired.is_empty() {
                sums.add_diagonal(unpaired, b_full, index - n, 0);
            }
            sums.add_rest(a.vectors, b, index);
            sums.add_rest(b_full, a, index);
        }
        sink.put(lanes.add(before.advance(sums), padded(lanes, corrections, index)));
    }
    sink.flush();
}

/// What must be added to the products of sums to get the true columns, as `2n` vectors. For
/// diagonal `k` that is `2·D_(k/2)` if `k` is even, less every `D_i` with `k − n < i ≤ k`.
#[inline(always)]
fn corrections<'a, L: SummingLanes>(
    lanes: L,
    a: &[L::Words],
    b: &[L::Words],
    scratch: &'a mut [L::Words],
) -> &'a [L::Words] {
    let n = b.len();
    let (terms, prefixes) = scratch[..3 * n].split_at_mut(2 * n);
    let mut total = lanes.splat(0);
    let outputs = terms.as_chunks_mut::<2>().0.iter_mut().zip(&mut *prefixes);
    for ((&a, b), (term, prefix)) in a.iter().zip(b).zip(outputs) {
        let (mut before, mut sums) = (Sums::zero(lanes), Sums::zero(lanes));
        sums.add_whole(a, b);
        let (low, high) = (before.advance(sums), before.advance(Sums::zero(lanes)));
        *term = [lanes.add(low, low), lanes.add(high, high)];
        // The high vector of each `D_i` falls on the next diagonal.
        *prefix = lanes.add(total, low);
        total = lanes.add(*prefix, high);
    }
    let (lower, upper) = terms.split_at_mut(n);
    for ((lower, upper), &prefix) in lower.iter_mut().zip(upper).zip(&*prefixes) {
        *lower = lanes.sub(*lower, prefix);
        *upper = lanes.sub(*upper, lanes.sub(total, prefix));
    }
    terms
}
