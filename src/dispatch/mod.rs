//! Chooses the method for a shape, and finds it memory.

mod auto;
pub mod forced;
mod halving;
#[cfg(test)]
mod named_tests;
mod recursive;
pub mod small;
mod step;

pub use auto::Auto;
pub use forced::{mul_toom, mul_with};

use crate::{
    error::Error,
    limb::Limb,
    memory,
    multiplier::{Multiplier, Operands},
};

/// The product by the fastest method that fits in memory.
#[inline(always)]
pub fn mul(product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    if small::try_mul(product, operands) { Ok(()) } else { mul_planned(product, operands) }
}

#[inline(never)]
fn mul_planned(product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    run_planned(
        |auto| auto.scratch_len(operands.shape()),
        |auto, scratch| auto.mul(product, operands, scratch),
    )
}

/// Runs `compute` in the scratch that `need` asks for. If that passes the memory limit or cannot
/// be allocated, asks again with ever leaner multipliers. `compute` runs once, or not at all.
#[inline]
pub fn run_planned<R>(
    need: impl Fn(&Auto<'_>) -> usize,
    mut compute: impl FnMut(&Auto<'_>, &mut [Limb]) -> R,
) -> Result<R, Error> {
    let mut auto = Auto::current();
    let mut refused = usize::MAX;
    loop {
        let len = need(&auto);
        if len < refused {
            match memory::with_scratch(len, |scratch| compute(&auto, scratch)) {
                Ok(result) => return Ok(result),
                Err(_) => refused = len,
            }
        }
        auto = auto.leaner_than(len).ok_or(Error::OutOfMemory)?;
    }
}
