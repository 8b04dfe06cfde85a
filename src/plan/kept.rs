//! An operand whose spectrum is kept, so that each request with it takes two transforms, not three.

use super::{
    context::Context,
    engine::Engine,
    method::{Method, Ring},
    value::{Plan, Steps},
};
use crate::{
    algorithm::convolution::Task,
    limb::Limb,
    multiplier::Shape,
    request::{Request, Wanted},
    transform::Source,
    tuning::{Threshold, Tuning, limits, rules},
};

/// The transform in which an operand is kept. Its spectrum serves whole products, windows and
/// residues alike, and does not depend on the number of threads.
#[derive(Clone, Copy, Debug)]
pub struct Kept(Engine);

impl Kept {
    /// For an operand of `len` limbs that will meet others of about `other` limbs in requests like
    /// this one. `None` if those would not go by a transform whose spectrum can be kept.
    pub fn new(context: Context<'_>, len: usize, other: usize, wanted: Wanted) -> Option<Self> {
        let method = match context.choose(Request { shape: Shape::product(len, other), wanted }) {
            method @ Method::Transform(_) => method,
            method if matches!(wanted, Wanted::Residue(_)) => method,
            _ => {
                // Quarters lead the complex FFT by less than a kept spectrum saves.
                let tuning = &Tuning { quarters: Threshold::NEVER, ..*context.tuning };
                let shape = rules::as_if_kept(Shape::product(len, other));
                Context { tuning, ..context }.choose(shape.whole())
            }
        };
        let ring = match method {
            Method::Transform(Ring::Complex) if len <= limits::COMPLEX_FFT => Ring::Complex,
            Method::Transform(Ring::Primes) => Ring::Primes,
            _ => return None,
        };
        Some(Self(Engine::new(
            &context,
            ring,
            Task { other, fixed: len, source: Source::Spectrum, wanted },
        )))
    }

    pub fn spectrum_len(&self) -> usize {
        self.0.convolution().transform.spectrum_len()
    }

    /// The scratch of [`transform`](Self::transform).
    pub fn scratch_len(&self, context: Context<'_>) -> usize {
        self.0.convolution().transform.forward_scratch_len(&context)
    }

    /// Writes the operand's spectrum, which must then stay at its address.
    pub fn transform(
        &self,
        context: Context<'_>,
        spectrum: &mut [Limb],
        operand: &[Limb],
        scratch: &mut [Limb],
    ) {
        self.0.convolution().transform.forward(spectrum, operand, scratch, &context);
    }

    /// The plan for another operand of `other` limbs. It ignores the spectrum where a fresh start
    /// is faster, or leaner and must be.
    pub fn plan<'a>(&self, context: Context<'a>, other: usize, wanted: Wanted) -> Plan<'a> {
        let planned = self.0.convolution().task;
        let request = Request { shape: Shape::product(other, planned.fixed), wanted };
        let is_as_planned =
            wanted == planned.wanted && rules::is_near_planned(other, planned.other);
        let fresh_cost = match (!is_as_planned).then(|| context.steps(request)) {
            None => usize::MAX,
            Some(Steps::Engine(fresh)) if fresh.ring() == self.0.ring() => fresh.convolution().cost,
            // The operand that is too long for the modulus is folded either way.
            Some(Steps::Method(Method::Fold(_))) => self.0.convolution().transform.cost(3),
            _ => 0,
        };
        let reusing = context.and_fewer_threads().map_while(|context| {
            let engine = self.0.reused(context.threads, other, wanted)?;
            (engine.convolution().cost < fresh_cost)
                .then(|| Plan::new(context, request, Steps::Engine(engine)))
        });
        { reusing }
            .find(|plan| plan.scratch_len <= context.budget)
            .unwrap_or_else(|| context.plan(request))
    }
}
