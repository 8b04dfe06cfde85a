//! What is known about each of GMP's symbols that we define.

use std::ffi::CStr;

/// One of our functions, as a GMP that is being loaded needs to know it.
#[cfg(target_arch = "x86_64")]
pub struct Export {
    pub operation: crate::operation::Operation,
    pub name: &'static CStr,
    pub address: fn() -> *const (),
}

pub const fn until_nul(name_and_nul: &'static str) -> &'static CStr {
    match CStr::from_bytes_with_nul(name_and_nul.as_bytes()) {
        Ok(name) => name,
        Err(_) => panic!("a name has no NUL in it"),
    }
}

/// A function's name as a C string.
macro_rules! c_name {
    ($name:ident) => {
        const { $crate::symbol::until_nul(concat!(stringify!($name), "\0")) }
    };
}

/// The [`Export`] of each function, after its operation.
#[cfg(target_arch = "x86_64")]
macro_rules! export_list {
    ($($operation:ident $name:ident)*) => {
        &[$($crate::symbol::Export {
            operation: $crate::operation::Operation::$operation,
            name: $crate::symbol::c_name!($name),
            address: || $name as *const (),
        }),*]
    };
}

pub(crate) use c_name;
#[cfg(target_arch = "x86_64")]
pub(crate) use export_list;
