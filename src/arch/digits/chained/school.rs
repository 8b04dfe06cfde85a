//! The school method from limbs to limbs, under the contract of [`school`](super::super::school).

use super::{
    clear,
    passes::{BAND, DIAGONALS, PassSums, ROUNDS, SCHOOL_STEPS},
    runs,
};
use crate::{
    arch::{
        Avx2,
        digits::{
            Number,
            carry::{Packer, Sink},
            columns::MAX_DIGITS,
            vectors_in,
        },
        lanes::{DigitLanes, Lanes},
    },
    limb::Limb,
};
use std::{arch::x86_64::__m256i, ops::Range};

/// A block of the long operand has this many vectors more than the short operand.
const STRIDE: usize = 64;

/// The vectors of scratch that [`mul`] needs, and [`square`] if the lengths are equal.
#[inline(always)]
pub fn scratch_vectors(long: usize, short: usize) -> usize {
    let (long, short) = (vectors_in::<Avx2>(long), vectors_in::<Avx2>(short));
    2 * (short + long.min(short + STRIDE))
}

/// Writes `long × short`. Vector `from` must lie in the short operand.
#[inline(always)]
pub fn mul(
    lanes: Avx2,
    product: &mut [Limb],
    from: usize,
    long: &[Limb],
    short: &[Limb],
    scratch: &mut [__m256i],
) {
    let [m, n, total] = [long.len(), short.len(), product.len()].map(vectors_in::<Avx2>);
    let block = m.min(n + STRIDE);
    let (b, scratch) = scratch.split_at_mut(n);
    let (buffer, columns) = scratch.split_at_mut(block);
    let b = Number::unpack(lanes, b, short, 0).vectors;
    let mut rows = PassSums::new(lanes);
    let mut packer = Packer::new(lanes, product, from);
    clear(lanes, &mut columns[..n]);
    // The block starts at vector `first`, and the `n` vectors of columns from there on are begun.
    let (mut first, mut from) = (0, from);
    loop {
        let len = block.min(m - first);
        let a = Number::unpack(lanes, &mut buffer[..len], long, first).vectors;
        let (columns, end) = (&mut columns[..len + n], (total - first).min(len + n));
        clear(lanes, &mut columns[n..]);
        add_columns(&mut rows, columns, a, b, from..end);
        let last = first + len == m;
        packer.put_all(&columns[from..if last { end } else { len }]);
        if last {
            return;
        }
        columns.copy_within(len.., 0);
        (first, from) = (first + len, 0);
    }
}

/// Adds the products on the `diagonals` of `a × b` to `columns`, which is as long as both.
#[inline(always)]
pub(super) fn add_columns(
    rows: &mut PassSums,
    columns: &mut [__m256i],
    a: &[__m256i],
    b: &[__m256i],
    diagonals: Range<usize>,
) {
    debug_assert!(Avx2::WIDTH * b.len() <= MAX_DIGITS);
    for strip in runs(0..b.len().min(diagonals.end), SCHOOL_STEPS) {
        let (first, b) = (strip.start, &b[strip]);
        let end = (diagonals.end - first).min(a.len() + b.len() - 1);
        for run in runs(diagonals.start.saturating_sub(first)..end, DIAGONALS) {
            rows.product(a, b, run.clone()).add_to(&mut columns[first + run.start..]);
        }
    }
}

/// Writes `u²`. It may start one vector before `from`.
#[inline(always)]
pub fn square(lanes: Avx2, product: &mut [Limb], from: usize, u: &[Limb], scratch: &mut [__m256i]) {
    let (n, total) = (vectors_in::<Avx2>(u.len()), vectors_in::<Avx2>(product.len()));
    let (a, scratch) = scratch.split_at_mut(n);
    let a = Number::unpack(lanes, a, u, 0).vectors;
    let columns = square_columns(lanes, a, from / 2..total.div_ceil(2), scratch);
    let from = from - from % 2;
    Packer::new(lanes, product, from).put_all(&columns[from..total]);
}

/// The columns of `a²` from some rounds of diagonals, in `3n` vectors of scratch. Two different
/// vectors are multiplied once, and one of them is doubled first.
#[inline(always)]
pub fn square_columns<'a>(
    lanes: Avx2,
    a: &[__m256i],
    rounds: Range<usize>,
    scratch: &'a mut [__m256i],
) -> &'a [__m256i] {
    let (n, mut rows) = (a.len(), PassSums::new(lanes));
    debug_assert!(Avx2::WIDTH * n <= MAX_DIGITS);
    let (doubled, columns) = scratch[..3 * n].split_at_mut(n);
    double(lanes, doubled, a);
    clear(lanes, columns);
    for Range { start: gap, .. } in runs(0..n, BAND) {
        let factors = [&*doubled, if gap == 0 { a } else { doubled }, &a[gap..]];
        let start = rounds.start.saturating_sub(gap / 2);
        for run in runs(start..rounds.end.saturating_sub(gap / 2).min(n - gap), ROUNDS) {
            rows.square_band::<0>(factors, run.clone()).add_to(&mut columns[gap + 2 * run.start..]);
        }
    }
    columns
}

#[inline(always)]
pub(super) fn double(lanes: Avx2, doubled: &mut [__m256i], a: &[__m256i]) {
    for (doubled, &vector) in doubled.iter_mut().zip(a) {
        *doubled = lanes.add_factors(vector, vector);
    }
}
