//! Van der Hoeven's truncated transform down a strip of columns: only the rows that the product
//! needs are computed, so the cost grows smoothly between powers of two.
//!
//! At a node with twiddle w, the halves (lo, hi) of a polynomial become lo + w·hi on the left and
//! lo − w·hi on the right. All lengths here count vectors.

use super::{
    field::{Field, Vector},
    passes::{Passes, fits_in_cache, next_layers, quarters},
    transfer::{StripSink, StripSource},
    twiddles::{Tables, constant},
};
use crate::arch::{cache::Lookahead, named};
use std::{cell::Cell, ops::Range};

pub struct Strip<'a, F> {
    pub(super) field: F,
    pub(super) forward: Passes<'a, F, true>,
    pub(super) backward: Passes<'a, F, false>,
    pub(super) half: u64,
    /// The vectors in one row.
    row_len: usize,
}

impl<'a, F: Field> Strip<'a, F> {
    pub fn new(
        field: F,
        tables: &Tables<'a>,
        row_len: usize,
        lookahead: Option<&'a Cell<Lookahead>>,
    ) -> Self {
        Self {
            field,
            forward: Passes { field, table: tables.forward.columns, lookahead },
            backward: Passes { field, table: tables.backward.columns, lookahead },
            half: tables.prime.half,
            row_len,
        }
    }

    /// Passes the `wanted` outputs to `sink`. Inputs from `given` on count as zero.
    pub fn forward(
        &self,
        data: &mut [Vector<F>],
        node: usize,
        given: usize,
        wanted: Range<usize>,
        sink: &mut StripSink<'_, '_>,
    ) {
        let (field, lanes, half) = (self.field, self.field.lanes(), data.len() / 2);
        if given == data.len() && wanted.len() == data.len() {
            return self.forward_whole(data, node, sink);
        }
        let [wants_left, wants_right] = [wanted.start < half, wanted.end > half];
        if given <= half && wants_left && wants_right && data.len() >= 4 * self.row_len {
            return self.forward_half_empty(data, node, given, wanted, sink);
        }
        let (left, right) = data.split_at_mut(half);
        let paired = given.saturating_sub(half);
        let given = given.min(half);
        self.forward.run(
            named!(one_layer),
            #[inline(always)]
            |_, ahead| {
                let w = self.forward.table.get(lanes, node);
                let pairs = left[..paired].iter_mut().zip(&mut right[..paired]);
                if wants_left && wants_right {
                    for (x, y) in pairs {
                        ahead.step();
                        [*x, *y] = field.forward2([*x, *y], w);
                    }
                    for (x, y) in left[paired..given].iter().zip(&mut right[paired..given]) {
                        ahead.step();
                        *y = *x;
                    }
                } else if wants_left {
                    for (x, y) in pairs {
                        ahead.step();
                        [*x, _] = field.forward2([*x, *y], w);
                    }
                } else {
                    for (x, y) in pairs {
                        ahead.step();
                        [_, *x] = field.forward2([*x, *y], w);
                    }
                }
            },
        );
        // A right child that is wanted alone has taken the left one's place, which saves a copy.
        let right = if wants_left {
            self.forward(left, 2 * node, given, within(&wanted, 0, half), sink);
            right
        } else {
            left
        };
        if wants_right {
            self.forward(right, 2 * node + 1, given, within(&wanted, half, half), sink);
        }
    }

    /// Two layers at once where hi is zero, as at the top of a balanced product: both children
    /// then start from lo, which need not be copied.
    fn forward_half_empty(
        &self,
        data: &mut [Vector<F>],
        node: usize,
        given: usize,
        wanted: Range<usize>,
        sink: &mut StripSink<'_, '_>,
    ) {
        let (field, quarter) = (self.field, data.len() / 4);
        let (paired, given) = (given.saturating_sub(quarter), given.min(quarter));
        let last_wanted = wanted.end > 3 * quarter;
        self.forward.run(
            named!(two_layers),
            #[inline(always)]
            |passes, ahead| {
                let [_, left, right] = passes.family(node);
                let [a, b, c, d] = quarters(data, quarter);
                for i in 0..given {
                    ahead.step();
                    let mut last = a[i];
                    if i < paired {
                        ahead.step();
                        let x = [a[i], b[i]];
                        [a[i], b[i]] = field.forward2(x, left);
                        [c[i], last] = field.forward2(x, right);
                    } else {
                        [b[i], c[i]] = [a[i]; 2];
                    }
                    if last_wanted {
                        d[i] = last;
                    }
                }
            },
        );
        for (index, part) in data.chunks_exact_mut(quarter).enumerate() {
            let wanted = within(&wanted, index * quarter, quarter);
            if !wanted.is_empty() {
                self.forward(part, 4 * node + index, given, wanted, sink);
            }
        }
    }

    pub(super) fn forward_whole(
        &self,
        data: &mut [Vector<F>],
        node: usize,
        sink: &mut StripSink<'_, '_>,
    ) {
        if fits_in_cache(data) {
            return sink.finish(&self.forward, data, node, self.row_len);
        }
        let layers = next_layers(data.len() / self.row_len);
        self.forward.top(data, node, layers);
        for (child, part) in (node << layers..).zip(data.chunks_exact_mut(data.len() >> layers)) {
            self.forward_whole(part, child, sink);
        }
    }

    /// Recovers a polynomial that has only `known` coefficients from its first `known` outputs.
    /// They must fill more than half of `data`. Like the whole inverse transform, it leaves the
    /// coefficients multiplied by the number of rows.
    pub fn inverse(
        &self,
        data: &mut [Vector<F>],
        node: usize,
        known: usize,
        source: &StripSource<'_>,
    ) {
        self.inverse_with_tail(data, node, known, true, source);
    }

    /// Finds the first `known` coefficients from the first `known` outputs and the other
    /// coefficients, which are zero or stand in `data`, scaled like the result.
    fn inverse_with_tail(
        &self,
        data: &mut [Vector<F>],
        node: usize,
        known: usize,
        zero_tail: bool,
        source: &StripSource<'_>,
    ) {
        if known == data.len() {
            return self.inverse_whole(data, node, source);
        }
        let (field, lanes) = (self.field, self.field.lanes());
        let half = data.len() / 2;
        let (left, right) = data.split_at_mut(half);
        if let Some(known_right) = known.checked_sub(half).filter(|&known| known > 0) {
            self.inverse_whole(left, 2 * node, source);
            // Where hi is known, left gives right = left − 2w·hi, and then lo.
            self.forward.run(
                named!(derive_right),
                #[inline(always)]
                |_, ahead| {
                    let w = self.forward.table.get(lanes, node);
                    for (x, y) in left[known_right..].iter_mut().zip(&mut right[known_right..]) {
                        ahead.step();
                        *y = if zero_tail { *x } else { field.sub(*x, field.mul(*y, w)) };
                        *x = field.add(*x, *y);
                    }
                },
            );
            self.inverse_with_tail(right, 2 * node + 1, known_right, false, source);
            self.forward.run(
                named!(merge),
                #[inline(always)]
                |_, ahead| {
                    let w = self.backward.table.get(lanes, node);
                    for (x, y) in left[..known_right].iter_mut().zip(right) {
                        ahead.step();
                        [*x, *y] = field.inverse2([*x, *y], w);
                    }
                },
            );
        } else {
            debug_assert!(!zero_tail);
            // Where lo and hi are both known, so is left.
            self.forward.run(
                named!(derive_left),
                #[inline(always)]
                |_, ahead| {
                    let (w, half) =
                        (self.forward.table.get(lanes, node), constant(field, self.half));
                    for (x, y) in left[known..].iter_mut().zip(&right[known..]) {
                        ahead.step();
                        *x = field.mul(field.forward2([*x, *y], w)[0], half);
                    }
                },
            );
            self.inverse_with_tail(left, 2 * node, known, false, source);
            self.forward.run(
                named!(recover_low),
                #[inline(always)]
                |_, ahead| {
                    let w = self.forward.table.get(lanes, node);
                    for (x, y) in left[..known].iter_mut().zip(right) {
                        ahead.step();
                        *x = field.sub(field.add(*x, *x), field.mul(*y, w));
                    }
                },
            );
        }
    }

    pub(super) fn inverse_whole(
        &self,
        data: &mut [Vector<F>],
        node: usize,
        source: &StripSource<'_>,
    ) {
        if fits_in_cache(data) {
            return source.start(&self.backward, data, node, self.row_len);
        }
        let layers = next_layers(data.len() / self.row_len);
        for (child, part) in (node << layers..).zip(data.chunks_exact_mut(data.len() >> layers)) {
            self.inverse_whole(part, child, source);
        }
        self.backward.top(data, node, layers);
    }
}

/// The part of `range` that lies in the `len` places from `start` on, counted from there.
fn within(range: &Range<usize>, start: usize, len: usize) -> Range<usize> {
    range.start.saturating_sub(start).min(len)..range.end.saturating_sub(start).min(len)
}
