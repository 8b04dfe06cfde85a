//! Stands in for the divider of a CPU that cannot divide two limbs by one.

use crate::limb::Limb;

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
