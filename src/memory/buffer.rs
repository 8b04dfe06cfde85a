//! An owned block of limbs that remembers how it is released.

use super::{Allocator, allocator};
use crate::{error::Error, limb::Limb, os::pages, settings};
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

pub(super) fn bytes_for(len: usize) -> usize {
    len.saturating_mul(size_of::<Limb>()).saturating_add(OVERHEAD)
}

const SYSTEM: Allocator = Allocator { allocate: pages::map, release: pages::unmap };

/// From here up, one huge page costs less than faulting in the small ones.
const WORKSPACE_HUGE_FROM: usize = 192 << 10;

/// Whole huge pages from `threshold` bytes up, unless that would pass the memory limit.
fn mapped_size(threshold: usize, len: usize) -> usize {
    let size = bytes_for(len);
    size.checked_next_multiple_of(pages::HUGE_PAGE)
        .filter(|&rounded| size >= threshold && rounded <= settings::memory_limit())
        .unwrap_or(size)
}

/// Limbs with arbitrary contents that start on a cache line.
pub struct Buffer(NonNull<Header>);

// SAFETY: a buffer owns its block alone, and an allocator releases on any thread.
unsafe impl Send for Buffer {}
// SAFETY: a shared buffer is only read.
unsafe impl Sync for Buffer {}

impl Buffer {
    /// At least `len` limbs for one call, from the host's allocator if it has set one.
    pub fn new(len: usize) -> Result<Self, Error> {
        Self::with_huge_pages_from(WORKSPACE_HUGE_FROM, len)
    }

    /// The same for a value that is kept. There may be many, so none is rounded up by much.
    pub fn lasting(len: usize) -> Result<Self, Error> {
        Self::with_huge_pages_from(4 * pages::HUGE_PAGE, len)
    }

    fn with_huge_pages_from(threshold: usize, len: usize) -> Result<Self, Error> {
        // SAFETY: the caller of `set_allocator` vouched for the host's; `pages` is sound too.
        unsafe {
            match allocator::of_host() {
                Some(source) => Self::from_allocator(source, len),
                None => Self::allocate(SYSTEM, mapped_size(threshold, len), true),
            }
        }
    }

    /// The same pages, grown to at least `len` limbs or cut back to about that, if the system can.
    /// Otherwise it is freed.
    pub(super) fn resized(self, len: usize) -> Option<Self> {
        let &Header { block, size, cacheable, .. } = self.header();
        let new_size = mapped_size(WORKSPACE_HUGE_FROM, len);
        // Mere small pages are not worth keeping.
        if !cacheable
            || !size.is_multiple_of(pages::HUGE_PAGE)
            || isize::try_from(new_size).is_err()
        {
            return None;
        }
        // SAFETY: a cacheable block is one mapping. On success the old buffer is given up.
        unsafe {
            let block = pages::remap(block, size, new_size)?;
            self.into_raw();
            Some(Self::over(block, new_size, SYSTEM, true))
        }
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
        // SAFETY: the allocator gives `size` bytes or null.
        unsafe {
            let block = NonNull::new((source.allocate)(size)).ok_or(Error::OutOfMemory)?;
            Ok(Self::over(block, size, source, cacheable))
        }
    }

    /// # Safety
    ///
    /// `block` must be `size` bytes, at least `OVERHEAD`, that `source` can release.
    unsafe fn over(
        block: NonNull<c_void>,
        size: usize,
        source: Allocator,
        cacheable: bool,
    ) -> Self {
        let len = (size - OVERHEAD) / size_of::<Limb>();
        let padding = block.addr().get().wrapping_neg() % align_of::<Header>();
        // SAFETY: the block holds under a line of padding, the header and `len` limbs.
        unsafe {
            let header = block.byte_add(padding).cast::<Header>();
            header.write(Header { block: block.as_ptr(), size, len, source, cacheable });
            super::freeze(header.add(1).as_ptr().cast());
            Self(header)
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
