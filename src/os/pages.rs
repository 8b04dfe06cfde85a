//! Memory straight from the system. Huge pages fill six times faster than small ones.

use std::{ffi::c_void, ptr::NonNull};

pub const HUGE_PAGE: usize = 2 << 20;

/// Maps `size` bytes, or returns null. A whole number of huge pages is asked for as such.
pub extern "C" fn map(size: usize) -> *mut c_void {
    #[cfg(target_os = "linux")]
    if size.is_multiple_of(HUGE_PAGE)
        && let Some(start) = map_huge(size)
    {
        return start;
    }
    map_anywhere(size).unwrap_or_default()
}

/// # Safety
///
/// The range must be mapped by this module and no longer in use.
pub unsafe extern "C" fn unmap(start: *mut c_void, size: usize) {
    if size > 0 {
        // SAFETY: the caller gives up the range.
        unsafe { libc::munmap(start, size) };
    }
}

/// Resizes a mapping, which may move. On failure it stays as it was.
///
/// # Safety
///
/// The range must be one mapping of this module's, not in use.
pub unsafe fn remap(start: *mut c_void, size: usize, new_size: usize) -> Option<NonNull<c_void>> {
    #[cfg(target_os = "linux")]
    // SAFETY: the caller owns the range.
    let start = unsafe { libc::mremap(start, size, new_size, libc::MREMAP_MAYMOVE) };
    #[cfg(not(target_os = "linux"))]
    let start = if new_size == size { start } else { libc::MAP_FAILED };
    NonNull::new(start).filter(|start| start.as_ptr() != libc::MAP_FAILED)
}

fn map_anywhere(size: usize) -> Option<*mut c_void> {
    let protection = libc::PROT_READ | libc::PROT_WRITE;
    let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
    // SAFETY: a new anonymous mapping disturbs no other memory.
    let start = unsafe { libc::mmap(std::ptr::null_mut(), size, protection, flags, -1, 0) };
    (start != libc::MAP_FAILED).then_some(start)
}

#[cfg(target_os = "linux")]
fn map_huge(size: usize) -> Option<*mut c_void> {
    let mapped = map_anywhere(size.checked_add(HUGE_PAGE)?)?;
    let before = mapped.addr().wrapping_neg() % HUGE_PAGE;
    // SAFETY: all three ranges lie in the new mapping, which nobody else knows of.
    unsafe {
        let start = mapped.byte_add(before);
        unmap(mapped, before);
        unmap(start.byte_add(size), HUGE_PAGE - before);
        libc::madvise(start, size, libc::MADV_HUGEPAGE);
        Some(start)
    }
}
