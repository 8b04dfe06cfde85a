//! Threads that leave nothing behind.
//!
//! They run on stacks of ours, because the C library would keep its own mapped for later. They are
//! all started and joined by the caller, because both steps use `malloc`, which would give a new
//! thread an arena of 64 MiB that is never unmapped.

use super::{pages, placement::Placement};
use std::{
    cell::Cell,
    ffi::c_void,
    mem::{self, MaybeUninit},
    ptr,
    sync::atomic::{AtomicBool, Ordering::Relaxed},
};

/// The most threads of one call, the caller's included. More would only add overhead.
pub const MAX_THREADS: usize = 256;

/// A few tenths of a millisecond.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
const POLLS_BEFORE_SLEEP: usize = 20_000;

/// A sandbox may forbid choosing cores.
static PLACING_IS_FORBIDDEN: AtomicBool = AtomicBool::new(false);

/// A number other than 0 that tells this thread from the others that are running.
#[inline(always)]
pub fn own_id() -> usize {
    // SAFETY: it has no preconditions.
    unsafe { libc::pthread_self() as usize }
}

/// What each thread of a set does.
pub struct Errand<'a> {
    work: &'a (dyn Fn() + Sync),
    /// It changes only while no thread runs.
    placement: Cell<Option<Placement>>,
}

impl<'a> Errand<'a> {
    pub fn new(work: &'a (dyn Fn() + Sync)) -> Self {
        Self { work, placement: Cell::new(None) }
    }
}

/// Some threads, which are joined when this is dropped.
pub struct Threads<'a> {
    errand: &'a Errand<'a>,
    count: usize,
    /// They are dropped before their stacks.
    running: [Option<Running>; MAX_THREADS],
    stacks: Option<Stacks>,
}

impl<'a> Threads<'a> {
    #[inline(always)]
    pub fn new(errand: &'a Errand<'a>, count: usize) -> Self {
        Self { errand, count, running: [const { None }; MAX_THREADS], stacks: None }
    }

    /// Starts them. Threads that cannot start are left out.
    ///
    /// # Safety
    ///
    /// None may be running, and this value must not be leaked, since the threads borrow the errand.
    pub unsafe fn start(&mut self) {
        let count = self.count;
        self.errand.placement.set(Placement::of_this_thread());
        self.stacks = Stacks::sized(count, 2 * super::WORKER_STACK_BYTES);
        let (Some(stacks), mut started) = (&mut self.stacks, 0) else { return };
        while started < count {
            let placed = !PLACING_IS_FORBIDDEN.load(Relaxed);
            // SAFETY: this stack is free, and the thread is joined before the stacks or the errand go.
            match unsafe { stacks.start(started, self.errand, placed) } {
                Ok(thread) => (self.running[started], started) = (Some(thread), started + 1),
                // The host's thread-local data does not fit.
                Err(libc::EINVAL) if started == 0 => {
                    let Some(larger) = Stacks::sized(count, 2 * stacks.bytes_each) else { break };
                    *stacks = larger;
                }
                // Before 2.34, glibc returns while the thread that it could not place is still on
                // its way out. So that stack is given up, once in the life of the process.
                Err(libc::EPERM | libc::EACCES | libc::ENOSYS) if started == 0 && placed => {
                    PLACING_IS_FORBIDDEN.store(true, Relaxed);
                    let Some(others) = Stacks::sized(count, stacks.bytes_each) else { break };
                    mem::forget(mem::replace(stacks, others));
                }
                Err(_) => break,
            }
        }
    }

    /// Waits for them to end, and unmaps their stacks.
    pub fn join(&mut self) {
        self.running[..self.count].fill_with(|| None);
        self.stacks = None;
    }
}

/// The stacks of some threads, in one mapping, each with a guard page at its low end.
struct Stacks {
    start: *mut c_void,
    count: usize,
    bytes_each: usize,
}

impl Stacks {
    fn sized(count: usize, bytes_each: usize) -> Option<Self> {
        let start = pages::map(count.checked_mul(bytes_each)?)?.as_ptr();
        let stacks = Self { start, count, bytes_each };
        // SAFETY: each page lies in the new mapping, which nobody else knows of.
        let guard = |index| unsafe {
            libc::mprotect(start.byte_add(index * bytes_each), pages::size(), libc::PROT_NONE) == 0
        };
        (0..count).all(guard).then_some(stacks)
    }

    /// The C library puts the host's thread-local data on top of the stack, will not tell its size,
    /// and refuses a stack only if next to nothing is left. So it is shown only the upper half: if
    /// it accepts that, the whole lower half is free for our frames.
    ///
    /// # Safety
    ///
    /// Stack `index` must be free, and both it and `errand` must outlive the result.
    unsafe fn start(
        &self,
        index: usize,
        errand: &Errand<'_>,
        placed: bool,
    ) -> Result<Running, i32> {
        extern "C" fn enter(errand: *mut c_void) -> *mut c_void {
            // SAFETY: the caller of `start` keeps the errand alive.
            let errand = unsafe { &*errand.cast::<Errand<'_>>() };
            errand.placement.get().iter().for_each(Placement::release);
            (errand.work)();
            ptr::null_mut()
        }

        let (mut attributes, mut thread) = (MaybeUninit::uninit(), MaybeUninit::uninit());
        let (attributes, half) = (attributes.as_mut_ptr(), self.bytes_each / 2);
        // SAFETY: the attributes are initialised before use, and `thread` is read only on success.
        unsafe {
            libc::pthread_attr_init(attributes);
            let upper_half = self.start.byte_add(index * self.bytes_each + half);
            let mut status = pthread_attr_setstack(attributes, upper_half, half);
            errand
                .placement
                .get()
                .iter()
                .filter(|_| placed)
                .for_each(|cores| cores.avoid_own(attributes));
            if status == 0 {
                let errand = ptr::from_ref(errand).cast_mut().cast();
                status = libc::pthread_create(thread.as_mut_ptr(), attributes, enter, errand);
            }
            libc::pthread_attr_destroy(attributes);
            if status == 0 { Ok(Running(thread.assume_init())) } else { Err(status) }
        }
    }
}

impl Drop for Stacks {
    fn drop(&mut self) {
        // SAFETY: the mapping is ours, and `Threads` has joined every thread that ran on it.
        unsafe { pages::unmap(self.start, self.count * self.bytes_each) };
    }
}

// The `libc` crate lacks it on some systems that have it.
unsafe extern "C" {
    fn pthread_attr_setstack(of: *mut libc::pthread_attr_t, low: *mut c_void, size: usize) -> i32;
}

/// A thread that is joined when this is dropped, even by unwinding, since it borrows its errand.
struct Running(libc::pthread_t);

impl Drop for Running {
    fn drop(&mut self) {
        // The worker started a little later than we did, and waking from sleep takes as long again.
        #[cfg(all(target_os = "linux", target_env = "gnu"))]
        for _ in 0..POLLS_BEFORE_SLEEP {
            // SAFETY: the thread was started joinable, and we return once it is joined.
            if unsafe { libc::pthread_tryjoin_np(self.0, ptr::null_mut()) } == 0 {
                return;
            }
            std::hint::spin_loop();
        }
        // SAFETY: the thread was started joinable and is not yet joined.
        unsafe { libc::pthread_join(self.0, ptr::null_mut()) };
    }
}
