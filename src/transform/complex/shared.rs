//! The same passes as in `walk`, dealt out to workers.
//!
//! The first two passes cut the points into 6 to 64 *rows*, which are the nodes below them. They mix only
//! points that have the same place in their rows, so a job takes a *band* of adjacent columns through both
//! while it is in cache. On the way back it carries each row of its band too, and the seams are added last.

use super::{
    digits::{Operand, PaddedOperand},
    length::Length,
    pass,
    roots::Powers,
    twiddle::Angle,
    vector::{Complex, as_complex, as_complex_mut, kernel, unrolled, with_radix},
    walk::{self, Goal, Walk},
};
use crate::{
    arch::{float_environment, lanes::bit_fields::BitFieldLanes},
    limb::Limb,
    parallel::{Crew, Grid},
    transform::{Term, seams::add_row_carries},
    tuning::costs::complex as costs,
};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

/// So many digits of any width fill whole limbs.
const UNIT: usize = 64;

/// The rows of a length, or 1 if it has only one pass above its subtrees and so cannot be shared.
pub fn row_count(length: &Length) -> usize {
    length.radices().first_chunk().map_or(1, |&[first, second]| usize::from(first * second))
}

/// A walk, and the workers that share it if there are any. Points come as words.
pub struct CrewedWalk<'c, L: BitFieldLanes> {
    pub walk: Walk<L>,
    pub crew: Option<Crew<'c>>,
}

impl<L: BitFieldLanes> CrewedWalk<'_, L> {
    /// As [`Walk::read`].
    #[inline(always)]
    pub fn read(
        &mut self,
        points: &mut [u64],
        operand: Operand<'_>,
        bits: usize,
        padded: &mut [Limb],
    ) -> u64 {
        let length = self.walk.length;
        let digits = &PaddedOperand::new(
            operand,
            (length.points, length.row_points()),
            bits,
            padded,
            |to, from| match &mut self.crew {
                None => to.copy_from_slice(from),
                Some(crew) => crew.copy(to, from),
            },
        );
        match &mut self.crew {
            None => self.walk.read(as_complex_mut::<L>(points), digits),
            Some(crew) => read(&self.walk, crew, points, digits),
        }
    }

    /// As [`Walk::convolve`].
    #[inline(always)]
    pub fn convolve(&mut self, points: &mut [u64], goal: Goal<'_, L>) {
        match &mut self.crew {
            None => self.walk.convolve(as_complex_mut::<L>(points), goal),
            Some(crew) => convolve(&self.walk, crew, as_complex_mut::<L>(points), goal),
        }
    }

    /// As [`Walk::sum`].
    #[inline(always)]
    pub fn sum(&mut self, points: &mut [u64], terms: &[Term<&[Complex<L>]>]) {
        match &mut self.crew {
            None => self.walk.sum(as_complex_mut::<L>(points), terms),
            Some(crew) => sum(&self.walk, crew, as_complex_mut::<L>(points), terms),
        }
    }

    /// As [`Walk::write`].
    #[inline(always)]
    pub fn write(
        &mut self,
        limbs: &mut [Limb],
        points: &mut [u64],
        bits: usize,
        checked: bool,
    ) -> Option<i64> {
        match &mut self.crew {
            None => self.walk.write(limbs, as_complex_mut::<L>(points), bits, checked),
            Some(crew) => write(&self.walk, crew, limbs, points, (bits, checked)),
        }
    }
}

/// The points as a matrix.
struct PointBands {
    radices: [usize; 2],
    /// The points in a row.
    columns: usize,
    count: usize,
}

impl PointBands {
    fn of(length: &Length, crew: &Crew<'_>) -> Self {
        let radices = [0, 1].map(|pass| usize::from(length.radices()[pass]));
        let columns = length.points / row_count(length);
        // A power of two, so that all are equally wide.
        let count =
            (length.points / costs::POINTS_IN_A_BAND).max(crew.workers()).next_power_of_two();
        Self { radices, columns, count: count.min(columns / UNIT) }
    }

    fn grid<'a>(&self, points: &'a mut [u64]) -> Grid<'a> {
        Grid::new(points, self.radices[0] * self.radices[1], 2 * self.columns, 2 * self.columns)
    }

    /// The twiddles of the second pass, for each node that the first has made.
    fn second_powers<L: BitFieldLanes>(&self, lanes: L) -> [Powers; 8] {
        let ([first, second], mut all) = (self.radices, [Powers::ZERO; 8]);
        for (node, powers) in all[..first].iter_mut().enumerate() {
            *powers = walk::powers(lanes, Angle::first_part(first, node), second);
        }
        all
    }

    fn angle(&self, row: usize) -> Angle {
        let [first, second] = self.radices;
        Angle::first_part(first, row / second).part(second, row % second)
    }
}

/// A band's part of `R` rows, `step` apart.
#[inline(always)]
fn rows<'g, L: BitFieldLanes, const R: usize>(
    band: &'g mut Grid<'_>,
    (first, step): (usize, usize),
) -> [&'g mut [Complex<L>]; R] {
    let mut words = band.rows_apart::<R>(first, step);
    let mut rows: [&mut [Complex<L>]; R] = [(); R].map(|()| Default::default());
    unrolled!(for k in 0..R {
        rows[k] = as_complex_mut::<L>(std::mem::take(&mut words[k]));
    });
    rows
}

/// The rounding mode belongs to a thread, so each job sets the environment.
fn deal<Job: Send>(
    crew: &mut Crew<'_>,
    jobs: impl Iterator<Item = Job> + Send,
    work: impl Fn(Job) + Sync,
) {
    crew.deal(jobs, |job, _| float_environment::with_default(|| work(job)));
}

#[inline(never)]
fn read<L: BitFieldLanes>(
    walk: &Walk<L>,
    crew: &mut Crew<'_>,
    points: &mut [u64],
    digits: &PaddedOperand<'_>,
) -> u64 {
    let (lanes, bands, squares) =
        (walk.lanes, PointBands::of(walk.length, crew), AtomicU64::new(0));
    let ([first, second], powers) = (bands.radices, &bands.second_powers(lanes));
    deal(crew, bands.grid(points).split_columns(2 * UNIT, bands.count), |mut band| {
        for row in 0..second {
            let start = (row * bands.columns + band.columns().start / 2) / L::WIDTH;
            let (band, place, powers) = (&mut band, (row, second), &walk.first_powers);
            let sum = if digits.short {
                with_radix!(lanes, first, [2, 3, 4, 5, 7], {
                    pass::first::<L, R, true>(
                        lanes,
                        (rows::<L, R>(band, place), start),
                        digits,
                        powers,
                    )
                })
            } else {
                with_radix!(lanes, first, [2, 3, 4, 5, 7], {
                    pass::first::<L, R, false>(
                        lanes,
                        (rows::<L, R>(band, place), start),
                        digits,
                        powers,
                    )
                })
            };
            squares.fetch_add(sum, Relaxed);
        }
        for (node, powers) in powers[..first].iter().enumerate() {
            with_radix!(lanes, second, [2, 4], {
                pass::forward_rows::<L, R>(lanes, rows::<L, R>(&mut band, (node * R, 1)), powers)
            });
        }
    });
    squares.into_inner()
}

#[inline(never)]
fn convolve<L: BitFieldLanes>(
    walk: &Walk<L>,
    crew: &mut Crew<'_>,
    points: &mut [Complex<L>],
    mut goal: Goal<'_, L>,
) {
    let (bands, radices) = (PointBands::of(walk.length, crew), &walk.length.radices()[2..]);
    let len = bands.columns / L::WIDTH;
    let rows = points.chunks_exact_mut(len).map_while(|row| Some((row, goal.split_off(len)?)));
    deal(crew, rows.enumerate(), |(index, (row, goal))| {
        walk.visit(row, bands.angle(index), radices, goal, &mut [Powers::ZERO; _]);
    });
}

#[inline(never)]
fn sum<L: BitFieldLanes>(
    walk: &Walk<L>,
    crew: &mut Crew<'_>,
    points: &mut [Complex<L>],
    terms: &[Term<&[Complex<L>]>],
) {
    let (bands, radices) = (PointBands::of(walk.length, crew), &walk.length.radices()[2..]);
    let len = bands.columns / L::WIDTH;
    deal(crew, points.chunks_exact_mut(len).enumerate(), |(index, row)| {
        walk.visit_sum(
            row,
            bands.angle(index),
            radices,
            (terms, index * len),
            &mut [Powers::ZERO; _],
        );
    });
}

#[inline(never)]
fn write<L: BitFieldLanes>(
    walk: &Walk<L>,
    crew: &mut Crew<'_>,
    limbs: &mut [Limb],
    points: &mut [u64],
    (bits, checked): (usize, bool),
) -> Option<i64> {
    let (lanes, bands, is_refused) =
        (walk.lanes, PointBands::of(walk.length, crew), AtomicBool::new(false));
    let ([first, second], powers) = (bands.radices, &bands.second_powers(lanes));
    let (row_count, row_limbs) = (first * second, bands.columns / UNIT * bits);
    // The real parts of all rows come before the imaginary parts.
    let (mut grid, mut output) =
        (bands.grid(points), Grid::new(limbs, 2 * row_count, row_limbs, row_limbs));
    let jobs =
        grid.split_columns(2 * UNIT, bands.count).zip(output.split_columns(bits, bands.count));
    deal(crew, jobs, |(mut band, mut output)| {
        let mut undo = |radix: usize, place: (usize, usize), powers: &Powers| {
            with_radix!(lanes, radix, [2, 3, 4, 5, 7], {
                pass::inverse_rows::<L, R>(lanes, rows::<L, R>(&mut band, place), powers)
            });
        };
        (0..first).for_each(|node| undo(second, (node * second, 1), &powers[node]));
        (0..second).for_each(|row| undo(first, (row, second), &walk.first_powers));
        for row in 0..row_count {
            let (words, scale) = (band.row(row), 1.0 / walk.length.points as f64);
            let halves = output.rows_apart(row, row_count);
            match walk::write_halves(lanes, halves, as_complex::<L>(words), scale, bits, checked) {
                // These points are spent, so their first words keep what they carry out.
                Some(rests) => words[..2].copy_from_slice(&rests.map(i64::cast_unsigned)),
                None => return is_refused.store(true, Relaxed),
            }
        }
    });
    let carry_of = |band: usize, row: usize| {
        let place = 2 * (row % row_count * bands.columns + band * (bands.columns / bands.count));
        i128::from(points[place + row / row_count].cast_signed())
    };
    (!is_refused.into_inner())
        .then(|| add_row_carries(&mut output, (bits, bands.count), carry_of) as i64)
}
