//! An owned block of limbs that remembers how it is released.

use super::{Allocator, allocator, pages};
use crate::{error::Error, limb::Limb, settings};
use std::{
    ffi::c_void,
    ops::{Deref, DerefMut},
    ptr::NonNull,
};

/// Stands on the cache line before the limbs.
#[repr(C, align(64))]
pub(super) struct Header {
    block: *mut c_void,
    size: usize,
    len: usize,
    source: Allocator,
    cacheable: bool,
}

/// The header, and room to align it.
pub(super) const OVERHEAD: usize = 2 * size_of::<Header>();

/// From here up, one huge page costs less than faulting in the small ones.
const HUGE_FROM: usize = 192 << 10;

pub(super) fn bytes_for(len: usize) -> usize {
    len.saturating_mul(size_of::<Limb>()).saturating_add(OVERHEAD)
}

/// Limbs with arbitrary contents that start on a cache line.
pub struct Buffer(NonNull<Header>);

// SAFETY: a buffer owns its block alone, and an allocator releases on any thread.
unsafe impl Send for Buffer {}
// SAFETY: a shared buffer is only read.
unsafe impl Sync for Buffer {}

impl Buffer {
    /// At least `len` limbs, from the host's allocator if it has set one.
    pub fn new(len: usize) -> Result<Self, Error> {
        let size = bytes_for(len);
        if let Some(source) = allocator::of_host() {
            // SAFETY: the caller of `set_allocator` vouched for it.
            return unsafe { Self::from_allocator(source, len) };
        }
        let size = size
            .checked_next_multiple_of(pages::HUGE_PAGE)
            .filter(|&rounded| size >= HUGE_FROM && rounded <= settings::memory_limit())
            .unwrap_or(size);
        let system = Allocator { allocate: pages::map, release: pages::unmap };
        // SAFETY: `pages` maps and unmaps as an allocator must.
        unsafe { Self::allocate(system, size, true) }
    }

    /// Exactly `len` limbs from `source`.
    ///
    /// # Safety
    ///
    /// As for [`set_allocator`](super::set_allocator).
    pub unsafe fn from_allocator(source: Allocator, len: usize) -> Result<Self, Error> {
        // SAFETY: passed on from the caller.
        unsafe { Self::allocate(source, bytes_for(len), false) }
    }

    /// # Safety
    ///
    /// `source` must be a sound allocator, and `size` at least `OVERHEAD`.
    unsafe fn allocate(source: Allocator, size: usize, cacheable: bool) -> Result<Self, Error> {
        if isize::try_from(size).is_err() {
            return Err(Error::OutOfMemory);
        }
        let len = (size - OVERHEAD) / size_of::<Limb>();
        // SAFETY: the block has `size` bytes: under a line of padding, the header, `len` limbs.
        unsafe {
            let block = NonNull::new((source.allocate)(size)).ok_or(Error::OutOfMemory)?;
            let padding = block.addr().get().wrapping_neg() % align_of::<Header>();
            let header = block.byte_add(padding).cast::<Header>();
            header.write(Header { block: block.as_ptr(), size, len, source, cacheable });
            super::freeze(header.add(1).as_ptr().cast());
            Ok(Self(header))
        }
    }

    fn header(&self) -> &Header {
        // SAFETY: `allocate` wrote it, and it lives as long as the buffer.
        unsafe { self.0.as_ref() }
    }

    pub(super) fn size(&self) -> usize {
        self.header().size
    }

    /// Blocks of the host's go back at once: it may count them, or own them only for a while.
    pub(super) fn is_cacheable(&self) -> bool {
        self.header().cacheable
    }

    pub(super) fn into_raw(self) -> *mut Header {
        std::mem::ManuallyDrop::new(self).0.as_ptr()
    }

    /// # Safety
    ///
    /// `raw` must be null, or come from `into_raw` and be used only this once.
    pub(super) unsafe fn from_raw(raw: *mut Header) -> Option<Self> {
        NonNull::new(raw).map(Self)
    }
}

impl Deref for Buffer {
    type Target = [Limb];

    fn deref(&self) -> &[Limb] {
        // SAFETY: `len` frozen limbs follow the header, and the buffer owns them.
        unsafe { std::slice::from_raw_parts(self.0.add(1).as_ptr().cast(), self.header().len) }
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [Limb] {
        // SAFETY: as in `deref`, and the borrow is exclusive.
        unsafe { std::slice::from_raw_parts_mut(self.0.add(1).as_ptr().cast(), self.header().len) }
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        let &Header { block, size, source, .. } = self.header();
        // SAFETY: the block came from `source` with this size, and nothing borrows it now.
        unsafe { (source.release)(block, size) };
    }
}
