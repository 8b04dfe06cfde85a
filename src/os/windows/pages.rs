//! Memory straight from the system. Huge pages would need a privilege, so all are ordinary.

use super::{errno::KeptErrno, kernel32::*};
use std::{
    ffi::c_void,
    ptr::{NonNull, null_mut},
};

pub const HUGE_PAGE: usize = 2 << 20;

/// Windows frees a mapping only as a whole.
pub const ARE_DIVISIBLE: bool = false;

/// The bytes in an ordinary page.
pub fn size() -> usize {
    4096
}

/// Maps `size` bytes, whose pages become resident as they are touched.
pub fn map(size: usize) -> Option<NonNull<c_void>> {
    let _errno = KeptErrno::now();
    // SAFETY: a new mapping disturbs no other memory.
    NonNull::new(unsafe {
        VirtualAlloc(null_mut(), size, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE)
    })
}

pub use map as map_resident;

pub fn map_huge(size: usize, _trims_last: bool) -> Option<NonNull<c_void>> {
    map(size)
}

/// # Safety
///
/// The range must be empty, or a whole mapping of this module's that is no longer in use.
pub unsafe extern "C" fn unmap(start: *mut c_void, size: usize) {
    if size > 0 {
        // SAFETY: the caller gives up the mapping.
        let freed = unsafe { VirtualFree(start, 0, MEM_RELEASE) };
        debug_assert!(freed != 0);
    }
}

/// Always fails, since Windows cannot lengthen a mapping.
///
/// # Safety
///
/// None is needed here, unlike on Linux.
pub unsafe fn grow(_start: *mut c_void, _size: usize, _new_size: usize) -> Option<NonNull<c_void>> {
    None
}

/// A job object's limit on memory, which the host's own allocations must also keep to.
pub struct Cap {
    /// Its size is not looked at, since it never counts as leaving room.
    pub bytes: usize,
}

impl Cap {
    pub fn current() -> Option<Self> {
        let _errno = KeptErrno::now();
        let (mut limits, room) = (JobLimits::default(), size_of::<JobLimits>() as u32);
        let (own_job, class) = (null_mut(), JOB_OBJECT_EXTENDED_LIMIT_INFORMATION);
        // SAFETY: it only writes `limits`, and not even that if the process is in no job.
        unsafe {
            QueryInformationJobObject(own_job, class, (&raw mut limits).cast(), room, null_mut())
        };
        let on_memory = JOB_OBJECT_LIMIT_PROCESS_MEMORY | JOB_OBJECT_LIMIT_JOB_MEMORY;
        (limits.flags & on_memory != 0).then_some(Self { bytes: 0 })
    }

    /// Trying would commit the bytes.
    pub fn leaves_room_for(&self, _size: usize) -> bool {
        false
    }
}
