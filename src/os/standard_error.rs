//! Messages on standard error.

use super::signals::Uncancellable;
use std::{fmt, io::Write, os::fd::RawFd};

/// Prints one line on standard error, cut at 511 bytes.
pub fn report(message: fmt::Arguments<'_>) {
    report_to(libc::STDERR_FILENO, message);
}

/// The same on any open file.
pub fn report_to(file: RawFd, message: fmt::Arguments<'_>) {
    let mut line = [0; 512];
    let mut free = &mut line[..511];
    // The only failure is a full buffer, which cuts the line.
    let _ = write!(free, "bigmul: {message}");
    let len = 511 - free.len();
    line[len] = b'\n';
    let _uncancellable = Uncancellable::new();
    // SAFETY: the first `len + 1` bytes of `line` are readable.
    unsafe { libc::write(file, line.as_ptr().cast(), len + 1) };
}

/// Ends the process, for callers that have no way to return an error.
#[cold]
pub fn abort(cause: fmt::Arguments<'_>) -> ! {
    report(cause);
    std::process::abort()
}
