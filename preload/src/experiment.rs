//! The slower road that products take under `BIGMUL_ALGORITHM` or `BIGMUL_STATS`.

use crate::{products, stats, warning::Warning};
use bigmul::{
    Algorithm, Limb,
    drop_in::{Backend, Operands, Request, Setting, Wanted, mul_with, parse_switch, with_scratch},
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

/// A forced algorithm makes the whole product, from which a residue is then taken.
pub fn solve(wanted: Wanted, result: &mut [Limb], operands: Operands<'_>) {
    static WARNING: Warning = Warning::new();
    let (forced, shape) = (forced_algorithm(), operands.shape());
    stats::record(Request { shape, wanted }, || {
        let used = forced.filter(|&algorithm| {
            let done = with_scratch(wanted.room_for(shape.product_len()), |room| {
                wanted.via_whole(
                    Backend::current(),
                    shape.product_len(),
                    [result, room],
                    |product| mul_with(algorithm, None, product, operands),
                )
            });
            let warn = |error| {
                WARNING.print(format_args!(
                    "using auto where {} refuses a product: {error}",
                    algorithm.name()
                ))
            };
            done.flatten().map_err(warn).is_ok()
        });
        if used.is_none() {
            products::solve(|_| wanted, result, operands);
        }
        used
    });
}
