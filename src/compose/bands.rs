//! A product shared between workers, each taking a band of the long operand.
//!
//! It suits the school method, whose work does not grow when an operand is cut, and any method on
//! a lopsided shape, which it would cut anyway. A worker writes what it can straight to its own
//! stretch of the product, and the rest to a spill that is added once all have finished:
//!
//! ```text
//!            in its stretch            in its spill
//! product    (most of the band)·v      (the top of the band)·v
//! square     band²                     band·(all above the band), added twice
//! ```
//!
//! The host's signals must wait while workers run, so a long product goes in short rounds. Those
//! start from the top, because a spill reaches up into the stretches above its own.

use crate::{
    arch::Backend,
    limb::Limb,
    memory,
    multiplier::{Multiplier, Operands, Shape},
    nat,
    parallel::Crew,
    tuning::costs::work,
};
use std::ops::Range;

/// A long operand of fewer limbs has too little work for two workers, by any but the school method.
pub const LOPSIDED_FROM: usize = 1 << 18;

/// More rounds than this would be slow to plan. Only a product of many minutes has them.
const MAX_ROUNDS: usize = 1 << 16;

/// Writes the product of a range of the long operand and a range of the short one, in that order,
/// and gets scratch. The flag says whether it is a square.
pub type MultiplyRanges<'a> = dyn Fn(&mut [Limb], [&[Limb]; 2], bool, &mut [Limb]) + Sync + 'a;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bands {
    pub workers: usize,
    pub rounds: usize,
    /// The bands of a product are whole numbers of blocks of this length.
    pub block: usize,
}

/// One worker's share of a round. Each of its two products is a range of each operand.
struct Band {
    stretch: Range<usize>,
    direct: [Range<usize>; 2],
    spilled: [Range<usize>; 2],
    /// The low limbs of the spill that the worker itself adds to the top of its stretch.
    inside: usize,
}

impl Bands {
    /// For the school method, if it gains by more than one of the threads.
    pub fn for_school(threads: usize, shape: Shape) -> Option<Self> {
        let work = shape.long.saturating_mul(shape.short) >> u32::from(shape.square);
        Self::sharing(work, threads, 1)
    }

    /// The same for faster methods. A band must then be many times the short operand, and long
    /// enough to repay threads whose start takes time in proportion to their number.
    #[inline(always)]
    pub fn for_lopsided(threads: usize, shape: Shape, block: usize) -> Option<Self> {
        let Shape { long, short, .. } = shape;
        if threads < 2 || long < LOPSIDED_FROM {
            return None;
        }
        let workers = threads.min(long / (8 * short)).min((long >> 16).isqrt());
        Self::sharing(long * short.min(work::FOR_A_LIMB), workers, block)
    }

    fn sharing(work: usize, threads: usize, block: usize) -> Option<Self> {
        let workers = threads.min(work / work::FOR_A_WORKER);
        let rounds = || work.div_ceil(workers * work::BETWEEN_SIGNALS).min(MAX_ROUNDS);
        (workers > 1).then(|| Self { workers, rounds: rounds(), block })
    }

    /// `need` gives the scratch for the lengths and the flag that [`MultiplyRanges`] will get.
    pub fn scratch_len(self, shape: Shape, need: &dyn Fn([usize; 2], bool) -> usize) -> usize {
        let need = |[u, v]: &[Range<usize>; 2], square: bool| match [u.len(), v.len()] {
            [0, _] | [_, 0] => 0,
            lens => need(lens, square),
        };
        let bands = (0..self.rounds * self.workers).map(|index| self.band(shape, index));
        let shares = bands.map(|band| {
            band.spill_len() + need(&band.direct, shape.square).max(need(&band.spilled, false))
        });
        self.workers * shares.max().unwrap_or(0)
    }

    pub fn mul(
        self,
        backend: Backend,
        product: &mut [Limb],
        operands: Operands<'_>,
        scratch: &mut [Limb],
        multiply: &MultiplyRanges<'_>,
    ) {
        let (shape, share_len) = (operands.shape(), scratch.len() / self.workers);
        let fill = |room: &mut [Limb], [u, v]: [Range<usize>; 2], square, scratch: &mut [Limb]| {
            let len = if u.is_empty() || v.is_empty() { 0 } else { u.len() + v.len() };
            room[len..].fill(0);
            if len > 0 {
                multiply(
                    &mut room[..len],
                    [&operands.long[u], &operands.short[v]],
                    square,
                    scratch,
                );
            }
        };
        // A spill outlives its job, so the shares go with the jobs and not with the workers.
        let mut crew = Crew::new(self.workers, &mut []);
        for first in (0..self.rounds).rev().map(|round| round * self.workers) {
            let bands = || (first..first + self.workers).map(|index| self.band(shape, index));
            let mut stretches = &mut product[self.band(shape, first).stretch.start..];
            let mut shares = &mut *scratch;
            let jobs = bands().map(|band| {
                (
                    memory::take(&mut stretches, band.stretch.len()),
                    memory::take(&mut shares, share_len),
                    band,
                )
            });
            crew.deal(jobs, |(stretch, share, band), _| {
                let (spill, scratch) = share.split_at_mut(band.spill_len());
                fill(stretch, band.direct, shape.square, scratch);
                fill(spill, band.spilled, false, scratch);
                let (inside, outside) = spill.split_at_mut(band.inside);
                let top = stretch.len() - inside.len();
                nat::add_limb(outside, nat::add_assign(backend, &mut stretch[top..], inside));
            });
            for (worker, band) in bands().enumerate() {
                let share = &scratch[worker * share_len..];
                let place =
                    &mut product[band.spilled[0].start + band.spilled[1].start + band.inside..];
                for _ in 0..=usize::from(shape.square) {
                    nat::add_assign(backend, place, &share[band.inside..band.spill_len()]);
                }
            }
        }
    }

    /// [`scratch_len`](Self::scratch_len) for a multiplier.
    pub fn scratch_len_by(self, shape: Shape, parts: &dyn Multiplier) -> usize {
        self.scratch_len(shape, &|[un, vn], square| {
            parts.scratch_len(Shape { square, ..Shape::product(un, vn) })
        })
    }

    /// [`mul`](Self::mul) by a multiplier.
    pub fn mul_by(
        self,
        product: &mut [Limb],
        operands: Operands<'_>,
        scratch: &mut [Limb],
        parts: &dyn Multiplier,
    ) {
        self.mul(
            parts.backend(),
            product,
            operands,
            scratch,
            &|product, [u, v], square, scratch| {
                parts.mul(product, Operands { square, ..Operands::product(u, v) }, scratch);
            },
        );
    }

    fn band(self, shape: Shape, index: usize) -> Band {
        let Shape { long, short, square } = shape;
        let (start, end) = (self.edge(shape, index), self.edge(shape, index + 1));
        if square {
            let (direct, spilled) = ([start..end, start..end], [start..end, end..long]);
            return Band { stretch: 2 * start..2 * end, direct, spilled, inside: 0 };
        }
        // The highest band's stretch has room for all of its product.
        let place = |edge: usize| if edge == long { long + short } else { edge };
        let top = if end == long { 0 } else { short.next_multiple_of(self.block).min(end - start) };
        let (direct, spilled) = ([start..end - top, 0..short], [end - top..end, 0..short]);
        Band { stretch: place(start)..place(end), direct, spilled, inside: top }
    }

    /// Where a band starts. The bands of one round have equal work.
    fn edge(self, shape: Shape, index: usize) -> usize {
        let Self { workers, rounds, block } = self;
        if shape.square {
            // Equal shares of a triangle.
            let (count, above) = ((rounds * workers) as u128, (rounds * workers - index) as u128);
            return shape.long - ((shape.long as u128).pow(2) * above / count).isqrt() as usize;
        }
        // The blocks that each worker has done before a round.
        let done = |round: usize| shape.long.div_ceil(block * workers) * round / rounds;
        let (round, worker) = (index / workers, index % workers);
        let blocks = workers * done(round) + worker * (done(round + 1) - done(round));
        shape.long.min(blocks * block)
    }
}

impl Band {
    fn spill_len(&self) -> usize {
        let [u, v] = &self.spilled;
        if u.is_empty() || v.is_empty() { 0 } else { u.len() + v.len() }
    }
}
