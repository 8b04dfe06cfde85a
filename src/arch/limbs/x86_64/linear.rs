//! Rows, sums and differences on x86-64.

use crate::{
    arch::{
        Adx, cpuid,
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
        // SAFETY: passed on from the caller.
        unsafe {
            if EFFECT == SUBTRACT && subtracts_in_memory() {
                return adx_row::<SUBTRACT_IN_MEMORY>(out, u, len, factor);
            }
            adx_row::<EFFECT>(out, u, len, factor)
        }
    }
}

/// The same effect as `SUBTRACT`, by `sbb` on the output's limbs where they are.
pub const SUBTRACT_IN_MEMORY: Effect = SUBTRACT + 1;

/// Whether that suits the CPU. Such an `sbb` is one operation for AMD's, and several for Intel's.
#[inline(always)]
pub fn subtracts_in_memory() -> bool {
    cpuid::known_features() & const { cpuid::named("amd", true) } != 0
}

naked_kernel! {
    /// # Safety
    ///
    /// As for [`row`](crate::arch::limbs::raw::row), and the CPU must have ADX.
    pub fn adx_row<const EFFECT: Effect>(*mut Limb, *const Limb, usize, Limb) -> Limb = ["linear.s"] (
        ".if {subtracts}",
        "enter_red_zone",
        "swap_length_and_factor",
        "by_length subtracted_row, {in_memory}, return_from_red_zone",
        ".else",
        "end_prologue",
        "swap_length_and_factor",
        "by_length linear_row, {adds}",
        ".endif";
        subtracts = const (EFFECT >= SUBTRACT) as u8,
        in_memory = const (EFFECT == SUBTRACT_IN_MEMORY) as u8,
        adds = const (EFFECT == ADD) as u8
    )
}

naked_kernel! {
    /// A sum or a difference in one carry chain. Every x86-64 CPU can run it.
    ///
    /// # Safety
    ///
    /// As for [`add_or_sub`](crate::arch::limbs::raw::add_or_sub).
    pub fn by_one_chain<const SUBTRACTS: bool>(*mut Limb, *const Limb, *const Limb, usize)
    -> Limb = ["linear.s"] (
        "end_prologue", ".if {}", "by_length linear_sum, sbb", ".else", "by_length linear_sum, adc", ".endif";
        const SUBTRACTS as u8
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        arch::limbs::rows::row_reading_ahead,
        testing::{Pattern, Random},
    };

    /// Other tests reach only the kernel for this CPU's maker.
    #[test]
    fn both_subtracting_rows_are_right_apart_and_overlapping() {
        let (Some(_), random) = (Adx::detect(), &mut Random(1)) else { return };
        for (len, pattern) in (0..=34).flat_map(|len| Pattern::ALL.map(|each| (len, each))) {
            for (from, factor) in [0, 1, 2, len + 1]
                .into_iter()
                .flat_map(|from| [(from, Limb::MAX), (from, len as Limb)])
            {
                let before = pattern.operand(2 * len + 2, random);
                let after = |row: &dyn Fn(*mut Limb, *const Limb) -> Limb| {
                    let mut limbs = before.clone();
                    let start = limbs.as_mut_ptr();
                    (row(start.wrapping_add(1), start.wrapping_add(from)), limbs)
                };
                // SAFETY: the CPU has ADX, and the output is at most one limb above the operand.
                unsafe {
                    let expected =
                        after(&|out, u| row_reading_ahead::<SUBTRACT>(out, u, len, factor));
                    for kernel in [adx_row::<SUBTRACT>, adx_row::<SUBTRACT_IN_MEMORY>] {
                        assert_eq!(
                            after(&|out, u| kernel(out, u, len, factor)),
                            expected,
                            "{len} limbs"
                        );
                    }
                }
            }
        }
    }
}
