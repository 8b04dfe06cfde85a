//! The slower road that calls take under `BIGMUL_ALGORITHM`, `BIGMUL_REPLACE` or `BIGMUL_STATS`.

use crate::{
    algorithm, check, host::Original, memory, operation::Operation, stats, warning::Warning,
};
use bigmul::{
    Algorithm, Error, Limb,
    drop_in::{
        self, Backend, Context, Operands, Request, STEERING, Steering, Wanted, jump, mul_with,
        with_leaner_plans, with_scratch,
    },
};
use std::sync::atomic::{
    AtomicBool,
    Ordering::{Acquire, Release},
};

/// Each is set by the operation's first call, which always comes this way, if no variable asks for
/// anything.
static RULED_OUT: [AtomicBool; Operation::ALL.len()] = [const { AtomicBool::new(false) }; _];

#[inline(always)]
pub fn is_ruled_out(operation: Operation) -> bool {
    RULED_OUT[operation as usize].load(Acquire)
}

/// Where a call goes: to GMP's own function if this returns it, and otherwise to ours.
pub fn route(operation: Operation, original: &Original) -> Option<*const ()> {
    if !operation.is_chosen() {
        if let Some(function) = original.get() {
            return Some(function);
        }
        static WARNING: Warning = Warning::new();
        WARNING.print(format_args!(
            "ignoring BIGMUL_REPLACE: the program has no shared GMP to leave operations to"
        ));
    }
    check::note_call(operation);
    memory::rely_on_gmp();
    if algorithm::forced().is_some() {
        if STEERING.get().is_none() {
            STEERING.set(&(steer as Steering));
        }
    } else if !stats::is_on() {
        RULED_OUT[operation as usize].store(true, Release);
    }
    None
}

fn warn_of_refusal(algorithm: Algorithm, error: Error) {
    static WARNING: Warning = Warning::new();
    WARNING.print(format_args!("using auto where {} refuses a product: {error}", algorithm.name()));
}

/// A product inside another operation, by the forced algorithm.
fn steer(context: Context<'_>, product: &mut [Limb], operands: Operands<'_>) -> bool {
    let algorithm = algorithm::forced().unwrap_or_default();
    stats::record_part(algorithm, operands.shape().short, || {
        let done = context.mul_with(algorithm, None, product, operands);
        done.map_err(|error| warn_of_refusal(algorithm, error)).is_ok()
    })
}

/// A forced algorithm makes the whole product, from which a residue is then taken.
pub fn solve(wanted: Wanted, result: &mut [Limb], operands: Operands<'_>) {
    let (forced, shape) = (algorithm::forced(), operands.shape());
    let request = Request { shape, wanted };
    stats::record_product(request, || {
        let used = forced.filter(|&algorithm| {
            let done = with_scratch(wanted.room_for(shape.product_len()), |room| {
                wanted.via_whole(
                    Backend::current(),
                    shape.product_len(),
                    [result, room],
                    |product| mul_with(algorithm, None, product, operands),
                )
            });
            done.flatten().map_err(|error| warn_of_refusal(algorithm, error)).is_ok()
        });
        match (forced, used) {
            (None, _) => drop_in::solve(|_| wanted, result, operands),
            (Some(_), None) => with_leaner_plans(
                |context| context.unsteered().plan(request),
                |plan| plan.scratch_len,
                |plan, scratch| _ = plan.run(result, operands, scratch),
            ),
            (Some(_), Some(_)) => Ok(()),
        }
        .unwrap_or_else(|error| jump::fail(shape.long, shape.short, error));
        used
    });
}
