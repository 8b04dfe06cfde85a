//! Deals jobs to threads. They live only within one call, so hosts may fork, unload and jump.
//!
//! A signal handler may jump out of a product, so none may run while a worker does. Signals that
//! have handlers are therefore held back. Between its own jobs the caller looks for one, and if it
//! finds one it stops dealing, joins the workers, lets the signal through and starts them again.
//! So a signal waits for about two jobs, and **a job should take about 10 ms at most**.

mod grid;

pub use grid::Grid;

use crate::{
    limb::Limb,
    os::{
        KeptErrno, cores,
        pages::HUGE_PAGE,
        signals::{Signals, Undisturbed},
        threads::{MAX_THREADS, Stacks},
    },
};
use std::sync::{
    Mutex,
    atomic::{AtomicBool, Ordering::Relaxed},
};

/// Threads that share a core make each other's jobs, and so a signal's wait, that much longer.
const THREADS_FOR_A_CORE: usize = 2;

/// The workers of one product, the caller included, with an equal share of scratch for each.
///
/// Keep one crew for all phases of a product: it holds what is slow to set up.
pub struct Crew<'a> {
    workers: usize,
    scratch: &'a mut [Limb],
    stacks: Option<Stacks>,
    signals_without_handlers: Option<Signals>,
}

impl<'a> Crew<'a> {
    #[inline]
    pub fn new(workers: usize, scratch: &'a mut [Limb]) -> Self {
        Self { workers, scratch, stacks: None, signals_without_handlers: None }
    }

    /// Calls `work` on each of `jobs`, in any order, with the scratch of the worker that took it.
    ///
    /// The jobs are the items of an iterator, so disjoint borrows can be dealt out safely. If a
    /// thread cannot start, the others do its work.
    #[inline]
    pub fn deal<Job: Send>(
        &mut self,
        jobs: impl Iterator<Item = Job> + Send,
        work: impl Fn(Job, &mut [Limb]) + Sync,
    ) {
        if self.workers <= 1 {
            return jobs.for_each(|job| work(job, self.scratch));
        }
        let jobs = Mutex::new(jobs.peekable());
        let jobs = || jobs.lock().expect("the iterator does not panic");
        let do_next_job = |scratch: &mut [Limb]| {
            // A statement of its own, so that the lock is free again before the work starts.
            let job = jobs().next();
            job.map(|job| work(job, scratch)).is_some()
        };
        while jobs().peek().is_some() {
            self.work_until_signal(&do_next_job);
        }
    }

    /// Makes the huge pages of large, fresh memory resident in short jobs. A job that writes a
    /// little of every row of a matrix would otherwise wait for all of them. It overwrites some
    /// limbs.
    pub fn touch_pages(&mut self, limbs: &mut [Limb]) {
        const HUGE_PAGE_LIMBS: usize = HUGE_PAGE / size_of::<Limb>();
        const JOB_LIMBS: usize = 2 * HUGE_PAGE_LIMBS;
        if self.workers > 1 && limbs.len() > 16 * HUGE_PAGE_LIMBS {
            self.deal(limbs.chunks_mut(JOB_LIMBS), |limbs, _| {
                limbs.chunks_mut(HUGE_PAGE_LIMBS).for_each(|page| page[0] = 0);
            });
        }
    }

    /// Has every worker call `do_next_job` until that returns false or a signal is waiting. The
    /// caller does at least one job, so the work advances under any storm of signals.
    fn work_until_signal(&mut self, do_next_job: &(dyn Fn(&mut [Limb]) -> bool + Sync)) {
        // Starting threads and asking about signals take many calls that may fail.
        let _errno = KeptErrno::now();
        let undisturbed = Undisturbed::begin();
        let stop = AtomicBool::new(false);
        let share_len = self.scratch.len() / self.workers;
        let (own_share, other_shares) = self.scratch.split_at_mut(share_len);
        let other_shares = Mutex::new(other_shares);
        let theirs = || {
            let share = other_shares.lock().ok().and_then(|mut all| all.split_off_mut(..share_len));
            let share = share.expect("each worker has a share");
            while !stop.load(Relaxed) {
                if !do_next_job(share) {
                    break;
                }
            }
        };
        let mut ours = || {
            let harmless =
                self.signals_without_handlers.get_or_insert_with(Signals::without_handlers);
            undisturbed.let_through(harmless);
            while !stop.load(Relaxed) && do_next_job(own_share) {
                stop.store(undisturbed.delays_a_signal(), Relaxed);
            }
        };
        if self.stacks.is_none() {
            let threads = self.workers.min(THREADS_FOR_A_CORE * cores::allowed()).min(MAX_THREADS);
            self.stacks = Stacks::new(threads - 1);
        }
        match &mut self.stacks {
            Some(stacks) => stacks.run(&theirs, &mut ours),
            None => ours(),
        }
        if stop.into_inner() {
            // The handler may never return, or may install other handlers.
            (self.stacks, self.signals_without_handlers) = (None, None);
        }
    }
}

/// Into how many jobs to cut `work`, so that none has more than `most_in_a_job` and all `workers`
/// get equally many. A lone worker holds back no signal, so it gets one job.
#[inline]
pub fn job_count(workers: usize, work: usize, most_in_a_job: usize) -> usize {
    if workers <= 1 { 1 } else { work.div_ceil(most_in_a_job).max(1).next_multiple_of(workers) }
}

#[cfg(test)]
mod tests {
    use super::Crew;
    use std::sync::Barrier;

    #[test]
    fn every_job_runs_once() {
        for workers in [1, 2, 3, 64] {
            let mut crew = Crew::new(workers, &mut []);
            for count in [0, 1, 2, 500] {
                let mut runs = vec![0; count];
                crew.deal(runs.iter_mut(), |runs, _| *runs += 1);
                assert_eq!(runs, vec![1; count]);
            }
        }
    }

    #[test]
    fn workers_run_together_each_in_its_own_scratch() {
        let (mut scratch, all_started) = ([0; 4], Barrier::new(2));
        Crew::new(2, &mut scratch).deal(1..=2, |job, share| {
            share.fill(job);
            all_started.wait();
        });
        scratch.sort();
        assert_eq!(scratch, [1, 1, 2, 2]);
    }
}
