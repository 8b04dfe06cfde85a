//! The column transforms of one prime, strip by strip, whatever the coefficients stand for.

use super::{
    field::{Field, Vector},
    matrix::NttMatrix,
    transfer::{StripSink, StripSource},
    truncated::Strip,
    twiddles::Tables,
};
use crate::{
    arch::{
        cache::{Lookahead, Streamer},
        lanes::as_vectors_mut,
    },
    parallel::Grid,
};
use std::{cell::Cell, ops::Range};

/// What is wanted of a forward transform.
#[derive(Clone)]
pub enum Outputs {
    /// These rows. The first goes to row 0 of the grid.
    Rows(Range<usize>),
    /// All the rows, of the longer factor of a middle product.
    ForMiddle,
}

/// Fills a buffer with the coefficients of the strip that starts at a column. It returns how many
/// vectors those are, in one or more whole rows, and the memory that the next strip will read.
pub type ReadStrip<'a> = &'a dyn Fn(usize, &mut [u64]) -> (usize, Lookahead);

/// Fills the columns of `grid`. `buffer` has room for a strip of full height, and for all that `read`
/// writes.
pub fn forward<F: Field>(
    (field, tables): (F, &Tables<'_>),
    matrix: &NttMatrix,
    (read, outputs): (ReadStrip<'_>, Outputs),
    mut grid: Grid<'_>,
    buffer: &mut [u64],
) {
    let (lookahead, row_len, columns) = (Cell::default(), matrix.strip / F::WIDTH, grid.columns());
    let strip = Strip::new(field, tables, row_len, matrix.needs_lookahead().then_some(&lookahead));
    let rows = if let Outputs::Rows(rows) = &outputs { rows.clone() } else { 0..matrix.rows };
    Streamer::scope(|streamer| {
        let streamer = matrix.outgrows_caches().then_some(streamer);
        for column in columns.clone().step_by(matrix.strip) {
            let (given, next) = read(column, buffer);
            lookahead.set(next);
            let mut sink = StripSink {
                matrix: &mut grid,
                offset: column - columns.start,
                first_row_node: matrix.first_row_node() + rows.start,
                streamer,
            };
            let data = &mut as_vectors_mut(buffer)[..matrix.height * row_len];
            let wanted = rows.start * row_len..rows.end * row_len;
            if let Outputs::ForMiddle = outputs {
                strip.clear(&mut data[given..wanted.end]);
                strip.forward_with_zeros(data, matrix.root(), wanted.end, false, &mut sink);
            } else {
                strip.forward(data, matrix.root(), given, wanted, &mut sink);
            }
        }
    });
}

/// Leaves the coefficients of one strip in `buffer`, which has room for its full height. `words` is
/// the matrix from that strip on, and `next` the memory that is needed afterwards.
pub fn inverse<F: Field>(
    (field, tables): (F, &Tables<'_>),
    (matrix, is_middle): (&NttMatrix, bool),
    (words, next): (&[u64], Lookahead),
    buffer: &mut [Vector<F>],
) {
    let (lookahead, row_len) = (Cell::new(next), matrix.strip / F::WIDTH);
    let strip = Strip::new(field, tables, row_len, matrix.needs_lookahead().then_some(&lookahead));
    let source = StripSource {
        matrix: words,
        pitch: matrix.pitch(),
        first_row_node: matrix.first_row_node(),
    };
    let (data, known) = (&mut buffer[..matrix.height * row_len], matrix.rows * row_len);
    if is_middle {
        strip.inverse_with_zeros(data, matrix.root(), known, &source);
    } else {
        strip.inverse(data, matrix.root(), known, &source);
    }
}
