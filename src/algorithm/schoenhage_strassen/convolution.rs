//! Carries out a plan: pieces in, transforms, pointwise products, carries out.

use super::{
    negacyclic,
    plan::{MAX_ROWS, Options, Plan},
};
use crate::{
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
    nat, parallel,
    transform::fermat::{
        column, residue,
        ring::{Ring, Root},
        row,
    },
};
use std::{array, ops::Range};

/// The limbs of values that repay starting one more worker.
const LIMBS_PER_WORKER: usize = 1 << 15;
/// From this many columns, the second operand's values are made a quarter at a time.
const LEAN_COLUMNS: usize = 16;
/// With fewer limbs of values it is an eighth, to leave room for the rounding to huge pages.
const LEANER_BELOW: usize = 1 << 20;

pub struct Convolution<'a> {
    multiplier: &'a dyn Multiplier,
    options: Options,
    plan: Plan,
    ring: Ring,
    square: bool,
    /// The plan of the pointwise products, if they recurse.
    inner: Option<Plan>,
    workers: usize,
}

/// What the first operand's rows are multiplied by.
enum Factor<'a> {
    Themselves,
    /// Rows that have been through the column layers only.
    Rows(&'a mut [Limb]),
    Values(&'a [Limb]),
}

impl<'a> Convolution<'a> {
    pub fn new(multiplier: &'a dyn Multiplier, options: Options, plan: Plan, square: bool) -> Self {
        let ring = Ring { backend: multiplier.backend(), len: plan.ring_len };
        let useful = plan.columns().min(plan.used_rows * plan.row_len() / LIMBS_PER_WORKER);
        let workers = if useful > 1 { useful.min(options.threads) } else { 1 };
        let options = Options { threads: 1, ..options };
        let inner = (ring.len > options.cutoff && negacyclic::fits(ring.len))
            .then(|| Plan::negacyclic(ring.backend, options, ring.len));
        Self { multiplier, options, plan, ring, square, inner, workers }
    }

    /// For `product` and `residue`.
    pub fn scratch_len(&self) -> usize {
        let factor_rows = if self.square { 0 } else { self.rows_at_once() };
        (self.plan.used_rows + factor_rows) * self.plan.row_len() + self.workers * self.worker_len()
    }

    pub fn sliced_scratch_len(&self) -> usize {
        2 * self.matrix_len() + self.workers * self.worker_len()
    }

    pub fn product(&self, product: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
        let count = self.plan.coefficients(operands.long.len(), operands.short.len());
        self.carry(product, 0, self.coefficients(operands, scratch), count);
    }

    /// The least residue modulo B^n + 1, under a negacyclic plan.
    pub fn residue(&self, residue: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
        let n = self.plan.piece_len << self.plan.depth;
        let low = &mut residue[..n];
        let overflow =
            self.carry(low, 0, self.coefficients(operands, scratch), 1 << self.plan.depth);
        let mut excess = -(nat::sub_assign(self.ring.backend, low, overflow) as i64);
        if is_negative(overflow) {
            excess += nat::add_limb(&mut low[overflow.len()..], 1) as i64;
        }
        residue::normalize(residue, excess);
    }

    /// The whole product, taking `slice_len` limbs of the long operand at a time.
    pub fn sliced_product(
        &self,
        product: &mut [Limb],
        Operands { long, short, .. }: Operands<'_>,
        slice_len: usize,
        scratch: &mut [Limb],
    ) {
        let (matrix, scratch) = scratch.split_at_mut(self.matrix_len());
        let (values, scratch) = scratch.split_at_mut(self.matrix_len());
        let (scratch, used) =
            (&mut scratch[..self.workers * self.worker_len()], self.plan.used_rows);
        self.forward_columns(values, 0..used, short, scratch);
        for (index, row) in values.chunks_mut(self.plan.row_len()).enumerate() {
            row::forward(self.ring, row, self.twist_of_row(index), scratch);
        }
        for (index, slice) in long.chunks(slice_len).enumerate() {
            self.forward_columns(matrix, 0..used, slice, scratch);
            self.multiply_rows(matrix, 0, Factor::Values(values), scratch);
            self.inverse_columns(matrix, scratch);
            let part = &mut product[index * slice_len..][..slice.len() + short.len()];
            let earlier = if index == 0 { 0 } else { short.len() };
            self.carry(part, earlier, matrix, self.plan.coefficients(slice.len(), short.len()));
        }
    }

    /// The coefficients of the product, as `inverse_columns` leaves them.
    fn coefficients<'s>(&self, operands: Operands<'_>, scratch: &'s mut [Limb]) -> &'s mut [Limb] {
        let (row_len, at_once) = (self.plan.row_len(), self.rows_at_once());
        let (matrix, scratch) = scratch.split_at_mut(self.matrix_len());
        let (scratch, factor) = scratch.split_at_mut(self.workers * self.worker_len());
        self.forward_columns(matrix, 0..self.plan.used_rows, operands.long, scratch);
        if self.square {
            self.multiply_rows(matrix, 0, Factor::Themselves, scratch);
        } else {
            for (first, rows) in (0..).step_by(at_once).zip(matrix.chunks_mut(at_once * row_len)) {
                let factor = &mut factor[..rows.len()];
                let wanted = first..self.plan.used_rows.min(first + at_once);
                self.forward_columns(factor, wanted, operands.short, scratch);
                self.multiply_rows(rows, first, Factor::Rows(factor), scratch);
            }
        }
        self.inverse_columns(matrix, scratch);
        matrix
    }

    /// Cuts `operand` into pieces and leaves in `rows` the `wanted` rows of the column layers.
    fn forward_columns(
        &self,
        rows: &mut [Limb],
        wanted: Range<usize>,
        operand: &[Limb],
        scratch: &mut [Limb],
    ) {
        let (piece_len, columns) = (self.plan.piece_len, self.plan.columns());
        self.for_each_column(rows, wanted.clone(), scratch, &|index, column, spare| {
            // One piece is loaded even if it is empty, for the transform to spread.
            let (mut start, mut filled) = (index * piece_len, 0);
            while filled == 0 || start < operand.len() {
                let piece =
                    &operand[start.min(operand.len())..operand.len().min(start + piece_len)];
                column[filled][..piece.len()].copy_from_slice(piece);
                column[filled][piece.len()..].fill(0);
                (start, filled) = (start + columns * piece_len, filled + 1);
            }
            column::forward(self.ring, column, self.twist(), filled, wanted.clone(), spare);
        });
    }

    /// Takes `rows`, numbered from `first`, through the row layers, the products, and back.
    fn multiply_rows(
        &self,
        rows: &mut [Limb],
        first: usize,
        mut factor: Factor<'_>,
        scratch: &mut [Limb],
    ) {
        let (row_len, stride) = (self.plan.row_len(), self.ring.stride());
        let share = (rows.len() / row_len).div_ceil(self.workers);
        let shares =
            rows.chunks_mut(share * row_len).zip(scratch.chunks_mut(scratch.len() / self.workers));
        let jobs = shares.enumerate().map(|(worker, (rows, scratch))| {
            (first + worker * share, factor.split_off(rows.len()), rows, scratch)
        });
        parallel::for_each(jobs, |(first, mut factor, rows, scratch)| {
            let (spare, scratch) = scratch.split_at_mut(stride);
            for (index, row) in (first..).zip(rows.chunks_mut(row_len)) {
                let twist = self.twist_of_row(index);
                let mut values = match factor.split_off(row_len) {
                    Factor::Themselves => &[][..],
                    Factor::Rows(row) => {
                        row::forward(self.ring, row, twist, spare);
                        row
                    }
                    Factor::Values(values) => values,
                };
                row::round_trip(self.ring, row, twist, spare, &mut |value| {
                    self.pointwise(value, values.split_off(..stride), scratch);
                });
            }
        });
    }

    /// `value ×= factor`, or by itself if there is none. Both are least residues.
    fn pointwise(&self, value: &mut [Limb], factor: Option<&[Limb]>, scratch: &mut [Limb]) {
        let len = self.ring.len;
        let other = factor.unwrap_or(value);
        // B^len = −1 is the one residue that does not fit in `len` limbs.
        if value[len] | other[len] != 0 {
            if let (1, Some(factor)) = (value[len], factor) {
                value.copy_from_slice(factor);
            }
            return residue::negate(value);
        }
        let operands = Operands { long: &value[..len], short: &other[..len], square: self.square };
        let (product, scratch) = scratch.split_at_mut(2 * len);
        if let Some(inner) = self.inner() {
            inner.residue(&mut product[..=len], operands, scratch);
            value.copy_from_slice(&product[..=len]);
        } else {
            self.multiplier.mul(product, operands, scratch);
            let borrow =
                nat::sub(self.ring.backend, &mut value[..len], &product[..len], &product[len..]);
            value[len] = borrow.wrapping_neg();
        }
    }

    /// Undoes the column layers, and leaves each coefficient in two's complement in the first
    /// 2·`piece_len` + 1 limbs of its element.
    fn inverse_columns(&self, matrix: &mut [Limb], scratch: &mut [Limb]) {
        let Plan { depth, piece_len, ring_len, used_rows, .. } = self.plan;
        self.for_each_column(matrix, 0..used_rows, scratch, &|_, column, spare| {
            column[used_rows..].iter_mut().for_each(|element| element.fill(0));
            column::inverse(self.ring, column, self.twist(), used_rows, spare);
            for element in &mut column[..used_rows] {
                self.ring.normalize(element);
                let negative = element[ring_len] != 0 || is_negative(&element[..ring_len]);
                // Taking away the modulus takes 1 from the limbs below B^ring_len.
                let coefficient = &mut element[..=2 * piece_len];
                nat::sub_limb(coefficient, negative.into());
                let top = coefficient[2 * piece_len] as i64;
                debug_assert!(top >> (2 * depth) == -i64::from(negative));
                let remainder = nat::shr_assign(self.ring.backend, coefficient, depth);
                debug_assert_eq!(remainder, 0);
                coefficient[2 * piece_len] = (top >> depth) as Limb;
            }
        });
    }

    /// Evaluates the first `count` coefficients at B^`piece_len` into `output`, adding to its first
    /// `earlier` limbs. Returns the signed part of the sum above `count` pieces.
    fn carry<'m>(
        &self,
        output: &mut [Limb],
        earlier: usize,
        matrix: &'m mut [Limb],
        count: usize,
    ) -> &'m [Limb] {
        let (backend, piece_len) = (self.ring.backend, self.plan.piece_len);
        let mut pieces = output.chunks_mut(piece_len);
        let mut carried: &[Limb] = &[0];
        let elements = matrix.chunks_mut(self.ring.stride()).take(count);
        for (index, (element, piece)) in elements.zip(&mut pieces).enumerate() {
            let sum = &mut element[..=2 * piece_len];
            nat::add_assign(backend, sum, carried);
            nat::sub_limb(&mut sum[carried.len()..], is_negative(carried).into());
            if index * piece_len < earlier {
                nat::add_assign(backend, sum, &piece[..piece_len.min(earlier - index * piece_len)]);
            }
            piece.copy_from_slice(&sum[..piece.len()]);
            carried = &sum[piece_len..];
        }
        if let Some(last) = pieces.next() {
            last.copy_from_slice(&carried[..last.len()]);
        }
        carried
    }

    /// Calls `work` with the number of each column, its elements, and one spare element. `rows`
    /// holds the rows numbered `stored`; the others are made of scratch.
    fn for_each_column(
        &self,
        rows: &mut [Limb],
        stored: Range<usize>,
        scratch: &mut [Limb],
        work: &ColumnWork<'_>,
    ) {
        let (stride, columns) = (self.ring.stride(), self.plan.columns());
        let mut rows = rows.chunks_mut(self.plan.row_len());
        let mut rows: [&mut [Limb]; MAX_ROWS] = array::from_fn(|_| rows.next().unwrap_or_default());
        let jobs = scratch.chunks_mut(scratch.len() / self.workers).enumerate().map(
            |(worker, scratch)| {
                let share = worker * columns / self.workers..(worker + 1) * columns / self.workers;
                let strip = rows.each_mut().map(|row| take(row, share.len() * stride));
                (share, strip, scratch)
            },
        );
        parallel::for_each(jobs, |(share, mut strip, scratch)| {
            for index in share {
                let (spare, mut others) = scratch.split_at_mut(stride);
                let mut column: [&mut [Limb]; MAX_ROWS] = array::from_fn(|row| {
                    if stored.contains(&row) {
                        take(&mut strip[row - stored.start], stride)
                    } else {
                        take(&mut others, stride)
                    }
                });
                work(index, &mut column[..self.plan.rows()], spare);
            }
        });
    }

    fn inner(&self) -> Option<Self> {
        self.inner.map(|plan| Self::new(self.multiplier, self.options, plan, self.square))
    }

    fn twist(&self) -> Root {
        if self.plan.negacyclic { self.ring.minus_one() } else { Root::ONE }
    }

    fn twist_of_row(&self, index: usize) -> Root {
        column::twist_of_row(self.ring, self.twist(), self.plan.rows(), index)
    }

    fn matrix_len(&self) -> usize {
        self.plan.used_rows * self.plan.row_len()
    }

    fn rows_at_once(&self) -> usize {
        let used = self.plan.used_rows;
        let parts = if self.matrix_len() < LEANER_BELOW { 8 } else { 4 };
        // An even number, for two workers to share.
        if self.plan.columns() < LEAN_COLUMNS { used } else { 2 * used.div_ceil(2 * parts) }
    }

    /// One spare element, and room for either a column or a pointwise product.
    fn worker_len(&self) -> usize {
        let (len, stride) = (self.ring.len, self.ring.stride());
        let pointwise = match self.inner() {
            Some(inner) => inner.scratch_len(),
            None => {
                self.multiplier.scratch_len(Shape { long: len, short: len, square: self.square })
            }
        };
        stride + (self.plan.rows() * stride).max(2 * len + pointwise)
    }
}

type ColumnWork<'a> = dyn Fn(usize, &mut [&mut [Limb]], &mut [Limb]) + Sync + 'a;

impl Factor<'_> {
    fn split_off(&mut self, len: usize) -> Self {
        match self {
            Self::Themselves => Self::Themselves,
            Self::Rows(rows) => Self::Rows(take(rows, len)),
            Self::Values(values) => Self::Values(values.split_off(..len).unwrap_or_default()),
        }
    }
}

/// Splits off the first `len` limbs, or none if there are fewer.
#[inline]
fn take<'a>(limbs: &mut &'a mut [Limb], len: usize) -> &'a mut [Limb] {
    limbs.split_off_mut(..len).unwrap_or_default()
}

#[inline]
fn is_negative(twos_complement: &[Limb]) -> bool {
    twos_complement[twos_complement.len() - 1] >> 63 == 1
}
