//! The functions and constants of Windows that we use, as its own headers declare them.

use std::{ffi::c_void, os::windows::io::RawHandle};

pub const ALL_PROCESSOR_GROUPS: u16 = 0xffff;
pub const DLL_PROCESS_DETACH: u32 = 0;
pub const FILE_SHARE_READ_WRITE_DELETE: u32 = 7;
pub const GENERIC_READ: u32 = 0x8000_0000;
pub const INFINITE: u32 = u32::MAX;
pub const INVALID_HANDLE_VALUE: RawHandle = std::ptr::without_provenance_mut(usize::MAX);
pub const JOB_OBJECT_EXTENDED_LIMIT_INFORMATION: i32 = 9;
pub const JOB_OBJECT_LIMIT_PROCESS_MEMORY: u32 = 0x100;
pub const JOB_OBJECT_LIMIT_JOB_MEMORY: u32 = 0x200;
pub const MEM_COMMIT: u32 = 0x1000;
pub const MEM_RESERVE: u32 = 0x2000;
pub const MEM_RELEASE: u32 = 0x8000;
pub const OPEN_EXISTING: u32 = 3;
pub const PAGE_READWRITE: u32 = 4;
pub const STD_ERROR_HANDLE: u32 = -12_i32 as u32;

/// `JOBOBJECT_EXTENDED_LIMIT_INFORMATION`, of which we read one field.
#[repr(C)]
#[derive(Default)]
pub struct JobLimits {
    times: [i64; 2],
    pub flags: u32,
    rest: [u64; 15],
}

#[link(name = "kernel32")]
unsafe extern "system" {
    pub fn CloseHandle(object: RawHandle) -> i32;
    pub fn CreateFileW(
        path: *const u16,
        access: u32,
        sharing: u32,
        security: *const c_void,
        disposition: u32,
        flags: u32,
        template: RawHandle,
    ) -> RawHandle;
    pub fn CreateThread(
        security: *const c_void,
        stack_bytes: usize,
        start: unsafe extern "system" fn(*mut c_void) -> u32,
        argument: *mut c_void,
        flags: u32,
        id: *mut u32,
    ) -> RawHandle;
    pub safe fn GetActiveProcessorCount(group: u16) -> u32;
    pub safe fn GetCurrentProcess() -> RawHandle;
    pub safe fn GetCurrentThreadId() -> u32;
    pub fn GetEnvironmentVariableW(name: *const u16, value: *mut u16, room: u32) -> u32;
    pub safe fn GetLastError() -> u32;
    pub fn GetProcessAffinityMask(process: RawHandle, own: *mut usize, system: *mut usize) -> i32;
    pub safe fn GetStdHandle(which: u32) -> RawHandle;
    pub fn QueryInformationJobObject(
        job: RawHandle,
        class: i32,
        information: *mut c_void,
        room: u32,
        written: *mut u32,
    ) -> i32;
    pub safe fn SetLastError(error: u32);
    pub fn VirtualAlloc(start: *mut c_void, size: usize, kind: u32, access: u32) -> *mut c_void;
    pub fn VirtualFree(start: *mut c_void, size: usize, kind: u32) -> i32;
    pub fn WaitForSingleObject(object: RawHandle, milliseconds: u32) -> u32;
    pub fn WriteFile(
        file: RawHandle,
        bytes: *const u8,
        len: u32,
        written: *mut u32,
        overlapped: *mut c_void,
    ) -> i32;
}

/// The most UTF-16 units in a path or a variable's value, with its NUL. They are kept on the stack.
pub const MOST_UNITS: usize = 1024;

/// UTF-8 as those functions take text. `None` if it is malformed, holds a NUL or is too long.
pub fn wide<const UNITS: usize>(text: &[u8]) -> Option<[u16; UNITS]> {
    let mut wide = [0; UNITS];
    let mut places = wide[..UNITS - 1].iter_mut();
    for unit in str::from_utf8(text).ok()?.encode_utf16() {
        *places.next().filter(|_| unit != 0)? = unit;
    }
    Some(wide)
}
