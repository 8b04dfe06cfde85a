//! Process-wide settings, and facts about the library.

use super::status::*;
use crate::{arch::Backend, limb::product_len, memory};
use libc::{c_char, c_int, c_uint, c_void};

/// The library's version, such as "1.2.3".
#[unsafe(no_mangle)]
pub extern "C" fn bigmul_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The back end in use: "portable", "adx", "avx2", "avx512ifma" or "neon". The environment
/// variable `BIGMUL_ISA` caps it.
#[unsafe(no_mangle)]
pub extern "C" fn bigmul_isa() -> *const c_char {
    Backend::current().c_name().as_ptr()
}

/// Lets one large product use up to n threads, the caller's included; 0 means every core that
/// is available now. The default is `BIGMUL_THREADS`, or 1. No thread outlives a call.
#[unsafe(no_mangle)]
pub extern "C" fn bigmul_set_threads(n: c_uint) {
    crate::set_threads(n as usize);
}

/// Limits the working memory of each call, which then picks a leaner, slower plan if it must;
/// 0 means no limit. The default is `BIGMUL_MEMORY_LIMIT`, or 0.
#[unsafe(no_mangle)]
pub extern "C" fn bigmul_set_memory_limit(bytes: usize) {
    crate::set_memory_limit(bytes);
}

/// Stores in *bytes the working memory that `bigmul_mul` asks for at these lengths under the
/// present settings; a square asks for no more. Returns a status: `BIGMUL_ERROR_OUT_OF_MEMORY`
/// if no plan fits the memory limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_working_memory(bytes: *mut usize, un: usize, vn: usize) -> c_int {
    status_of(|| {
        product_len(un, vn)?;
        // SAFETY: the caller passes null or a place for the answer.
        let bytes = unsafe { bytes.as_mut() }.ok_or(Refusal(BIGMUL_ERROR_NULL_POINTER))?;
        *bytes = crate::working_memory(un, vn)?;
        Ok(())
    })
}

/// Routes every later allocation through the host's functions; two NULLs restore the default.
///
/// `allocate` may return NULL, and any alignment will do. `release` gets the size that was asked
/// for. Both are called on the thread that called bigmul. Such memory is released before the call
/// returns, except what a prepared operand holds. Returns a status: only one NULL is invalid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn bigmul_set_allocator(
    allocate: Option<unsafe extern "C" fn(size: usize) -> *mut c_void>,
    release: Option<unsafe extern "C" fn(pointer: *mut c_void, size: usize)>,
) -> c_int {
    let allocator = match (allocate, release) {
        (Some(allocate), Some(release)) => Some(memory::Allocator { allocate, release }),
        (None, None) => None,
        _ => return BIGMUL_ERROR_INVALID_ARGUMENT,
    };
    // SAFETY: the contract above.
    unsafe { memory::set_allocator(allocator) };
    BIGMUL_OK
}

/// Frees the working memory kept from earlier calls, at most 128 MiB. Other threads may be
/// multiplying.
#[unsafe(no_mangle)]
pub extern "C" fn bigmul_release_memory() {
    crate::release_memory();
}
