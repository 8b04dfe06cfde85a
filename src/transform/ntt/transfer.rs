//! Moves rows between a strip and the matrix, within the two layers of butterflies next to them.

use super::{
    field::{Field, Vector},
    passes::{Passes, quarters},
};
use crate::{
    arch::{
        cache::Streamer,
        lanes::{Lanes, Plain, as_vectors, as_vectors_mut},
        named,
    },
    parallel::Grid,
};

/// Where a strip's forward transform goes.
pub struct StripSink<'a, 'b> {
    pub matrix: &'a mut Grid<'b>,
    /// The strip's place in the matrix's segment of each row.
    pub offset: usize,
    pub first_row_node: usize,
    /// For a matrix that would leave the caches before it is read.
    pub streamer: Option<&'a Streamer>,
}

impl StripSink<'_, '_> {
    /// Finishes the transform of `node`, whose rows are `row_len` vectors, and stores them.
    pub fn finish<F: Field>(
        &mut self,
        passes: &Passes<'_, F, true>,
        data: &mut [Vector<F>],
        node: usize,
        row_len: usize,
    ) {
        let depth = (data.len() / row_len).ilog2();
        let (first_row, offset) = ((node << depth) - self.first_row_node, self.offset);
        if depth < 2 {
            passes.all(data, node, row_len);
            for (row, vectors) in (first_row..).zip(data.chunks_exact(row_len)) {
                segment(self.matrix.row(row), offset, row_len).copy_from_slice(vectors);
            }
            return;
        }
        passes.all(data, node, 4 * row_len);
        let (lanes, matrix, streamer) = (passes.field.lanes(), &mut *self.matrix, self.streamer);
        passes.run(
            named!(last_layers),
            #[inline(always)]
            move |passes, ahead| {
                for (index, data) in data.chunks_exact_mut(4 * row_len).enumerate() {
                    let w = passes.family((node << (depth - 2)) + index);
                    let [a, b, c, d] = quarters(data, row_len);
                    let [p, q, r, s] = matrix.rows_from(first_row + 4 * index);
                    let (p, q, r, s) = (
                        segment(p, offset, row_len),
                        segment(q, offset, row_len),
                        segment(r, offset, row_len),
                        segment(s, offset, row_len),
                    );
                    passes.butterflies(
                        ((), row_len),
                        w,
                        #[inline(always)]
                        |_, i| [a[i], b[i], c[i], d[i]],
                        #[inline(always)]
                        |_, i, x| {
                            if let Some(streamer) = streamer {
                                lanes.stream(streamer, &mut p[i], x[0]);
                                lanes.stream(streamer, &mut q[i], x[1]);
                                lanes.stream(streamer, &mut r[i], x[2]);
                                lanes.stream(streamer, &mut s[i], x[3]);
                            } else {
                                ahead.step();
                                [p[i], q[i], r[i], s[i]] = x;
                            }
                        },
                    );
                }
            },
        );
    }
}

#[inline(always)]
fn segment<V: Plain>(row: &mut [u64], offset: usize, len: usize) -> &mut [V] {
    &mut as_vectors_mut(&mut row[offset..])[..len]
}

/// Where a strip's inverse transform comes from.
pub struct StripSource<'a> {
    /// The matrix, from the strip's first column on.
    pub matrix: &'a [u64],
    pub pitch: usize,
    pub first_row_node: usize,
}

impl StripSource<'_> {
    /// Loads the rows of `node`, each `row_len` vectors, and does their whole inverse transform.
    pub fn start<F: Field>(
        &self,
        passes: &Passes<'_, F, false>,
        data: &mut [Vector<F>],
        node: usize,
        row_len: usize,
    ) {
        let depth = (data.len() / row_len).ilog2();
        let (matrix, pitch) =
            (&self.matrix[((node << depth) - self.first_row_node) * self.pitch..], self.pitch);
        let (matrix, pitch) = (as_vectors::<Vector<F>>(matrix), pitch / F::WIDTH);
        if depth < 2 {
            for (vectors, row) in data.chunks_exact_mut(row_len).zip(matrix.chunks(pitch)) {
                vectors.copy_from_slice(&row[..row_len]);
            }
            return passes.all(data, node, row_len);
        }
        passes.run(
            named!(first_layers),
            #[inline(always)]
            |passes, ahead| {
                for (index, data) in data.chunks_exact_mut(4 * row_len).enumerate() {
                    let w = passes.family((node << (depth - 2)) + index);
                    let [a, b, c, d] = quarters(data, row_len);
                    let [p, q, r, s] = std::array::from_fn(
                        #[inline(always)]
                        |row| &matrix[(4 * index + row) * pitch..][..row_len],
                    );
                    passes.butterflies(
                        ((), row_len),
                        w,
                        #[inline(always)]
                        |_, i| [p[i], q[i], r[i], s[i]],
                        #[inline(always)]
                        |_, i, x| {
                            ahead.step();
                            [a[i], b[i], c[i], d[i]] = x;
                        },
                    );
                }
            },
        );
        passes.all(data, node, 4 * row_len);
    }
}
