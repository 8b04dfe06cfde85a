//! Opens and writes files, without the heap and the locks that the standard library would use.

use super::signals::Uncancellable;
use std::{
    fs::File,
    io::{self, ErrorKind},
    os::fd::{FromRawFd, RawFd},
};

pub type Handle = RawFd;

pub fn standard_error() -> Handle {
    libc::STDERR_FILENO
}

/// Opens a file for reading.
pub fn open(path: &[u8]) -> Result<File, ErrorKind> {
    let mut terminated = [0; libc::PATH_MAX as usize];
    if path.len() >= terminated.len() || path.contains(&0) {
        return Err(ErrorKind::InvalidFilename);
    }
    terminated[..path.len()].copy_from_slice(path);
    let flags = libc::O_RDONLY | libc::O_CLOEXEC | libc::O_NOCTTY;
    // SAFETY: the path ends in a NUL, and nobody else owns the new descriptor.
    unsafe {
        match libc::open(terminated.as_ptr().cast(), flags) {
            -1 => Err(io::Error::last_os_error().kind()),
            descriptor => Ok(File::from_raw_fd(descriptor)),
        }
    }
}

/// Tries once, since there is nowhere to report a failure.
pub fn write(file: Handle, bytes: &[u8]) {
    let _uncancellable = Uncancellable::new();
    // SAFETY: it only reads the slice.
    unsafe { libc::write(file, bytes.as_ptr().cast(), bytes.len()) };
}
