//! A plan as a value, which can be kept and run many times.

use super::{context::Context, engine::Engine, method::Method};
use crate::{
    algorithm::{
        Algorithm,
        convolution::{Factors, Task},
    },
    limb::Limb,
    multiplier::Operands,
    request::{Request, Wanted},
    transform::Source,
};

/// A request with its method and its sizes worked out. It can be run any number of times, on any
/// operands of its shape.
#[derive(Clone, Copy, Debug)]
pub struct Plan<'a> {
    context: Context<'a>,
    request: Request,
    pub(super) route: Route,
    /// The limbs of scratch that a run needs.
    pub scratch_len: usize,
}

/// A method, with as much of it worked out as is slow to find.
#[derive(Clone, Copy, Debug)]
pub(super) enum Route {
    Method(Method),
    /// A transform, whose length takes a search to find.
    Engine(Engine),
}

impl<'a> Plan<'a> {
    #[inline(always)]
    pub(super) fn new(context: Context<'a>, request: Request, route: Route) -> Self {
        let mut plan = Self { context, request, route, scratch_len: 0 };
        plan.scratch_len = match &plan.route {
            Route::Method(method) => context.method_scratch_len(*method, request),
            Route::Engine(engine) => context.engine_scratch_len(engine),
        };
        plan
    }

    /// Whether it is a plan for this request that takes no more than these threads and this scratch.
    #[inline(always)]
    pub fn serves(&self, request: Request, threads: usize, scratch_len: usize) -> bool {
        self.request == request
            && self.context.threads <= threads
            && self.scratch_len <= scratch_len
    }

    /// Writes what is wanted to `result`, and returns the guard of an estimate.
    #[inline]
    pub fn run(&self, result: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) -> Limb {
        self.run_with_spectrum(result, operands.into(), scratch)
    }

    /// The same for a plan from [`Keeping::plan`](super::Keeping::plan). The fixed factor is the one
    /// that is kept.
    #[inline]
    pub fn run_with_spectrum(
        &self,
        result: &mut [Limb],
        factors: Factors<'_>,
        scratch: &mut [Limb],
    ) -> Limb {
        let Self { context, request: Request { shape, wanted }, route, .. } = self;
        let operands =
            Operands { square: shape.square, ..Operands::product(factors.other, factors.fixed) };
        debug_assert_eq!(operands.shape(), *shape);
        match route {
            Route::Method(method) => context.run(*method, *wanted, result, operands, scratch),
            Route::Engine(engine) => {
                // A plan that ignores the spectrum has taken the shorter operand as the fixed one.
                let is_kept = engine.convolution().task.source == Source::Spectrum;
                let factors = if is_kept { factors } else { operands.into() };
                context.run_engine(engine, result, factors, scratch)
            }
        }
    }

    /// The algorithm that does most of the work.
    pub fn algorithm(&self) -> Algorithm {
        match &self.route {
            Route::Method(method) => self.context.algorithm_of(*method, self.request),
            Route::Engine(engine) => engine.ring().algorithm(),
        }
    }
}

impl<'a> Context<'a> {
    #[inline(always)]
    pub(super) fn route(&self, request: Request) -> Route {
        match self.choose(request) {
            Method::Transform(ring) => Route::Engine(Engine::new(self, ring, Task::of(request))),
            method => Route::Method(method),
        }
    }

    /// The fastest plan, whatever memory it takes.
    #[inline]
    pub fn plan(self, request: Request) -> Plan<'a> {
        Plan::new(self, request, self.route(request))
    }

    /// Does what the plan for `method` would, without the time that building a plan takes.
    /// `with_room` is told how many limbs of scratch the work needs, and either calls it on so many
    /// or returns `None`. That number is then the error.
    #[inline(always)]
    pub(super) fn run_once(
        &self,
        method: Method,
        wanted: Wanted,
        result: &mut [Limb],
        operands: Operands<'_>,
        with_room: impl FnOnce(usize, &mut dyn FnMut(&mut [Limb]) -> Limb) -> Option<Limb>,
    ) -> Result<Limb, usize> {
        let request = Request { shape: operands.shape(), wanted };
        if let Method::Transform(ring) = method {
            let engine = &Engine::new(self, ring, Task::of(request));
            let len = self.engine_scratch_len(engine);
            let work = &mut |room: &mut _| self.run_engine(engine, result, operands.into(), room);
            return with_room(len, work).ok_or(len);
        }
        let len = self.method_scratch_len(method, request);
        with_room(len, &mut |room| self.run(method, wanted, result, operands, room)).ok_or(len)
    }
}
