//! Working memory from Rust's global allocator.

use crate::memory::{self, Allocator};
use std::{
    alloc::{self, Layout},
    ffi::c_void,
};

/// With `true`, takes all later memory from the program's `#[global_allocator]`. With `false`, the
/// default, it comes straight from the system, and some is kept between calls.
///
/// It is the safe form of C's `bigmul_set_allocator`. Memory from the global allocator is released
/// before a call returns, except what a [`Prepared`](crate::Prepared) or a
/// [`Modulus`](crate::Modulus) holds. If the allocator has none, the call tries leaner plans and
/// then gives [`Error::OutOfMemory`](crate::Error::OutOfMemory).
///
/// ```
/// bigmul::use_global_allocator(true);
/// let prepared = bigmul::Prepared::new(&[1, 2, 3], 3)?;
/// // It still goes back to where it came from.
/// bigmul::use_global_allocator(false);
/// drop(prepared);
/// # Ok::<(), bigmul::Error>(())
/// ```
#[doc(alias = "set_allocator")]
pub fn use_global_allocator(enabled: bool) {
    // SAFETY: a global allocator gives null or `size` bytes, and takes them back on any thread.
    unsafe { memory::set_allocator(enabled.then_some(Allocator { allocate, release })) };
}

extern "C" fn allocate(size: usize) -> *mut c_void {
    match Layout::array::<u8>(size) {
        // SAFETY: the layout is not empty.
        Ok(layout) if size > 0 => unsafe { alloc::alloc(layout) }.cast(),
        _ => std::ptr::null_mut(),
    }
}

/// # Safety
///
/// `block` must come from [`allocate`] with this size.
unsafe extern "C" fn release(block: *mut c_void, size: usize) {
    // SAFETY: it is the layout that `allocate` used.
    unsafe { alloc::dealloc(block.cast(), Layout::from_size_align_unchecked(size, 1)) };
}
