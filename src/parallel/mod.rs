//! Fork and join. Threads live only within one call, so hosts may fork, unload and jump.

mod grid;

pub use grid::Grid;

use crate::{host, settings};
use std::{ffi::c_void, mem::MaybeUninit};

/// More workers than this only add overhead.
const MAX_WORKERS: usize = 256;
const WORKER_STACK: usize = 512 << 10;

/// How many workers the settings allow, the caller included.
#[inline]
pub fn allowed_workers() -> usize {
    workers_for(settings::threads())
}

/// How many workers a thread setting stands for.
#[inline]
pub fn workers_for(threads: usize) -> usize {
    match threads {
        0 => host::available_cores(),
        threads => threads,
    }
    .min(MAX_WORKERS)
}

/// Calls `work` on each of `jobs`, each on a thread of its own, the caller's included.
///
/// The jobs are the items of an iterator, so disjoint borrows can be dealt out safely. Where a
/// thread cannot start, the thread that asked for it does its job.
#[inline]
pub fn for_each<Jobs>(mut jobs: Jobs, work: impl Fn(Jobs::Item) + Sync)
where
    Jobs: ExactSizeIterator + Send,
{
    if jobs.len() <= 1 {
        jobs.for_each(work);
        return;
    }
    // Each thread takes one job and hands the iterator on, so none needs to be shared or stored.
    fn relay<Jobs: ExactSizeIterator + Send>(jobs: &mut Jobs, work: &(dyn Fn(Jobs::Item) + Sync)) {
        let mut job = jobs.next();
        let mut own = || job.take().into_iter().for_each(work);
        if jobs.len() == 0 { own() } else { join(&mut own, &mut || relay(jobs, work)) }
    }
    let _undisturbed = Undisturbed::new();
    relay(&mut jobs, &work);
}

/// Runs `own` on this thread and `other` on a new one, and returns when both have finished.
fn join(own: &mut dyn FnMut(), mut other: &mut (dyn FnMut() + Send)) {
    extern "C" fn start(job: *mut c_void) -> *mut c_void {
        // SAFETY: `job` points at `other`, which `join` leaves alone until this thread has ended.
        let job = unsafe { &mut *job.cast::<&mut (dyn FnMut() + Send)>() };
        job();
        std::ptr::null_mut()
    }

    /// Joins even if `own` unwinds, since the thread borrows from our caller.
    struct Running(libc::pthread_t);
    impl Drop for Running {
        fn drop(&mut self) {
            // SAFETY: the thread was started joinable and is joined only here.
            unsafe { libc::pthread_join(self.0, std::ptr::null_mut()) };
        }
    }

    // SAFETY: the attributes are initialised before use, and `thread` is read only on success.
    let running = unsafe {
        let mut attributes = MaybeUninit::uninit();
        let mut thread = MaybeUninit::uninit();
        libc::pthread_attr_init(attributes.as_mut_ptr());
        libc::pthread_attr_setstacksize(attributes.as_mut_ptr(), WORKER_STACK);
        let job = (&raw mut other).cast();
        let status = libc::pthread_create(thread.as_mut_ptr(), attributes.as_ptr(), start, job);
        libc::pthread_attr_destroy(attributes.as_mut_ptr());
        (status == 0).then(|| Running(thread.assume_init()))
    };
    own();
    if running.is_none() {
        other();
    }
}

/// Holds back signals, so that no handler can jump away while workers still write. Workers
/// inherit the mask, so the host's handlers never run on them.
struct Undisturbed(libc::sigset_t);

impl Undisturbed {
    fn new() -> Self {
        // SAFETY: `sigfillset` initialises `held`, and `pthread_sigmask` initialises `before`.
        unsafe {
            let (mut held, mut before) = (MaybeUninit::uninit(), MaybeUninit::uninit());
            libc::sigfillset(held.as_mut_ptr());
            // A fault cannot wait.
            for fault in [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE] {
                libc::sigdelset(held.as_mut_ptr(), fault);
            }
            libc::sigemptyset(before.as_mut_ptr());
            libc::pthread_sigmask(libc::SIG_BLOCK, held.as_ptr(), before.as_mut_ptr());
            Self(before.assume_init())
        }
    }
}

impl Drop for Undisturbed {
    fn drop(&mut self) {
        // SAFETY: the mask is the one saved in `new`.
        unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.0, std::ptr::null_mut()) };
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_job_runs_once_on_its_own_thread() {
        for count in [0, 1, 2, 3, 64] {
            let mut threads = vec![Vec::new(); count];
            super::for_each(threads.iter_mut(), |ran| ran.push(std::thread::current().id()));
            assert!(threads.iter().all(|ran| ran.len() == 1));
            assert_eq!(threads.iter().collect::<std::collections::HashSet<_>>().len(), count);
        }
    }
}
