//! An operand whose spectrum is kept, so that each request with it takes two transforms, not three.

use super::{
    context::Context,
    engine::Engine,
    method::{Method, TransformRing},
    value::{Plan, Route},
};
use crate::{
    algorithm::convolution::Task,
    limb::Limb,
    multiplier::Shape,
    request::{Request, Wanted},
    transform::{Source, Spectrum},
    tuning::{limits, rules},
};

/// The transform in which an operand is kept. Its spectrum serves whole products, windows and
/// residues alike, and does not depend on the number of threads.
#[derive(Clone, Copy, Debug)]
pub struct Keeping {
    engine: Engine,
    /// The threads that the engine was planned for.
    threads: usize,
}

impl Keeping {
    /// For an operand of `len` limbs that will meet others of about `other` limbs in requests like
    /// this one. It is `None` if no spectrum pays, or if none passes `fits`, which is given the limbs
    /// of the spectrum and the limbs of scratch that using it takes.
    #[inline(never)]
    pub fn new(
        context: Context<'_>,
        [len, other]: [usize; 2],
        wanted: Wanted,
        fits: impl Fn(usize, usize) -> bool,
    ) -> Option<Self> {
        let request = Request { shape: Shape::product(len, other), wanted };
        let task = Task { other, fixed: len, source: Source::Spectrum, wanted };
        for context in context.and_leaner() {
            let engine = match context.ring_for_kept(request)? {
                TransformRing::Complex if len > limits::COMPLEX_FFT => return None,
                TransformRing::Hybrid if len > limits::FFT_NTT => continue,
                // Schönhage–Strassen's spectrum would serve only one length of the other operand.
                TransformRing::Fermat => return None,
                ring => Engine::new(&context, ring, task),
            };
            let keeping = Self { engine, threads: context.threads };
            if fits(keeping.spectrum_len(), context.engine_scratch_len(&engine)) {
                return Some(keeping);
            }
        }
        None
    }

    pub fn spectrum_len(&self) -> usize {
        self.engine.convolution().transform.spectrum_len()
    }

    /// The scratch of [`transform`](Self::transform), which is no more than using the spectrum takes.
    pub fn scratch_len(&self, context: Context<'_>) -> usize {
        self.engine.convolution().transform.forward_scratch_len(&context)
    }

    /// Writes the operand's spectrum to `room`, which has [`spectrum_len`](Self::spectrum_len) limbs.
    pub fn transform<'s>(
        &self,
        context: Context<'_>,
        room: &'s mut [Limb],
        operand: &[Limb],
        scratch: &mut [Limb],
    ) -> Spectrum<'s> {
        self.engine.convolution().transform.forward(room, operand, scratch, &context);
        Spectrum::written_in(room)
    }

    /// The plan that uses the spectrum for another operand of `other` limbs. There is none if
    /// ignoring the spectrum is faster, or if using it would take more than `budget` limbs of
    /// scratch.
    #[inline]
    pub fn plan<'a>(
        &self,
        context: Context<'a>,
        other: usize,
        wanted: Wanted,
        budget: usize,
    ) -> Option<Plan<'a>> {
        let planned = self.engine.convolution().task;
        let request = Request { shape: Shape::product(other, planned.fixed), wanted };
        if (other, wanted, context.threads, self.threads) == (planned.other, planned.wanted, 1, 1) {
            // This is the common case, in which the engine needs no change.
            let plan = Plan::new(context, request, Route::Engine(self.engine));
            return (plan.scratch_len <= budget).then_some(plan);
        }
        let is_as_planned =
            wanted == planned.wanted && rules::is_near_planned(other, planned.other);
        // The spectrum competes with the fastest plan that ignores it and fits, or else with the leanest.
        let fresh = || {
            let mut plans = context.and_leaner().into_iter().map(|context| context.plan(request));
            let fitting = plans.find(|plan| plan.scratch_len <= budget);
            fitting.map_or_else(|| context.leanest().route(request), |plan| plan.route)
        };
        // The spectrum always wins for its planned use, and never against a method of another kind.
        let fresh_cost = match (!is_as_planned).then(fresh) {
            None => usize::MAX,
            Some(Route::Engine(fresh)) if fresh.ring().shares_unit_with(self.engine.ring()) => {
                fresh.convolution().cost
            }
            // The operand that is too long for the modulus is folded either way.
            Some(Route::Method(Method::Fold(_))) => self.engine.convolution().transform.cost(3),
            _ => 0,
        };
        let mut reusing = context.and_fewer_threads().map_while(|context| {
            let engine = self.engine.reused(context.threads, other, wanted)?;
            (engine.convolution().cost < fresh_cost)
                .then(|| Plan::new(context, request, Route::Engine(engine)))
        });
        reusing.find(|plan| plan.scratch_len <= budget)
    }
}
