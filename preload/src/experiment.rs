//! The slower road that calls take under `BIGMUL_ALGORITHM`, `BIGMUL_REPLACE` or `BIGMUL_STATS`, or
//! beside an unknown GMP.

use crate::{
    algorithm,
    host::{Original, is_first_unknown},
    memory,
    operation::Operation,
    stand_in::{Contract, accept_call, original_for},
    stats,
    warning::Warning,
};
use bigmul::{
    Algorithm, Error, Limb,
    drop_in::{
        self, Context, Operands, Request, SUBSTITUTE, Substitute, Wanted, jump, with_scratch,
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
pub fn route(operation: Operation, contract: Contract, original: &Original) -> Option<*const ()> {
    if let Some(function) = original_for(operation, contract, original) {
        return Some(function);
    }
    accept_call(operation);
    memory::rely_on_gmp();
    if algorithm::forced().is_some() {
        if SUBSTITUTE.get().is_none() {
            SUBSTITUTE.set(&(substitute as Substitute));
        }
    } else if !stats::is_on() && !is_first_unknown() {
        RULED_OUT[operation as usize].store(true, Release);
    }
    None
}

fn warn_of_refusal(algorithm: Algorithm, error: Error) {
    static WARNING: Warning = Warning::new();
    WARNING.print(format_args!("using auto where {} refuses a product: {error}", algorithm.name()));
}

/// Makes the whole product by a forced algorithm, and takes what is wanted from that. Returns the guard
/// of a window, or `None` if the algorithm refuses.
fn by_forced(
    algorithm: Algorithm,
    context: Context<'_>,
    wanted: Wanted,
    result: &mut [Limb],
    operands: Operands<'_>,
) -> Option<Limb> {
    let len = operands.shape().product_len();
    let guard = with_scratch(wanted.room_for(len), |room| {
        wanted.via_whole(context.backend, len, [result, room], |product| {
            context.mul_with(algorithm, None, product, operands)
        })
    });
    guard.flatten().map_err(|error| warn_of_refusal(algorithm, error)).ok()
}

/// A product inside another operation.
fn substitute(
    context: Context<'_>,
    wanted: Wanted,
    result: &mut [Limb],
    operands: Operands<'_>,
) -> Option<Limb> {
    let algorithm = algorithm::forced()?;
    stats::record_part(algorithm, operands.shape().short, || {
        by_forced(algorithm, context, wanted, result, operands)
    })
}

/// A product, a low half or a residue that the program asks for itself.
pub fn solve(wanted: Wanted, result: &mut [Limb], operands: Operands<'_>) {
    let shape = operands.shape();
    stats::record_product(Request { shape, wanted }, || {
        let used = algorithm::forced().filter(|&algorithm| {
            by_forced(algorithm, Context::current(), wanted, result, operands).is_some()
        });
        if used.is_none() {
            drop_in::solve(|_| wanted, result, operands)
                .unwrap_or_else(|error| jump::fail(shape.long, shape.short, error));
        }
        used
    });
}
