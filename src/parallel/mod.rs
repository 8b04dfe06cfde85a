//! Fork and join. Threads live only within one call, so hosts may fork, unload and jump.

mod grid;

pub use grid::Grid;

use crate::os::{signals::Undisturbed, threads::join};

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
