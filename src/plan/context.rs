//! Everything besides the request that the choice of a method depends on.

use crate::{
    arch::Backend,
    settings,
    tuning::{Tuning, limits::HUGE_LIMBS, rules},
};

#[derive(Clone, Copy, Debug)]
pub struct Context<'a> {
    pub backend: Backend,
    pub tuning: &'a Tuning,
    /// The threads that one request may use.
    pub threads: usize,
    /// A large transform takes every shorter operand that is longer than this, even where the tuning
    /// names another that is faster on one thread with ample memory.
    pub large_past: usize,
    /// Whether that is always the NTT, which takes the least memory.
    pub is_leanest: bool,
}

impl Context<'static> {
    /// Follows the process's settings.
    #[inline]
    pub fn current() -> Self {
        Self { threads: settings::threads(), ..Self::simple() }
    }

    /// The process's back end and tuning, with one thread.
    #[inline(always)]
    pub fn simple() -> Self {
        let backend = Backend::current();
        Self {
            backend,
            tuning: Tuning::current(),
            threads: 1,
            large_past: usize::MAX,
            is_leanest: false,
        }
    }

    /// The same with a back end's built-in tuning.
    #[inline]
    pub fn builtin(backend: Backend) -> Self {
        Self {
            backend,
            tuning: Tuning::builtin(backend),
            threads: 1,
            large_past: usize::MAX,
            is_leanest: false,
        }
    }
}

impl Context<'_> {
    /// For the sub-products of a method that has workers of its own.
    #[inline]
    pub fn on_one_thread(self) -> Self {
        Self { threads: 1, ..self }
    }

    /// For a division or a root of a number of `len` limbs. In a huge one the workers share each
    /// product, which a large transform does better than the complex FFT.
    #[inline]
    pub fn for_number(self, len: usize) -> Self {
        let is_shared = self.threads > 1 && len >= HUGE_LIMBS;
        if is_shared { self.with_large_past(rules::SHARED_LARGE) } else { self }
    }

    /// For when memory is short, since a large transform takes a third of what the complex FFT does.
    pub(super) fn frugal(self) -> Self {
        self.with_large_past(rules::FRUGAL_LARGE)
    }

    /// For when it is shorter still.
    pub(super) fn leanest(self) -> Self {
        Self { is_leanest: true, ..self.frugal() }
    }

    /// This context, and then those that trade speed for memory.
    pub(super) fn and_leaner(self) -> [Self; 3] {
        [self, self.frugal(), self.leanest()]
    }

    #[inline]
    fn with_large_past(self, len: usize) -> Self {
        Self { large_past: self.large_past.min(len), ..self }
    }
}
