//! Runs the phases of both transforms, dealing strips and rows out to the workers.

use super::{
    join::{self, Results},
    layout::STRIP,
    points::{self, PointColumns},
    residues::{self, Reading, Scale},
    schedule::HybridSchedule,
};
use crate::{
    arch::{
        cache::Lookahead,
        float_environment,
        lanes::{as_vectors, as_vectors_mut, bit_fields::BitFieldLanes},
    },
    limb::Limb,
    memory,
    parallel::{Crew, Grid},
    transform::{
        Term,
        complex::{
            twiddle::Angle,
            vector::{Complex, as_complex, as_complex_mut},
            walk::{Goal, Walk},
        },
        ntt::{
            columns::{self, Outputs},
            field::Field,
            rows::{self, Other, Row},
            twiddles::Tables,
        },
        seams::add_row_carries,
        sum::held_as,
    },
};

/// The second factor of a product.
#[derive(Clone, Copy)]
pub enum Second<'a> {
    Itself,
    Limbs(&'a [Limb]),
    /// The matrices of a spectrum that has the whole scale.
    Matrices(&'a [u64]),
}

/// A convolution by the complex FFT on the lanes `L` and the NTT over `F`, with its tables made.
pub struct HybridConvolver<'a, L, F: Field> {
    lanes: L,
    field_lanes: F::Lanes,
    plan: &'a HybridSchedule,
    tables: Tables<'a>,
    columns: PointColumns<'a, L>,
    crew: Crew<'a>,
}

impl<'a, L: BitFieldLanes, F: Field> HybridConvolver<'a, L, F> {
    /// Takes the workers' shares and the tables from `scratch`, and gives `work` the engine and the rest.
    #[inline(always)]
    fn with<R>(
        (lanes, field_lanes): (L, F::Lanes),
        plan: &'a HybridSchedule,
        scratch: &'a mut [u64],
        work: impl FnOnce(&mut HybridConvolver<'_, L, F>, &mut [u64]) -> R,
    ) -> R {
        let layout = &plan.layout;
        assert_eq!(layout.residues.width, F::WIDTH);
        let lens = [
            plan.workers * plan.worker_words(),
            Tables::words(&layout.residues),
            points::table_words(layout),
        ];
        let ([shares, tables, powers], rest) = memory::carve(memory::aligned(scratch), lens);
        let (tables, columns) = float_environment::with_default(|| {
            let tables = Tables::new::<F>(field_lanes, &F::PRIMES[0], &layout.residues, tables);
            (tables, PointColumns::new(lanes, layout, powers))
        });
        Crew::new(plan.workers, shares).together(|crew| {
            work(&mut HybridConvolver { lanes, field_lanes, plan, tables, columns, crew }, rest)
        })
    }

    pub fn transform(
        lanes: (L, F::Lanes),
        plan: &'a HybridSchedule,
        matrices: &mut [u64],
        (limbs, scale): (&[Limb], Scale),
        scratch: &'a mut [u64],
    ) {
        Self::with(lanes, plan, scratch, |engine, _| {
            engine.crew.touch_pages(matrices);
            let [mut points, mut residues] = engine.grids(matrices);
            engine.read_points((limbs, &mut points), None);
            engine.for_each_point_row(&mut points, None, |_, walk, angle, row, _| {
                walk.convolve_node(row, angle, Goal::Keep);
            });
            engine.read_residues([
                Some(((limbs, scale, engine.all_rows()), residues.reborrow())),
                None,
            ]);
            engine.for_each_residue_row(&mut residues, None, |_, row, data, _| {
                row.transform(as_vectors_mut(data), 1);
            });
        })
    }

    /// For the middle of a product, `middle_from` is the first row that is wanted.
    pub fn multiply(
        lanes: (L, F::Lanes),
        plan: &'a HybridSchedule,
        (output, middle_from): (&mut [Limb], Option<usize>),
        (operand, second): (&[Limb], Second<'_>),
        scratch: &'a mut [u64],
    ) -> i128 {
        Self::with(lanes, plan, scratch, |engine, rest| {
            let is_fresh = matches!(second, Second::Limbs(_));
            let spilled = if is_fresh { plan.spilled_words(output.len()) } else { 0 };
            let ([carries, matrices], _) =
                memory::carve(rest, [plan.carries_words(), plan.spectrum_len() + spilled]);
            for words in [&mut *matrices, output] {
                engine.crew.touch_pages(words);
            }
            let (points, residues) = matrices.split_at_mut(plan.layout.point_words());
            // The output comes last, since it seldom has huge pages.
            engine.multiply_points(points, (operand, second), [residues, memory::aligned(output)]);
            let (residues, spill) = residues.split_at_mut(plan.layout.residues.words());
            let outputs =
                if middle_from.is_some() { Outputs::ForMiddle } else { engine.all_rows() };
            engine.multiply_residues(
                residues,
                (operand, outputs, second),
                [memory::aligned(output), spill],
            );
            engine.write((output, middle_from), matrices, carries)
        })
    }

    /// As `multiply`, for a sum whose factors are the matrices of spectra that have the root of the scale.
    pub fn sum(
        lanes: (L, F::Lanes),
        plan: &'a HybridSchedule,
        output: &mut [Limb],
        terms: &[Term<&[u64]>],
        scratch: &'a mut [u64],
    ) {
        Self::with(lanes, plan, scratch, |engine, rest| {
            let ([carries, matrices], _) =
                memory::carve(rest, [plan.carries_words(), plan.spectrum_len()]);
            for words in [&mut *matrices, output] {
                engine.crew.touch_pages(words);
            }
            let [mut points, mut residues] = engine.grids(matrices);
            engine.for_each_point_row(&mut points, None, |index, walk, angle, row, _| {
                let factors = held_as(terms, |words| point_row::<L>(plan, words, index));
                walk.sum_node(row, angle, &factors[..terms.len()]);
            });
            engine.for_each_residue_row(&mut residues, None, |index, row, data, _| {
                let factors = held_as(terms, |words| as_vectors(residue_row(plan, words, index)));
                row.sum(as_vectors_mut(data), &factors[..terms.len()], 1);
            });
            engine.write((output, None), matrices, carries);
        })
    }

    fn all_rows(&self) -> Outputs {
        Outputs::Rows(0..self.plan.layout.residues.rows)
    }

    fn point_grid<'g>(&self, [first, second]: [&'g mut [u64]; 2]) -> Grid<'g> {
        let layout = &self.plan.layout;
        let words = 2 * layout.residues.columns;
        Grid::joined(first, second, layout.point_rows(), words, layout.point_pitch())
    }

    fn residue_grid<'g>(&self, [first, second]: [&'g mut [u64]; 2], rows: usize) -> Grid<'g> {
        let matrix = &self.plan.layout.residues;
        Grid::joined(first, second, rows, matrix.columns, matrix.pitch())
    }

    fn grids<'g>(&self, matrices: &'g mut [u64]) -> [Grid<'g>; 2] {
        let (points, residues) = matrices.split_at_mut(self.plan.layout.point_words());
        let rows = self.plan.layout.residues.rows;
        [self.point_grid([points, &mut []]), self.residue_grid([residues, &mut []], rows)]
    }

    /// `room` is for a second factor that comes as limbs.
    fn multiply_points(
        &mut self,
        points: &mut [u64],
        (operand, second): (&[Limb], Second<'_>),
        room: [&mut [u64]; 2],
    ) {
        let (plan, mut points) = (self.plan, self.point_grid([points, &mut []]));
        let mut fresh = if let Second::Limbs(limbs) = second {
            Some((limbs, self.point_grid(room)))
        } else {
            None
        };
        self.read_points(
            (operand, &mut points),
            fresh.as_mut().map(|(limbs, grid)| (*limbs, grid)),
        );
        let other = fresh.as_mut().map(|(_, grid)| grid);
        self.for_each_point_row(&mut points, other, |index, walk, angle, row, other| {
            let goal = match second {
                Second::Itself => Goal::Square,
                Second::Limbs(_) => Goal::TransformAndMultiply(as_complex_mut::<L>(other)),
                Second::Matrices(words) => Goal::Multiply(point_row::<L>(plan, words, index)),
            };
            walk.convolve_node(row, angle, goal);
        });
    }

    fn multiply_residues(
        &mut self,
        residues: &mut [u64],
        (operand, outputs, second): (&[Limb], Outputs, Second<'_>),
        [room, spill]: [&mut [u64]; 2],
    ) {
        let (plan, matrix) = (self.plan, &self.plan.layout.residues);
        let (scale, first_round) = match second {
            Second::Itself => (Scale::Root, matrix.rows),
            Second::Limbs(_) => {
                let rows = room.len() / matrix.pitch() + spill.len() / matrix.pitch();
                (Scale::Whole, plan.first_round(rows))
            }
            Second::Matrices(_) => (Scale::None, matrix.rows),
        };
        let mut residues = self.residue_grid([residues, &mut []], matrix.rows);
        let mut unread = Some((operand, scale, outputs));
        for rows in [0..first_round, first_round..matrix.rows] {
            if rows.is_empty() {
                break;
            }
            let mut fresh = if let Second::Limbs(limbs) = second {
                let reading = (limbs, Scale::None, Outputs::Rows(rows.clone()));
                Some((reading, self.residue_grid([room, spill], rows.len())))
            } else {
                None
            };
            self.read_residues([
                unread.take().map(|reading| (reading, residues.reborrow())),
                fresh.as_mut().map(|(reading, grid)| (reading.clone(), grid.reborrow())),
            ]);
            let other = fresh.as_mut().map(|(_, grid)| grid);
            self.for_each_residue_row(
                &mut residues.with_rows(rows),
                other,
                |index, row, data, other| {
                    let other = match second {
                        Second::Itself => Other::Itself,
                        Second::Limbs(_) => Other::Fresh(as_vectors_mut(other)),
                        Second::Matrices(words) => {
                            Other::Transformed(as_vectors(residue_row(plan, words, index)))
                        }
                    };
                    row.multiply(as_vectors_mut(data), other, 1);
                },
            );
        }
    }

    /// Calls `work` on each job with a worker's scratch. The rounding mode belongs to a thread, so each
    /// job sets the environment.
    fn deal<Job: Send>(
        crew: &mut Crew<'_>,
        jobs: impl Iterator<Item = Job> + Send,
        work: impl Fn(Job, &mut [u64]) + Sync,
    ) {
        crew.deal(jobs, |job, scratch| float_environment::with_default(|| work(job, scratch)));
    }

    fn read_points<'g>(
        &mut self,
        first: (&[Limb], &mut Grid<'g>),
        second: Option<(&[Limb], &mut Grid<'g>)>,
    ) {
        let (columns, count) = (&self.columns, self.plan.column_jobs());
        let jobs = second.into_iter().chain([first]).flat_map(|(limbs, grid)| {
            grid.split_columns(2 * STRIP, count).map(move |part| (limbs, part))
        });
        Self::deal(&mut self.crew, jobs, |(limbs, part), scratch| {
            columns.forward(limbs, part, scratch)
        });
    }

    fn read_residues(&mut self, mut operands: [Option<(Reading<'_>, Grid<'_>)>; 2]) {
        let (lanes, field_lanes, tables) = (self.lanes, self.field_lanes, &self.tables);
        let (layout, count) = (&self.plan.layout, self.plan.column_jobs());
        let jobs = operands.iter_mut().flatten().flat_map(|(reading, grid)| {
            grid.split_columns(STRIP, count).map(move |part| (reading.clone(), part))
        });
        Self::deal(&mut self.crew, jobs, |(reading, part), scratch| {
            let field = F::new(field_lanes, tables.prime);
            residues::forward((lanes, field, tables), layout, reading, part, scratch);
        });
    }

    /// `work` gets the row's number, its passes and angle, its points, and its words in `second`.
    fn for_each_point_row(
        &mut self,
        grid: &mut Grid<'_>,
        second: Option<&mut Grid<'_>>,
        work: impl Fn(usize, &Walk<L>, Angle, &mut [Complex<L>], &mut [u64]) + Sync,
    ) {
        let layout = &self.plan.layout;
        let ahead =
            if layout.residues.needs_lookahead() { layout.residues.pitch() / L::WIDTH } else { 0 };
        let walk = &Walk::for_nodes(self.lanes, layout.row_length, ahead);
        let jobs = grid.split_rows_beside(second, self.plan.job_count(layout.point_rows()));
        Self::deal(&mut self.crew, jobs, |(mut part, mut second), _| {
            for index in part.rows() {
                let second = second.as_mut().map(|part| part.row(index)).unwrap_or_default();
                let angle = points::row_angle(layout, index);
                work(index, walk, angle, as_complex_mut::<L>(part.row(index)), second);
            }
        });
    }

    /// `work` is as in [`rows::for_each`].
    fn for_each_residue_row(
        &mut self,
        grid: &mut Grid<'_>,
        second: Option<&mut Grid<'_>>,
        work: impl Fn(usize, &Row<'_, F>, &mut [u64], &mut [u64]) + Sync,
    ) {
        let (lanes, tables, matrix) = (self.field_lanes, &self.tables, &self.plan.layout.residues);
        let jobs = grid.split_rows_beside(second, self.plan.job_count(grid.rows().len()));
        Self::deal(&mut self.crew, jobs, |grids, scratch| {
            rows::for_each((F::new(lanes, tables.prime), tables), matrix, grids, scratch, &work);
        });
    }

    /// The last phase: each strip goes through both inverse column transforms, and is joined into limbs
    /// while it is still in cache. It returns what is carried out of a full output.
    fn write(
        &mut self,
        (output, middle_from): (&mut [Limb], Option<usize>),
        matrices: &[u64],
        carries: &mut [u64],
    ) -> i128 {
        let (lanes, field_lanes, tables) = (self.lanes, self.field_lanes, &self.tables);
        let (layout, columns, count) = (&self.plan.layout, &self.columns, self.plan.column_jobs());
        let (matrix, row_limbs, carried) =
            (&layout.residues, layout.row_limbs(), self.plan.carried_rows());
        let (points, residues) =
            matrices[..self.plan.spectrum_len()].split_at(layout.point_words());
        let rows = middle_from.unwrap_or(0)..output.len().div_ceil(row_limbs);
        assert!(rows.end <= matrix.rows);
        let mut output = Grid::new(output, carried, row_limbs, row_limbs);
        let unit = layout.digit_bits;
        let jobs = output.split_columns(unit, count).zip(carries.chunks_mut(carried));
        Self::deal(&mut self.crew, jobs, |(mut part, carries), scratch| {
            let (strip, buffer) = scratch.split_at_mut(points::strip_words(layout));
            let (strip, field) = (columns.strip_in(strip), F::new(field_lanes, tables.prime));
            carries.fill(join::NO_CARRY);
            for limb in part.columns().step_by(unit) {
                let (column, offset) = (limb / unit * STRIP, limb - part.columns().start);
                let (residues, points) = (&residues[column..], &points[2 * column..]);
                let ahead = Lookahead::over(points, 2 * STRIP, layout.point_pitch());
                let shape = (matrix, middle_from.is_some());
                columns::inverse((field, tables), shape, (residues, ahead), as_vectors_mut(buffer));
                let ahead = &mut Lookahead::over(&residues[STRIP..], STRIP, matrix.pitch());
                columns.inverse((points, ahead), strip);
                let results = Results { points: strip, residues: as_vectors(buffer) };
                join::write_strip::<L, F>(
                    lanes,
                    layout,
                    (results, rows.clone()),
                    (carries, *ahead),
                    (&mut part, offset),
                );
            }
        });
        // A carry may ripple through the whole product.
        self.crew.dismiss();
        add_row_carries(&mut output, (unit, count), |job, row| {
            join::carry_value(carries[job * carried + row])
        })
    }
}

fn point_row<'m, L: BitFieldLanes>(
    plan: &HybridSchedule,
    matrices: &'m [u64],
    row: usize,
) -> &'m [Complex<L>] {
    as_complex::<L>(
        &matrices[row * plan.layout.point_pitch()..][..2 * plan.layout.residues.columns],
    )
}

fn residue_row<'m>(plan: &HybridSchedule, matrices: &'m [u64], row: usize) -> &'m [u64] {
    let matrix = &plan.layout.residues;
    &matrices[plan.layout.point_words() + row * matrix.pitch()..][..matrix.columns]
}
