//! Threads that leave nothing behind. Windows makes and frees their stacks itself.

use super::kernel32::*;
use std::{ffi::c_void, os::windows::io::RawHandle, ptr};

/// The most threads of one call, the caller's included. More would only add overhead.
pub const MAX_THREADS: usize = 256;

/// A number other than 0 that tells this thread from the others that are running.
#[inline(always)]
pub fn own_id() -> usize {
    GetCurrentThreadId() as usize
}

type Work<'a> = &'a (dyn Fn() + Sync);

/// The right to start some threads.
pub struct Stacks {
    count: usize,
}

impl Stacks {
    pub fn new(count: usize) -> Option<Self> {
        Some(Self { count })
    }

    /// Runs `theirs` on a new thread for each stack and `ours` on this one, and returns when all
    /// have finished. Threads that cannot start are left out.
    pub fn run(&mut self, theirs: Work<'_>, ours: &mut dyn FnMut()) {
        let mut running = [const { None }; MAX_THREADS];
        for place in &mut running[..self.count] {
            // SAFETY: `running` is dropped before `theirs`.
            *place = unsafe { Running::start(&theirs) };
            if place.is_none() {
                break;
            }
        }
        ours();
    }
}

/// A thread that is joined when this is dropped, even by unwinding, since it borrows its work.
struct Running(RawHandle);

impl Running {
    /// # Safety
    ///
    /// The reference to `work` must outlive the result.
    unsafe fn start(work: &Work<'_>) -> Option<Self> {
        unsafe extern "system" fn enter(work: *mut c_void) -> u32 {
            // SAFETY: the caller of `start` keeps the work alive.
            unsafe { (*work.cast::<Work<'_>>())() };
            0
        }

        let work = ptr::from_ref(work).cast_mut().cast();
        // Its stack is committed at once, so that a lack of memory keeps it from starting, and does
        // not end the process later.
        // SAFETY: `enter` is given what it expects.
        let thread = unsafe {
            CreateThread(ptr::null(), super::WORKER_STACK_BYTES, enter, work, 0, ptr::null_mut())
        };
        (!thread.is_null()).then(|| Self(thread))
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // SAFETY: the handle is ours, and is closed only here.
        unsafe {
            WaitForSingleObject(self.0, INFINITE);
            CloseHandle(self.0);
        }
    }
}
