//! Butterfly passes over whole vectors. No pass reorders anything.

use super::{
    field::{Field, Twiddle, Vector},
    stagger::staggered,
    twiddles::Table,
};
use crate::arch::{KernelName, cache::Lookahead, lanes::Lanes, named};
use std::cell::Cell;

/// Data of at most this size is transformed layer by layer within the first-level cache.
const IN_CACHE_BYTES: usize = 16 << 10;

#[inline(always)]
pub fn fits_in_cache<V>(data: &[V]) -> bool {
    size_of_val(data) <= IN_CACHE_BYTES
}

/// How many layers the next pass does on a node that is to be split into `units` parts. Passes do
/// two, so if an odd number is left, one layer goes first alone.
#[inline(always)]
pub fn next_layers(units: usize) -> u32 {
    2 - units.ilog2() % 2
}

/// The passes of one direction.
#[derive(Clone, Copy)]
pub struct Passes<'a, F, const FORWARD: bool> {
    pub field: F,
    pub table: Table<'a>,
    /// The memory that is needed next, if it should be fetched meanwhile.
    pub lookahead: Option<&'a Cell<Lookahead>>,
}

impl<F: Field, const FORWARD: bool> Passes<'_, F, FORWARD> {
    /// The top one or two layers of `node`.
    pub fn top(&self, data: &mut [Vector<F>], node: usize, layers: u32) {
        self.pass(data, node, data.len(), layers);
    }

    /// Every layer between `node` and its descendants of `unit` vectors.
    #[inline]
    pub fn all(&self, data: &mut [Vector<F>], node: usize, unit: usize) {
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

    /// Runs a loop that steps the lookahead about once for each four butterflies.
    #[inline(always)]
    pub fn run(&self, name: impl KernelName, work: impl FnOnce(Self, &mut Lookahead)) {
        self.field.lanes().run(
            name,
            #[inline(always)]
            move || {
                let mut ahead = self.lookahead.map(Cell::get).unwrap_or_default();
                work(*self, &mut ahead);
                if let Some(lookahead) = self.lookahead {
                    lookahead.set(ahead);
                }
            },
        );
    }

    /// The twiddles of `node` and of its two children.
    #[inline(always)]
    pub fn family(&self, node: usize) -> [Twiddle<Vector<F>>; 3] {
        let lanes = self.field.lanes();
        let last = self.table.get(lanes, 2 * node + 1);
        [self.table.get(lanes, node), self.table.get(lanes, 2 * node), last]
    }

    /// Butterflies of two layers, in a [`staggered`] loop.
    #[inline(always)]
    pub fn butterflies<D>(
        &self,
        data_and_count: (D, usize),
        w: [Twiddle<Vector<F>>; 3],
        load: impl Fn(&D, usize) -> [Vector<F>; 4],
        mut store: impl FnMut(&mut D, usize, [Vector<F>; 4]),
    ) {
        staggered::<F, _, _>(
            data_and_count,
            #[inline(always)]
            |data, i| self.field.start4::<FORWARD>(load(data, i), w),
            #[inline(always)]
            |data, i, x| {
                store(
                    data,
                    i,
                    if FORWARD { self.field.forward4(x, w) } else { self.field.inverse4(x, w) },
                );
            },
        );
    }

    /// One or two layers of the consecutive nodes from `first` on, each `len` vectors long.
    #[inline(never)]
    fn pass(&self, data: &mut [Vector<F>], first: usize, len: usize, layers: u32) {
        self.run(
            named!(butterflies),
            #[inline(always)]
            move |passes, ahead| match (layers, len) {
                (1, _) => passes.radix2(data, first, ahead),
                // Short nodes get loops of known length.
                (_, 4) => passes.shortest(data, first),
                (_, 16) => passes.radix4(data, first, 4, &mut Lookahead::default()),
                _ => passes.radix4(data, first, len / 4, ahead),
            },
        );
    }

    #[inline(always)]
    fn radix2(&self, data: &mut [Vector<F>], node: usize, ahead: &mut Lookahead) {
        let field = self.field;
        let w = self.table.get(field.lanes(), node);
        let (low, high) = data.split_at_mut(data.len() / 2);
        for (index, (x, y)) in low.iter_mut().zip(high).enumerate() {
            if index.is_multiple_of(4) {
                ahead.step();
            }
            [*x, *y] =
                if FORWARD { field.forward2([*x, *y], w) } else { field.inverse2([*x, *y], w) };
        }
    }

    /// Nodes of four vectors have one butterfly each, so the loop is staggered over the nodes.
    #[inline(always)]
    fn shortest(&self, data: &mut [Vector<F>], first: usize) {
        let (field, nodes) = (self.field, data.as_chunks_mut::<4>().0);
        let count = nodes.len();
        let families = self.table.families(first, count);
        staggered::<F, _, _>(
            (nodes, count),
            #[inline(always)]
            |nodes, i| field.start4::<FORWARD>(nodes[i], families.get(field.lanes(), i)),
            #[inline(always)]
            |nodes, i, x| {
                let w = families.get(field.lanes(), i);
                nodes[i] = if FORWARD { field.forward4(x, w) } else { field.inverse4(x, w) };
            },
        );
    }

    #[inline(always)]
    fn radix4(&self, data: &mut [Vector<F>], first: usize, quarter: usize, ahead: &mut Lookahead) {
        let (mut rest, mut node) = (data, first);
        while let Some(data) = rest.split_off_mut(..4 * quarter) {
            let w = self.family(node);
            self.butterflies(
                (quarters(data, quarter), quarter),
                w,
                #[inline(always)]
                |[a, b, c, d], i| [a[i], b[i], c[i], d[i]],
                #[inline(always)]
                |[a, b, c, d], i, x| {
                    ahead.step();
                    [a[i], b[i], c[i], d[i]] = x;
                },
            );
            node += 1;
        }
    }
}

#[inline(always)]
pub fn quarters<V>(data: &mut [V], quarter: usize) -> [&mut [V]; 4] {
    let (a, rest) = data.split_at_mut(quarter);
    let (b, rest) = rest.split_at_mut(quarter);
    let (c, rest) = rest.split_at_mut(quarter);
    [a, b, c, &mut rest[..quarter]]
}
