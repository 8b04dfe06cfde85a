//! The way in for any request. The small ones skip as much of the planning as they can.

use super::{
    context::Context,
    jump::{self, TABLE_LIMBS},
    method::Method,
    workspace,
};
use crate::{
    algorithm::schoolbook,
    arch::Backend,
    error::Error,
    limb::Limb,
    memory::{self, STACK_LIMBS},
    multiplier::{Operands, Shape},
    request::{Request, Solver, Wanted},
    tuning::limits::{SMALL_LIMBS, TINY_LIMBS, TINY_SCRATCH},
};

/// Writes the product, by the fastest method that fits in memory.
#[inline(always)]
pub fn mul(product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    jump::try_mul(product, operands).map_or_else(|| workspace::mul(product, operands), Ok)
}

/// The same for any request. `wanted` is a function so that each caller gets code of its own, which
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
    } else if shape.long <= TABLE_LIMBS {
        match context.choose(Request { shape, wanted: wanted(shape) }) {
            Method::Triangle(window)
                if window.accepts(shape, schoolbook::estimate_half(window, result, operands)) =>
            {
                return Ok(());
            }
            Method::FromWhole => {
                from_table(context.backend, wanted(shape), result, operands);
                return Ok(());
            }
            _ => {}
        }
    }
    let Operands { long, short, square } = operands;
    match shape.long {
        ..=TINY_LIMBS => on_stack::<TINY_SCRATCH>(result, long, short, square, wanted),
        long_len if long_len <= SMALL_LIMBS => {
            on_stack::<STACK_LIMBS>(result, long, short, square, wanted)
        }
        _ => return workspace::solve(wanted(shape), result, operands),
    }
    Ok(())
}

#[inline(never)]
fn on_stack<const LEN: usize>(
    result: &mut [Limb],
    long: &[Limb],
    short: &[Limb],
    square: bool,
    wanted: impl Fn(Shape) -> Wanted,
) {
    let operands = Operands { long, short, square };
    memory::in_this_frame::<LEN, _>(
        #[inline(always)]
        |scratch| Context::simple().solve(wanted(operands.shape()), result, operands, scratch),
    );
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
