//! Opens and writes files, without the heap and the locks that the standard library would use.

use super::kernel32::*;
use std::{
    fs::File,
    io::{self, ErrorKind},
    os::windows::io::{FromRawHandle, RawHandle},
    ptr::{null, null_mut},
};

#[derive(Clone, Copy)]
pub struct Handle(RawHandle);

pub fn standard_error() -> Handle {
    Handle(GetStdHandle(STD_ERROR_HANDLE))
}

/// Opens a file for reading. Its path is in UTF-8.
pub fn open(path: &[u8]) -> Result<File, ErrorKind> {
    let path = wide::<MOST_UNITS>(path).ok_or(ErrorKind::InvalidFilename)?;
    let (access, sharing) = (GENERIC_READ, FILE_SHARE_READ_WRITE_DELETE);
    // SAFETY: the path ends in a NUL, and nobody else owns the new handle.
    unsafe {
        match CreateFileW(path.as_ptr(), access, sharing, null(), OPEN_EXISTING, 0, null_mut()) {
            file if file == INVALID_HANDLE_VALUE => Err(io::Error::last_os_error().kind()),
            file => Ok(File::from_raw_handle(file)),
        }
    }
}

/// Tries once, since there is nowhere to report a failure.
pub fn write(file: Handle, bytes: &[u8]) {
    // SAFETY: it only reads the slice. A program without a console has no handle, and it then fails.
    unsafe { WriteFile(file.0, bytes.as_ptr(), bytes.len() as u32, &mut 0, null_mut()) };
}
