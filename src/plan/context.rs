//! Everything besides the request that the choice of a method depends on.

use crate::{arch::Backend, settings, tuning::Tuning};

#[derive(Clone, Copy, Debug)]
pub struct Context<'a> {
    pub backend: Backend,
    pub tuning: &'a Tuning,
    /// The threads that one request may use.
    pub threads: usize,
    pub thrift: Thrift,
}

/// How much speed a context gives up to save memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Thrift {
    Lavish,
    /// It takes a large transform in place of the complex FFT, which needs three times as much.
    Frugal,
    /// That transform is always the NTT, which needs a fifth less than `fft-ntt`.
    Leanest,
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
        Self { backend, tuning: Tuning::current(), threads: 1, thrift: Thrift::Lavish }
    }

    /// The same with a back end's built-in tuning.
    #[inline]
    pub fn builtin(backend: Backend) -> Self {
        Self { backend, tuning: Tuning::builtin(backend), threads: 1, thrift: Thrift::Lavish }
    }
}

impl Context<'_> {
    /// For the sub-products of a method that has workers of its own.
    #[inline]
    pub fn on_one_thread(self) -> Self {
        Self { threads: 1, ..self }
    }

    pub(super) fn frugal(self) -> Self {
        Self { thrift: self.thrift.max(Thrift::Frugal), ..self }
    }

    pub(super) fn leanest(self) -> Self {
        Self { thrift: Thrift::Leanest, ..self }
    }

    /// This context, and then those that trade speed for memory.
    pub(super) fn and_leaner(self) -> [Self; 3] {
        [self, self.frugal(), self.leanest()]
    }
}
