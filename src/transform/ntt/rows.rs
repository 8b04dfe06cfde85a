//! The middle phase: each row is transformed, multiplied and transformed back, depth first, so that
//! a node meets all three steps while it is in cache.

use super::{
    field::{Field, Vector},
    leaves::{self, LeafFactors, Moduli},
    matrix::NttMatrix,
    passes::{Passes, fits_in_cache, next_layers},
    twiddles::{Direction, Tables},
};
use crate::{arch::cache::Lookahead, parallel::Grid, transform::Term};
use std::cell::Cell;

/// What a row is multiplied by.
pub enum Other<'a, V> {
    Itself,
    /// A row that has only been through the column transform.
    Fresh(&'a mut [V]),
    /// A row that has been through [`Row::transform`] too.
    Transformed(&'a [V]),
}

impl<V> Other<'_, V> {
    fn part(&mut self, start: usize, len: usize) -> Other<'_, V> {
        match self {
            Self::Itself => Other::Itself,
            Self::Fresh(row) => Other::Fresh(&mut row[start..][..len]),
            Self::Transformed(row) => Other::Transformed(&row[start..][..len]),
        }
    }
}

pub struct Row<'a, F> {
    forward: Passes<'a, F, true>,
    backward: Passes<'a, F, false>,
    moduli: Moduli<'a>,
    pitch_bytes: usize,
}

pub fn scratch_words(matrix: &NttMatrix) -> usize {
    2 * Direction::row_words(matrix)
}

/// Calls `work` on each row of `grid`, with its number, its twiddles, its words, and those of the next
/// row of `second`.
#[inline(always)]
pub fn for_each<F: Field>(
    (field, tables): (F, &Tables<'_>),
    matrix: &NttMatrix,
    (mut grid, mut second): (Grid<'_>, Option<Grid<'_>>),
    scratch: &mut [u64],
    work: impl Fn(usize, &Row<'_, F>, &mut [u64], &mut [u64]),
) {
    for (step, index) in grid.rows().enumerate() {
        let second = second.as_mut().map(|grid| grid.row(grid.rows().start + step));
        let words = grid.row(index);
        let next_row = Cell::new(Lookahead::past(words, matrix.pitch()));
        let lookahead = matrix.needs_lookahead().then_some(&next_row);
        let row = Row::new(field, tables, matrix, index, lookahead, scratch);
        work(index, &row, words, second.unwrap_or_default());
    }
}

impl<'a, F: Field> Row<'a, F> {
    fn new(
        field: F,
        tables: &Tables<'a>,
        matrix: &NttMatrix,
        row: usize,
        lookahead: Option<&'a Cell<Lookahead>>,
        scratch: &'a mut [u64],
    ) -> Self {
        let node = matrix.first_row_node() + row;
        let (forward, backward) =
            scratch[..scratch_words(matrix)].split_at_mut(Direction::row_words(matrix));
        let (forward, factor) = tables.forward.fill_row(field, node, forward);
        let (backward, _) = tables.backward.fill_row(field, node, backward);
        Self {
            forward: Passes { field, table: forward, lookahead },
            backward: Passes { field, table: backward, lookahead },
            moduli: Moduli { seeds: tables.squares, factor },
            pitch_bytes: 8 * matrix.pitch(),
        }
    }

    /// Makes a row ready to be a second factor. The whole row is node 1.
    pub fn transform(&self, data: &mut [Vector<F>], node: usize) {
        if fits_in_cache(data) {
            self.forward.all(data, node, 1);
            return leaves::transpose(self.forward.field, data);
        }
        let layers = next_layers(data.len());
        self.forward.top(data, node, layers);
        for (child, part) in (node << layers..).zip(data.chunks_exact_mut(data.len() >> layers)) {
            self.transform(part, child);
        }
    }

    /// Replaces `data` by its product with `other`. The result comes out multiplied by its length
    /// in vectors and divided by the seeds' radix; `Prime::scale` makes up for both.
    pub fn multiply(&self, data: &mut [Vector<F>], mut other: Other<'_, Vector<F>>, node: usize) {
        if fits_in_cache(data) {
            return self.multiply_in_cache(data, other, node);
        }
        let layers = next_layers(data.len());
        if let Other::Fresh(other) = &mut other {
            self.forward.top(other, node, layers);
        }
        self.forward.top(data, node, layers);
        let len = data.len() >> layers;
        for (index, part) in data.chunks_exact_mut(len).enumerate() {
            self.multiply(part, other.part(index * len, len), (node << layers) + index);
        }
        self.backward.top(data, node, layers);
    }

    /// Fills `data` with the sum of `terms`, whose factors are whole rows that have been through
    /// [`Row::transform`]. The result comes out scaled as that of [`Row::multiply`].
    pub fn sum(&self, data: &mut [Vector<F>], terms: &[Term<&[Vector<F>]>], node: usize) {
        if fits_in_cache(data) {
            let first_leaf = node * data.len() - self.moduli.seeds.len();
            leaves::sum(self.forward.field, data, terms, self.moduli, first_leaf);
            return self.backward.all(data, node, 1);
        }
        let layers = next_layers(data.len());
        for (child, part) in (node << layers..).zip(data.chunks_exact_mut(data.len() >> layers)) {
            self.sum(part, terms, child);
        }
        self.backward.top(data, node, layers);
    }

    fn multiply_in_cache(&self, data: &mut [Vector<F>], other: Other<'_, Vector<F>>, node: usize) {
        let other = match other {
            Other::Itself => None,
            Other::Fresh(other) => {
                self.forward.all(other, node, 1);
                Some(LeafFactors { leaves: other, transposed: false })
            }
            Other::Transformed(leaves) => Some(LeafFactors { leaves, transposed: true }),
        };
        self.forward.all(data, node, 1);
        let first_leaf = node * data.len() - self.moduli.seeds.len();
        let moduli = Moduli { seeds: &self.moduli.seeds[first_leaf..], ..self.moduli };
        leaves::multiply(self.forward.field, data, other, moduli, self.pitch_bytes);
        self.backward.all(data, node, 1);
    }
}
