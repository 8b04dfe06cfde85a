//! Products that cannot fail, as GMP's callers expect.

use crate::{gmp_allocator, warning::Warning};
use bigmul::{
    Error, Limb,
    internals::{
        dispatch::{self, Auto},
        ffi::entry::Larger,
        memory::{self, Buffer},
        multiplier::{Multiplier, Operands},
        os,
        product::wrap::cyclic,
    },
};
use std::iter;

/// Makes the whole product, in GMP's memory if there is no other.
pub struct OrAskGmp;

impl Larger for OrAskGmp {
    #[inline(always)]
    fn mul(product: &mut [Limb], operands: Operands<'_>) {
        if dispatch::mul(product, operands).is_err() {
            mul_in_gmp_memory(product, operands);
        }
    }
}

#[cold]
fn mul_in_gmp_memory(product: &mut [Limb], operands: Operands<'_>) {
    run_in_gmp_memory(
        |auto| auto.scratch_len(operands.shape()),
        |auto, scratch| auto.mul(product, operands, scratch),
    );
}

/// The least residue modulo B^n − 1, where n is the length of `residue`.
pub fn mulmod(residue: &mut [Limb], operands: Operands<'_>) {
    if cyclic::try_small(residue, operands) {
        return;
    }
    let len = residue.len();
    let need = |auto: &Auto<'_>| cyclic::scratch_len(auto, len, operands.shape());
    let mut compute =
        |auto: &Auto<'_>, scratch: &mut [Limb]| cyclic::mul(auto, residue, operands, scratch);
    if dispatch::run_planned(need, &mut compute).is_err() {
        run_in_gmp_memory(need, compute);
    }
}

/// When even the leanest plan finds no memory, the program's GMP allocator has the last word. It
/// may supply the memory, end the program, or jump out: nothing that needs dropping is alive then.
#[cold]
fn run_in_gmp_memory(
    need: impl Fn(&Auto<'_>) -> usize,
    compute: impl FnOnce(&Auto<'_>, &mut [Limb]),
) {
    let fastest = Auto { budget: usize::MAX, ..Auto::current() };
    let plans = iter::successors(Some(fastest), |auto| auto.leaner_than(need(auto)));
    let auto = plans.min_by_key(&need).unwrap_or(fastest);
    let len = need(&auto);
    let bytes = memory::allocated_bytes(len);
    if len > memory::scratch_budget() {
        static WARNING: Warning = Warning::new();
        WARNING.print(format_args!(
            "a product needs {bytes} bytes, more than BIGMUL_MEMORY_LIMIT; asking GMP's allocator"
        ));
    }
    // SAFETY: GMP's allocator returns the bytes asked for, and gets them back with the same size
    // on this thread before we return.
    let buffer = gmp_allocator::current().map(|gmp| unsafe { Buffer::from_allocator(gmp, len) });
    match buffer {
        Some(Ok(mut scratch)) => compute(&auto, &mut scratch),
        _ => os::abort(format_args!("{} ({bytes} bytes)", Error::OutOfMemory)),
    }
}
