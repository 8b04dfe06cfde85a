//! Rows, sums and differences on x86-64.

use crate::{
    arch::{
        Adx,
        limbs::rows::{ADD, Effect, RowKernels, SUBTRACT},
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
                ".if {subtracts}",
                "enter_red_zone",
                "swap_length_and_factor",
                "by_length subtracted_row, 0, return_from_red_zone",
                ".else",
                "end_prologue",
                "swap_length_and_factor",
                "by_length linear_row, {adds}",
                ".endif";
                subtracts = const (EFFECT == SUBTRACT) as u8, adds = const (EFFECT == ADD) as u8
            )
        }

        // SAFETY: passed on from the caller.
        unsafe { kernel::<EFFECT>(out, u, len, factor) }
    }
}

naked_kernel! {
    /// As [`add_or_sub`](crate::arch::limbs::raw::add_or_sub), in one carry chain. Every x86-64
    /// CPU can run it.
    pub(super) fn by_one_chain<const SUBTRACTS: bool>(*mut Limb, *const Limb, *const Limb, usize)
    -> Limb = ["linear.s"] (
        "end_prologue", ".if {}", "by_length linear_sum, sbb", ".else", "by_length linear_sum, adc", ".endif";
        const SUBTRACTS as u8
    )
}
