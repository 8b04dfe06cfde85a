//! Products that cannot fail, as GMP's callers expect.

use crate::{gmp_allocator, warning::Warning};
use bigmul::{
    Error, Limb,
    drop_in::{self, Buffer, Context, Operands, Request, Shape, Wanted, jump::LastResort},
};

/// Writes what is wanted by the fastest plan for which there is memory, ours or GMP's.
#[inline(always)]
pub fn solve(wanted: impl Fn(Shape) -> Wanted + Copy, result: &mut [Limb], operands: Operands<'_>) {
    if let Err(error) = drop_in::solve(wanted, result, operands) {
        AskGmp::solve(wanted(operands.shape()), result, operands, error);
    }
}

/// When even the leanest plan finds no memory, the program's GMP allocator has the last word. It
/// may supply the memory, end the program, or jump out: nothing that needs dropping is alive then.
pub struct AskGmp;

impl LastResort for AskGmp {
    #[cold]
    fn solve(wanted: Wanted, result: &mut [Limb], operands: Operands<'_>, error: Error) {
        let leanest = Context { budget: 0, ..Context::current() }
            .plan(Request { shape: operands.shape(), wanted });
        let (len, bytes) = (leanest.scratch_len, drop_in::allocated_bytes(leanest.scratch_len));
        if len > drop_in::scratch_budget() {
            static WARNING: Warning = Warning::new();
            WARNING.print(format_args!(
                "a product needs {bytes} bytes, more than BIGMUL_MEMORY_LIMIT; asking GMP's allocator"
            ));
        }
        // SAFETY: GMP's allocator returns the bytes asked for, and gets them back with the same size
        // on this thread before we return.
        let buffer =
            gmp_allocator::current().map(|gmp| unsafe { Buffer::from_allocator(gmp, len) });
        match buffer {
            Some(Ok(mut scratch)) => _ = leanest.run(result, operands, &mut scratch),
            _ => drop_in::abort(format_args!("{error} ({bytes} bytes)")),
        }
    }
}
