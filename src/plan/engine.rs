//! A planned convolution over any of the rings.

use super::{context::Context, method::Ring};
use crate::{
    algorithm::{
        complex_fft,
        convolution::{Convolution, Task},
        ntt, schoenhage_strassen,
    },
    request::Wanted,
    transform::Transform,
};

#[derive(Clone, Copy, Debug)]
pub enum Engine {
    Complex(complex_fft::Plan),
    Primes(ntt::Plan),
    Fermat(schoenhage_strassen::Plan),
}

/// What takes over when a convolution is refused.
pub enum Fallback {
    NeverNeeded,
    NarrowerDigits(complex_fft::Plan),
    FromWhole,
}

impl Engine {
    #[inline(always)]
    pub fn new(
        &Context { backend, tuning, threads, .. }: &Context<'_>,
        ring: Ring,
        task: Task,
    ) -> Self {
        match ring {
            Ring::Complex => {
                Self::Complex(complex_fft::on_threads(complex_fft::plan(backend, task), threads))
            }
            Ring::Primes => Self::Primes(ntt::plan(backend, threads, task)),
            Ring::Fermat => {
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
            // Its pieces are cut to fit one pair of lengths.
            Self::Fermat(_) => None,
        }
    }

    pub fn ring(&self) -> Ring {
        match self {
            Self::Complex(_) => Ring::Complex,
            Self::Primes(_) => Ring::Primes,
            Self::Fermat(_) => Ring::Fermat,
        }
    }

    #[inline]
    pub fn convolution(&self) -> &Convolution<dyn Transform> {
        match self {
            Self::Complex(plan) => plan,
            Self::Primes(plan) => plan,
            Self::Fermat(plan) => plan,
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
