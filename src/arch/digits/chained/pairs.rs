//! Karatsuba's identity on every pair of vectors, with differences, which doubles hold exactly.
//!
//! For vectors `a_i` and `b_i` with `i < n`, and `D_i = a_i·b_i`,
//!
//! ```text
//! a_i·b_j + a_j·b_i = (a_i − a_j)(b_j − b_i) + D_i + D_j
//! ```
//!
//! Diagonal `k` so takes each `D_i` with `k − n < i ≤ k` once, and prefix sums supply those.
//!
//! # Range
//!
//! With `d` digits in the shorter operand, a column sums at most `1.5 × d` products, whose halves
//! are within ±1.5 × 2^48 together. For [`MAX_DIGITS`] that is within ±2^58.

use super::{
    clear,
    passes::{BAND, DIAGONALS, PassSums, ROUNDS},
    runs, school,
};
use crate::arch::{
    Avx2,
    digits::pairs::MAX_DIGITS,
    lanes::{FloatLanes, Lanes},
};
use std::{arch::x86_64::__m256i, ops::Range};

/// The vectors of scratch for operands of at most `len` vectors.
#[inline(always)]
pub const fn scratch_vectors(len: usize) -> usize {
    4 * len
}

/// The columns of `a × b`. What `a` has more than `b` is multiplied by the school method. `N` is as
/// in [`PassSums::pair_band`].
#[inline(always)]
pub fn columns<'a, const N: usize>(
    lanes: Avx2,
    a: &[__m256i],
    b: &[__m256i],
    scratch: &'a mut [__m256i],
) -> &'a [__m256i] {
    let n = b.len();
    debug_assert!(Avx2::WIDTH * n <= MAX_DIGITS);
    let (paired, unpaired) = a.split_at(n);
    let (columns, scratch) = scratch.split_at_mut(a.len() + n);
    let (differences, b_next) = scratch[..2 * n].split_at_mut(n);
    let (mut rows, mut total) = (PassSums::new(lanes), lanes.splat(0));
    let mut rest = total;
    for run in runs(0..n, DIAGONALS) {
        let unmixed = rows.unmixed(&paired[run.clone()], &b[run.clone()]);
        // This fills the time until the rows can be read.
        for j in run.clone() {
            b_next[j] = b[(j + 1).min(n - 1)];
            differences[j] = lanes.bits(lanes.fsub(lanes.floats(b[j]), lanes.floats(b[0])));
        }
        total = lanes.add(total, rest);
        for (index, prefix) in columns[run.clone()].iter_mut().enumerate() {
            total = lanes.add(total, unmixed.get(index));
            *prefix = total;
        }
        rest = unmixed.get(run.len());
    }
    let (prefixes, upper) = columns.split_at_mut(n);
    for (upper, &prefix) in upper.iter_mut().zip(&*prefixes) {
        *upper = lanes.sub(lanes.add(total, rest), prefix);
    }
    for Range { start: gap, .. } in runs(0..n - 1, BAND) {
        for run in runs(0..n - 1 - gap, ROUNDS) {
            let mixed = rows.pair_band::<N>([paired, b_next], differences, gap, run.clone());
            mixed.add_to(&mut columns[gap + 1 + 2 * run.start..]);
        }
    }
    if !unpaired.is_empty() {
        clear(lanes, &mut columns[2 * n..]);
        school::add_columns(&mut rows, &mut columns[n..], b, unpaired, 0..a.len());
    }
    columns
}
