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
    /// The NTT takes every shorter operand that is longer than this, even where the tuning names a
    /// transform that is faster on one thread with ample memory.
    pub ntt_past: usize,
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
        Self { backend, tuning: Tuning::current(), threads: 1, ntt_past: usize::MAX }
    }

    /// The same with a back end's built-in tuning.
    #[inline]
    pub fn builtin(backend: Backend) -> Self {
        Self { backend, tuning: Tuning::builtin(backend), threads: 1, ntt_past: usize::MAX }
    }
}

impl Context<'_> {
    /// For the sub-products of a method that has workers of its own.
    #[inline]
    pub fn on_one_thread(self) -> Self {
        Self { threads: 1, ..self }
    }

    /// For a division or a root of a number of `len` limbs. In a huge one the workers share each
    /// product, which the NTT does better than the complex FFT.
    #[inline]
    pub fn for_number(self, len: usize) -> Self {
        let is_shared = self.threads > 1 && len >= HUGE_LIMBS;
        if is_shared { self.with_ntt_past(rules::SHARED_NTT) } else { self }
    }

    /// For when memory is short, since the NTT takes under a third of what the complex FFT does.
    pub(super) fn frugal(self) -> Self {
        self.with_ntt_past(rules::FRUGAL_NTT)
    }

    #[inline]
    fn with_ntt_past(self, len: usize) -> Self {
        Self { ntt_past: self.ntt_past.min(len), ..self }
    }
}
