//! Carries out a layout: pieces in, transforms, pointwise products, carries out.

use super::layout::{FermatLayout, MAX_ROWS, Options, wraps_at};
use crate::{
    limb::Limb,
    memory,
    multiplier::{Multiplier, Operands, Shape},
    nat::{self, negacyclic},
    parallel::{self, Crew},
    transform::{
        Factor, Source,
        fermat::{
            column,
            ring::{FermatRing, RootOfTwo},
            row,
        },
    },
};
use std::{array, ops::Range};

/// The limbs of points that repay starting one more worker.
const LIMBS_PER_WORKER: usize = 1 << 15;
/// The limbs of points that one job takes through the column layers: about 10 ms. Unit tests
/// cut far finer, so that their small products reach every seam.
const JOB_LIMBS: usize = if cfg!(test) { 1 << 12 } else { 1 << 20 };
/// The same for the row layers, where the pointwise products make a limb much dearer.
const ROW_JOB_LIMBS: usize = JOB_LIMBS / 4;
/// From this many columns, the second operand's points are made a quarter at a time.
const LEAN_COLUMNS: usize = 16;
/// With fewer limbs of points than this they are made an eighth at a time, which leaves room for
/// the workspace to be rounded up to huge pages.
const LEANER_BELOW: usize = 1 << 20;

pub struct FermatPasses<'a> {
    multiplier: &'a dyn Multiplier,
    options: Options,
    layout: FermatLayout,
    ring: FermatRing,
    square: bool,
    /// The layout of the pointwise products, if they recurse.
    inner: Option<FermatLayout>,
    workers: usize,
}

/// What the first operand's rows are multiplied by.
enum Partner<'a> {
    Themselves,
    /// Rows that have been through the column layers only.
    Rows(&'a mut [Limb]),
    /// Rows that have been through the whole transform.
    Spectrum(&'a [Limb]),
}

impl<'a> FermatPasses<'a> {
    pub fn new(
        multiplier: &'a dyn Multiplier,
        options: Options,
        layout: FermatLayout,
        square: bool,
    ) -> Self {
        let ring = FermatRing { backend: multiplier.backend(), len: layout.ring_len };
        let useful = layout.columns().min(layout.used_rows * layout.row_len() / LIMBS_PER_WORKER);
        let workers = if useful > 1 { useful.min(options.threads) } else { 1 };
        let options = Options { threads: 1, ..options };
        let inner = (ring.len > options.cutoff && wraps_at(ring.len))
            .then(|| FermatLayout::negacyclic(ring.backend, options, ring.len));
        Self { multiplier, options, layout, ring, square, inner, workers }
    }

    /// The first operand's points, the workers' shares, and the rows of a second operand that comes
    /// as limbs.
    pub fn buffers(&self, source: Source) -> [usize; 3] {
        let factor_rows = if source == Source::Limbs { self.rows_at_once() } else { 0 };
        [self.matrix_len(), self.workers * self.worker_len(), factor_rows * self.layout.row_len()]
    }

    /// Transforms `operand` completely. The scratch is the workers' shares.
    pub fn forward(&self, points: &mut [Limb], operand: &[Limb], scratch: &mut [Limb]) {
        Crew::new(self.workers, scratch).together(|mut crew| {
            let (crew, layers) = (&mut crew, self.separate_layers());
            self.forward_columns(points, 0..self.layout.used_rows, operand, crew);
            (0..layers).for_each(|layer| {
                self.row_layer(points, 0, layer, FermatRing::forward_butterfly, crew)
            });
            let nodes = points.chunks_mut(self.layout.row_len() >> layers).enumerate();
            crew.deal(nodes, |(index, node), spare| {
                row::forward(self.ring, node, self.twist_of_node(layers, index), spare);
            });
        })
    }

    /// Writes the product, and returns 0. Under a negacyclic layout `output` has n limbs, and the
    /// product is congruent to them plus the returned multiple of B^n.
    pub fn mul(
        &self,
        output: &mut [Limb],
        operand: &[Limb],
        factor: Factor<'_>,
        scratch: &mut [Limb],
    ) -> i64 {
        let (row_len, used, at_once) =
            (self.layout.row_len(), self.layout.used_rows, self.rows_at_once());
        let ([matrix, shares, room], _) = memory::carve(scratch, self.buffers(factor.source()));
        Crew::new(self.workers, shares).together(|mut crew| {
            let crew = &mut crew;
            self.forward_columns(matrix, 0..used, operand, crew);
            match factor {
                Factor::Itself => self.multiply_rows(matrix, 0, Partner::Themselves, crew),
                Factor::Spectrum(spectrum) => {
                    let points = spectrum.words();
                    self.multiply_rows(matrix, 0, Partner::Spectrum(points), crew)
                }
                Factor::Limbs(limbs) => {
                    for (first, rows) in
                        (0..).step_by(at_once).zip(matrix.chunks_mut(at_once * row_len))
                    {
                        let room = &mut room[..rows.len()];
                        self.forward_columns(room, first..used.min(first + at_once), limbs, crew);
                        self.multiply_rows(rows, first, Partner::Rows(room), crew);
                    }
                }
            }
            self.inverse_columns(matrix, crew);
        });
        let overflow = self.carry(output, matrix);
        if !self.layout.negacyclic {
            return 0;
        }
        let mut excess = -(nat::sub_assign(self.ring.backend, output, overflow) as i64);
        if is_negative(overflow) {
            excess += nat::add_limb(&mut output[overflow.len()..], 1) as i64;
        }
        excess
    }

    /// Cuts `operand` into pieces and leaves in `rows` the `wanted` rows of the column layers.
    fn forward_columns(
        &self,
        rows: &mut [Limb],
        wanted: Range<usize>,
        operand: &[Limb],
        crew: &mut Crew<'_>,
    ) {
        let (piece_len, columns) = (self.layout.piece_len, self.layout.columns());
        self.for_each_column(rows, wanted.clone(), crew, &|index, column, spare| {
            // The transform copies the filled elements into the others, so it needs at least one,
            // even where the operand has no piece for this column.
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
        mut factor: Partner<'_>,
        crew: &mut Crew<'_>,
    ) {
        let layers = self.separate_layers();
        for layer in 0..layers {
            self.row_layer(rows, first, layer, FermatRing::forward_butterfly, crew);
            if let Partner::Rows(factor) = &mut factor {
                self.row_layer(factor, first, layer, FermatRing::forward_butterfly, crew);
            }
        }
        let (node_len, stride) = (self.layout.row_len() >> layers, self.ring.stride());
        let nodes = (first << layers..).zip(rows.chunks_mut(node_len));
        let jobs = nodes.map(|(index, node)| (index, node, factor.split_off(node_len)));
        crew.deal(jobs, |(index, node, factor), scratch| {
            let (spare, scratch) = scratch.split_at_mut(stride);
            let twist = self.twist_of_node(layers, index);
            let mut points = match factor {
                Partner::Themselves => &[][..],
                Partner::Rows(node) => {
                    row::forward(self.ring, node, twist, spare);
                    node
                }
                Partner::Spectrum(points) => points,
            };
            row::round_trip(self.ring, node, twist, spare, &mut |point| {
                self.pointwise(point, points.split_off(..stride), scratch);
            });
        });
        for layer in (0..layers).rev() {
            self.row_layer(rows, first, layer, FermatRing::inverse_butterfly, crew);
        }
    }

    /// A long row is too much for one job. So this many of its top layers are dealt out one by one,
    /// and each node below them is a job.
    fn separate_layers(&self) -> u32 {
        if self.workers == 1 {
            return 0;
        }
        let jobs_in_a_row = self.layout.row_len().div_ceil(ROW_JOB_LIMBS).next_power_of_two();
        jobs_in_a_row.min(self.layout.columns()).ilog2()
    }

    /// Does the butterflies of one layer of `rows`, which are numbered from `first`.
    fn row_layer(
        &self,
        rows: &mut [Limb],
        first: usize,
        layer: u32,
        butterfly: row::Butterfly,
        crew: &mut Crew<'_>,
    ) {
        let node_len = self.layout.row_len() >> layer;
        let run_len = ROW_JOB_LIMBS.next_multiple_of(self.ring.stride());
        let jobs = (first << layer..).zip(rows.chunks_mut(node_len)).flat_map(|(index, node)| {
            let (low, high) = node.split_at_mut(node_len / 2);
            low.chunks_mut(run_len).zip(high.chunks_mut(run_len)).map(move |runs| (index, runs))
        });
        crew.deal(jobs, |(index, (low, high)), spare| {
            let (root, _) = self.ring.square_roots(self.twist_of_node(layer, index));
            row::layer(self.ring, butterfly, low, high, root, spare);
        });
    }

    /// `point ×= factor`, or by itself if there is none. Both are least residues.
    fn pointwise(&self, point: &mut [Limb], factor: Option<&[Limb]>, scratch: &mut [Limb]) {
        let len = self.ring.len;
        let other = factor.unwrap_or(point);
        // B^len = −1 is the one residue that does not fit in `len` limbs.
        if point[len] | other[len] != 0 {
            if let (1, Some(factor)) = (point[len], factor) {
                point.copy_from_slice(factor);
            }
            return negacyclic::negate(point);
        }
        let operands = Operands { long: &point[..len], short: &other[..len], square: self.square };
        let (product, scratch) = scratch.split_at_mut(2 * len);
        if let Some(inner) = self.inner() {
            let factor = if self.square { Factor::Itself } else { Factor::Limbs(operands.short) };
            let excess = inner.mul(&mut product[..len], operands.long, factor, scratch);
            point[..len].copy_from_slice(&product[..len]);
            negacyclic::normalize(point, excess);
        } else {
            self.multiplier.mul(product, operands, scratch);
            let borrow =
                nat::sub(self.ring.backend, &mut point[..len], &product[..len], &product[len..]);
            point[len] = borrow.wrapping_neg();
        }
    }

    /// Undoes the column layers, and leaves each coefficient in two's complement in the first
    /// 2·`piece_len` + 1 limbs of its element.
    fn inverse_columns(&self, matrix: &mut [Limb], crew: &mut Crew<'_>) {
        let FermatLayout { depth, piece_len, ring_len, used_rows, .. } = self.layout;
        self.for_each_column(matrix, 0..used_rows, crew, &|_, column, spare| {
            column[used_rows..].iter_mut().for_each(|element| element.fill(0));
            column::inverse(self.ring, column, self.twist(), used_rows, spare);
            for element in &mut column[..used_rows] {
                self.ring.normalize(element);
                // A negative coefficient shows as a residue in the upper half of the ring.
                let negative = element[ring_len] != 0 || is_negative(&element[..ring_len]);
                // Taking away the modulus takes 1 from the limbs below B^ring_len.
                let coefficient = &mut element[..=2 * piece_len];
                nat::sub_limb(coefficient, negative.into());
                // The inverse transform has left it 2^depth times too large.
                let top = coefficient[2 * piece_len] as i64;
                debug_assert!(top >> (2 * depth) == -i64::from(negative));
                let remainder = nat::shr_assign(self.ring.backend, coefficient, depth);
                debug_assert_eq!(remainder, 0);
                coefficient[2 * piece_len] = (top >> depth) as Limb;
            }
        });
    }

    /// Evaluates the coefficients at B^`piece_len` into `output`. If it takes all of them, returns
    /// the signed part of the sum that lies above it.
    fn carry<'m>(&self, output: &mut [Limb], matrix: &'m mut [Limb]) -> &'m [Limb] {
        let (backend, piece_len) = (self.ring.backend, self.layout.piece_len);
        let mut pieces = output.chunks_mut(piece_len);
        let mut carried: &[Limb] = &[0];
        for (element, piece) in matrix.chunks_mut(self.ring.stride()).zip(&mut pieces) {
            let sum = &mut element[..=2 * piece_len];
            nat::add_assign(backend, sum, carried);
            nat::sub_limb(&mut sum[carried.len()..], is_negative(carried).into());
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
        crew: &mut Crew<'_>,
        work: &ColumnWork<'_>,
    ) {
        let (stride, columns) = (self.ring.stride(), self.layout.columns());
        let mut rows = rows.chunks_mut(self.layout.row_len());
        let mut rows: [&mut [Limb]; MAX_ROWS] = array::from_fn(|_| rows.next().unwrap_or_default());
        let count = parallel::job_count(self.workers, self.matrix_len(), JOB_LIMBS);
        let jobs = (0..count).map(|job| {
            let share = job * columns / count..(job + 1) * columns / count;
            let strip = rows.each_mut().map(|row| take(row, share.len() * stride));
            (share, strip)
        });
        crew.deal(jobs, |(share, mut strip), scratch| {
            for index in share {
                let (spare, mut others) = scratch.split_at_mut(stride);
                let mut column: [&mut [Limb]; MAX_ROWS] = array::from_fn(|row| {
                    if stored.contains(&row) {
                        take(&mut strip[row - stored.start], stride)
                    } else {
                        take(&mut others, stride)
                    }
                });
                work(index, &mut column[..self.layout.rows()], spare);
            }
        });
    }

    fn inner(&self) -> Option<Self> {
        self.inner.map(|layout| Self::new(self.multiplier, self.options, layout, self.square))
    }

    /// The whole transform works modulo x^K − twist.
    fn twist(&self) -> RootOfTwo {
        if self.layout.negacyclic { self.ring.minus_one() } else { RootOfTwo::ONE }
    }

    /// The twist of node `index`, counted through all rows, `layer` layers below the rows.
    fn twist_of_node(&self, layer: u32, index: usize) -> RootOfTwo {
        column::twist_of_row(self.ring, self.twist(), self.layout.rows() << layer, index)
    }

    fn matrix_len(&self) -> usize {
        self.layout.used_rows * self.layout.row_len()
    }

    /// The rows of the second operand's spectrum that are made and used together, to save memory.
    fn rows_at_once(&self) -> usize {
        let used = self.layout.used_rows;
        let parts = if self.matrix_len() < LEANER_BELOW { 8 } else { 4 };
        // An even number, for two workers to share.
        if self.layout.columns() < LEAN_COLUMNS { used } else { 2 * used.div_ceil(2 * parts) }
    }

    /// One spare element, and room for either a column or a pointwise product.
    fn worker_len(&self) -> usize {
        let (len, stride) = (self.ring.len, self.ring.stride());
        let pointwise = match self.inner() {
            Some(inner) => {
                inner.buffers(if self.square { Source::Itself } else { Source::Limbs }).iter().sum()
            }
            None => {
                self.multiplier.scratch_len(Shape { long: len, short: len, square: self.square })
            }
        };
        stride + (self.layout.rows() * stride).max(2 * len + pointwise)
    }
}

type ColumnWork<'a> = dyn Fn(usize, &mut [&mut [Limb]], &mut [Limb]) + Sync + 'a;

impl Partner<'_> {
    fn split_off(&mut self, len: usize) -> Self {
        match self {
            Self::Themselves => Self::Themselves,
            Self::Rows(rows) => Self::Rows(take(rows, len)),
            Self::Spectrum(points) => Self::Spectrum(points.split_off(..len).unwrap_or_default()),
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
