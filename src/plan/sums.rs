//! The transform in which products are summed before they are transformed back.

use super::{context::Context, method::TransformRing};
use crate::{
    algorithm::{complex_fft, fft_ntt, ntt},
    multiplier::Shape,
    transform::{Summing, complex::Fft, fft_ntt::FftNtt, ntt::Ntt},
};

#[derive(Clone, Copy, Debug)]
pub enum SumTransform {
    Complex(Fft),
    Primes(Ntt),
    Hybrid(FftNtt),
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
        let over = |ring: TransformRing| match ring {
            TransformRing::Complex => {
                complex_fft::for_sums(backend, threads, shape, terms).map(Self::Complex)
            }
            TransformRing::Primes => {
                ntt::for_sums(backend, threads, shape, terms).map(Self::Primes)
            }
            TransformRing::Hybrid => {
                fft_ntt::for_sums(backend, threads, shape, terms).map(Self::Hybrid)
            }
            TransformRing::Fermat => None,
        };
        let rings =
            context.and_leaner().into_iter().map_while(|context| context.ring_for_sums(shape));
        rings.filter_map(over).find(|this| {
            factors * this.summing().spectrum_len() + this.scratch_len(context) <= budget
        })
    }

    #[inline]
    pub fn summing(&self) -> &dyn Summing {
        match self {
            Self::Complex(fft) => fft,
            Self::Primes(ntt) => ntt,
            Self::Hybrid(hybrid) => hybrid,
        }
    }

    /// The scratch of transforming a factor, and of a sum.
    pub fn scratch_len(&self, context: Context<'_>) -> usize {
        self.summing().sum_scratch_len().max(self.summing().forward_scratch_len(&context))
    }
}
