//! The complex FFT down a strip of columns.
//!
//! An odd pass splits the strip into blocks. Within a block the nodes are numbered as in a heap, from
//! 1, and passes of radix 4 split them into rows, after one of radix 2 if the levels are odd.

// Loops index all the rows by one column, which is what lets the compiler drop the bounds checks.
#![allow(clippy::needless_range_loop)]

use super::{
    digits::{self, StripDigits},
    layout::{HybridLayout, STRIP},
};
use crate::{
    arch::{
        cache::{Lookahead, Streamer},
        lanes::{as_vectors_mut, bit_fields::BitFieldLanes},
    },
    parallel::Grid,
    transform::complex::{
        butterfly,
        pass::{self, Loaded},
        roots::Powers,
        twiddle::Angle,
        vector::{Complex, ComplexLanes, as_complex, as_complex_mut, kernel, unrolled},
        walk,
    },
};

const POWERS_WORDS: usize = size_of::<Powers>() / 8;

/// Nodes of at most this size are transformed pass by pass within the first-level cache.
const IN_CACHE_BYTES: usize = 16 << 10;

/// The twiddles of each block's nodes, down to those of four rows.
pub fn table_words(layout: &HybridLayout) -> usize {
    layout.point_rows() / 2 * POWERS_WORDS
}

/// The points from one block of a strip to the next. Were that a power of two, the rows of the odd
/// pass would compete for the same cache sets, so each block ends with eight points that stay 0.
fn block_pitch(layout: &HybridLayout) -> usize {
    (STRIP << layout.block_levels) + 8
}

pub fn strip_words(layout: &HybridLayout) -> usize {
    2 * layout.blocks * block_pitch(layout)
}

/// Where a row of digits starts among a strip's vectors, and which part of them it is.
#[inline(always)]
pub fn place_of<L: BitFieldLanes>(layout: &HybridLayout, row: usize) -> (usize, usize) {
    let part = usize::from(row >= layout.point_rows());
    let row = row - part * layout.point_rows();
    ((row * STRIP + 8 * (row >> layout.block_levels)) / L::WIDTH, part)
}

/// The angle of a row's node.
pub fn row_angle(layout: &HybridLayout, row: usize) -> Angle {
    let levels = layout.block_levels;
    Angle::below_odd_part((layout.blocks, row >> levels), levels, row % (1 << levels))
}

/// How many levels the first pass takes off a node that has so many.
fn next_levels(levels: u32) -> u32 {
    2 - levels % 2
}

/// The column transforms of one layout, shared by all workers.
#[derive(Clone, Copy)]
pub struct PointColumns<'a, L> {
    lanes: L,
    layout: &'a HybridLayout,
    table: &'a [[u64; POWERS_WORDS]],
}

/// One block of a strip, on its way to or from the matrix.
struct RowBlock<'a, L> {
    lanes: L,
    table: &'a [[u64; POWERS_WORDS]],
    /// The matrix's row for the block's first.
    first_row: usize,
}

impl<'a, L: BitFieldLanes> PointColumns<'a, L> {
    /// Fills [`table_words`] words.
    pub fn new(lanes: L, layout: &'a HybridLayout, words: &'a mut [u64]) -> Self {
        let (table, levels) = (words.as_chunks_mut().0, layout.block_levels);
        for (block, table) in table.chunks_exact_mut(1 << (levels - 1)).enumerate() {
            let mut level = 0;
            while level < levels {
                let step = next_levels(levels - level);
                for (position, powers) in table[1 << level..2 << level].iter_mut().enumerate() {
                    let angle = Angle::below_odd_part((layout.blocks, block), level, position);
                    *powers = walk::powers(lanes, angle, 1 << step).0;
                }
                level += step;
            }
        }
        Self { lanes, layout, table }
    }

    fn blocks<'s>(
        &self,
        strip: &'s mut [Complex<L>],
    ) -> impl Iterator<Item = (RowBlock<'a, L>, &'s mut [Complex<L>])> {
        let (lanes, levels) = (self.lanes, self.layout.block_levels);
        let row_len = STRIP / L::WIDTH;
        let blocks = strip.chunks_exact_mut(block_pitch(self.layout) / L::WIDTH);
        blocks.zip(self.table.chunks_exact(1 << (levels - 1))).enumerate().map(
            move |(index, (points, table))| {
                let block = RowBlock { lanes, table, first_row: index << levels };
                (block, &mut points[..row_len << levels])
            },
        )
    }

    /// A strip in a worker's scratch.
    pub fn strip_in<'s>(&self, scratch: &'s mut [u64]) -> &'s mut [Complex<L>] {
        let (words, pitch) = (&mut scratch[..strip_words(self.layout)], block_pitch(self.layout));
        for block in words.chunks_exact_mut(2 * pitch) {
            block[2 * (pitch - 8)..].fill(0);
        }
        as_complex_mut::<L>(words)
    }

    /// Fills the columns of `grid` from an operand.
    pub fn forward(&self, limbs: &[u64], mut grid: Grid<'_>, scratch: &mut [u64]) {
        let (lanes, layout, columns) = (self.lanes, self.layout, grid.columns());
        let strip = self.strip_in(scratch);
        Streamer::scope(|streamer| {
            let streamer = layout.residues.outgrows_caches().then_some(streamer);
            for word in columns.clone().step_by(2 * STRIP) {
                let digits = StripDigits::new(layout, limbs, word / 2);
                self.read(digits, strip);
                if layout.blocks > 1 {
                    walk::forward_odd_pass(lanes, strip, layout.blocks);
                }
                let (offset, ahead) = (word - columns.start, &mut digits.next_strip());
                for (block, points) in self.blocks(strip) {
                    block.forward(points, 1, ahead, &mut (&mut grid, offset, streamer));
                }
            }
        });
    }

    /// Leaves the coefficients of one strip in `strip`. `words` is the matrix from that strip on, and
    /// `ahead` the memory that is needed afterwards.
    pub fn inverse(&self, (words, ahead): (&[u64], &mut Lookahead), strip: &mut [Complex<L>]) {
        let (lanes, pitch) = (self.lanes, self.layout.residues.pitch() / L::WIDTH);
        for (block, points) in self.blocks(strip) {
            block.inverse(points, 1, ahead, (as_complex::<L>(words), pitch));
        }
        if self.layout.blocks > 1 {
            walk::inverse_odd_pass(lanes, strip, self.layout.blocks);
        }
    }

    fn read(&self, digits: StripDigits<'_>, strip: &mut [Complex<L>]) {
        let (lanes, layout) = (self.lanes, self.layout);
        kernel!(to_points, lanes, {
            // A copy stays in registers, whereas the original would be loaded again after each store.
            let digits = { digits };
            let (reader, row_len) = (digits.reader(lanes), STRIP / L::WIDTH);
            for row in 0..digits.rows.max(layout.point_rows()) {
                let (start, part) = place_of::<L>(layout, row);
                let points = &mut strip[start..][..row_len];
                if row >= digits.rows {
                    points.fill(lanes.complex_zero());
                } else if part == 0 {
                    digits.read_row(
                        &reader,
                        row,
                        #[inline(always)]
                        |index, x| points[index] = [digits::as_float(lanes, x), lanes.fsplat(0.0)],
                    );
                } else {
                    digits.read_row(
                        &reader,
                        row,
                        #[inline(always)]
                        |index, x| points[index][1] = digits::as_float(lanes, x),
                    );
                }
            }
            if digits.has_wrapped_digit {
                strip[0][0] = lanes.fsub(strip[0][0], lanes.in_first_lane(1.0));
            }
        });
    }
}

/// A grid, the strip's place in its segment of each row, and whether to store around the caches.
type PointSink<'a, 'b> = (&'a mut Grid<'b>, usize, Option<&'a Streamer>);

impl<L: BitFieldLanes> RowBlock<'_, L> {
    /// The vectors in one row.
    const ROW_LEN: usize = STRIP / L::WIDTH;

    #[inline(always)]
    fn factors<const R: usize>(&self, node: usize) -> Loaded<L, Powers, R> {
        Loaded::new(self.lanes, &Powers(self.table[node]))
    }

    /// The matrix's row for the first of `node`, which has so many levels below it.
    fn first_row_of(&self, node: usize, levels: u32) -> usize {
        self.first_row + ((node - (1 << node.ilog2())) << levels)
    }

    fn forward(
        &self,
        points: &mut [Complex<L>],
        node: usize,
        ahead: &mut Lookahead,
        sink: &mut PointSink<'_, '_>,
    ) {
        let (levels, mut done) = ((points.len() / Self::ROW_LEN).ilog2(), 0);
        while done + 2 < levels {
            let step = next_levels(levels - done);
            self.pass::<true>(points, node << done, (points.len() >> done, step), ahead);
            done += step;
            if size_of_val(points) > IN_CACHE_BYTES {
                let parts = points.chunks_exact_mut(points.len() >> step);
                for (child, part) in (node << step..).zip(parts) {
                    self.forward(part, child, ahead, sink);
                }
                return;
            }
        }
        self.last_pass(points, node << done, ahead, sink);
    }

    fn inverse(
        &self,
        points: &mut [Complex<L>],
        node: usize,
        ahead: &mut Lookahead,
        source: (&[Complex<L>], usize),
    ) {
        let levels = (points.len() / Self::ROW_LEN).ilog2();
        let mut left = levels - 2;
        if left > 0 && size_of_val(points) > IN_CACHE_BYTES {
            left = next_levels(levels);
            for (child, part) in (node << left..).zip(points.chunks_exact_mut(points.len() >> left))
            {
                self.inverse(part, child, ahead, source);
            }
        } else {
            self.first_inverse_pass(points, node << left, ahead, source);
        }
        while left > 0 {
            let step = left.min(2);
            left -= step;
            self.pass::<false>(points, node << left, (points.len() >> left, step), ahead);
        }
    }

    /// One or two levels of the consecutive nodes from `first` on, each `len` vectors long.
    #[inline(never)]
    fn pass<const FORWARD: bool>(
        &self,
        points: &mut [Complex<L>],
        first: usize,
        (len, levels): (usize, u32),
        lookahead: &mut Lookahead,
    ) {
        let lanes = self.lanes;
        kernel!(column_pass, lanes, {
            let mut ahead = *lookahead;
            for (node, points) in (first..).zip(points.chunks_exact_mut(len)) {
                if levels == 1 {
                    self.in_place::<2, FORWARD>(points, node, &mut ahead);
                } else {
                    self.in_place::<4, FORWARD>(points, node, &mut ahead);
                }
            }
            *lookahead = ahead;
        });
    }

    #[inline(always)]
    fn in_place<const R: usize, const FORWARD: bool>(
        &self,
        points: &mut [Complex<L>],
        node: usize,
        ahead: &mut Lookahead,
    ) {
        let (lanes, columns, factors) = (self.lanes, points.len() / R, &self.factors::<R>(node));
        let rows = pass::rows::<_, R>(points, columns);
        for column in 0..columns {
            ahead.step();
            let mut x = [lanes.complex_zero(); R];
            unrolled!(for k in 0..R {
                x[k] = rows[k][column];
            });
            x = butterflies::<L, R, FORWARD>(lanes, x, factors);
            unrolled!(for k in 0..R {
                rows[k][column] = x[k];
            });
        }
    }

    /// Splits the nodes of four rows from `first` on, into the matrix.
    #[inline(never)]
    fn last_pass(
        &self,
        points: &mut [Complex<L>],
        first: usize,
        lookahead: &mut Lookahead,
        (grid, offset, streamer): &mut PointSink<'_, '_>,
    ) {
        let (lanes, offset, streamer) = (self.lanes, *offset, *streamer);
        kernel!(to_matrix, lanes, {
            let (len, mut ahead) = (Self::ROW_LEN, *lookahead);
            for (node, points) in (first..).zip(points.chunks_exact_mut(4 * len)) {
                let (factors, [a, b, c, d]) = (&self.factors::<4>(node), pass::rows(points, len));
                let [p, q, r, s] = grid.rows_from(self.first_row_of(node, 2));
                let (p, q, r, s) = (
                    segment::<L>(p, offset, len),
                    segment::<L>(q, offset, len),
                    segment::<L>(r, offset, len),
                    segment::<L>(s, offset, len),
                );
                for i in 0..len {
                    let x = butterflies::<L, 4, true>(lanes, [a[i], b[i], c[i], d[i]], factors);
                    let places = [&mut p[i], &mut q[i], &mut r[i], &mut s[i]];
                    if let Some(streamer) = streamer {
                        unrolled!(for k in 0..4 {
                            lanes.stream(streamer, &mut places[k][0], lanes.bits(x[k][0]));
                            lanes.stream(streamer, &mut places[k][1], lanes.bits(x[k][1]));
                        });
                    } else {
                        ahead.step();
                        unrolled!(for k in 0..4 {
                            *places[k] = [lanes.bits(x[k][0]), lanes.bits(x[k][1])];
                        });
                    }
                }
            }
            *lookahead = ahead;
        });
    }

    /// Undoes [`last_pass`](Self::last_pass), from a matrix whose rows stand `pitch` vectors apart.
    #[inline(never)]
    fn first_inverse_pass(
        &self,
        points: &mut [Complex<L>],
        first: usize,
        lookahead: &mut Lookahead,
        (matrix, pitch): (&[Complex<L>], usize),
    ) {
        let lanes = self.lanes;
        kernel!(from_matrix, lanes, {
            let (len, mut ahead) = (Self::ROW_LEN, *lookahead);
            for (node, points) in (first..).zip(points.chunks_exact_mut(4 * len)) {
                let (factors, [a, b, c, d]) = (&self.factors::<4>(node), pass::rows(points, len));
                let rows = &matrix[self.first_row_of(node, 2) * pitch..];
                let (p, q) = (&rows[..len], &rows[pitch..][..len]);
                let (r, s) = (&rows[2 * pitch..][..len], &rows[3 * pitch..][..len]);
                for i in 0..len {
                    ahead.step();
                    [a[i], b[i], c[i], d[i]] =
                        butterflies::<L, 4, false>(lanes, [p[i], q[i], r[i], s[i]], factors);
                }
            }
            *lookahead = ahead;
        });
    }
}

/// One column of [`pass::forward`] or of [`pass::inverse`].
#[inline(always)]
fn butterflies<L: BitFieldLanes, const R: usize, const FORWARD: bool>(
    lanes: L,
    mut x: [Complex<L>; R],
    factors: &Loaded<L, Powers, R>,
) -> [Complex<L>; R] {
    if FORWARD {
        pass::split(lanes, &mut x, factors);
    }
    let mut y = x;
    unrolled!(for k in 0..R {
        y[k] = x[pass::position::<R>(k)];
    });
    if !FORWARD {
        butterfly::inverse(lanes, &mut y);
        unrolled!(for k in 0..R {
            y[k] = pass::over_factor(lanes, y[k], k, factors);
        });
    }
    y
}

#[inline(always)]
fn segment<L: BitFieldLanes>(row: &mut [u64], offset: usize, len: usize) -> &mut [[L::Words; 2]] {
    &mut as_vectors_mut(&mut row[offset..]).as_chunks_mut().0[..len]
}
