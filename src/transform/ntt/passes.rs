//! Butterfly passes over whole vectors. No pass reorders anything.

use super::{
    field::{Field, Twiddle, Vector},
    twiddles::Table,
};
use crate::arch::lanes::Lanes;

/// Data of at most this size is transformed layer by layer within the first-level cache.
const BLOCK_BYTES: usize = 16 << 10;

#[inline(always)]
pub fn fits_in_cache<V>(data: &[V]) -> bool {
    size_of_val(data) <= BLOCK_BYTES
}

/// The layers that the next pass takes from `units` units: an odd one goes first.
#[inline(always)]
pub fn next_layers(units: usize) -> u32 {
    2 - units.ilog2() % 2
}

/// The passes of one direction.
#[derive(Clone, Copy)]
pub struct Passes<'a, F, const FORWARD: bool> {
    pub field: F,
    pub table: Table<'a>,
}

impl<F: Field, const FORWARD: bool> Passes<'_, F, FORWARD> {
    /// The top one or two layers of `node`.
    pub fn top(self, data: &mut [Vector<F>], node: usize, layers: u32) {
        self.pass(data, node, data.len(), layers);
    }

    /// Every layer between `node` and its descendants of `unit` vectors.
    #[inline]
    pub fn all(self, data: &mut [Vector<F>], node: usize, unit: usize) {
        let depth = data.len().ilog2() - unit.ilog2();
        let odd = depth % 2;
        if FORWARD && odd == 1 {
            self.top(data, node, 1);
        }
        for step in 0..depth / 2 {
            let level = odd + 2 * if FORWARD { step } else { depth / 2 - 1 - step };
            self.pass(data, node << level, data.len() >> level, 2);
        }
        if !FORWARD && odd == 1 {
            self.top(data, node, 1);
        }
    }

    /// One or two layers of the consecutive nodes from `first` on, each `len` vectors long.
    #[inline(never)]
    fn pass(self, data: &mut [Vector<F>], first: usize, len: usize, layers: u32) {
        self.field.lanes().run(
            #[inline(always)]
            move || match (layers, len) {
                (1, _) => self.radix2(data, first),
                // Short nodes get loops of known length.
                (_, 4) => self.radix4(data, first, 1),
                (_, 16) => self.radix4(data, first, 4),
                _ => self.radix4(data, first, len / 4),
            },
        );
    }

    #[inline(always)]
    fn radix2(self, data: &mut [Vector<F>], node: usize) {
        let field = self.field;
        let w = self.table.get(field.lanes(), node);
        let (low, high) = data.split_at_mut(data.len() / 2);
        for (x, y) in low.iter_mut().zip(high) {
            [*x, *y] =
                if FORWARD { field.forward2([*x, *y], w) } else { field.inverse2([*x, *y], w) };
        }
    }

    #[inline(always)]
    fn radix4(self, data: &mut [Vector<F>], first: usize, quarter: usize) {
        let (field, lanes) = (self.field, self.field.lanes());
        let count = data.len() >> (4 * quarter).ilog2();
        let Table { values, quotients } = self.table;
        let (parent_values, parent_quotients) =
            (&values[first..][..count], &quotients[first..][..count]);
        let child_values = &values[2 * first..].as_chunks::<2>().0[..count];
        let child_quotients = &quotients[2 * first..].as_chunks::<2>().0[..count];
        let mut rest = data;
        for index in 0..count {
            let w = [
                splat(lanes, parent_values[index], parent_quotients[index]),
                splat(lanes, child_values[index][0], child_quotients[index][0]),
                splat(lanes, child_values[index][1], child_quotients[index][1]),
            ];
            let node;
            (node, rest) = rest.split_at_mut(4 * quarter);
            let (low, high) = node.split_at_mut(2 * quarter);
            let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
            for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
                let x = [*a, *b, *c, *d];
                [*a, *b, *c, *d] =
                    if FORWARD { field.forward4(x, w) } else { field.inverse4(x, w) };
            }
        }
    }
}

#[inline(always)]
fn splat<L: Lanes>(lanes: L, value: u64, quotient: u64) -> Twiddle<L::Words> {
    Twiddle { value: lanes.splat(value), quotient: lanes.splat(quotient) }
}
