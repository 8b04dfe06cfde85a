//! Rows, sums and differences on x86-64.

use crate::{
    arch::{
        Adx,
        limbs::rows::{Effect, RowKernels},
        naked::naked_kernel,
    },
    limb::Limb,
};

impl RowKernels for Adx {
    const READS_AHEAD: bool = true;

    #[inline(always)]
    unsafe fn row<const EFFECT: Effect>(
        out: *mut Limb,
        u: *const Limb,
        len: usize,
        factor: Limb,
    ) -> Limb {
        naked_kernel! {
            fn kernel<const EFFECT: Effect>(*mut Limb, *const Limb, usize, Limb) -> Limb = ["linear.s"] (
                "mov rax, rdx", "mov rdx, rcx", "mov rcx, rax", "by_length linear_row, {}"; const EFFECT
            )
        }

        // SAFETY: passed on from the caller.
        unsafe { kernel::<EFFECT>(out, u, len, factor) }
    }
}

naked_kernel! {
    /// As [`add_or_sub`](crate::arch::limbs::raw::add_or_sub), in one carry chain. Every x86-64
    /// CPU can run it.
    pub(super) fn by_one_chain<const SUBTRACT: bool>(*mut Limb, *const Limb, *const Limb, usize)
    -> Limb = ["linear.s"] (
        ".if {}", "by_length linear_sum, sbb", ".else", "by_length linear_sum, adc", ".endif";
        const SUBTRACT as u8
    )
}
