//! How a product's work and memory are cut up.

use super::{
    layout::{HybridLayout, STRIP},
    points, residues,
};
use crate::{
    memory::LINE_LIMBS,
    parallel,
    transform::ntt::{rows, twiddles::Tables},
};

/// The vectors of digits that one job takes through one phase: about 10 ms on any back end. Unit tests cut far
/// finer, so that their small products reach every seam.
const JOB_VECTORS: usize = if cfg!(test) { 1 << 9 } else { 1 << 18 };

/// A layout, and the workers that share it.
#[derive(Clone, Copy, Debug)]
pub struct HybridSchedule {
    pub layout: HybridLayout,
    pub workers: usize,
}

impl HybridSchedule {
    /// The words of a transformed operand: its points, and then its residues.
    pub fn spectrum_len(&self) -> usize {
        self.layout.point_words() + self.layout.residues.words()
    }

    pub fn transform_scratch_len(&self) -> usize {
        let tables = Tables::words(&self.layout.residues) + points::table_words(&self.layout);
        LINE_LIMBS + tables + self.workers * self.worker_words()
    }

    /// For an output of `output_len` limbs; `fresh` tells whether the factor is `Factor::Limbs`.
    pub fn multiply_scratch_len(&self, output_len: usize, fresh: bool) -> usize {
        let spilled = if fresh { self.spilled_words(output_len) } else { 0 };
        self.transform_scratch_len() + self.carries_words() + self.spectrum_len() + spilled
    }

    pub fn worker_words(&self) -> usize {
        let strips = points::strip_words(&self.layout) + residues::strip_words(&self.layout);
        strips.max(rows::scratch_words(&self.layout.residues))
    }

    /// The jobs for a phase that can be cut into `most` parts.
    pub fn job_count(&self, most: usize) -> usize {
        let matrix = &self.layout.residues;
        parallel::job_count(self.workers, matrix.rows * matrix.leaves(), JOB_VECTORS).min(most)
    }

    pub fn column_jobs(&self) -> usize {
        self.job_count(self.layout.residues.columns / STRIP)
    }

    /// The rows of digits, in whole vectors of any lanes.
    pub fn carried_rows(&self) -> usize {
        self.layout.residues.rows.next_multiple_of(LINE_LIMBS)
    }

    /// For what each job of the last phase carries along each row.
    pub fn carries_words(&self) -> usize {
        self.column_jobs() * self.carried_rows()
    }

    /// The output is free until the last phase, so a second factor that comes as limbs stands there.
    /// Its points also fill the room of the residues, and its residues go in two rounds of rows.
    /// What still finds no room takes this many words after the residues.
    pub fn spilled_words(&self, output_len: usize) -> usize {
        let (layout, matrix) = (&self.layout, &self.layout.residues);
        let rows_in_output = output_len.saturating_sub(LINE_LIMBS) / matrix.pitch();
        let of_points =
            (2 * layout.point_rows()).saturating_sub(rows_in_output / 2 * 2 + matrix.rows);
        of_points.max(matrix.rows.div_ceil(2).saturating_sub(rows_in_output)) * matrix.pitch()
    }

    /// The rows of the first round, where each may have `room` rows, which are at least half of them.
    /// The roundest number cuts the fewest nodes in two.
    pub fn first_round(&self, room: usize) -> usize {
        let rows = self.layout.residues.rows;
        let shifts = (0..=room.ilog2()).rev();
        let fitting =
            shifts.map(|shift| room >> shift << shift).find(|&first| first + room >= rows);
        if room >= rows { rows } else { fitting.expect("half of the rows have room") }
    }
}
