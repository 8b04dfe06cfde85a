//! Finds memory for a plan: the stack, a locker or a workspace.

use super::{context::Context, method::Method};
use crate::{
    algorithm::partial::shorten,
    compose::bands::LOPSIDED_FROM,
    error::Error,
    limb::Limb,
    memory::{
        self, Buffer, FRAME_LIMBS, LOCKER_LIMBS, Slot, with_locker_scratch, with_stack_scratch,
    },
    multiplier::Operands,
    request::{Request, Wanted, Window},
    tuning::limits::SMALL_LIMBS,
};

/// Finds this many limbs for a leanest plan that found none. It need not return.
pub type Lender = fn(usize) -> Result<Buffer, Error>;
/// Only the GMP drop-in sets it, in its own copy of the library.
pub static LENDER: Slot<Lender> = Slot::empty();

/// Runs an operation in the scratch that its plan asks for. If that cannot be allocated, plans
/// again within ever smaller budgets, down to the leanest plan.
#[inline]
pub fn with_leaner_plans<P, R>(
    plan: impl Fn(Context<'static>) -> P,
    scratch_len: impl Fn(&P) -> usize,
    run: impl FnOnce(&P, &mut [Limb]) -> R,
) -> Result<R, Error> {
    with_plans_from(Context::current(), plan, scratch_len, run)
}

#[inline]
fn with_plans_from<P, R>(
    mut context: Context<'static>,
    plan: impl Fn(Context<'static>) -> P,
    scratch_len: impl Fn(&P) -> usize,
    run: impl FnOnce(&P, &mut [Limb]) -> R,
) -> Result<R, Error> {
    let (mut is_past_limit, mut run) = (false, Some(run));
    loop {
        let plan = plan(context);
        let len = scratch_len(&plan);
        // A plan passes its budget only if it is the leanest.
        let is_leanest = len > context.budget;
        if is_leanest && !is_past_limit && len > memory::scratch_budget() && LENDER.get().is_some()
        {
            // The limit will be passed in any case, and the leanest plan can take quadratic time.
            (context.budget, is_past_limit) = (3 * len, true);
            continue;
        }
        let is_last = is_leanest || is_past_limit;
        let borrow = |error| LENDER.get().filter(|_| is_last).ok_or(error)?(len);
        let work =
            |scratch: &mut [Limb]| run.take().expect("the loop ends with it")(&plan, scratch);
        match memory::with_scratch_or(borrow, len, work) {
            Err(_) if !is_last => context.budget = budget_after(len),
            result => return result,
        }
    }
}

/// The budget to try when an allocation of `len` limbs has failed.
fn budget_after(len: usize) -> usize {
    len / 3 * 2
}

/// Any request, by the fastest plan for which there is memory.
#[inline(never)]
pub fn solve(wanted: Wanted, result: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    let request = Request { shape: operands.shape(), wanted };
    if let Wanted::Window(window) = wanted
        && window.is_checked()
        && 4 * shorten::trimmed(request.shape, window).shape.product_len()
            <= request.shape.product_len()
        && try_estimate(window, result, operands)?
    {
        return Ok(());
    }
    let mut context = Context::current();
    let Err(refused) = context.run_once(request, result, operands) else { return Ok(()) };
    if refused <= context.budget {
        context.budget = budget_after(refused);
    }
    with_plans_from(
        context,
        |context| context.plan(request),
        |plan| plan.scratch_len,
        |plan, scratch| _ = plan.run(result, operands, scratch),
    )
}

/// An exact plan holds room for the whole product, in case its estimate is in doubt. That is absurd
/// for a window that needs little of the operands, so this tries without. The result stays
/// untouched unless it succeeds.
#[inline(never)]
fn try_estimate(
    window: Window,
    result: &mut [Limb],
    operands: Operands<'_>,
) -> Result<bool, Error> {
    let (shape, count) = (operands.shape(), window.count);
    with_leaner_plans(
        |context| context.beside(count).plan(shape.window(Window::estimate(window.from, count))),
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
