//! Fork and join. Threads live only within one call, so hosts may fork, unload and jump.

mod grid;
mod undisturbed;

pub use grid::Grid;

use std::{ffi::c_void, mem::MaybeUninit};
use undisturbed::Undisturbed;

const WORKER_STACK: usize = 512 << 10;

/// Calls `work` on each of `jobs`, each on a thread of its own, the caller's included.
///
/// The jobs are the items of an iterator, so disjoint borrows can be dealt out safely. Where a
/// thread cannot start, the thread that asked for it does the remaining jobs.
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
        if jobs.len() == 0 || !join(&mut own, &mut || relay(jobs, work)) {
            own();
            jobs.for_each(work);
        }
    }
    let _undisturbed = Undisturbed::new();
    relay(&mut jobs, &work);
}

/// Runs `own` on this thread and `other` on a new one, and returns when both have finished. If no
/// thread can start, runs neither and returns false.
fn join(own: &mut dyn FnMut(), mut other: &mut (dyn FnMut() + Send)) -> bool {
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
    if running.is_some() {
        own();
    }
    running.is_some()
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
