//! Working memory. A product plans, allocates once and fallibly, then computes without failing.
//!
//! Scratch is a borrowed slice of limbs with arbitrary contents. None of it comes from Rust's
//! heap.

mod allocator;
mod arena;
mod buffer;
mod cache;
mod cap;
mod frame;
mod freeze;
mod fresh;
mod headed;
mod locker;
mod scratch;
mod shortage;
mod slot;
mod spare;

pub use allocator::{Allocator, set_allocator};
pub use arena::{carve, take};
pub use buffer::Buffer;
pub use frame::{FRAME_LIMBS, in_this_frame, with_stack_scratch};
pub use headed::Headed;
pub use locker::LOCKER_LIMBS;
pub use scratch::{allocated_bytes, scratch_budget, with_locker_scratch, with_scratch};
#[cfg(feature = "drop-in")]
pub use shortage::{LENDER, Lender};
pub use shortage::{budget_after, with_leaner_plans};
pub use slot::Slot;

use crate::limb::Limb;
use freeze::freeze;

/// Limbs in a cache line, which is also the widest vector.
pub const LINE_LIMBS: usize = 8;

/// Frees the working memory kept from earlier calls. Other threads may be multiplying.
pub fn release_memory() {
    locker::release();
    cache::release();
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
