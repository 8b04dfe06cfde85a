//! The transform in which products are summed before they are transformed back.

use super::{context::Context, method::TransformRing};
use crate::{
    algorithm::{complex_fft, ntt},
    multiplier::Shape,
    transform::{Summing, complex::Fft, ntt::Ntt},
};

#[derive(Clone, Copy, Debug)]
pub enum SumTransform {
    Complex(Fft),
    Primes(Ntt),
}

impl SumTransform {
    /// For sums of up to `terms` products, none larger than `shape`, among `factors` numbers that are
    /// all transformed at once. It is `None` if no transform pays, or none fits in `budget` limbs.
    pub fn new(
        context: Context<'_>,
        shape: Shape,
        [terms, factors]: [usize; 2],
        budget: usize,
    ) -> Option<Self> {
        let Context { backend, threads, .. } = context;
        let ring = context.ring_for_sums(shape)?;
        let complex = (ring == TransformRing::Complex)
            .then(|| complex_fft::for_sums(backend, threads, shape, terms));
        let fits = |this: &Self| {
            factors * this.summing().spectrum_len() + this.scratch_len(context) <= budget
        };
        complex.flatten().map(Self::Complex).filter(fits).or_else(|| {
            let pays = context.frugal().takes_ntt(shape);
            ntt::for_sums(backend, threads, shape, terms)
                .map(Self::Primes)
                .filter(|this| pays && fits(this))
        })
    }

    #[inline]
    pub fn summing(&self) -> &dyn Summing {
        match self {
            Self::Complex(fft) => fft,
            Self::Primes(ntt) => ntt,
        }
    }

    /// The scratch of transforming a factor, and of a sum.
    pub fn scratch_len(&self, context: Context<'_>) -> usize {
        self.summing().sum_scratch_len().max(self.summing().forward_scratch_len(&context))
    }
}
