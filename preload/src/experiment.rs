//! The slower road that products take under `BIGMUL_ALGORITHM` or `BIGMUL_STATS`.

use crate::{
    products::{self, OrAskGmp},
    stats::{self, Operation},
    warning::Warning,
};
use bigmul::{
    Algorithm, Error, Limb,
    internals::{
        arch::Backend,
        dispatch,
        ffi::entry::Larger,
        memory,
        multiplier::Operands,
        nat,
        settings::{Setting, parse_switch},
    },
};
use std::{
    fmt,
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

static ALGORITHM: Setting<Names> =
    Setting::new(c"BIGMUL_ALGORITHM", Names, Algorithm::Auto as usize, |name| {
        let is_off = parse_switch(name) == Some(false);
        let algorithm = if is_off { Some(Algorithm::Auto) } else { Algorithm::from_name(name) };
        algorithm.map(|algorithm| algorithm as usize)
    });

/// Prints the name of every algorithm.
struct Names;

impl fmt::Display for Names {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        Algorithm::all().enumerate().try_for_each(|(index, algorithm)| {
            write!(formatter, "{}{}", if index == 0 { "one of " } else { ", " }, algorithm.name())
        })
    }
}

/// Set by the first product, which always comes this way, if neither variable asks for anything.
static RULED_OUT: AtomicBool = AtomicBool::new(false);

#[inline(always)]
pub fn is_ruled_out() -> bool {
    RULED_OUT.load(Relaxed)
}

fn forced_algorithm() -> Option<Algorithm> {
    let forced = Algorithm::all().nth(ALGORITHM.get()).filter(|&name| name != Algorithm::Auto);
    if forced.is_none() && !stats::is_on() {
        RULED_OUT.store(true, Relaxed);
    }
    forced
}

/// The whole product.
pub fn mul(product: &mut [Limb], operands: Operands<'_>) {
    let operation = if operands.square { Operation::Sqr } else { Operation::Mul };
    let forced = forced_algorithm();
    stats::record(operation, operands.shape(), || {
        let used = attempt(forced, |name| dispatch::mul_with(name, None, product, operands));
        if used.is_none() {
            OrAskGmp::mul(product, operands);
        }
        used
    });
}

/// A residue modulo B^n − 1. A forced method makes the whole product, which is then folded.
pub fn mulmod(residue: &mut [Limb], operands: Operands<'_>) {
    let forced = forced_algorithm();
    stats::record(Operation::Mulmod { len: residue.len() }, operands.shape(), || {
        let used = attempt(forced, |algorithm| {
            memory::with_scratch(operands.shape().product_len(), |product| {
                dispatch::mul_with(algorithm, None, product, operands)
                    .map(|()| fold(residue, product))
            })?
        });
        if used.is_none() {
            products::mulmod(residue, operands);
        }
        used
    });
}

/// Returns the forced algorithm if there is one and `run` has made the product with it.
fn attempt(
    forced: Option<Algorithm>,
    run: impl FnOnce(Algorithm) -> Result<(), Error>,
) -> Option<Algorithm> {
    static WARNING: Warning = Warning::new();
    let algorithm = forced?;
    let warn = |error| {
        let name = algorithm.name();
        WARNING.print(format_args!("using auto where {name} refuses a product: {error}"));
    };
    run(algorithm).map_err(warn).ok().map(|()| algorithm)
}

/// Reduces a product of n to 2n limbs modulo B^n − 1. Only 0 gives 0.
fn fold(residue: &mut [Limb], product: &[Limb]) {
    let (low, high) = product.split_at(residue.len());
    let carry = nat::add(Backend::current(), residue, low, high);
    // The sum is at most 2 (B^n − 1), so the carry cannot come round again.
    nat::add_limb(residue, carry);
}
