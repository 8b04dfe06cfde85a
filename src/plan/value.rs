//! A plan as a value.

use super::{context::Context, engine::Engine, method::Method};
use crate::{
    algorithm::{Algorithm, convolution::Task},
    limb::Limb,
    memory::with_scratch,
    multiplier::Operands,
    request::Request,
    transform::Source,
};

/// A request with its method and its sizes worked out. It can be run any number of times, on any
/// operands of its shape.
#[derive(Clone, Copy, Debug)]
pub struct Plan<'a> {
    context: Context<'a>,
    request: Request,
    steps: Steps,
    /// The limbs of scratch that a run needs.
    pub scratch_len: usize,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Steps {
    Method(Method),
    /// A transform, whose length takes a search to find.
    Engine(Engine),
}

impl<'a> Plan<'a> {
    #[inline(always)]
    pub(super) fn new(context: Context<'a>, request: Request, steps: Steps) -> Self {
        let mut plan = Self { context, request, steps, scratch_len: 0 };
        plan.scratch_len = match &plan.steps {
            Steps::Method(method) => context.method_scratch_len(*method, request),
            Steps::Engine(engine) => context.engine_scratch_len(engine),
        };
        plan
    }

    /// The fastest plan, whatever memory it takes.
    #[inline(always)]
    pub(super) fn fastest(context: Context<'a>, request: Request) -> Self {
        Self::new(context, request, context.steps(request))
    }

    /// Writes what is wanted to `result`, and returns the guard of an estimate.
    #[inline]
    pub fn run(&self, result: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) -> Limb {
        self.run_with_spectrum(result, [operands.long, operands.short, &[]], scratch)
    }

    /// The same for a plan from [`Kept::plan`](super::Kept::plan): `factors` is the other operand,
    /// the kept one, and its spectrum.
    #[inline]
    pub fn run_with_spectrum(
        &self,
        result: &mut [Limb],
        factors: [&[Limb]; 3],
        scratch: &mut [Limb],
    ) -> Limb {
        let Self { context, request: Request { shape, wanted }, steps, .. } = self;
        let operands =
            Operands { square: shape.square, ..Operands::product(factors[0], factors[1]) };
        debug_assert_eq!(operands.shape(), *shape);
        match steps {
            Steps::Method(method) => context.run(*method, *wanted, result, operands, scratch),
            Steps::Engine(engine) => {
                // A plan that ignores the spectrum has taken the shorter operand as the fixed one.
                let is_kept = engine.convolution().task.source == Source::Spectrum;
                let factors = if is_kept {
                    crate::algorithm::convolution::Factors {
                        other: factors[0],
                        fixed: factors[1],
                        spectrum: Some(crate::transform::Spectrum::written_in(factors[2])),
                    }
                } else {
                    operands.into()
                };
                context.run_engine(engine, result, factors, scratch)
            }
        }
    }

    /// The algorithm that does most of the work.
    pub fn algorithm(&self) -> Algorithm {
        match &self.steps {
            Steps::Method(method) => self.context.algorithm_of(*method, self.request),
            Steps::Engine(engine) => engine.ring().algorithm(),
        }
    }
}

impl Context<'_> {
    #[inline(always)]
    pub(super) fn steps(&self, request: Request) -> Steps {
        match self.choose(request) {
            Method::Transform(ring) => Steps::Engine(Engine::new(self, ring, Task::of(request))),
            method => Steps::Method(method),
        }
    }

    /// Does what the fastest plan would, in a workspace, but spares the time of building the plan.
    /// If there is no such workspace, the error is its length.
    #[inline(always)]
    pub(super) fn run_once(
        &self,
        request: Request,
        result: &mut [Limb],
        operands: Operands<'_>,
    ) -> Result<Limb, usize> {
        match self.choose(request) {
            Method::Transform(ring) => {
                let engine = &Engine::new(self, ring, Task::of(request));
                let len = self.engine_scratch_len(engine);
                with_scratch(len, |scratch| {
                    self.run_engine(engine, result, operands.into(), scratch)
                })
                .or(Err(len))
            }
            method => {
                let len = self.method_scratch_len(method, request);
                with_scratch(len, |scratch| {
                    self.run(method, request.wanted, result, operands, scratch)
                })
                .or(Err(len))
            }
        }
    }
}
