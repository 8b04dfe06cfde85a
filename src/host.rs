//! The process around us: its environment, standard error and cores.
//!
//! Nothing here allocates or locks, so it works in a forked child and when memory has run out.

use std::{ffi::CStr, fmt, io::Write, ptr::NonNull};

/// Passes the variable's value, trimmed, to `read`. `None` if it is unset or empty.
pub fn with_variable<T>(name: &CStr, read: impl FnOnce(&[u8]) -> T) -> Option<T> {
    // SAFETY: `name` ends in a NUL, and so does any string that `getenv` returns. As with every C
    // library, the host must not change its environment while another thread calls us.
    let value = unsafe { CStr::from_ptr(NonNull::new(libc::getenv(name.as_ptr()))?.as_ptr()) };
    let value = value.to_bytes().trim_ascii();
    (!value.is_empty()).then(|| read(value))
}

/// Prints one line on standard error, cut at 511 bytes.
pub fn report(message: fmt::Arguments<'_>) {
    let mut line = [0; 512];
    let mut free = &mut line[..511];
    // The only failure is a full buffer, which cuts the line.
    let _ = write!(free, "bigmul: {message}");
    let len = 511 - free.len();
    line[len] = b'\n';
    // SAFETY: the first `len + 1` bytes of `line` are readable.
    unsafe { libc::write(libc::STDERR_FILENO, line.as_ptr().cast(), len + 1) };
}

/// Ends the process, for callers that have no way to return an error.
#[cold]
pub fn abort(cause: fmt::Arguments<'_>) -> ! {
    report(cause);
    std::process::abort()
}

/// The cores that this thread may run on.
#[cfg(target_os = "linux")]
pub fn allowed_cores() -> Option<libc::cpu_set_t> {
    // SAFETY: a zeroed `cpu_set_t` is the empty set, and the call is told its true size.
    unsafe {
        let mut cores = std::mem::zeroed();
        (libc::sched_getaffinity(0, size_of::<libc::cpu_set_t>(), &mut cores) == 0).then_some(cores)
    }
}

/// How many cores this thread may run on.
pub fn available_cores() -> usize {
    #[cfg(target_os = "linux")]
    if let Some(cores) = allowed_cores() {
        // SAFETY: it only reads the set.
        return unsafe { libc::CPU_COUNT(&cores) }.max(1) as usize;
    }
    // SAFETY: `sysconf` has no preconditions.
    unsafe { libc::sysconf(libc::_SC_NPROCESSORS_ONLN) }.max(1) as usize
}
