//! What the cache may keep under a cap on address space, where any byte that we keep may be one
//! that the host needs.
//!
//! While the host is far from its cap, the cache takes the small workspaces, for which fresh pages
//! would cost more than the arithmetic. Otherwise it keeps nothing.

use crate::os::pages::Cap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The cache's share is at most one part in so many of the cap.
const PARTS: usize = 32;

/// The room that is left must be this many times what the cache holds, though never more than twice
/// the cache's share. Testing for the room takes it from the host's other threads for a moment, and
/// that bound confines the effect to a host within a sixteenth of its cap.
const ROOM_FACTOR: usize = 16;

/// The largest workspace that is kept under a cap. It is enough for operands of 10^4 limbs.
const LARGEST_KEPT: usize = 8 << 20;

/// Asking for a cap takes a tenth of the time of the smallest product that comes here. So we look
/// after each new mapping, and otherwise only once this many bytes have been reused.
const BYTES_BETWEEN_LOOKS: usize = 4 << 20;
/// The same under a cap, where testing for room makes a look ten times as slow.
const BYTES_BETWEEN_TESTS: usize = 64 << 20;

static BYTES_UNTIL_LOOK: AtomicUsize = AtomicUsize::new(0);
/// The bytes that the cache may hold, going by our last look.
static ALLOWANCE: AtomicUsize = AtomicUsize::new(NO_CAP);
const NO_CAP: usize = usize::MAX;

/// Whether there was a cap when we last looked.
pub fn is_set() -> bool {
    ALLOWANCE.load(Relaxed) != NO_CAP
}

/// The bytes that the cache may hold after it has taken a workspace of `size` bytes.
pub fn allowance_with(size: usize) -> usize {
    match ALLOWANCE.load(Relaxed) {
        allowance if allowance == NO_CAP || size <= LARGEST_KEPT => allowance,
        _ => 0,
    }
}

/// Makes the next [`needs_the_cache_freed`] ask the system.
pub fn look_again() {
    BYTES_UNTIL_LOOK.store(0, Relaxed);
}

/// Called after each use of a workspace of `size` bytes, when the cache holds `cached` bytes.
pub fn needs_the_cache_freed(size: usize, cached: usize) -> bool {
    let left = BYTES_UNTIL_LOOK.load(Relaxed).saturating_sub(size);
    if left > 0 {
        BYTES_UNTIL_LOOK.store(left, Relaxed);
        return false;
    }
    let cap = Cap::current();
    let until_next = if cap.is_some() { BYTES_BETWEEN_TESTS } else { BYTES_BETWEEN_LOOKS };
    BYTES_UNTIL_LOOK.store(until_next, Relaxed);
    let Some(cap) = cap else {
        ALLOWANCE.store(NO_CAP, Relaxed);
        return false;
    };
    // Under a new cap the cache starts afresh, since it may hold large workspaces.
    let (is_new, share) = (!is_set(), cap.bytes / PARTS);
    let staying = if is_new { 0 } else { cached };
    let wanted = staying.max(if size <= LARGEST_KEPT { size } else { 0 });
    let is_roomy = wanted > 0 && cap.leaves_room_for((ROOM_FACTOR * wanted).min(2 * share));
    let allowance = if is_roomy { share } else { 0 };
    ALLOWANCE.store(allowance, Relaxed);
    is_new || cached > allowance
}
