//! Working memory. A product plans, allocates once and fallibly, then computes without failing.
//!
//! Scratch is a borrowed slice of limbs with arbitrary contents. The library never uses Rust's
//! heap.

mod allocator;
mod arena;
mod buffer;
mod cache;
mod freeze;
mod fresh;
mod headed;
mod slot;
mod spare;

pub use allocator::{Allocator, set_allocator};
pub use arena::{carve, take};
pub use buffer::Buffer;
pub use cache::release_memory;
pub use headed::Headed;
pub use slot::Slot;

use crate::{error::Error, limb::Limb, settings};
use freeze::freeze;
use std::mem::MaybeUninit;

/// The most scratch that is taken from the stack: 32 KiB.
pub const STACK_LIMBS: usize = 4096;

/// Scratch that leaves a stack frame within one page, so that it needs no probes.
pub const FRAME_LIMBS: usize = 480;

/// A frame between those two, which holds the shortest transforms.
const MIDDLE_LIMBS: usize = 2400;

/// Limbs in a cache line, which is also the widest vector.
pub const LINE_LIMBS: usize = 8;

/// The most scratch limbs that one call may have under the memory limit.
#[inline]
pub fn scratch_budget() -> usize {
    match settings::memory_limit() {
        usize::MAX => usize::MAX,
        bytes => (bytes.saturating_sub(buffer::OVERHEAD) / size_of::<Limb>()).max(STACK_LIMBS),
    }
}

/// The bytes that [`with_scratch`] allocates for `len` limbs.
pub fn allocated_bytes(len: usize) -> usize {
    if len <= STACK_LIMBS { 0 } else { buffer::bytes_for(len) }
}

/// Runs `work` on `len` limbs of scratch that start on a cache line.
#[inline]
pub fn with_scratch<R>(len: usize, work: impl FnOnce(&mut [Limb]) -> R) -> Result<R, Error> {
    with_scratch_or(Err, len, work)
}

/// The same, but where the limbs cannot be had, `instead` may find them elsewhere.
#[inline]
pub fn with_scratch_or<R>(
    instead: impl FnOnce(Error) -> Result<Buffer, Error>,
    len: usize,
    work: impl FnOnce(&mut [Limb]) -> R,
) -> Result<R, Error> {
    // Every page of a frame is touched, which a thread's first call feels.
    if len <= MIDDLE_LIMBS {
        return Ok(with_stack_scratch::<MIDDLE_LIMBS, R>(|scratch| work(&mut scratch[..len])));
    }
    if len <= STACK_LIMBS {
        return Ok(with_stack_scratch::<STACK_LIMBS, R>(|scratch| work(&mut scratch[..len])));
    }
    let buffer = if len > scratch_budget() { Err(Error::OutOfMemory) } else { Buffer::new(len) };
    Ok(work(&mut buffer.or_else(instead)?[..len]))
}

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

/// Drops up to `LINE_LIMBS - 1` limbs from the front, so that the rest starts on a cache line.
#[inline]
pub fn aligned(scratch: &mut [Limb]) -> &mut [Limb] {
    let skipped = misalignment(scratch);
    &mut scratch[skipped..]
}

/// The limbs that [`aligned`] drops.
#[inline]
pub fn misalignment(limbs: &[Limb]) -> usize {
    ((limbs.as_ptr().addr() / size_of::<Limb>()).wrapping_neg() % LINE_LIMBS).min(limbs.len())
}
