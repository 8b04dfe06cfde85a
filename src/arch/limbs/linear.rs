//! Rows, sums and differences on x86-64.

use super::rows::{Effect, Rows};
use crate::{arch::Adx, limb::Limb};
use std::arch::naked_asm;

/// The body of a kernel that calls the macros of `linear.s`.
macro_rules! body {
    ($($line:literal),*; $($operands:tt)*) => {
        naked_asm!(
            include_str!("linear.s"),
            ".cfi_startproc",
            ".p2align 6",
            $($line,)*
            ".cfi_endproc",
            $($operands)*
        )
    };
}

impl Rows for Adx {
    const READS_AHEAD: bool = true;

    #[inline(always)]
    unsafe fn row<const EFFECT: Effect>(
        out: *mut Limb,
        u: *const Limb,
        len: usize,
        factor: Limb,
    ) -> Limb {
        #[unsafe(naked)]
        unsafe extern "C" fn kernel<const EFFECT: Effect>(
            _: *mut Limb,
            _: *const Limb,
            _: usize,
            _: Limb,
        ) -> Limb {
            body!("mov rax, rdx", "mov rdx, rcx", "mov rcx, rax", "by_length linear_row, {}"; const EFFECT)
        }

        // SAFETY: passed on from the caller.
        unsafe { kernel::<EFFECT>(out, u, len, factor) }
    }
}

/// As [`add_or_sub`](super::raw::add_or_sub), in one carry chain. Every x86-64 CPU can run it.
#[unsafe(naked)]
pub(super) unsafe extern "C" fn by_one_chain<const SUBTRACT: bool>(
    _out: *mut Limb,
    _u: *const Limb,
    _v: *const Limb,
    _len: usize,
) -> Limb {
    body!(
        ".if {}", "by_length linear_sum, sbb", ".else", "by_length linear_sum, adc", ".endif";
        const SUBTRACT as u8
    )
}
