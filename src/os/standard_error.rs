//! Messages on standard error.

use super::{
    errno::KeptErrno,
    handles::{self, Handle},
};
use std::{fmt, io::Write};

/// Prints one line on standard error, cut at 511 bytes.
pub fn report(message: fmt::Arguments<'_>) {
    report_to(handles::standard_error(), message);
}

/// The same on any open file.
pub fn report_to(file: Handle, message: fmt::Arguments<'_>) {
    let _errno = KeptErrno::now();
    let mut line = [0; 512];
    let mut free = &mut line[..511];
    // The only failure is a full buffer, which cuts the line.
    let _ = write!(free, "bigmul: {message}");
    let len = 511 - free.len();
    line[len] = b'\n';
    handles::write(file, &line[..=len]);
}

/// Ends the process, for callers that have no way to return an error.
#[cold]
pub fn abort(cause: fmt::Arguments<'_>) -> ! {
    report(cause);
    std::process::abort()
}
