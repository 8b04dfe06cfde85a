//! Runs the three phases for every prime, dealing strips and rows out to the workers.

use super::{
    carries::add_signed,
    field::Field,
    layout::Layout,
    pack,
    rows::{self, Other, Row},
    twiddles::Tables,
    unpack::{self, Input},
};
use crate::{
    arch::{
        cache::Lookahead,
        lanes::{as_vectors, as_vectors_mut},
    },
    limb::Limb,
    memory::{self, LINE_LIMBS},
    parallel::{self, Grid},
};
use std::cell::Cell;

/// The second factor of a convolution.
#[derive(Clone, Copy)]
pub enum Factor<'a> {
    /// The first one again.
    Same,
    Limbs(&'a [Limb]),
    /// As [`Convolution::transform`] left it.
    Spectrum(&'a [u64]),
}

/// A layout, and the workers that share it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Convolution {
    pub layout: Layout,
    pub workers: usize,
}

impl Convolution {
    /// The words of a transformed operand.
    pub fn spectrum_len(&self) -> usize {
        self.layout.format.primes * self.layout.matrix_words()
    }

    pub fn transform_scratch_len(&self) -> usize {
        let tables = self.layout.format.primes * Tables::words(&self.layout);
        LINE_LIMBS + tables + self.workers * self.worker_words()
    }

    /// For an output of `output_len` limbs; `fresh` tells whether the factor is `Factor::Limbs`.
    pub fn multiply_scratch_len(&self, output_len: usize, fresh: bool) -> usize {
        let spilled = if fresh { self.spilled_words(output_len) } else { 0 };
        self.transform_scratch_len() + self.spectrum_len() + spilled
    }

    fn worker_words(&self) -> usize {
        let layout = &self.layout;
        unpack::scratch_words(layout)
            .max(rows::scratch_words(layout))
            .max(pack::scratch_words(layout))
    }

    /// The second factor's matrix lies in the output, but for these words.
    fn spilled_words(&self, output_len: usize) -> usize {
        let rows_in_output = output_len.saturating_sub(LINE_LIMBS) / self.layout.pitch();
        self.layout.rows.saturating_sub(rows_in_output) * self.layout.pitch()
    }
}

/// A convolution over one field, with its tables made.
pub(super) struct Engine<'a, F: Field> {
    lanes: F::Lanes,
    layout: Layout,
    workers: usize,
    tables: [Tables<'a>; 4],
    /// An equal share for each worker.
    shares: &'a mut [u64],
}

impl<'a, F: Field> Engine<'a, F> {
    /// Returns the unused scratch too.
    fn new(lanes: F::Lanes, plan: &Convolution, scratch: &'a mut [u64]) -> (Self, &'a mut [u64]) {
        let Convolution { layout, workers } = *plan;
        assert_eq!(layout.width, F::WIDTH);
        let (shares, mut rest) =
            memory::aligned(scratch).split_at_mut(workers * plan.worker_words());
        let mut make = |index: usize| {
            let words =
                rest.split_off_mut(..Tables::words(&layout)).expect("scratch holds the tables");
            F::guard(|| Tables::new::<F>(lanes, &F::PRIMES[index], &layout, words))
        };
        let mut tables = [make(0); 4];
        for (index, tables) in tables[..layout.format.primes].iter_mut().enumerate().skip(1) {
            *tables = make(index);
        }
        (Self { lanes, layout, workers, tables, shares }, rest)
    }

    pub fn transform(
        lanes: F::Lanes,
        plan: &Convolution,
        spectrum: &mut [u64],
        operand: &[Limb],
        scratch: &'a mut [u64],
    ) {
        let (mut engine, _) = Self::new(lanes, plan, scratch);
        let Layout { rows, columns, .. } = plan.layout;
        let matrices = spectrum[..plan.spectrum_len()].chunks_exact_mut(plan.layout.matrix_words());
        for (prime, matrix) in matrices.enumerate() {
            let mut matrix = Grid::new(matrix, rows, columns, plan.layout.pitch());
            engine.unpack(prime, (Input { limbs: operand, scaled: true }, &mut matrix), None);
            engine.for_each_row(prime, &mut matrix, None, |_, row, data, _| {
                row.transform(as_vectors_mut(data), 1);
            });
        }
    }

    pub fn multiply(
        lanes: F::Lanes,
        plan: &Convolution,
        output: &mut [Limb],
        operand: &[Limb],
        factor: Factor<'_>,
        scratch: &'a mut [u64],
    ) -> i128 {
        let (mut engine, rest) = Self::new(lanes, plan, scratch);
        let layout = plan.layout;
        let (Layout { rows, columns, .. }, pitch) = (layout, layout.pitch());
        assert!(output.len() <= layout.capacity());
        let (matrices, spill) = rest.split_at_mut(plan.spectrum_len());
        for (prime, matrix) in matrices.chunks_exact_mut(layout.matrix_words()).enumerate() {
            let mut matrix = Grid::new(matrix, rows, columns, pitch);
            let mut second = Grid::joined(memory::aligned(output), spill, rows, columns, pitch);
            let fresh = if let Factor::Limbs(limbs) = factor {
                Some((Input { limbs, scaled: true }, &mut second))
            } else {
                None
            };
            engine.unpack(prime, (Input { limbs: operand, scaled: false }, &mut matrix), fresh);
            let second = matches!(factor, Factor::Limbs(_)).then_some(&mut second);
            engine.for_each_row(prime, &mut matrix, second, |index, row, data, second| {
                let other = match factor {
                    Factor::Same => Other::Itself,
                    Factor::Limbs(_) => Other::Fresh(as_vectors_mut(second)),
                    Factor::Spectrum(spectrum) => Other::Transformed(as_vectors(
                        &spectrum[(prime * rows + index) * pitch..][..columns],
                    )),
                };
                row.multiply(as_vectors_mut(data), other, 1);
            });
        }
        engine.pack(output, (matrices, !matches!(factor, Factor::Same)))
    }

    /// Calls `work` on each job with a worker's scratch.
    fn deal<Job>(
        shares: &mut [u64],
        jobs: impl ExactSizeIterator<Item = Job> + Send,
        work: impl Fn(Job, &mut [u64]) + Sync,
    ) {
        let shares = shares.chunks_exact_mut(shares.len() / jobs.len());
        parallel::for_each(jobs.zip(shares), |(job, share)| F::guard(|| work(job, share)));
    }

    fn unpack(
        &mut self,
        prime: usize,
        (operand, matrix): (Input<'_>, &mut Grid<'_>),
        second: Option<(Input<'_>, &mut Grid<'_>)>,
    ) {
        let Self { lanes, ref layout, workers, .. } = *self;
        let tables = &self.tables[prime];
        let mut second =
            second.map(|(limbs, grid)| (limbs, grid.split_columns(layout.strip, workers)));
        let jobs = matrix.split_columns(layout.strip, workers).map(|band| {
            [
                second.as_mut().and_then(|(limbs, bands)| Some((*limbs, bands.next()?))),
                Some((operand, band)),
            ]
        });
        Self::deal(self.shares, jobs, |job, scratch| {
            for (limbs, band) in job.into_iter().flatten() {
                unpack::transform_columns(
                    F::new(lanes, tables.prime),
                    tables,
                    layout,
                    limbs,
                    band,
                    scratch,
                );
            }
        });
    }

    /// `work` gets the row's number, its twiddles, and its words in both matrices.
    fn for_each_row(
        &mut self,
        prime: usize,
        matrix: &mut Grid<'_>,
        second: Option<&mut Grid<'_>>,
        work: impl Fn(usize, &Row<'_, F>, &mut [u64], &mut [u64]) + Sync,
    ) {
        let Self { lanes, ref layout, workers, .. } = *self;
        let tables = &self.tables[prime];
        let mut second = second.map(|grid| grid.split_rows(workers));
        let jobs =
            matrix.split_rows(workers).map(|band| (band, second.as_mut().and_then(Iterator::next)));
        Self::deal(self.shares, jobs, |(mut band, mut second), scratch| {
            let field = F::new(lanes, tables.prime);
            for index in band.rows() {
                let second = second.as_mut().map(|band| band.row(index)).unwrap_or_default();
                let words = band.row(index);
                let next_row = Cell::new(Lookahead::past(words, layout.pitch()));
                let lookahead = layout.needs_lookahead().then_some(&next_row);
                work(
                    index,
                    &Row::new(field, tables, layout, index, lookahead, scratch),
                    words,
                    second,
                );
            }
        });
    }

    fn pack(&mut self, output: &mut [Limb], matrices: (&[u64], bool)) -> i128 {
        let Self { lanes, ref layout, workers, .. } = *self;
        let tables = &self.tables[..layout.format.primes];
        let strip_limbs = layout.format.limbs(layout.strip);
        let mut output = Grid::new(output, layout.rows, layout.row_limbs(), layout.row_limbs());
        Self::deal(self.shares, output.split_columns(strip_limbs, workers), |band, scratch| {
            pack::write_columns::<F>(lanes, tables, layout, matrices, band, scratch);
        });
        // Each worker's piece of each row has left a little for the next piece.
        let mut carry = 0;
        for row in 0..layout.rows {
            let shares = self.shares.chunks_exact(self.shares.len() / workers);
            for (mut band, share) in output.split_columns(strip_limbs, workers).zip(shares) {
                carry =
                    add_signed(band.row(row), carry) + pack::pending_value::<F>(layout, share, row);
            }
        }
        carry
    }
}
