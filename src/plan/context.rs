//! Everything besides the request that a plan depends on.

use crate::{arch::Backend, memory, settings, tuning::Tuning};

#[derive(Clone, Copy, Debug)]
pub struct Context<'a> {
    pub backend: Backend,
    pub tuning: &'a Tuning,
    /// The threads that one request may use.
    pub threads: usize,
    /// The limbs of scratch that [`plan`](Self::plan) tries to stay within.
    pub budget: usize,
}

impl Context<'static> {
    /// Follows the process's settings.
    #[inline]
    pub fn current() -> Self {
        Self { threads: settings::threads(), budget: memory::scratch_budget(), ..Self::simple() }
    }

    /// The process's back end and tuning, with one thread and no memory limit.
    #[inline(always)]
    pub fn simple() -> Self {
        let backend = Backend::current();
        let tuning = Tuning::loaded().unwrap_or_else(|| Tuning::builtin(backend));
        Self { backend, tuning, threads: 1, budget: usize::MAX }
    }

    /// The same with a back end's built-in tuning.
    #[inline]
    pub fn builtin(backend: Backend) -> Self {
        Self { backend, tuning: Tuning::builtin(backend), threads: 1, budget: usize::MAX }
    }
}

impl Context<'_> {
    /// For the sub-products of a method that has workers of its own.
    #[inline]
    pub fn on_one_thread(self) -> Self {
        Self { threads: 1, ..self }
    }
}
