//! A product shared between workers, each taking a band of the long operand.
//!
//! It suits the school method, whose work does not grow when an operand is cut, and any method on
//! a lopsided shape, which it would cut anyway. A worker writes what it can straight to its own
//! stretch of the product, and the rest to a spill that is added once all have finished:
//!
//! ```text
//!            in its stretch            in its spill
//! product    (most of the band)·v      (the band's top v.len() limbs)·v
//! square     band²                     band·(all above the band), added twice
//! ```

use super::take;
use crate::{
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
    nat, parallel,
};
use std::ops::Range;

/// The limb products that repay starting a thread, even for the fastest kernel.
const WORK_FOR_A_WORKER: usize = 1 << 22;

/// The most workers that would gain time on this shape with the school method.
pub fn useful_workers(shape: Shape) -> usize {
    let work = shape.long.saturating_mul(shape.short) >> u32::from(shape.square);
    (work / WORK_FOR_A_WORKER).max(1)
}

/// The same for faster methods: each band must be many times the short operand, and long enough to
/// repay threads whose start takes time in proportion to their number.
pub fn useful_workers_when_lopsided(shape: Shape) -> usize {
    (shape.long / (8 * shape.short)).min((shape.long >> 16).isqrt()).min(useful_workers(shape))
}

/// One worker's share: each of its two products as ranges of the long and the short operand.
struct Band {
    stretch_len: usize,
    direct: [Range<usize>; 2],
    spilled: [Range<usize>; 2],
}

impl Band {
    fn all(workers: usize, shape: Shape) -> impl ExactSizeIterator<Item = Self> + Send {
        let Shape { long, short, square } = shape;
        let edge = move |index: usize| {
            if square {
                // Equal shares of a triangle.
                let area_above = (long as u128).pow(2) * (workers - index) as u128;
                long - (area_above / workers as u128).isqrt() as usize
            } else {
                long * index / workers
            }
        };
        (0..workers).map(move |index| {
            let (start, end) = (edge(index), edge(index + 1));
            if square {
                let (direct, spilled) = ([start..end, start..end], [start..end, end..long]);
                return Self { stretch_len: 2 * (end - start), direct, spilled };
            }
            let stretch_len = end - start + if index + 1 == workers { short } else { 0 };
            let cut = start + stretch_len.saturating_sub(short);
            Self { stretch_len, direct: [start..cut, 0..short], spilled: [cut..end, 0..short] }
        })
    }

    fn spill_len(&self) -> usize {
        self.spilled[0].len() + self.spilled[1].len()
    }

    /// The spill, and then the scratch of the two products.
    fn scratch_len(&self, square: bool, parts: &dyn Multiplier) -> usize {
        let need = |[u, v]: &[Range<usize>; 2], square: bool| match (u.len(), v.len()) {
            (0, _) | (_, 0) => 0,
            (un, vn) => parts.scratch_len(Shape { square, ..Shape::product(un, vn) }),
        };
        self.spill_len() + need(&self.direct, square).max(need(&self.spilled, false))
    }
}

pub fn scratch_len(workers: usize, shape: Shape, parts: &dyn Multiplier) -> usize {
    Band::all(workers, shape).map(|band| band.scratch_len(shape.square, parts)).sum()
}

pub fn mul(
    workers: usize,
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
    parts: &dyn Multiplier,
) {
    let Operands { long, short, square } = operands;
    let bands = || Band::all(workers, operands.shape());
    let multiply = |room: &mut [Limb], [u, v]: [Range<usize>; 2], square, scratch: &mut [Limb]| {
        if u.is_empty() || v.is_empty() {
            return room.fill(0);
        }
        parts.mul(room, Operands { square, ..Operands::product(&long[u], &short[v]) }, scratch);
    };

    let (mut stretches, mut scratches) = (&mut *product, &mut *scratch);
    let jobs = bands().map(|band| {
        let stretch = take(&mut stretches, band.stretch_len);
        (stretch, take(&mut scratches, band.scratch_len(square, parts)), band)
    });
    parallel::Crew::new(workers, &mut []).deal(jobs, |(stretch, scratch, band), _| {
        let (spill, scratch) = scratch.split_at_mut(band.spill_len());
        multiply(stretch, band.direct, square, scratch);
        multiply(spill, band.spilled, false, scratch);
    });

    let mut scratches = scratch;
    for band in bands() {
        let spill = &take(&mut scratches, band.scratch_len(square, parts))[..band.spill_len()];
        let place = &mut product[band.spilled[0].start + band.spilled[1].start..];
        nat::addmul_1(parts.backend(), place, spill, 1 + Limb::from(square));
    }
}
