//! Van der Hoeven's truncated transform down a strip of columns: only the rows that the product
//! needs are computed, so the cost grows smoothly between powers of two.
//!
//! At a node with twiddle w, the halves (lo, hi) of a polynomial become lo + w·hi on the left and
//! lo − w·hi on the right. All lengths here count vectors.

use super::{
    field::{Field, Vector},
    passes::{Passes, fits_in_cache, next_layers},
    twiddles::{Tables, constant},
};
use crate::arch::lanes::Lanes;

/// Takes or supplies whole rows of the strip, from the numbered row on, while they are in cache.
pub type Transfer<'a, F> = &'a mut dyn FnMut(usize, &mut [Vector<F>]);

pub struct Strip<'a, F> {
    field: F,
    forward: Passes<'a, F, true>,
    backward: Passes<'a, F, false>,
    half: u64,
    /// The vectors in one row.
    row_len: usize,
    /// The node of row 0.
    first_row_node: usize,
}

impl<'a, F: Field> Strip<'a, F> {
    pub fn new(field: F, tables: &Tables<'a>, row_len: usize, first_row_node: usize) -> Self {
        Self {
            field,
            forward: Passes { field, table: tables.forward.columns },
            backward: Passes { field, table: tables.backward.columns },
            half: tables.prime.half,
            row_len,
            first_row_node,
        }
    }

    fn first_row(&self, data: &[Vector<F>], node: usize) -> usize {
        (node << (data.len().ilog2() - self.row_len.ilog2())) - self.first_row_node
    }

    /// Passes the first `wanted` outputs to `sink`. Inputs from `given` on count as zero.
    pub fn forward(
        &self,
        data: &mut [Vector<F>],
        node: usize,
        given: usize,
        wanted: usize,
        sink: Transfer<'_, F>,
    ) {
        if given == data.len() && wanted == data.len() {
            return self.forward_whole(data, node, sink);
        }
        let (field, lanes) = (self.field, self.field.lanes());
        let half = data.len() / 2;
        let (left, right) = data.split_at_mut(half);
        let paired = given.saturating_sub(half);
        let given = given.min(half);
        lanes.run(
            #[inline(always)]
            || {
                let w = self.forward.table.get(lanes, node);
                let pairs = left[..paired].iter_mut().zip(&mut right[..paired]);
                if wanted > half {
                    for (x, y) in pairs {
                        [*x, *y] = field.forward2([*x, *y], w);
                    }
                    right[paired..given].copy_from_slice(&left[paired..given]);
                } else {
                    for (x, y) in pairs {
                        [*x, _] = field.forward2([*x, *y], w);
                    }
                }
            },
        );
        self.forward(left, 2 * node, given, wanted.min(half), sink);
        if wanted > half {
            self.forward(right, 2 * node + 1, given, wanted - half, sink);
        }
    }

    fn forward_whole(&self, data: &mut [Vector<F>], node: usize, sink: Transfer<'_, F>) {
        if fits_in_cache(data) {
            self.forward.all(data, node, self.row_len);
            return sink(self.first_row(data, node), data);
        }
        let layers = next_layers(data.len() / self.row_len);
        self.forward.top(data, node, layers);
        for (child, part) in (node << layers..).zip(data.chunks_exact_mut(data.len() >> layers)) {
            self.forward_whole(part, child, sink);
        }
    }

    /// The inverse of a polynomial with only `known` coefficients, more than half of `data`, from
    /// as many outputs. Like the whole inverse, it leaves them times the number of rows.
    pub fn inverse(
        &self,
        data: &mut [Vector<F>],
        node: usize,
        known: usize,
        source: Transfer<'_, F>,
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
        source: Transfer<'_, F>,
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
            lanes.run(
                #[inline(always)]
                || {
                    let w = self.forward.table.get(lanes, node);
                    for (x, y) in left[known_right..].iter_mut().zip(&mut right[known_right..]) {
                        *y = if zero_tail { *x } else { field.sub(*x, field.mul(*y, w)) };
                        *x = field.add(*x, *y);
                    }
                },
            );
            self.inverse_with_tail(right, 2 * node + 1, known_right, false, source);
            lanes.run(
                #[inline(always)]
                || {
                    let w = self.backward.table.get(lanes, node);
                    for (x, y) in left[..known_right].iter_mut().zip(right) {
                        [*x, *y] = field.inverse2([*x, *y], w);
                    }
                },
            );
        } else {
            debug_assert!(!zero_tail);
            // Where lo and hi are both known, so is left.
            lanes.run(
                #[inline(always)]
                || {
                    let (w, half) =
                        (self.forward.table.get(lanes, node), constant(field, self.half));
                    for (x, y) in left[known..].iter_mut().zip(&right[known..]) {
                        *x = field.mul(field.forward2([*x, *y], w)[0], half);
                    }
                },
            );
            self.inverse_with_tail(left, 2 * node, known, false, source);
            lanes.run(
                #[inline(always)]
                || {
                    let w = self.forward.table.get(lanes, node);
                    for (x, y) in left[..known].iter_mut().zip(right) {
                        *x = field.sub(field.add(*x, *x), field.mul(*y, w));
                    }
                },
            );
        }
    }

    fn inverse_whole(&self, data: &mut [Vector<F>], node: usize, source: Transfer<'_, F>) {
        if fits_in_cache(data) {
            source(self.first_row(data, node), data);
            return self.backward.all(data, node, self.row_len);
        }
        let layers = next_layers(data.len() / self.row_len);
        for (child, part) in (node << layers..).zip(data.chunks_exact_mut(data.len() >> layers)) {
            self.inverse_whole(part, child, source);
        }
        self.backward.top(data, node, layers);
    }
}
