//! Scratch for calls that take only nanoseconds.

use crate::{error::Error, limb::Limb, memory};

/// Scratch up to this length is in a stack frame, since even a locker would show.
pub const QUICK_LIMBS: usize = 384;

/// Scratch for about two residues in Montgomery's form. It needs no allocation, so the work may make one.
#[inline(always)]
pub fn with_quick_scratch(
    len: usize,
    work: impl FnOnce(&mut [Limb]) -> Result<(), Error>,
) -> Result<(), Error> {
    if len > QUICK_LIMBS {
        return memory::with_locker_scratch(|scratch| work(&mut scratch[..len]));
    }
    memory::in_this_frame::<QUICK_LIMBS, _>(
        #[inline(always)]
        |frame| work(&mut frame[..len]),
    )
}
