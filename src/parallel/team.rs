//! Threads that wait a moment for the next task before they end.
//!
//! Starting a thread takes as long as a whole phase of a short transform. So a worker polls for the next
//! task, and ends if none comes soon. The caller polls in the same way for the workers to finish a task. If
//! that takes long, it tells them all to end, and sleeps by joining them. So nobody spins for long.

use crate::os::threads::{Errand, Threads};
use std::{
    hint::spin_loop,
    mem,
    sync::{
        RwLock,
        atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed},
    },
};

/// From a thirtieth to half of a millisecond, depending on the CPU.
const POLLS: usize = 8000;

type PostedTask<'a> = &'a (dyn Fn() + Sync);

/// Where the caller posts its tasks. Only the lock orders memory, and the atomics are hints.
#[derive(Default)]
struct Board {
    /// The task and its number. A worker holds the lock for as long as it runs the task. Nobody blocks on
    /// it, since that allocates on some systems.
    task: RwLock<Option<(usize, PostedTask<'static>)>>,
    last_number: AtomicUsize,
    /// Set by the caller to end the workers, and by a worker that has given up waiting.
    is_closing: AtomicBool,
}

impl Board {
    fn serve(&self) {
        let mut seen = 0;
        let has_news = |seen: usize| self.last_number.load(Relaxed) > seen;
        while poll(|| has_news(seen) || self.is_closing.load(Relaxed)) && has_news(seen) {
            let hint = self.last_number.load(Relaxed);
            let Ok(posted) = self.task.try_read() else { continue };
            // The caller may have posted another task since the hint was read. That one is then run, and
            // its number is kept, so that it is not run again when its own hint arrives.
            let fresh = posted.filter(|&(number, _)| number > seen);
            seen = fresh.map_or(hint, |(number, _)| number.max(hint));
            fresh.inspect(|(_, task)| task());
        }
        self.is_closing.store(true, Relaxed);
    }
}

fn poll(mut is_ready: impl FnMut() -> bool) -> bool {
    (0..POLLS).any(|_| {
        is_ready() || {
            spin_loop();
            false
        }
    })
}

/// The threads beside the caller. They start with the first task.
pub struct Team<'a> {
    board: &'a Board,
    threads: Threads<'a>,
    is_started: bool,
}

/// Gives `work` a team of `count` threads, all of which have ended when this returns.
#[inline(always)]
pub fn with_team<R>(count: usize, work: impl FnOnce(&mut Team<'_>) -> R) -> R {
    let board = &Board::default();
    let serve = || board.serve();
    work(&mut Team { board, threads: Threads::new(&Errand::new(&serve), count), is_started: false })
}

impl Team<'_> {
    /// Runs `ours`, while each thread that is ready in time runs `theirs` once. It returns when all of
    /// those have finished.
    pub fn run(&mut self, theirs: PostedTask<'_>, ours: impl FnOnce(&Self)) {
        struct Posted<'a, 't>(&'a mut Team<'t>);

        impl Drop for Posted<'_, '_> {
            fn drop(&mut self) {
                self.0.post(None);
            }
        }

        let (board, posted) = (self.board, Posted(self));
        let (team, number) = (&mut *posted.0, board.last_number.load(Relaxed) + 1);
        // SAFETY: workers use the task only under the lock, and `posted` takes it off the board before
        // its borrow ends, even by unwinding.
        team.post(Some((number, unsafe {
            mem::transmute::<PostedTask<'_>, PostedTask<'static>>(theirs)
        })));
        board.last_number.store(number, Relaxed);
        if !mem::replace(&mut team.is_started, true) {
            // SAFETY: no thread runs, and `with_team` owns the team and drops it.
            unsafe { team.threads.start() };
        }
        ours(team);
    }

    /// It returns once no worker runs the task that was there. To sleep until then, it joins the threads.
    fn post(&mut self, task: Option<(usize, PostedTask<'static>)>) {
        while !poll(|| self.board.task.try_write().map(|mut place| *place = task).is_ok()) {
            self.board.is_closing.store(true, Relaxed);
            self.threads.join();
        }
    }

    /// Whether a thread has ended, and so runs no later task.
    pub fn lacks_a_thread(&self) -> bool {
        self.board.is_closing.load(Relaxed)
    }

    /// Ends the threads and frees their stacks. The next task starts them again.
    pub fn disband(&mut self) {
        self.board.is_closing.store(true, Relaxed);
        self.threads.join();
        self.board.is_closing.store(false, Relaxed);
        self.is_started = false;
    }
}

impl Drop for Team<'_> {
    fn drop(&mut self) {
        self.disband();
    }
}
