//! Starts a thread and waits for it.

use super::placement::Placement;
use std::{ffi::c_void, mem::MaybeUninit};

const WORKER_STACK: usize = 512 << 10;

/// A few tenths of a millisecond.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
const POLLS_BEFORE_SLEEP: usize = 20_000;

/// Runs `own` on this thread and `other` on a new one, and returns when both have finished. If no
/// thread can start, runs neither and returns false.
pub fn join(own: &mut dyn FnMut(), other: &mut (dyn FnMut() + Send)) -> bool {
    let mut task = Task { work: other, placement: None };
    // SAFETY: `task` is left alone until `running` has joined the thread.
    let running = unsafe {
        Running::start(&raw mut task, true).or_else(|status| match status {
            libc::EAGAIN => Err(status),
            // A sandbox may forbid choosing cores.
            _ => Running::start(&raw mut task, false),
        })
    };
    if running.is_ok() {
        own();
    }
    running.is_ok()
}

struct Task<'a> {
    work: &'a mut (dyn FnMut() + Send),
    placement: Option<Placement>,
}

/// A thread that is joined when this is dropped, even by unwinding, since it borrows its task.
struct Running(libc::pthread_t);

impl Running {
    /// # Safety
    ///
    /// `task` must be valid, and untouched for as long as the result lives.
    unsafe fn start(task: *mut Task<'_>, elsewhere: bool) -> Result<Self, libc::c_int> {
        extern "C" fn run(task: *mut c_void) -> *mut c_void {
            // SAFETY: the caller of `start` lends the task to this thread.
            let task = unsafe { &mut *task.cast::<Task<'_>>() };
            task.placement.iter().for_each(Placement::release);
            (task.work)();
            std::ptr::null_mut()
        }

        let (mut attributes, mut thread) = (MaybeUninit::uninit(), MaybeUninit::uninit());
        let attributes = attributes.as_mut_ptr();
        // SAFETY: the attributes are initialised before use, and `thread` is read only on success.
        unsafe {
            libc::pthread_attr_init(attributes);
            libc::pthread_attr_setstacksize(attributes, WORKER_STACK);
            (*task).placement = if elsewhere { Placement::elsewhere(attributes) } else { None };
            let status = libc::pthread_create(thread.as_mut_ptr(), attributes, run, task.cast());
            libc::pthread_attr_destroy(attributes);
            if status == 0 { Ok(Self(thread.assume_init())) } else { Err(status) }
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // The worker started a little later than we did, and waking from sleep takes as long again.
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        for _ in 0..POLLS_BEFORE_SLEEP {
            // SAFETY: the thread was started joinable, and we return once it is joined.
            if unsafe { libc::pthread_tryjoin_np(self.0, std::ptr::null_mut()) } == 0 {
                return;
            }
            std::hint::spin_loop();
        }
        // SAFETY: the thread was started joinable and is not yet joined.
        unsafe { libc::pthread_join(self.0, std::ptr::null_mut()) };
    }
}
