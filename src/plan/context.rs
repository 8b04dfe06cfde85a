//! Everything besides the request that a plan depends on.

use crate::{
    arch::Backend,
    limb::Limb,
    memory::{self, Slot},
    multiplier::Operands,
    settings,
    tuning::{Tuning, limits::HUGE_LIMBS},
};

/// Makes a whole product in its own way and memory, or returns false and leaves it to the chooser.
pub type Steering = fn(Context<'_>, &mut [Limb], Operands<'_>) -> bool;
/// Only the GMP drop-in sets it, in its own copy of the library, for `BIGMUL_ALGORITHM`.
pub static STEERING: Slot<Steering> = Slot::empty();

#[derive(Clone, Copy, Debug)]
pub struct Context<'a> {
    pub backend: Backend,
    pub tuning: &'a Tuning,
    /// The threads that one request may use.
    pub threads: usize,
    /// The limbs of scratch that [`plan`](Self::plan) tries to stay within.
    pub budget: usize,
    /// Whether every product is offered to [`STEERING`], windows and residues included.
    pub is_steered: bool,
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
        Self {
            backend,
            tuning,
            threads: 1,
            budget: usize::MAX,
            is_steered: STEERING.get().is_some(),
        }
    }

    /// The same with a back end's built-in tuning.
    #[inline]
    pub fn builtin(backend: Backend) -> Self {
        Self {
            backend,
            tuning: Tuning::builtin(backend),
            threads: 1,
            budget: usize::MAX,
            is_steered: false,
        }
    }
}

impl Context<'_> {
    /// For the sub-products of a method that has workers of its own.
    #[inline]
    pub fn on_one_thread(self) -> Self {
        Self { threads: 1, ..self }
    }

    /// For an operation on a number of `len` limbs. From [`HUGE_LIMBS`] on, its memory is promised to
    /// stay within `multiple` times the number. Workers there make the NTT take over sooner, because
    /// the complex FFT gains less from them.
    #[inline]
    pub fn for_operation(self, len: usize, multiple: usize) -> Self {
        if len < HUGE_LIMBS {
            return self;
        }
        // An allocation is rounded up to huge pages.
        let budget = self.budget.min(multiple * len - HUGE_LIMBS / 3);
        let tuning = if self.threads > 1 { Tuning::shared(self.backend) } else { self.tuning };
        Self { budget, tuning, ..self }
    }

    /// For when memory is short.
    pub fn frugal(self) -> Self {
        Self { tuning: Tuning::frugal(self.backend), ..self }
    }

    #[inline]
    pub fn unlimited(self) -> Self {
        Self { budget: usize::MAX, ..self }
    }

    pub fn unsteered(self) -> Self {
        Self { is_steered: false, ..self }
    }
}
