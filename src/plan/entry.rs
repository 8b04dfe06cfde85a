//! The way in for any request. The small ones skip as much of the planning as they can.

use super::{
    alone,
    context::Context,
    jump::{self, TABLE_LIMBS},
    method::Method,
};
use crate::{
    algorithm::{digits, schoolbook},
    arch::{Backend, lanes::DigitKernels},
    error::Error,
    limb::Limb,
    memory,
    multiplier::{Operands, Shape},
    request::{Request, Wanted},
    tuning::{
        Tuning,
        limits::{SMALL_LIMBS, TINY_LIMBS, TINY_SCRATCH},
    },
};

/// Writes the product, by the fastest method that fits in memory.
#[inline(always)]
pub fn mul(product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    match jump::try_mul(product, operands) {
        Some(()) => Ok(()),
        None => alone::mul(product, operands),
    }
}

/// A whole product by the school method, on limbs or on digits. It is for callers that have no
/// workspace and must not allocate. [`mul`] would not do, since some tunings give even a thin product to
/// a transform. The short operand has at most [`MAX_SHORT`](digits::schoolbook::MAX_SHORT) limbs.
#[inline(always)]
pub fn mul_by_school(backend: Backend, product: &mut [Limb], operands: Operands<'_>) {
    #[inline(never)]
    fn on_digits(lanes: DigitKernels, product: &mut [Limb], operands: Operands<'_>) {
        let mut run =
            |scratch: &mut [Limb]| digits::schoolbook::mul(lanes, product, operands, scratch);
        match digits::schoolbook::scratch_len(lanes, operands.shape()) {
            0 => run(&mut []),
            _ => memory::with_locker_scratch(run),
        }
    }
    match DigitKernels::of(backend) {
        Some(lanes) if Tuning::current().prefers_digits(operands.shape()) => {
            on_digits(lanes, product, operands);
        }
        _ => schoolbook::mul(backend, product, operands),
    }
}

/// As [`mul`], for any request. `wanted` is a function so that each caller gets code of its own, which
/// keeps only the part of the chooser for its kind of request.
#[inline(always)]
pub fn solve(
    wanted: impl Fn(Shape) -> Wanted,
    result: &mut [Limb],
    operands: Operands<'_>,
) -> Result<(), Error> {
    let (context, shape) = (Context::simple(), operands.shape());
    if wanted(shape) == Wanted::Whole {
        return mul(result, operands);
    } else if shape.long > SMALL_LIMBS {
        return alone::solve(wanted(shape), result, operands);
    }
    let wanted = wanted(shape);
    let method = match context.choose(Request { shape, wanted }) {
        Method::Triangle(window) => {
            if window.accepts(shape, schoolbook::estimate_half(window, result, operands)) {
                return Ok(());
            }
            Method::FromWhole
        }
        Method::DigitWindow(window, lanes) if digits::window::has_kernel(lanes, shape, window) => {
            // A low half is exact, and this kernel has its own frame.
            digits::window::estimate(lanes, window, result, operands, &mut []);
            return Ok(());
        }
        method => method,
    };
    if matches!(method, Method::FromWhole) && shape.long <= TABLE_LIMBS {
        from_table(context.backend, wanted, result, operands);
        return Ok(());
    }
    let mut run = |scratch: &mut [Limb]| _ = context.run(method, wanted, result, operands, scratch);
    match shape.long {
        ..=TINY_LIMBS => memory::with_stack_scratch::<TINY_SCRATCH, _>(|scratch| run(scratch)),
        _ => memory::with_locker_scratch(run),
    }
    Ok(())
}

#[inline(always)]
fn from_table(backend: Backend, wanted: Wanted, result: &mut [Limb], operands: Operands<'_>) {
    let len = operands.shape().product_len();
    memory::in_this_frame::<{ 2 * TABLE_LIMBS }, _>(
        #[inline(always)]
        |room| {
            let room = &mut room[..wanted.room_for(len)];
            _ = wanted.via_whole(
                backend,
                len,
                [result, room],
                #[inline(always)]
                |product| jump::try_mul(product, operands).ok_or(()),
            );
        },
    );
}
