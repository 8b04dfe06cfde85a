//! Scratch that is taken where it is used, and products that fit in what is left of it.

use super::substitute::SUBSTITUTE;
use crate::{
    arch::{Backend, rarely},
    error::Error,
    limb::Limb,
    memory::{self, FRAME_LIMBS, LOCKER_LIMBS},
    multiplier::Operands,
    parallel::Crew,
    plan::{Bounds, Context, Plan},
    request::{Request, Wanted},
    tuning::Tuning,
};

/// Runs `work` in one allocation, which is as near to the fastest bound as memory allows.
#[inline]
pub fn with_workspace<R>(
    context: &Context<'_>,
    Bounds { fastest, least }: Bounds,
    work: impl FnOnce(Workspace<'_>) -> R,
) -> Result<R, Error> {
    if fastest.max(least) <= LOCKER_LIMBS {
        return Ok(memory::with_locker_scratch(|scratch| work(Workspace::new(context, scratch))));
    }
    // A whole locker can always be had.
    let len_within = |budget: usize| fastest.min(budget).max(least).max(LOCKER_LIMBS);
    memory::with_leaner_plans(
        memory::scratch_budget(),
        len_within,
        |&len| len,
        |_, scratch| work(Workspace::new(context, scratch)),
    )
}

/// Runs `work` in a locker, on one thread. It is for operations so short that even working out their
/// bounds would show, and whose least bound is far below [`LOCKER_LIMBS`].
#[inline(always)]
pub fn with_small_workspace<R>(work: impl FnOnce(Workspace<'_>) -> R) -> R {
    let context = &Context::simple();
    memory::with_locker_scratch(
        #[inline(always)]
        |scratch| work(Workspace::new(context, scratch)),
    )
}

/// The same in the caller's stack frame, for operations so short that even a locker would show. Their
/// least bound is at most [`FRAME_LIMBS`].
#[inline(always)]
pub fn with_frame_workspace<R>(work: impl FnOnce(Workspace<'_>) -> R) -> R {
    let context = &Context::simple();
    memory::in_this_frame::<FRAME_LIMBS, R>(
        #[inline(always)]
        |scratch| work(Workspace::new(context, scratch)),
    )
}

/// What is left of an operation's scratch, and the context of its products.
///
/// A function that takes one by value gets it from [`lend`](Self::lend), and so gives back on its
/// return all that it has taken. One that takes a `&mut` leaves its buffers to the caller. A function
/// that keeps one of its own arguments in it first lends it to itself, which shortens its lifetime to
/// that of the argument.
pub struct Workspace<'a> {
    pub context: &'a Context<'a>,
    pub(super) scratch: &'a mut [Limb],
    /// The limbs that a new spectrum must leave, so that those kept earlier can still be used.
    pub(super) reserved: usize,
}

impl<'a> Workspace<'a> {
    #[inline(always)]
    pub fn new(context: &'a Context<'a>, scratch: &'a mut [Limb]) -> Self {
        Self { context, scratch, reserved: 0 }
    }

    #[inline(always)]
    pub fn backend(&self) -> Backend {
        self.context.backend
    }

    #[inline(always)]
    pub fn tuning(&self) -> &'a Tuning {
        self.context.tuning
    }

    /// The limbs that have not been taken.
    #[inline(always)]
    pub fn left(&self) -> usize {
        self.scratch.len()
    }

    /// A buffer with arbitrary contents. The operation's least bound must count it.
    #[inline(always)]
    pub fn take(&mut self, len: usize) -> &'a mut [Limb] {
        memory::take(&mut self.scratch, len)
    }

    /// The same for a buffer that starts on a cache line, which may cost [`memory::LINE_LIMBS`] more.
    #[inline(always)]
    pub fn take_aligned(&mut self, len: usize) -> &'a mut [Limb] {
        self.take(memory::misalignment(self.scratch));
        self.take(len)
    }

    /// Makes sure that a spectrum which is kept from now on leaves at least this many limbs.
    #[inline(always)]
    pub fn reserve(&mut self, len: usize) {
        self.reserved = self.reserved.max(len);
    }

    /// All that is left, for a while. Whatever is taken from the loan comes back when it ends.
    #[inline(always)]
    pub fn lend(&mut self) -> Workspace<'_> {
        Workspace { context: self.context, scratch: self.scratch, reserved: self.reserved }
    }

    /// The same with another context.
    #[inline(always)]
    pub fn lend_to<'b>(&'b mut self, context: &'b Context<'b>) -> Workspace<'b> {
        Workspace { context, ..self.lend() }
    }

    /// Writes the whole product.
    #[inline(never)]
    pub fn mul(&mut self, product: &mut [Limb], operands: Operands<'_>) {
        if self.substituted(Wanted::Whole, product, operands).is_none() {
            self.context.solve_to_fit(Wanted::Whole, product, operands, self.scratch);
        }
    }

    /// Writes what is wanted, and returns the guard of an estimate.
    #[inline(never)]
    pub fn solve(&mut self, wanted: Wanted, result: &mut [Limb], operands: Operands<'_>) -> Limb {
        self.substituted(wanted, result, operands)
            .unwrap_or_else(|| self.context.solve_to_fit(wanted, result, operands, self.scratch))
    }

    /// A plan for [`run`](Self::run), which saves choosing and sizing a request that comes many times.
    #[inline(never)]
    pub fn plan(&self, request: Request) -> Plan<'a> {
        self.context.plan_to_fit(request, self.left())
    }

    /// As [`solve`](Self::solve), by `plan` if that is for this request and still fits.
    #[inline]
    pub fn run(
        &mut self,
        plan: &Plan<'_>,
        wanted: Wanted,
        result: &mut [Limb],
        operands: Operands<'_>,
    ) -> Limb {
        match self.can_run(plan, Request { shape: operands.shape(), wanted }) {
            true => plan.run(result, operands, self.scratch),
            false => self.solve(wanted, result, operands),
        }
    }

    #[inline(always)]
    pub(super) fn can_run(&self, plan: &Plan<'_>, request: Request) -> bool {
        plan.serves(request, self.context.threads, self.left()) && SUBSTITUTE.get().is_none()
    }

    #[inline(always)]
    fn substituted(
        &self,
        wanted: Wanted,
        result: &mut [Limb],
        operands: Operands<'_>,
    ) -> Option<Limb> {
        let substitute = SUBSTITUTE.get()?;
        rarely();
        substitute(*self.context, wanted, result, operands)
    }

    /// Calls `work` on each of `jobs`, in any order. Each of several workers has one thread, and an
    /// equal share of what is left.
    #[inline]
    pub fn share<Job: Send>(
        self,
        workers: usize,
        jobs: impl Iterator<Item = Job> + Send,
        work: impl Fn(Job, Workspace<'_>) + Sync,
    ) {
        let context = &if workers > 1 { self.context.on_one_thread() } else { *self.context };
        Crew::new(workers, self.scratch)
            .deal(jobs, |job, scratch| work(job, Workspace::new(context, scratch)));
    }
}
