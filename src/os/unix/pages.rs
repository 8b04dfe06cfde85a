//! Memory straight from the system.

use super::{errno::KeptErrno, signals::Undisturbed};
use std::{ffi::c_void, ptr::NonNull};

pub const HUGE_PAGE: usize = 2 << 20;

/// Whether any run of mapped pages can be unmapped, whichever mappings they came from.
pub const ARE_DIVISIBLE: bool = true;

const WRITABLE: libc::c_int = libc::PROT_READ | libc::PROT_WRITE;

/// The bytes in an ordinary page.
pub fn size() -> usize {
    // SAFETY: `sysconf` has no preconditions.
    unsafe { libc::sysconf(libc::_SC_PAGESIZE) as usize }
}

/// Maps `size` bytes, whose pages become resident as they are touched.
pub fn map(size: usize) -> Option<NonNull<c_void>> {
    map_with(WRITABLE, 0, size)
}

/// Maps `size` bytes that are resident at once, in half the time that touching them would take.
pub fn map_resident(size: usize) -> Option<NonNull<c_void>> {
    #[cfg(target_os = "linux")]
    return map_with(WRITABLE, libc::MAP_POPULATE, size);
    #[cfg(not(target_os = "linux"))]
    return map(size);
}

/// Maps `size` bytes, a whole number of ordinary pages, from huge pages where the system has them.
///
/// An end that fills only part of a huge page gets ordinary ones, unless `trims_last`. Then it gets
/// a huge page whose rest is unmapped, which Linux takes back only once it is short of memory.
#[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
pub fn map_huge(size: usize, trims_last: bool) -> Option<NonNull<c_void>> {
    let _errno = KeptErrno::now();
    #[cfg(target_os = "linux")]
    let whole = size.checked_next_multiple_of(HUGE_PAGE)?;
    #[cfg(target_os = "linux")]
    if let Some(mapped) = map(whole.checked_add(HUGE_PAGE)?) {
        let before = mapped.addr().get().wrapping_neg() % HUGE_PAGE;
        // SAFETY: all these ranges lie in the new mapping, which nobody else knows of.
        unsafe {
            let start = mapped.byte_add(before);
            unmap(mapped.as_ptr(), before);
            libc::madvise(start.as_ptr(), whole + HUGE_PAGE - before, libc::MADV_HUGEPAGE);
            if trims_last && size < whole {
                start.byte_add(size - 1).cast::<u8>().write_volatile(0);
            }
            unmap(start.byte_add(size).as_ptr(), whole + HUGE_PAGE - before - size);
            return Some(start);
        }
    }
    map(size)
}

fn map_with(protection: libc::c_int, flags: libc::c_int, size: usize) -> Option<NonNull<c_void>> {
    let _errno = KeptErrno::now();
    let flags = flags | libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
    // SAFETY: a new anonymous mapping disturbs no other memory.
    succeeded(unsafe { libc::mmap(std::ptr::null_mut(), size, protection, flags, -1, 0) })
}

fn succeeded(start: *mut c_void) -> Option<NonNull<c_void>> {
    NonNull::new(start).filter(|_| start != libc::MAP_FAILED)
}

/// # Safety
///
/// The range must start on a page, be mapped by this module and be no longer in use.
pub unsafe extern "C" fn unmap(start: *mut c_void, size: usize) {
    if size > 0 {
        let _errno = KeptErrno::now();
        // SAFETY: the caller gives up the range.
        unsafe { libc::munmap(start, size) };
    }
}

/// Lengthens a range and keeps its pages, which may move. On failure it stays as it was.
///
/// # Safety
///
/// As for [`unmap`].
#[cfg_attr(not(target_os = "linux"), allow(unused_variables))]
pub unsafe fn grow(start: *mut c_void, size: usize, new_size: usize) -> Option<NonNull<c_void>> {
    let _errno = KeptErrno::now();
    #[cfg(target_os = "linux")]
    // SAFETY: the caller owns the range.
    return succeeded(unsafe { libc::mremap(start, size, new_size, libc::MREMAP_MAYMOVE) });
    #[cfg(not(target_os = "linux"))]
    return None;
}

/// A cap that what we map counts against, and that the host's own allocations must also keep to.
pub struct Cap {
    pub bytes: usize,
    /// Pages of this kind count against it.
    protection: libc::c_int,
}

impl Cap {
    /// The lower of the caps on address space and on data.
    pub fn current() -> Option<Self> {
        let _errno = KeptErrno::now();
        let finite = |resource| {
            let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
            // SAFETY: it only writes `limit`.
            unsafe { libc::getrlimit(resource, &mut limit) };
            (limit.rlim_cur != libc::RLIM_INFINITY).then_some(limit.rlim_cur as usize)
        };
        // Only Linux counts mappings as data, and only writable ones.
        let data = if cfg!(target_os = "linux") { finite(libc::RLIMIT_DATA) } else { None };
        let bytes = finite(libc::RLIMIT_AS).into_iter().chain(data).min()?;
        Some(Self { bytes, protection: if data.is_some() { WRITABLE } else { libc::PROT_NONE } })
    }

    /// It maps `size` bytes for a moment and touches none. The system tells how much is in use only
    /// through a file, and a sandbox may kill a process that opens one.
    pub fn leaves_room_for(&self, size: usize) -> bool {
        // A handler that jumped away would leave the bytes mapped.
        let _undisturbed = Undisturbed::begin();
        let mapped = map_with(self.protection, 0, size);
        // SAFETY: nobody else knows of the new mapping.
        mapped.map(|start| unsafe { unmap(start.as_ptr(), size) }).is_some()
    }
}
