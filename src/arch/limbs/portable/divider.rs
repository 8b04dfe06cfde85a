//! Stands in for the divider of a CPU that cannot divide two limbs by one.

use crate::limb::Limb;

/// Whether every CPU of the target divides one limb by another in a few cycles.
pub const DIVIDES_WORDS_FAST: bool = true;

/// No value of this exists, so the code that asks for one compiles to nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FastDivider {}

impl FastDivider {
    #[inline(always)]
    pub fn known() -> Option<Self> {
        None
    }

    #[inline(always)]
    pub fn ask_cpu() {}

    /// # Safety
    ///
    /// Nothing can call it. It is `unsafe` because a real divider's is.
    #[inline(always)]
    pub unsafe fn step(self, _high: Limb, _low: Limb, _divisor: Limb) -> (Limb, Limb) {
        match self {}
    }
}
