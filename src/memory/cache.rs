//! Workspaces kept between calls, since fresh memory costs as much as the arithmetic.
//!
//! A workspace leaves its slot while it is in use, so there is no lock: a fork or a jump out of a
//! product loses that one workspace and nothing else.

use super::{
    Buffer, allocator,
    buffer::{Header, OVERHEAD},
};
use crate::{error::Error, limb::Limb};
use std::sync::atomic::{
    AtomicPtr, AtomicUsize,
    Ordering::{Acquire, Relaxed, Release},
};

/// Leaves room for the constant tables within the promised 128 MiB.
const MAX_BYTES: usize = 120 << 20;
const MAX_LEN: usize = (MAX_BYTES - OVERHEAD) / size_of::<Limb>();

static SLOTS: [AtomicPtr<Header>; 64] = [const { AtomicPtr::new(std::ptr::null_mut()) }; 64];
/// Never less than the bytes in the slots.
static BYTES: AtomicUsize = AtomicUsize::new(0);

/// A buffer of at least `len` limbs.
pub fn take(len: usize) -> Result<Buffer, Error> {
    if allocator::of_host().is_none()
        && let Some(buffer) = SLOTS.iter().find_map(empty)
        && let Some(buffer) = if buffer.len() >= len { Some(buffer) } else { buffer.resized(len) }
    {
        return Ok(buffer);
    }
    Buffer::new(len).or_else(|error| {
        // Our own cache may be what stands in the way.
        if BYTES.load(Relaxed) == 0 {
            return Err(error);
        }
        release_memory();
        Buffer::new(len)
    })
}

/// Keeps the buffer, or as much of it as may be kept, if there is room. Frees it otherwise.
pub fn give_back(buffer: Buffer) {
    let too_large = buffer.size() > MAX_BYTES;
    let Some(buffer) = (if too_large { buffer.resized(MAX_LEN) } else { Some(buffer) }) else {
        return;
    };
    let size = buffer.size();
    let reserve = |bytes: usize| Some(bytes + size).filter(|&bytes| bytes <= MAX_BYTES);
    if !buffer.is_cacheable() || BYTES.fetch_update(Relaxed, Relaxed, reserve).is_err() {
        return;
    }
    let raw = buffer.into_raw();
    let fill = |slot: &AtomicPtr<Header>| {
        slot.compare_exchange(std::ptr::null_mut(), raw, Release, Relaxed).is_ok()
    };
    if !SLOTS.iter().any(fill) {
        BYTES.fetch_sub(size, Relaxed);
        // SAFETY: no slot took it, so it is still ours.
        drop(unsafe { Buffer::from_raw(raw) });
    }
}

/// Frees the working memory kept from earlier calls. Other threads may be multiplying.
pub fn release_memory() {
    SLOTS.iter().filter_map(empty).for_each(drop);
}

fn empty(slot: &AtomicPtr<Header>) -> Option<Buffer> {
    if slot.load(Relaxed).is_null() {
        return None;
    }
    // SAFETY: a slot holds null or a raw buffer, and the swap hands it to one thread only.
    let buffer = unsafe { Buffer::from_raw(slot.swap(std::ptr::null_mut(), Acquire)) }?;
    BYTES.fetch_sub(buffer.size(), Relaxed);
    Some(buffer)
}
