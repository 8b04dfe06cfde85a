//! The host may read `errno` after calling us, and what fails in here is no error of its own.

use libc::c_int;

// SAFETY: each C library declares it so, under one of these names.
unsafe extern "C" {
    #[cfg_attr(any(target_vendor = "apple", target_os = "freebsd"), link_name = "__error")]
    #[cfg_attr(
        any(target_os = "android", target_os = "netbsd", target_os = "openbsd"),
        link_name = "__errno"
    )]
    #[cfg_attr(any(target_os = "illumos", target_os = "solaris"), link_name = "___errno")]
    safe fn __errno_location() -> *mut c_int;
}

/// Puts this thread's `errno` back when it is dropped.
pub struct KeptErrno {
    place: *mut c_int,
    value: c_int,
}

impl KeptErrno {
    #[must_use]
    #[inline]
    pub fn now() -> Self {
        let place = __errno_location();
        // SAFETY: the place lasts as long as the thread, which this value cannot leave.
        Self { place, value: unsafe { *place } }
    }
}

impl Drop for KeptErrno {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: as in `now`.
        unsafe { *self.place = self.value };
    }
}
