//! Tells when the DLL that holds this code is unloaded: ours, or a host's that links the archive.

use super::kernel32::DLL_PROCESS_DETACH;
use std::{
    ffi::c_void,
    mem, ptr,
    sync::atomic::{AtomicPtr, Ordering::Relaxed},
};

static CLEAN_UP: AtomicPtr<()> = AtomicPtr::new(ptr::null_mut());

/// The linker gathers the sections `.CRT$XL*` into a list of functions that the loader calls. Unlike
/// `DllMain` this leaves the host its own, and unlike `atexit` it takes no heap.
#[unsafe(link_section = ".CRT$XLM")]
#[used]
static CALLBACK: extern "system" fn(*mut c_void, u32, *mut c_void) = on_event;

extern "system" fn on_event(_module: *mut c_void, event: u32, _: *mut c_void) {
    // SAFETY: it is null, or the function that `call_then` stored.
    let clean_up = unsafe { mem::transmute::<*mut (), Option<fn()>>(CLEAN_UP.load(Relaxed)) };
    if let (DLL_PROCESS_DETACH, Some(clean_up)) = (event, clean_up) {
        clean_up();
    }
}

/// Has `clean_up` called then, in place of any earlier one. It also runs when the process ends, after
/// the other threads were stopped wherever they stood, so it must take no lock.
pub fn call_then(clean_up: fn()) {
    unsafe extern "C" {
        /// The C runtime's record that points the loader to the list.
        static _tls_used: u8;
    }
    // SAFETY: both are constants. Reading them makes the linker keep them.
    unsafe {
        (&raw const _tls_used).read_volatile();
        (&raw const CALLBACK).read_volatile();
    }
    CLEAN_UP.store(clean_up as *mut (), Relaxed);
}
