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

/// What each thread of a set does.
pub struct Errand<'a>(&'a (dyn Fn() + Sync));

impl<'a> Errand<'a> {
    pub fn new(work: &'a (dyn Fn() + Sync)) -> Self {
        Self(work)
    }
}

/// Some threads, which are joined when this is dropped.
pub struct Threads<'a> {
    errand: &'a Errand<'a>,
    count: usize,
    running: [Option<Running>; MAX_THREADS],
}

impl<'a> Threads<'a> {
    #[inline(always)]
    pub fn new(errand: &'a Errand<'a>, count: usize) -> Self {
        Self { errand, count, running: [const { None }; MAX_THREADS] }
    }

    /// Starts them. Threads that cannot start are left out.
    ///
    /// # Safety
    ///
    /// None may be running, and this value must not be leaked, since the threads borrow the errand.
    pub unsafe fn start(&mut self) {
        for place in &mut self.running[..self.count] {
            // SAFETY: the thread is joined before the errand goes.
            *place = unsafe { Running::start(self.errand) };
            if place.is_none() {
                break;
            }
        }
    }

    /// Waits for them to end.
    pub fn join(&mut self) {
        self.running[..self.count].fill_with(|| None);
    }
}

/// A thread that is joined when this is dropped, even by unwinding, since it borrows its errand.
struct Running(RawHandle);

impl Running {
    /// # Safety
    ///
    /// `errand` must outlive the result.
    unsafe fn start(errand: &Errand<'_>) -> Option<Self> {
        unsafe extern "system" fn enter(errand: *mut c_void) -> u32 {
            // SAFETY: the caller of `start` keeps the errand alive.
            unsafe { (*errand.cast::<Errand<'_>>()).0() };
            0
        }

        let errand = ptr::from_ref(errand).cast_mut().cast();
        // Its stack is committed at once, so that a lack of memory keeps it from starting, and does
        // not end the process later.
        // SAFETY: `enter` is given what it expects.
        let thread = unsafe {
            CreateThread(ptr::null(), super::WORKER_STACK_BYTES, enter, errand, 0, ptr::null_mut())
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
