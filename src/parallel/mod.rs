//! Deals jobs to threads. They live only within one call, so hosts may fork, unload and jump.
//!
//! A signal handler may jump out of a product, so none may run while a worker does. Signals that
//! have handlers are therefore held back. Between its own jobs the caller looks for one, and if it
//! finds one it stops dealing, joins the workers, lets the signal through and starts them again.
//! So a signal waits for about two jobs, and **a job should take about 10 ms at most**.

mod grid;
mod team;

pub use grid::Grid;

use crate::{
    limb::Limb,
    os::{
        KeptErrno, cores,
        pages::HUGE_PAGE,
        signals::{Signals, Undisturbed},
        threads::MAX_THREADS,
    },
};
use std::{
    cell::RefCell,
    sync::{
        Mutex,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};
use team::{Team, with_team};

/// Threads that share a core make each other's jobs, and so a signal's wait, that much longer.
const THREADS_FOR_A_CORE: usize = 2;

/// Takes the next job and does it in this scratch. It returns false if there was none.
type NextJob<'a> = &'a (dyn Fn(&mut [Limb]) -> bool + Sync);

/// Has the workers take jobs, each in its share of the scratch, until none is left or it interrupts them.
/// Given no jobs, it ends the threads.
type Dealer<'a> = &'a dyn Fn(&mut [Limb], Option<NextJob<'_>>);

/// The workers of one product, the caller included, with an equal share of scratch for each.
pub struct Crew<'a> {
    workers: usize,
    scratch: &'a mut [Limb],
    /// There is one within [`together`](Self::together).
    dealer: Option<Dealer<'a>>,
    is_brief: bool,
}

impl<'a> Crew<'a> {
    #[inline]
    pub fn new(workers: usize, scratch: &'a mut [Limb]) -> Self {
        Self { workers, scratch, dealer: None, is_brief: false }
    }

    /// If all its work takes a few milliseconds at most, it holds back signals without handlers too.
    /// Finding out which those are would take a noticeable part of that time.
    #[inline]
    pub fn brief(self, is_brief: bool) -> Self {
        Self { is_brief, ..self }
    }

    /// Keeps the same threads for all that `work` deals. Signals are held back between the deals too, so
    /// it must [`dismiss`](Self::dismiss) them before it does anything long by itself.
    #[inline(always)]
    pub fn together<R>(&mut self, work: impl FnOnce(Crew<'_>) -> R) -> R {
        let (mut work, mut result) = (Some(work), None);
        let work: &mut dyn FnMut(Crew<'_>) =
            &mut |crew| result = work.take().map(|work| work(crew));
        match self.dealer {
            None if self.workers > 1 => self.with_threads(work),
            dealer => work(Crew { scratch: self.scratch, dealer, ..*self }),
        }
        result.expect("the work has been called")
    }

    #[inline(never)]
    fn with_threads(&mut self, work: &mut dyn FnMut(Crew<'_>)) {
        // Starting threads and asking about signals take many calls that may fail.
        let (_errno, workers, is_brief) = (KeptErrno::now(), self.workers, self.is_brief);
        // It comes before the team, so that it outlasts the threads even when they are dropped.
        let mut held = None;
        let threads = workers.min(THREADS_FOR_A_CORE * cores::allowed()).min(MAX_THREADS);
        with_team(threads - 1, |team| {
            let guarded = RefCell::new(GuardedTeam { team, held: &mut held, workers, is_brief });
            let dealer: Dealer<'_> = &|scratch, next_job| match next_job {
                Some(next_job) => guarded.borrow_mut().work_until_stopped(scratch, next_job),
                None => guarded.borrow_mut().end(),
            };
            work(Crew { workers, scratch: self.scratch, dealer: Some(dealer), is_brief });
        });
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
        self.deal_all(&|| jobs().peek().is_some(), &do_next_job);
    }

    fn deal_all(&mut self, has_jobs: &dyn Fn() -> bool, next_job: NextJob<'_>) {
        self.together(|Crew { scratch, dealer, .. }| {
            let dealer = dealer.expect("several workers have one");
            while has_jobs() {
                dealer(scratch, Some(next_job));
            }
        });
    }

    /// Ends any threads that it keeps, and lets signals through again.
    pub fn dismiss(&mut self) {
        self.dealer.inspect(|dealer| dealer(self.scratch, None));
    }

    #[inline]
    pub fn workers(&self) -> usize {
        self.workers
    }

    /// Copies limbs, an equal run by each worker.
    pub fn copy(&mut self, to: &mut [Limb], from: &[Limb]) {
        let run = from.len().div_ceil(self.workers).max(1);
        self.deal(to.chunks_mut(run).zip(from.chunks(run)), |(to, from), _| {
            to.copy_from_slice(from)
        });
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
}

/// A team, and the signals that are held back for as long as its threads run.
struct GuardedTeam<'a, 't> {
    team: &'a mut Team<'t>,
    held: &'a mut Option<Undisturbed>,
    workers: usize,
    is_brief: bool,
}

impl GuardedTeam<'_, '_> {
    /// Has every worker call `next_job` until that returns false, a signal is waiting, or a thread has
    /// ended and must be started again. The caller does at least one job, so the work advances under any
    /// storm of signals.
    fn work_until_stopped(&mut self, scratch: &mut [Limb], next_job: NextJob<'_>) {
        // New threads must inherit a mask that blocks everything, so all start anew if one has ended.
        if self.team.lacks_a_thread()
            || self.held.as_ref().is_some_and(Undisturbed::delays_a_signal)
        {
            self.end();
        }
        let looks_up_handlers = self.held.is_none() && !self.is_brief;
        let undisturbed = self.held.get_or_insert_with(Undisturbed::begin);
        let (stop, mut has_signal) = (AtomicBool::new(false), false);
        let (own_share, other_shares) = scratch.split_at_mut(scratch.len() / self.workers);
        let (share_len, other_shares) = (own_share.len(), Mutex::new(other_shares));
        let theirs = || {
            let share = other_shares.lock().ok().and_then(|mut all| all.split_off_mut(..share_len));
            let share = share.expect("each worker has a share");
            while !stop.load(Relaxed) {
                if !next_job(share) {
                    break;
                }
            }
        };
        self.team.run(&theirs, |team| {
            if looks_up_handlers {
                undisturbed.let_through(&Signals::without_handlers());
            }
            while !stop.load(Relaxed) && next_job(own_share) {
                has_signal = undisturbed.delays_a_signal();
                stop.store(has_signal || team.lacks_a_thread(), Relaxed);
            }
        });
        if has_signal {
            self.end();
        }
    }

    /// The threads and their stacks go first, since a handler may run at once and never return.
    fn end(&mut self) {
        self.team.disband();
        *self.held = None;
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
    fn threads_that_are_kept_or_started_again_see_each_earlier_phase() {
        let mut cells = [0; 6];
        Crew::new(3, &mut []).together(|mut crew| {
            for phase in 0..600 {
                let before = cells;
                crew.deal(cells.iter_mut(), |cell, _| {
                    assert_eq!(before, [phase; 6]);
                    *cell += 1;
                });
                if phase % 50 == 0 {
                    std::thread::sleep(std::time::Duration::from_millis(2));
                }
            }
        });
        assert_eq!(cells, [600; 6]);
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
