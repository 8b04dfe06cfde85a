//! The host may ask for its last error after calling us, and what fails in here is no error of its
//! own. The C runtime's `errno` needs no care, since we call nothing that sets it.

use super::kernel32::*;

/// Puts this thread's last error back when it is dropped.
pub struct KeptErrno(u32);

impl KeptErrno {
    #[must_use]
    pub fn now() -> Self {
        Self(GetLastError())
    }
}

impl Drop for KeptErrno {
    fn drop(&mut self) {
        SetLastError(self.0);
    }
}
