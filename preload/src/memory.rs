//! Memory that cannot fail, as GMP's callers expect.

use crate::{host::allocator, warning::Warning};
use bigmul::{
    Error, Limb,
    drop_in::{self, Buffer, LENDER, Lender, abort, with_leaner_plans},
};

/// From now on, when even the leanest plan finds no memory, the program's GMP allocator has the last
/// word. It may supply the memory, end the program, or jump out.
pub fn rely_on_gmp() {
    if LENDER.get().is_none() {
        LENDER.set(&(ask_gmp as Lender));
    }
}

fn ask_gmp(len: usize) -> Result<Buffer, Error> {
    let bytes = drop_in::allocated_bytes(len);
    if len > drop_in::scratch_budget() {
        static WARNING: Warning = Warning::new();
        WARNING.print(format_args!(
            "a call needs {bytes} bytes, more than BIGMUL_MEMORY_LIMIT; asking GMP's allocator"
        ));
    }
    // SAFETY: GMP's allocator returns the bytes asked for, and gets them back with the same size on
    // this thread before the call returns.
    let buffer = allocator::current().map(|gmp| unsafe { Buffer::from_allocator(gmp, len) });
    let buffer = buffer.unwrap_or(Err(Error::OutOfMemory));
    Ok(buffer.unwrap_or_else(|error| abort(format_args!("{error} ({bytes} bytes)"))))
}

/// Runs `work` on `len` limbs of scratch.
pub fn with_limbs<R>(len: usize, mut work: impl FnMut(&mut [Limb]) -> R) -> R {
    with_leaner_plans(drop_in::scratch_budget(), |_| (), |()| len, |(), scratch| work(scratch))
        .unwrap_or_else(|error| abort(format_args!("{error}")))
}
