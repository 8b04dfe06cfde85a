//! The truncated transform for the middle of a product, down a strip of columns.
//!
//! Let u have `known` rows of coefficients, and give it whichever further rows make its outputs 0
//! from row `known` on. Its cyclic product with any v has the same zeros, so only `known` rows are
//! ever multiplied. A coefficient of that product which lies past v's length and within the known
//! rows has no term from the invented ones. So it is the true coefficient, however long u·v is.
//!
//! This is the transpose of van der Hoeven's transform, and costs the same (Bostan, Lecerf and
//! Schost, "Tellegen's principle into practice", 2003). The notation is that of `truncated.rs`.

use super::{
    field::{Field, Vector},
    transfer::{StripSink, StripSource},
    truncated::Strip,
    twiddles::constant,
};
use crate::arch::{lanes::Lanes, named};

impl<F: Field> Strip<'_, F> {
    pub fn clear(&self, data: &mut [Vector<F>]) {
        self.forward.run(
            named!(clear),
            #[inline(always)]
            |_, _| data.fill(self.field.lanes().splat(0)),
        );
    }

    /// Passes the first `known` outputs to `sink`, given as many coefficients, which are wide, and
    /// that the other outputs are 0. With `completing` it leaves the other coefficients in `data`,
    /// narrow. A wide value goes through no more layers than in the whole transform.
    pub fn forward_with_zeros(
        &self,
        data: &mut [Vector<F>],
        node: usize,
        known: usize,
        completing: bool,
        sink: &mut StripSink<'_, '_>,
    ) {
        if known == data.len() {
            return self.forward_whole(data, node, sink);
        }
        let (field, lanes, half) = (self.field, self.field.lanes(), data.len() / 2);
        let (left, right) = data.split_at_mut(half);
        let (forward, backward) = (self.forward.table, self.backward.table);
        if let Some(known_right) = known.checked_sub(half).filter(|&known| known > 0) {
            self.forward.run(
                named!(split_known),
                #[inline(always)]
                |_, ahead| {
                    let w = forward.get(lanes, node);
                    for (x, y) in left.iter_mut().zip(&mut right[..known_right]) {
                        ahead.step();
                        [*x, *y] = field.forward2([*x, *y], w);
                    }
                },
            );
            self.forward_with_zeros(right, 2 * node + 1, known_right, true, sink);
            // Where only lo was known, right gives w·hi = lo − right, and then left.
            self.forward.run(
                named!(complete_hi),
                #[inline(always)]
                |_, ahead| {
                    let (one, inverse) = (forward.get(lanes, 0), backward.get(lanes, node));
                    for (x, y) in left[known_right..].iter_mut().zip(&mut right[known_right..]) {
                        ahead.step();
                        let lo = field.mul(*x, one);
                        let w_hi = field.sub(lo, *y);
                        *x = field.add(lo, w_hi);
                        if completing {
                            *y = field.mul(w_hi, inverse);
                        }
                    }
                },
            );
            self.forward_whole(left, 2 * node, sink);
        } else {
            // All of right is 0, so hi = lo/w and left = 2·lo.
            self.forward.run(
                named!(split_zero),
                #[inline(always)]
                |_, ahead| {
                    let (one, inverse) = (forward.get(lanes, 0), backward.get(lanes, node));
                    for (x, y) in left[..known].iter_mut().zip(&mut *right) {
                        ahead.step();
                        *y = field.mul(*x, inverse);
                        [*x, _] = field.forward2([*x, *x], one);
                    }
                },
            );
            self.forward_with_zeros(left, 2 * node, known, true, sink);
            self.forward.run(
                named!(complete_lo),
                #[inline(always)]
                |_, ahead| {
                    let (half, inverse) = (constant(field, self.half), backward.get(lanes, node));
                    for (x, y) in left[known..].iter_mut().zip(&mut right[known..]) {
                        ahead.step();
                        *x = field.mul(*x, half);
                        *y = field.mul(*x, inverse);
                    }
                },
            );
        }
    }

    /// The whole inverse, where the outputs from `known` on are 0.
    pub fn inverse_with_zeros(
        &self,
        data: &mut [Vector<F>],
        node: usize,
        known: usize,
        source: &StripSource<'_>,
    ) {
        if known == data.len() {
            return self.inverse_whole(data, node, source);
        }
        let (field, half) = (self.field, data.len() / 2);
        let (left, right) = data.split_at_mut(half);
        self.inverse_with_zeros(left, 2 * node, known.min(half), source);
        if known > half {
            self.inverse_with_zeros(right, 2 * node + 1, known - half, source);
            return self.backward.top(data, node, 1);
        }
        self.backward.run(
            named!(merge_zero),
            #[inline(always)]
            |passes, ahead| {
                let inverse = passes.table.get(field.lanes(), node);
                for (x, y) in left.iter().zip(right) {
                    ahead.step();
                    *y = field.mul(*x, inverse);
                }
            },
        );
    }
}
