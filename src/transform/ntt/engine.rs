//! Runs the three phases for every prime, dealing strips and rows out to the workers.

use super::{
    field::Field,
    layout::NttLayout,
    matrix::NttMatrix,
    pack,
    rows::{self, Other, Row},
    twiddles::Tables,
    unpack::{self, ScaledOperand},
};
use crate::{
    arch::lanes::{as_vectors, as_vectors_mut},
    limb::Limb,
    memory::{self, LINE_LIMBS},
    parallel::{self, Crew, Grid},
    transform::{Factor, Term, seams::add_row_carries, sum::held_as},
};

/// The vectors of residues that one job takes through one phase: about 10 ms on any back end.
/// Unit tests cut far finer, so that their small products reach every seam.
const JOB_VECTORS: usize = if cfg!(test) { 1 << 9 } else { 1 << 19 };

/// A layout, and the workers that share it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Schedule {
    pub layout: NttLayout,
    pub workers: usize,
}

impl Schedule {
    /// The words of a transformed operand.
    pub fn spectrum_len(&self) -> usize {
        self.layout.format.primes * self.layout.matrix.words()
    }

    pub fn transform_scratch_len(&self) -> usize {
        let tables = self.layout.format.primes * Tables::words(&self.layout.matrix);
        LINE_LIMBS + tables + self.workers * self.worker_words()
    }

    /// For an output of `output_len` limbs; `fresh` tells whether the factor is `Factor::Limbs`.
    pub fn multiply_scratch_len(&self, output_len: usize, fresh: bool) -> usize {
        let spilled = if fresh { self.spilled_words(output_len) } else { 0 };
        self.transform_scratch_len() + self.spectrum_len() + self.carries_words() + spilled
    }

    /// The jobs for a phase that goes over `matrices` matrices and can be cut into `most` parts.
    fn job_count(&self, matrices: usize, most: usize) -> usize {
        let vectors = matrices * self.layout.matrix.rows * self.layout.matrix.leaves();
        parallel::job_count(self.workers, vectors, JOB_VECTORS).min(most)
    }

    fn column_jobs(&self, matrices: usize) -> usize {
        self.job_count(matrices, self.layout.matrix.columns / self.layout.matrix.strip)
    }

    /// For what each job of the last phase carries out of each row.
    fn carries_words(&self) -> usize {
        let jobs = self.column_jobs(self.layout.format.primes);
        (jobs * self.layout.matrix.rows * pack::CARRY_WORDS).next_multiple_of(LINE_LIMBS)
    }

    fn worker_words(&self) -> usize {
        let layout = &self.layout;
        unpack::scratch_words(layout)
            .max(rows::scratch_words(&layout.matrix))
            .max(pack::scratch_words(layout))
    }

    /// The output is free until the last phase, so it holds as many rows of the second factor's
    /// matrix as fit. The other rows take this many words of scratch.
    fn spilled_words(&self, output_len: usize) -> usize {
        let rows_in_output = output_len.saturating_sub(LINE_LIMBS) / self.layout.matrix.pitch();
        self.layout.matrix.rows.saturating_sub(rows_in_output) * self.layout.matrix.pitch()
    }
}

/// A convolution over one field, with its tables made.
pub(super) struct Convolver<'a, F: Field> {
    lanes: F::Lanes,
    plan: &'a Schedule,
    tables: &'a [Tables<'a>; 4],
    crew: Crew<'a>,
}

impl<'a, F: Field> Convolver<'a, F> {
    /// Takes the workers' shares and the tables from `scratch`, and gives `work` the engine and the rest.
    #[inline(always)]
    fn with<R>(
        lanes: F::Lanes,
        plan: &Schedule,
        scratch: &'a mut [u64],
        work: impl FnOnce(&mut Convolver<'_, F>, &mut [u64]) -> R,
    ) -> R {
        let Schedule { layout, workers } = *plan;
        assert_eq!(layout.matrix.width, F::WIDTH);
        let (shares, mut rest) =
            memory::aligned(scratch).split_at_mut(workers * plan.worker_words());
        let mut make = |index: usize| {
            let words = rest
                .split_off_mut(..Tables::words(&layout.matrix))
                .expect("scratch holds the tables");
            F::guard(|| Tables::new::<F>(lanes, &F::PRIMES[index], &layout.matrix, words))
        };
        let mut tables = [make(0); 4];
        for (index, tables) in tables[..layout.format.primes].iter_mut().enumerate().skip(1) {
            *tables = make(index);
        }
        Crew::new(workers, shares)
            .together(|crew| work(&mut Convolver { lanes, plan, tables: &tables, crew }, rest))
    }

    pub fn transform(
        lanes: F::Lanes,
        plan: &Schedule,
        spectrum: &mut [u64],
        (limbs, scaled): (&[Limb], bool),
        scratch: &'a mut [u64],
    ) {
        Self::with(lanes, plan, scratch, |engine, _| {
            let NttMatrix { rows, columns, .. } = plan.layout.matrix;
            engine.crew.touch_pages(&mut spectrum[..plan.spectrum_len()]);
            let matrices =
                spectrum[..plan.spectrum_len()].chunks_exact_mut(plan.layout.matrix.words());
            for (prime, matrix) in matrices.enumerate() {
                let mut matrix = Grid::new(matrix, rows, columns, plan.layout.matrix.pitch());
                engine.unpack(prime, (ScaledOperand { limbs, scaled }, &mut matrix), None);
                engine.for_each_row(prime, &mut matrix, None, |_, row, data, _| {
                    row.transform(as_vectors_mut(data), 1);
                });
            }
        })
    }

    pub fn multiply(
        lanes: F::Lanes,
        plan: &Schedule,
        output: &mut [Limb],
        operand: &[Limb],
        factor: Factor<'_>,
        scratch: &'a mut [u64],
    ) -> i128 {
        Self::with(lanes, plan, scratch, |engine, rest| {
            let layout = plan.layout;
            let (NttMatrix { rows, columns, .. }, pitch) = (layout.matrix, layout.matrix.pitch());
            assert!(output.len() <= layout.capacity());
            let fresh = matches!(factor, Factor::Limbs(_));
            let (matrices, rest) = rest.split_at_mut(plan.spectrum_len());
            let (carries, rest) = rest.split_at_mut(plan.carries_words());
            let spill = &mut rest[..if fresh { plan.spilled_words(output.len()) } else { 0 }];
            for words in [&mut *matrices, spill, output] {
                engine.crew.touch_pages(words);
            }
            for (prime, matrix) in matrices.chunks_exact_mut(layout.matrix.words()).enumerate() {
                let mut matrix = Grid::new(matrix, rows, columns, pitch);
                let mut second = Grid::joined(memory::aligned(output), spill, rows, columns, pitch);
                let other = if let Factor::Limbs(limbs) = factor {
                    Some((ScaledOperand { limbs, scaled: true }, &mut second))
                } else {
                    None
                };
                engine.unpack(
                    prime,
                    (ScaledOperand { limbs: operand, scaled: false }, &mut matrix),
                    other,
                );
                let second = fresh.then_some(&mut second);
                engine.for_each_row(prime, &mut matrix, second, |index, row, data, second| {
                    let other = match factor {
                        Factor::Itself => Other::Itself,
                        Factor::Limbs(_) => Other::Fresh(as_vectors_mut(second)),
                        Factor::Spectrum(spectrum) => {
                            let words = spectrum.words();
                            let start =
                                memory::misalignment(words) + (prime * rows + index) * pitch;
                            Other::Transformed(as_vectors(&words[start..][..columns]))
                        }
                    };
                    row.multiply(as_vectors_mut(data), other, 1);
                });
            }
            engine.pack::<false>(output, (matrices, !matches!(factor, Factor::Itself)), carries)
        })
    }

    /// As `multiply`, for a sum whose factors are the matrices of spectra that are not scaled.
    pub fn sum(
        lanes: F::Lanes,
        plan: &Schedule,
        output: &mut [Limb],
        terms: &[Term<&[u64]>],
        scratch: &'a mut [u64],
    ) -> i128 {
        Self::with(lanes, plan, scratch, |engine, rest| {
            let (NttMatrix { rows, columns, .. }, pitch) =
                (plan.layout.matrix, plan.layout.matrix.pitch());
            let (matrices, rest) = rest.split_at_mut(plan.spectrum_len());
            for words in [&mut *matrices, output] {
                engine.crew.touch_pages(words);
            }
            for (prime, matrix) in matrices.chunks_exact_mut(plan.layout.matrix.words()).enumerate()
            {
                let mut matrix = Grid::new(matrix, rows, columns, pitch);
                engine.for_each_row(prime, &mut matrix, None, |index, row, data, _| {
                    let start = (prime * rows + index) * pitch;
                    let factors = held_as(terms, |words| as_vectors(&words[start..][..columns]));
                    row.sum(as_vectors_mut(data), &factors[..terms.len()], 1);
                });
            }
            engine.pack::<true>(output, (matrices, false), &mut rest[..plan.carries_words()])
        })
    }

    /// Calls `work` on each job with a worker's scratch, in the state of the CPU that `F` needs.
    fn deal<Job: Send>(
        crew: &mut Crew<'_>,
        jobs: impl Iterator<Item = Job> + Send,
        work: impl Fn(Job, &mut [u64]) + Sync,
    ) {
        crew.deal(jobs, |job, scratch| F::guard(|| work(job, scratch)));
    }

    fn unpack(
        &mut self,
        prime: usize,
        (operand, matrix): (ScaledOperand<'_>, &mut Grid<'_>),
        second: Option<(ScaledOperand<'_>, &mut Grid<'_>)>,
    ) {
        let (lanes, layout) = (self.lanes, &self.plan.layout);
        let count = self.plan.column_jobs(2);
        let tables = &self.tables[prime];
        let mut second =
            second.map(|(limbs, grid)| (limbs, grid.split_columns(layout.matrix.strip, count)));
        let jobs = matrix.split_columns(layout.matrix.strip, count).map(|part| {
            [
                second.as_mut().and_then(|(limbs, parts)| Some((*limbs, parts.next()?))),
                Some((operand, part)),
            ]
        });
        Self::deal(&mut self.crew, jobs, |job, scratch| {
            for (limbs, part) in job.into_iter().flatten() {
                unpack::transform_columns(
                    F::new(lanes, tables.prime),
                    tables,
                    layout,
                    limbs,
                    part,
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
        let (lanes, layout) = (self.lanes, &self.plan.layout);
        let count = self.plan.job_count(3, layout.matrix.rows);
        let tables = &self.tables[prime];
        let jobs = matrix.split_rows_beside(second, count);
        Self::deal(&mut self.crew, jobs, |grids, scratch| {
            let field = F::new(lanes, tables.prime);
            rows::for_each((field, tables), &layout.matrix, grids, scratch, &work);
        });
    }

    // The constant gives each caller a copy, which is inlined. A shared one would take a frame of
    // its own, beneath the deepest kernel.
    fn pack<const FOR_SUMS: bool>(
        &mut self,
        output: &mut [Limb],
        matrices: (&[u64], bool),
        carries: &mut [u64],
    ) -> i128 {
        let (lanes, layout) = (self.lanes, &self.plan.layout);
        let count = self.plan.column_jobs(layout.format.primes);
        let tables = &self.tables[..layout.format.primes];
        let strip_limbs = layout.format.limbs(layout.matrix.strip);
        let mut output =
            Grid::new(output, layout.matrix.rows, layout.row_limbs(), layout.row_limbs());
        let carries = carries.as_chunks_mut().0;
        let jobs =
            output.split_columns(strip_limbs, count).zip(carries.chunks_mut(layout.matrix.rows));
        Self::deal(&mut self.crew, jobs, |(columns, carries), scratch| {
            pack::write_columns::<F>(lanes, tables, layout, matrices, columns, carries, scratch);
        });
        // A carry may ripple through the whole product.
        self.crew.dismiss();
        add_row_carries(&mut output, (strip_limbs, count), |job, row| {
            let [low, high] = carries[job * layout.matrix.rows + row];
            i128::from(high) << 64 | i128::from(low)
        })
    }
}
