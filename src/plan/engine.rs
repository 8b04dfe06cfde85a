//! A planned convolution over any of the rings.

use super::{context::Context, method::TransformRing};
use crate::{
    algorithm::{
        complex_fft,
        convolution::{Convolution, Task, Way},
        fft_ntt, ntt, schoenhage_strassen,
    },
    request::Wanted,
    transform::Transform,
};

#[derive(Clone, Copy, Debug)]
pub enum Engine {
    Complex(complex_fft::ComplexPlan),
    Primes(ntt::NttPlan),
    Hybrid(fft_ntt::FftNttPlan),
    Fermat(schoenhage_strassen::FermatPlan),
}

/// What takes over when a convolution is refused.
pub enum Fallback {
    NeverNeeded,
    NarrowerDigits(complex_fft::ComplexPlan),
    FromWhole,
}

impl Engine {
    #[inline(always)]
    pub fn new(
        &Context { backend, tuning, threads, .. }: &Context<'_>,
        ring: TransformRing,
        task: Task,
    ) -> Self {
        match ring {
            TransformRing::Complex => Self::Complex(complex_fft::on_threads(
                complex_fft::plan(backend, threads, task),
                threads,
            )),
            TransformRing::Primes => Self::Primes(ntt::plan(backend, threads, task)),
            TransformRing::Hybrid => Self::Hybrid(fft_ntt::plan(backend, threads, task)),
            TransformRing::Fermat => {
                let options =
                    schoenhage_strassen::Options { cutoff: tuning.fermat_recursion, threads };
                Self::Fermat(schoenhage_strassen::plan(backend, options, task))
            }
        }
    }

    /// The same transform for another operand and request, if its spectrum can serve them.
    pub fn reused(self, threads: usize, other: usize, wanted: Wanted) -> Option<Self> {
        match self {
            Self::Complex(plan) => Some(Self::Complex(complex_fft::on_threads(
                plan.reused(other, wanted, false)?,
                threads,
            ))),
            Self::Primes(plan) => {
                let plan = Convolution { transform: plan.transform.on_threads(threads), ..plan };
                plan.reused(other, wanted, true).map(Self::Primes)
            }
            Self::Hybrid(plan) => {
                let plan = Convolution { transform: plan.transform.on_threads(threads), ..plan };
                plan.reused(other, wanted, true).map(Self::Hybrid)
            }
            // Schönhage–Strassen cuts its pieces to fit one pair of lengths, so its spectrum serves
            // no other.
            Self::Fermat(_) => None,
        }
    }

    pub fn ring(&self) -> TransformRing {
        match self {
            Self::Complex(_) => TransformRing::Complex,
            Self::Primes(_) => TransformRing::Primes,
            Self::Hybrid(_) => TransformRing::Hybrid,
            Self::Fermat(_) => TransformRing::Fermat,
        }
    }

    #[inline]
    pub fn convolution(&self) -> &Convolution<dyn Transform> {
        match self {
            Self::Complex(plan) => plan,
            Self::Primes(plan) => plan,
            Self::Hybrid(plan) => plan,
            Self::Fermat(plan) => plan,
        }
    }

    /// The context of its sub-products. Only those that mend a product are made while no worker runs.
    #[inline(always)]
    pub fn parts<'a>(&self, context: &Context<'a>) -> Context<'a> {
        let has_bands =
            matches!(self.convolution().way, Way::Whole(blocks) if blocks.bands.is_some());
        if has_bands || matches!(self, Self::Fermat(_)) {
            context.on_one_thread()
        } else {
            *context
        }
    }

    #[inline(always)]
    pub fn fallback(&self, threads: usize) -> Fallback {
        match self {
            Self::Complex(plan) => complex_fft::for_any_operands(plan)
                .map_or(Fallback::FromWhole, |plan| {
                    Fallback::NarrowerDigits(complex_fft::on_threads(plan, threads))
                }),
            _ if self.convolution().may_doubt() => Fallback::FromWhole,
            _ => Fallback::NeverNeeded,
        }
    }
}
