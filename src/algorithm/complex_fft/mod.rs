//! Schönhage and Strassen's first method: convolve the digits by a complex Fourier transform.
//!
//! The digits are first made as wide as random operands allow. The transform refuses operands
//! whose norms are too large for its rounding bound, and the product then starts again with digits
//! that are narrow enough for any.

pub mod negacyclic;
mod pieces;
mod plan;
pub mod prepared;
#[cfg(test)]
mod tests;
mod unwrap;

use crate::{
    arch::Backend,
    limb::Limb,
    memory::{self, LINE_LIMBS},
    multiplier::{Operands, Shape},
    transform::complex::{DigitsTooWide, Factor, SURE_CAPACITY, Spectrum},
};
use plan::Plan;

/// The longest that the shorter operand may be.
pub const MAX_SHORT_LIMBS: usize = 200_000;

// Squares and wrapped products never go in pieces, so one transform must hold any of them whole.
const _: () = assert!(2 * MAX_SHORT_LIMBS <= SURE_CAPACITY);

#[inline]
pub fn fits(_backend: Backend, shape: Shape) -> bool {
    shape.short <= MAX_SHORT_LIMBS
}

pub fn scratch_len(backend: Backend, shape: Shape) -> usize {
    let need = |plan: Plan| {
        let short_points = if shape.square { 0 } else { plan.transform.points_len() };
        LINE_LIMBS - 1 + short_points + pieces::scratch_len(plan, shape)
    };
    let plan = Plan::new(backend, shape);
    need(plan).max(need(plan.for_worst(shape)))
}

pub fn mul(backend: Backend, product: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
    let plan = Plan::new(backend, operands.shape());
    if attempt(plan, product, operands, scratch).is_err() {
        attempt(plan.for_worst(operands.shape()), product, operands, scratch)
            .expect("no operand has a norm above the worst");
    }
}

fn attempt(
    plan: Plan,
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
) -> Result<(), DigitsTooWide> {
    let scratch = memory::aligned(scratch);
    let Operands { long, short, square } = operands;
    if plan.piece_len >= long.len() {
        let factor = if square { Factor::Itself } else { Factor::Limbs(short) };
        return pieces::mul(plan, product, long, short, factor, scratch);
    }
    let (points, scratch) = scratch.split_at_mut(plan.transform.points_len());
    let squared_norm = plan.transform.forward(points, short, scratch);
    let factor = Factor::Spectrum(Spectrum { points, squared_norm });
    pieces::mul(plan, product, long, short, factor, scratch)
}
