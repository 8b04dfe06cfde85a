//! The transforms that wrap around, and which to use for a length.

use crate::{
    algorithm::{Algorithm, complex_fft, ntt, schoenhage_strassen},
    arch::Backend,
    dispatch::Auto,
    multiplier::Shape,
    product::thresholds::{Thresholds, first_transform},
    tuning::{Threshold, Tuning},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    ComplexFft,
    SchoenhageStrassen,
    Ntt,
}

impl Engine {
    /// The transform to use modulo B^n + 1 on operands of at most n limbs, unless the whole product
    /// is faster.
    #[inline]
    pub fn choose(auto: &Auto<'_>, n: usize, shape: Shape) -> Option<Self> {
        // At half the cost, a transform pays from half the length. But if little wraps, the whole
        // product's transform is hardly longer.
        let first = first_transform(auto.tuning, shape);
        if 2 * shape.short < first || n < first * 2 / 3 || shape.product_len() <= n + n / 16 {
            return None;
        }
        let (schoenhage_strassen, ntt) = large_thresholds(auto.backend, auto.tuning);
        // Well past the first threshold, the second-best engine still beats twice the work.
        let large = n / 4 >= first;
        let candidates = [
            (Self::Ntt, n / 2 >= ntt.of(shape)),
            (Self::SchoenhageStrassen, n / 2 >= schoenhage_strassen.of(shape)),
            (Self::ComplexFft, auto.tuning.complex_fft != Threshold::NEVER),
            (Self::Ntt, large && auto.tuning.ntt != Threshold::NEVER),
            (Self::SchoenhageStrassen, large && schoenhage_strassen != Threshold::NEVER),
        ];
        let usable = |&(engine, fast): &(Self, bool)| fast && engine.fits(auto.backend, n);
        candidates.into_iter().find(usable).map(|(engine, _)| engine)
    }

    pub fn algorithm(self) -> Algorithm {
        match self {
            Self::ComplexFft => Algorithm::ComplexFft,
            Self::SchoenhageStrassen => Algorithm::SchoenhageStrassen,
            Self::Ntt => Algorithm::Ntt,
        }
    }

    fn fits(self, backend: Backend, n: usize) -> bool {
        match self {
            Self::ComplexFft => complex_fft::negacyclic::fits(backend, n),
            Self::SchoenhageStrassen => schoenhage_strassen::negacyclic::fits(n),
            Self::Ntt => ntt::wrapped::next_len(n) == Some(n),
        }
    }
}

/// The n/2 from which the Fermat transform and the NTT are used.
#[inline]
pub fn large_thresholds(backend: Backend, tuning: &Tuning) -> (Threshold, Threshold) {
    match Thresholds::of(backend).fermat_wrap {
        Threshold::NEVER => (tuning.schoenhage_strassen, tuning.ntt),
        fermat => (fermat, Threshold::NEVER),
    }
}

/// The least length from `n` up that suits the method in whose range it falls.
///
/// `ranges` holds the length from which each method is used, the last one taking precedence, and
/// its own monotone rounding. Where one range ends, the lengths on either side are both candidates,
/// so that the result is monotone and is its own next length.
pub fn next_len(n: usize, ranges: [(usize, &dyn Fn(usize) -> usize); 4]) -> usize {
    let current = ranges.iter().rposition(|&(start, _)| start <= n).unwrap_or(0);
    let (start, round) = ranges[current];
    if start > 0
        && 2 * n < 3 * start
        && let earlier = next_len(start - 1, ranges)
        && earlier >= n
    {
        return earlier;
    }
    let own = round(n);
    let later = ranges[current + 1..].iter().filter(|&&(start, _)| start < own);
    later.map(|&(start, round)| round(start)).fold(own, usize::min)
}

/// The least length from `n` up that the NTT takes. From 1.5 n on that would hardly beat the whole
/// product, so then it is `n` itself. The margin is for GMP: at 1.5 n − 1 its `mpn_ni_invertappr`
/// would call `mpn_add_nc` with a length of 0.
pub fn ntt_len(n: usize) -> usize {
    ntt::wrapped::next_len(n).filter(|len| 2 * len + 3 < 3 * n).unwrap_or(n)
}
