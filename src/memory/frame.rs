//! Scratch on the stack. A whole call may take only 24 KiB more of that than GMP would, so most
//! scratch comes from a locker instead.

use super::freeze;
use crate::limb::Limb;
use std::mem::MaybeUninit;

/// Scratch that leaves a stack frame within one page, so that it needs no probes.
pub const FRAME_LIMBS: usize = 480;

/// Runs `work` on `LEN` limbs of the stack that start on a cache line.
// Out of line, so that paths which need no scratch do not pay for the frame.
#[inline(never)]
pub fn with_stack_scratch<const LEN: usize, R>(work: impl FnOnce(&mut [Limb; LEN]) -> R) -> R {
    in_this_frame(work)
}

/// As [`with_stack_scratch`], in the caller's own frame.
#[inline(always)]
pub fn in_this_frame<const LEN: usize, R>(work: impl FnOnce(&mut [Limb; LEN]) -> R) -> R {
    #[repr(align(64))]
    struct Aligned<const LEN: usize>(MaybeUninit<[Limb; LEN]>);

    let mut scratch = Aligned::<LEN>(MaybeUninit::uninit());
    freeze(scratch.0.as_mut_ptr().cast());
    // SAFETY: `freeze` has given every limb some value, and every value is a limb.
    work(unsafe { scratch.0.assume_init_mut() })
}
