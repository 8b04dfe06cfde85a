//! An owned block of limbs that remembers how it is released.

use super::{Allocator, allocator, cache, fresh};
use crate::{error::Error, limb::Limb, os::KeptErrno};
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
}

/// The header, and room to align it.
pub(super) const OVERHEAD: usize = 2 * size_of::<Header>();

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
    /// At least `len` limbs for one call. They come from the cache, and go back there.
    pub(super) fn cached(len: usize) -> Result<Self, Error> {
        Self::from_own(cache::CACHE, cache::size_for, len)
    }

    /// At least `len` limbs for a value that is kept: from the host's allocator if it has set one,
    /// and otherwise from fresh pages.
    pub fn lasting(len: usize) -> Result<Self, Error> {
        Self::from_host(len)
            .unwrap_or_else(|| Self::from_own(fresh::LASTING, fresh::lasting_size, len))
    }

    /// `None` if the host has set no allocator.
    pub(super) fn from_host(len: usize) -> Option<Result<Self, Error>> {
        // SAFETY: the caller of `set_allocator` vouched for it.
        allocator::of_host().map(|source| unsafe { Self::from_allocator(source, len) })
    }

    fn from_own(own: Allocator, round: fn(usize) -> usize, len: usize) -> Result<Self, Error> {
        let bytes = bytes_for(len);
        if isize::try_from(bytes).is_err() {
            return Err(Error::OutOfMemory);
        }
        // SAFETY: our allocators are sound for the sizes that `round` gives.
        let allocate = || unsafe { Self::allocate(own, round(bytes)) };
        // Our own cache may be what stands in the way.
        allocate().or_else(|_| {
            cache::release();
            allocate()
        })
    }

    /// Exactly `len` limbs from `source`.
    ///
    /// # Safety
    ///
    /// As for [`set_allocator`](super::set_allocator).
    pub unsafe fn from_allocator(source: Allocator, len: usize) -> Result<Self, Error> {
        let _errno = KeptErrno::now();
        // SAFETY: passed on from the caller.
        unsafe { Self::allocate(source, bytes_for(len)) }
    }

    /// # Safety
    ///
    /// `source` must be a sound allocator, and `size` at least `OVERHEAD`.
    unsafe fn allocate(source: Allocator, size: usize) -> Result<Self, Error> {
        if isize::try_from(size).is_err() {
            return Err(Error::OutOfMemory);
        }
        // SAFETY: the allocator gives `size` bytes or null.
        let block = NonNull::new(unsafe { (source.allocate)(size) }).ok_or(Error::OutOfMemory)?;
        let len = (size - OVERHEAD) / size_of::<Limb>();
        let padding = block.addr().get().wrapping_neg() % align_of::<Header>();
        // SAFETY: the block holds under a line of padding, the header and `len` limbs.
        unsafe {
            let header = block.byte_add(padding).cast::<Header>();
            header.write(Header { block: block.as_ptr(), size, len, source });
            super::freeze(header.add(1).as_ptr().cast());
            Ok(Self(header))
        }
    }

    fn header(&self) -> &Header {
        // SAFETY: `allocate` wrote it, and it lives as long as the buffer.
        unsafe { self.0.as_ref() }
    }

    pub(super) fn as_raw(&self) -> *mut Header {
        self.0.as_ptr()
    }

    pub(super) fn into_raw(self) -> *mut Header {
        std::mem::ManuallyDrop::new(self).as_raw()
    }

    /// # Safety
    ///
    /// `raw` must be null, or be that of a buffer which is never dropped, and be used only this once.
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
        let _errno = KeptErrno::now();
        // SAFETY: the block came from `source` with this size, and nothing borrows it now.
        unsafe { (source.release)(block, size) };
    }
}
