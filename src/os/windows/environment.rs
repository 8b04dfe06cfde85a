//! Environment variables: those of the process, since each C runtime has only a copy.

use super::{errno::KeptErrno, kernel32::*};
use std::ffi::CStr;

/// Stands for a value that does not fit. It is neither a setting nor a possible name of a file.
const TOO_LONG: &[u8] = b"<too long>";

/// Passes the variable's value, trimmed and in UTF-8, to `read`. `None` if it is unset or empty.
pub fn with_variable<T>(name: &CStr, read: impl FnOnce(&[u8]) -> T) -> Option<T> {
    let _errno = KeptErrno::now();
    let (name, mut units) = (wide::<64>(name.to_bytes())?, [0; MOST_UNITS]);
    // SAFETY: the name ends in a NUL, and the call is told the true room.
    let len =
        unsafe { GetEnvironmentVariableW(name.as_ptr(), units.as_mut_ptr(), MOST_UNITS as u32) };
    let Some(units) = units.get(..len as usize) else { return Some(read(TOO_LONG)) };
    let (mut bytes, mut len) = ([0; 3 * MOST_UNITS], 0);
    for letter in char::decode_utf16(units.iter().copied()) {
        len += letter.unwrap_or(char::REPLACEMENT_CHARACTER).encode_utf8(&mut bytes[len..]).len();
    }
    let value = bytes[..len].trim_ascii();
    (!value.is_empty()).then(|| read(value))
}

/// The same as [`with_variable`], since Windows has no set-user-ID programs.
pub fn with_trusted_variable<T>(name: &CStr, read: impl FnOnce(&[u8]) -> T) -> Option<T> {
    with_variable(name, read)
}
