//! Environment variables.

use std::{ffi::CStr, ptr::NonNull};

/// Passes the variable's value, trimmed, to `read`. `None` if it is unset or empty.
pub fn with_variable<T>(name: &CStr, read: impl FnOnce(&[u8]) -> T) -> Option<T> {
    // SAFETY: `name` ends in a NUL, and so does any string that `getenv` returns. As with every C
    // library, the host must not change its environment while another thread calls us.
    let value = unsafe { CStr::from_ptr(NonNull::new(libc::getenv(name.as_ptr()))?.as_ptr()) };
    let value = value.to_bytes().trim_ascii();
    (!value.is_empty()).then(|| read(value))
}

/// As [`with_variable`], but `None` in a program that has more rights than the user who started it,
/// such as a set-user-ID one. That user must not choose which files it opens.
pub fn with_trusted_variable<T>(name: &CStr, read: impl FnOnce(&[u8]) -> T) -> Option<T> {
    #[cfg(any(target_os = "linux", target_os = "android"))]
    // SAFETY: `getauxval` has no preconditions.
    let privileged = unsafe { libc::getauxval(libc::AT_SECURE) } != 0;
    #[cfg(not(any(target_os = "linux", target_os = "android")))]
    let privileged = {
        // SAFETY: macOS, the BSDs and illumos all declare it so, and it has no preconditions.
        unsafe extern "C" {
            safe fn issetugid() -> libc::c_int;
        }
        issetugid() != 0
    };
    if privileged { None } else { with_variable(name, read) }
}
