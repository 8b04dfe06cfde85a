//! Finds memory for a request that is a whole call by itself: the stack, a locker or the cache.

use super::{context::Context, method::Method};
use crate::{
    algorithm::partial::shorten,
    compose::bands::LOPSIDED_FROM,
    error::Error,
    limb::Limb,
    memory::{
        self, FRAME_LIMBS, LOCKER_LIMBS, with_leaner_plans, with_locker_scratch, with_scratch,
        with_stack_scratch,
    },
    multiplier::Operands,
    request::{Request, Wanted, Window},
    tuning::{limits::SMALL_LIMBS, rules},
};

/// Any request, by the fastest plan for which there is memory.
#[inline(never)]
pub fn solve(wanted: Wanted, result: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    let request = Request { shape: operands.shape(), wanted };
    if let Wanted::Window(window) = wanted
        && window.is_checked()
        && rules::prefers_trying_estimate(
            request.shape,
            shorten::trimmed(request.shape, window).shape,
        )
        && try_estimate(window, result, operands)?
    {
        return Ok(());
    }
    let context = Context::current();
    let method = context.choose(request);
    let ran = context
        .run_once(method, wanted, result, operands, |len, work| with_scratch(len, work).ok());
    let Err(refused) = ran else { return Ok(()) };
    let limit = memory::scratch_budget();
    with_leaner_plans(
        if refused <= limit { memory::budget_after(refused) } else { limit },
        |budget| context.plan_within(request, budget),
        |plan| plan.scratch_len,
        |plan, scratch| _ = plan.run(result, operands, scratch),
    )
}

/// An exact plan holds room for the whole product, in case its estimate is in doubt. That is far too
/// much for a window that needs little of the operands, so this makes the estimate first, in its own
/// scratch. The result stays untouched unless the estimate is exact.
#[inline(never)]
fn try_estimate(
    window: Window,
    result: &mut [Limb],
    operands: Operands<'_>,
) -> Result<bool, Error> {
    let (shape, count) = (operands.shape(), window.count);
    let request = shape.window(Window::estimate(window.from, count));
    with_leaner_plans(
        memory::scratch_budget(),
        |budget| Context::current().plan_within(request, budget.saturating_sub(count)),
        |plan| count + plan.scratch_len,
        |plan, scratch| {
            let (estimate, scratch) = scratch.split_at_mut(count);
            let guard = plan.run(estimate, operands, scratch);
            window.accepts(shape, guard).then(|| result.copy_from_slice(estimate)).is_some()
        },
    )
}

/// As [`solve`] for a whole product. One that is too short for threads and whose scratch fits in a
/// locker depends on no setting, and needs no plan.
#[inline(always)]
pub fn mul(product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    let (context, shape) = (Context::simple(), operands.shape());
    let method = context.choose(shape.whole());
    let mut run = |scratch: &mut [Limb]| context.run_leaf(method, product, operands, scratch);
    match context.leaf_scratch_len(method, shape).filter(|_| shape.long < LOPSIDED_FROM) {
        Some(0) => run(&mut []),
        Some(..=FRAME_LIMBS) => with_stack_scratch::<FRAME_LIMBS, _>(|scratch| run(scratch)),
        Some(..=LOCKER_LIMBS) => with_locker_scratch(run),
        _ if shape.long <= SMALL_LIMBS && !matches!(method, Method::Transform(_)) => {
            with_locker_scratch(|scratch| {
                context.run(method, Wanted::Whole, product, operands, scratch);
            })
        }
        _ => return solve(Wanted::Whole, product, operands),
    }
    Ok(())
}
