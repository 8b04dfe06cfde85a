//! What the drop-in needs to know of the process around it.

use super::{errno::KeptErrno, signals::Uncancellable, standard_error::report_to};
use libc::{RTLD_DEFAULT, RTLD_LAZY, RTLD_NOLOAD, c_char, c_int, c_void, dlsym};
use std::{ffi::CStr, fmt, mem::transmute};

/// The name of the program's file, without its folder.
#[inline]
pub fn name() -> &'static CStr {
    unsafe extern "C" {
        static program_invocation_short_name: *const c_char;
    }
    // SAFETY: the C library points it at a string that lasts as long as the process.
    unsafe { CStr::from_ptr(program_invocation_short_name) }
}

/// Has `at_exit` called when the process ends, and `in_child` in each child that it forks.
///
/// # Safety
///
/// The library that holds both functions must never be unloaded.
#[inline]
pub unsafe fn watch_exit_and_fork(at_exit: extern "C" fn(), in_child: extern "C" fn()) {
    let _errno = KeptErrno::now();
    // SAFETY: the caller keeps both functions alive.
    unsafe {
        libc::atexit(at_exit);
        watch_fork(in_child);
    }
}

/// Has `in_child` called in each child that the process forks.
///
/// # Safety
///
/// The library that holds it must never be unloaded.
#[inline]
pub unsafe fn watch_fork(in_child: extern "C" fn()) {
    let _errno = KeptErrno::now();
    // SAFETY: the caller keeps the function alive.
    unsafe { libc::pthread_atfork(None, None, Some(in_child)) };
}

/// Adds a line to a file that exists. It follows no link and waits for no reader, since another user
/// may have taken the name.
pub fn append_line(path: &CStr, line: fmt::Arguments<'_>) {
    use libc::{O_APPEND, O_CLOEXEC, O_NOFOLLOW, O_NONBLOCK, O_WRONLY};
    let _errno = KeptErrno::now();
    let _uncancellable = Uncancellable::new();
    // SAFETY: the path ends in a NUL, and the descriptor that is closed is the one opened here.
    unsafe {
        let file =
            libc::open(path.as_ptr(), O_WRONLY | O_APPEND | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK);
        if file >= 0 {
            report_to(file, line);
            libc::close(file);
        }
    }
}

/// Keeps a library that is already loaded from ever being unloaded, and says whether it could.
#[inline]
pub fn pin(library: &CStr) -> bool {
    type Open = unsafe extern "C" fn(*const c_char, c_int) -> *mut c_void;
    let _errno = KeptErrno::now();
    // SAFETY: both names end in a NUL, `Open` is the type of `dlopen`, and `RTLD_NOLOAD` loads
    // nothing.
    unsafe {
        // Naming `dlopen` itself would make every static link print a warning.
        let open = transmute::<*mut c_void, Option<Open>>(dlsym(RTLD_DEFAULT, c"dlopen".as_ptr()));
        open.is_some_and(|open| !open(library.as_ptr(), RTLD_LAZY | RTLD_NOLOAD).is_null())
    }
}
