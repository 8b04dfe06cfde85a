//! What the drop-in needs to know of the process around it.

use libc::{RTLD_DEFAULT, RTLD_LAZY, RTLD_NOLOAD, c_char, c_int, c_void, dlsym};
use std::{ffi::CStr, mem::transmute, ptr::NonNull};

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
    // SAFETY: the caller keeps both functions alive.
    unsafe {
        libc::atexit(at_exit);
        libc::pthread_atfork(None, None, Some(in_child));
    }
}

/// The address of `symbol` among the global ones, or else in `library` if that is already loaded
/// for some module. In the second case the library stays loaded for good.
#[inline]
pub fn find_symbol(symbol: &CStr, library: &CStr) -> Option<NonNull<c_void>> {
    type Open = unsafe extern "C" fn(*const c_char, c_int) -> *mut c_void;
    // SAFETY: all names end in a NUL, `Open` is the type of `dlopen`, and `RTLD_NOLOAD` loads
    // nothing.
    unsafe {
        let find = |scope| NonNull::new(dlsym(scope, symbol.as_ptr()));
        find(RTLD_DEFAULT).or_else(|| {
            // Naming `dlopen` itself would make every static link print a warning.
            let open = dlsym(RTLD_DEFAULT, c"dlopen".as_ptr());
            let open = transmute::<*mut c_void, Option<Open>>(open)?;
            find(NonNull::new(open(library.as_ptr(), RTLD_LAZY | RTLD_NOLOAD))?.as_ptr())
        })
    }
}
