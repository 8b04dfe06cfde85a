//! The slower road that calls take under `BIGMUL_ALGORITHM`, `BIGMUL_REPLACE` or `BIGMUL_STATS`, or
//! beside an unknown GMP.

use crate::{
    algorithm, check,
    host::{Original, version},
    memory,
    operation::Operation,
    stats,
    warning::Warning,
};
use bigmul::{
    Algorithm, Error, Limb,
    drop_in::{
        self, Backend, Context, Operands, Request, STEERING, Steering, Wanted, abort, jump,
        mul_with, with_leaner_plans, with_scratch,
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

/// Whether GMP's manual promises a function's contract, which then holds in every version.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Contract {
    Public,
    Internal,
}

/// GMP's own function, if the call must go there and can.
pub fn original_for(
    operation: Operation,
    contract: Contract,
    original: &Original,
) -> Option<*const ()> {
    let is_unknown = version::is_first_unknown();
    if operation.is_chosen() && !is_unknown {
        return None;
    }
    let function = original.get();
    if function.is_none() && is_unknown && contract == Contract::Internal {
        // A static link has dropped GMP's own, and ours might give a wrong result.
        let name = original.name.to_bytes().escape_ascii();
        abort(format_args!(
            "cannot stand in for {name} of this program's GMP: {}",
            version::UNKNOWN
        ));
    }
    function
}

/// Where a call goes: to GMP's own function if this returns it, and otherwise to ours.
pub fn route(operation: Operation, contract: Contract, original: &Original) -> Option<*const ()> {
    if let Some(function) = original_for(operation, contract, original) {
        return Some(function);
    }
    if !operation.is_chosen() {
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
    } else if !stats::is_on() && !version::is_first_unknown() {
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
