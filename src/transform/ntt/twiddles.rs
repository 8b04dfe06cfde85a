//! Twiddle tables, made for each product from a few constants: they cost about 1% of its time,
//! and nothing is kept afterwards.

use super::{
    field::{Field, Twiddle, Vector},
    matrix::NttMatrix,
    primes::{ORDER_LOG, Prime, RootSeeds},
};
use crate::arch::{lanes::Lanes, named};

/// Twiddles by node.
#[derive(Clone, Copy)]
pub struct Table<'a> {
    pub values: &'a [u64],
    pub quotients: &'a [u64],
}

impl<'a> Table<'a> {
    fn over(words: &'a [u64]) -> Self {
        let (values, quotients) = words.split_at(words.len() / 2);
        Self { values, quotients }
    }

    #[inline(always)]
    pub fn families(self, first: usize, count: usize) -> Families<'a> {
        let nodes = |words: &'a [u64]| &words[first..][..count];
        let children = |words: &'a [u64]| &words.as_chunks().0[first..][..count];
        Families {
            nodes: [nodes(self.values), nodes(self.quotients)],
            children: [children(self.values), children(self.quotients)],
        }
    }

    /// One node's twiddle in every lane.
    #[inline(always)]
    pub fn get<L: Lanes>(self, lanes: L, node: usize) -> Twiddle<L::Words> {
        // Equal lengths let one check serve both.
        let quotients = &self.quotients[..self.values.len()];
        Twiddle { value: lanes.splat(self.values[node]), quotient: lanes.splat(quotients[node]) }
    }
}

/// The twiddles of consecutive nodes and of their children: values, then quotients.
pub struct Families<'a> {
    nodes: [&'a [u64]; 2],
    children: [&'a [[u64; 2]]; 2],
}

impl Families<'_> {
    /// Those of one node and of its two children, in every lane.
    #[inline(always)]
    pub fn get<L: Lanes>(&self, lanes: L, index: usize) -> [Twiddle<L::Words>; 3] {
        let ([value, quotient], [values, quotients]) = (self.nodes, self.children);
        let (values, quotients) = (&values[index], &quotients[index]);
        [
            Twiddle { value: lanes.splat(value[index]), quotient: lanes.splat(quotient[index]) },
            Twiddle { value: lanes.splat(values[0]), quotient: lanes.splat(quotients[0]) },
            Twiddle { value: lanes.splat(values[1]), quotient: lanes.splat(quotients[1]) },
        ]
    }
}

/// One prime's tables for one direction.
#[derive(Clone, Copy)]
pub struct Direction<'a> {
    roots: &'static RootSeeds,
    /// For the nodes above the rows.
    pub columns: Table<'a>,
    /// Seeds of w[0], w[1], …, as many as a row's widest layer has nodes.
    seeds: &'a [u64],
}

/// One prime's tables, shared by all workers.
#[derive(Clone, Copy)]
pub struct Tables<'a> {
    pub prime: &'static Prime,
    pub forward: Direction<'a>,
    pub backward: Direction<'a>,
    /// Seeds of w[0]², w[1]², …, one for each leaf of a row.
    pub squares: &'a [u64],
}

fn column_nodes(matrix: &NttMatrix) -> usize {
    ((matrix.root() + 1) * matrix.height / 2).max(8)
}

fn seed_count(matrix: &NttMatrix) -> usize {
    column_nodes(matrix).max(matrix.leaves() / 2)
}

impl<'a> Tables<'a> {
    pub fn words(matrix: &NttMatrix) -> usize {
        2 * (2 * column_nodes(matrix) + seed_count(matrix)) + matrix.leaves()
    }

    /// Fills [`Self::words`] words.
    pub fn new<F: Field>(
        lanes: F::Lanes,
        prime: &'static Prime,
        matrix: &NttMatrix,
        words: &'a mut [u64],
    ) -> Self {
        let field = F::new(lanes, prime);
        let (squares, rest) = words.split_at_mut(matrix.leaves());
        // w[2^b]² = w[2^(b−1)]
        fill_seeds(field, squares, &prime.first_squares, &prime.forward.generators[2..]);
        let (forward, backward) = rest.split_at_mut(rest.len() / 2);
        let direction = |roots: &'static RootSeeds, words: &'a mut [u64]| {
            let (seeds, table) = words.split_at_mut(seed_count(matrix));
            fill_seeds(field, seeds, &roots.first, &roots.generators[3..]);
            let (values, quotients) = table.split_at_mut(column_nodes(matrix));
            lanes.run(
                named!(column_twiddles),
                #[inline(always)]
                || fill_twiddles(field, values, quotients, seeds, roots.first[0]),
            );
            Direction { roots, columns: Table::over(table), seeds }
        };
        Self {
            prime,
            forward: direction(&prime.forward, forward),
            backward: direction(&prime.backward, backward),
            squares,
        }
    }
}

impl Direction<'_> {
    /// The words that [`Self::fill_row`] needs.
    pub fn row_words(matrix: &NttMatrix) -> usize {
        2 * matrix.leaves()
    }

    /// The twiddles under `row_node`, numbered as if it were node 1. Also returns the seed of
    /// w[its first leaf]².
    pub fn fill_row<'b, F: Field>(
        &self,
        field: F,
        row_node: usize,
        words: &'b mut [u64],
    ) -> (Table<'b>, u64) {
        let lanes = field.lanes();
        let (values, quotients) = words.split_at_mut(words.len() / 2);
        let layers = values.len().ilog2() as usize;
        // The row's node i of layer j is node (row_node << j) + i. The two terms share no bit, so
        // its root is w[row_node << j]·w[i], and `firsts[j]` is the first of these factors.
        let mut firsts = [0; ORDER_LOG + 8];
        lanes.run(
            named!(row_twiddles),
            #[inline(always)]
            || {
                for layer in (0..layers).step_by(F::WIDTH) {
                    let mut seed = lanes.splat(self.roots.first[0]);
                    let mut bits = row_node;
                    while bits != 0 {
                        let generators =
                            &self.roots.generators[layer + bits.trailing_zeros() as usize..];
                        seed = field.mul(seed, field.twiddle(lanes.load(generators)));
                        bits &= bits - 1;
                    }
                    lanes.store(&mut firsts[layer..], seed);
                }
                for (layer, &first) in firsts[..layers].iter().enumerate() {
                    // A layer narrower than a vector spills into the next, which overwrites it.
                    let nodes = 1 << layer..(1 << layer) + F::WIDTH.max(1 << layer);
                    fill_twiddles(
                        field,
                        &mut values[nodes.clone()],
                        &mut quotients[nodes],
                        self.seeds,
                        first,
                    );
                }
            },
        );
        (Table::over(words), firsts[layers - 1])
    }
}

/// The same twiddle in every lane.
#[inline(always)]
pub fn constant<F: Field>(field: F, seed: u64) -> Twiddle<Vector<F>> {
    field.twiddle(field.lanes().splat(seed))
}

/// Extends the first eight seeds by doubling, each new half times the next generator.
fn fill_seeds<F: Field>(field: F, seeds: &mut [u64], first: &[u64; 8], generators: &[u64]) {
    let lanes = field.lanes();
    seeds[..8].copy_from_slice(first);
    lanes.run(
        named!(doubling),
        #[inline(always)]
        || {
            for (doubling, &generator) in
                generators[..seeds.len().ilog2() as usize - 3].iter().enumerate()
            {
                let generator = constant(field, generator);
                let (known, new) = seeds.split_at_mut(8 << doubling);
                for (known, new) in known.chunks_exact(F::WIDTH).zip(new.chunks_exact_mut(F::WIDTH))
                {
                    lanes.store(new, field.mul(lanes.load(known), generator));
                }
            }
        },
    );
}

/// The twiddles of `seeds` times the residue whose seed is `factor`.
#[inline(always)]
fn fill_twiddles<F: Field>(
    field: F,
    values: &mut [u64],
    quotients: &mut [u64],
    seeds: &[u64],
    factor: u64,
) {
    let lanes = field.lanes();
    let factor = constant(field, factor);
    let places = values.chunks_exact_mut(F::WIDTH).zip(quotients.chunks_exact_mut(F::WIDTH));
    for ((value, quotient), seeds) in places.zip(seeds.chunks_exact(F::WIDTH)) {
        let twiddle = field.twiddle(field.mul(lanes.load(seeds), factor));
        lanes.store(value, twiddle.value);
        lanes.store(quotient, twiddle.quotient);
    }
}
