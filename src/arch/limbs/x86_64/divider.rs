//! The instruction that divides two limbs by one.

use crate::{arch::cpuid, limb::Limb};

/// Whether every CPU of the target divides one limb by another in a few cycles.
pub const DIVIDES_WORDS_FAST: bool = false;

/// Shows that `div` takes under 20 cycles here, as from Zen 3 and Ice Lake on. Before them it takes
/// up to 90.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FastDivider(());

impl FastDivider {
    /// It is `None` until the CPU has been asked. That saves a call, and with it saving registers.
    #[inline(always)]
    pub fn known() -> Option<Self> {
        // No flag tells, but this one came with the same CPUs.
        const FLAG: u16 = cpuid::named("vpclmulqdq", true);
        (cpuid::known_features() & FLAG != 0).then_some(Self(()))
    }

    /// Asks the CPU, so that [`known`](Self::known) can tell from now on.
    #[inline(always)]
    pub fn ask_cpu() {
        cpuid::features();
    }

    /// The quotient and remainder of high·B + low.
    ///
    /// # Safety
    ///
    /// `divisor` must exceed `high`, or the CPU traps.
    #[inline(always)]
    pub unsafe fn step(self, mut high: Limb, mut low: Limb, divisor: Limb) -> (Limb, Limb) {
        debug_assert!(high < divisor);
        // SAFETY: the caller vouches that the quotient fits.
        unsafe {
            std::arch::asm!(
                "div {}", in(reg) divisor, inout("rax") low, inout("rdx") high,
                options(pure, nomem, nostack),
            );
        }
        (low, high)
    }
}
