//! Shoup's multiplication on ordinary 64-bit words.
//!
//! Narrow means below 2p. The forward transform never reduces: it starts below 3p and gains 2p in
//! each of at most 35 layers, so wide means below 73p.

use super::{Field, Twiddle};
use crate::{
    arch::lanes::Scalar,
    transform::ntt::{
        format::{DIGITS, Recombination},
        primes::{Prime, SeedForm},
    },
};
use std::{array::from_fn, hint::select_unpredictable};

/// Sums of more than two products would not settle to narrow.
const LANES: usize = 2;
type Words = [u64; LANES];

#[derive(Clone, Copy)]
pub struct Word {
    p: u64,
    inverse: u64,
}

static CONSTANTS: [Prime; 4] = SeedForm { radix_log: 64, float: false }.primes();

#[inline(always)]
fn high(a: u64, b: u64) -> u64 {
    a.carrying_mul(b, 0).1
}

/// From [0, 2·bound) to [0, bound).
#[inline(always)]
fn fold(x: u64, bound: u64) -> u64 {
    debug_assert!(x < 2 * bound);
    let (less, under) = x.overflowing_sub(bound);
    select_unpredictable(under, x, less)
}

impl Word {
    /// q = ⌊x·⌊2^64 w/p⌋/2^64⌋ is within 2 below xw/p.
    #[inline(always)]
    fn product(self, x: u64, w: Twiddle<Words>, lane: usize) -> u64 {
        let q = high(x, w.quotient[lane]);
        let product = x.wrapping_mul(w.value[lane]).wrapping_sub(q.wrapping_mul(self.p));
        debug_assert!(product < 2 * self.p);
        product
    }
}

impl Field for Word {
    type Lanes = Scalar<LANES>;
    type Factor = Words;
    type Sum = [u128; LANES];

    const PRIMES: &'static [Prime; 4] = &CONSTANTS;

    #[inline(always)]
    fn new(_: Self::Lanes, prime: &Prime) -> Self {
        Self { p: prime.value, inverse: prime.inverse }
    }

    #[inline(always)]
    fn lanes(self) -> Self::Lanes {
        Scalar
    }

    #[inline(always)]
    fn combine(self, low: Words, high: Words, weight: Twiddle<Words>) -> Words {
        from_fn(|lane| low[lane] + self.product(high[lane], weight, lane))
    }

    /// With s = 2^64 w mod p, the quotient q has qp = 2^64 w − s.
    #[inline(always)]
    fn twiddle(self, seed: Words) -> Twiddle<Words> {
        let quotient =
            seed.map(|seed| fold(seed, self.p).wrapping_mul(self.inverse).wrapping_neg());
        Twiddle { value: quotient.map(|quotient| high(quotient, self.p) + 1), quotient }
    }

    #[inline(always)]
    fn mul(self, x: Words, w: Twiddle<Words>) -> Words {
        from_fn(|lane| self.product(x[lane], w, lane))
    }

    #[inline(always)]
    fn add(self, x: Words, y: Words) -> Words {
        from_fn(|lane| fold(x[lane] + y[lane], 2 * self.p))
    }

    #[inline(always)]
    fn sub(self, x: Words, y: Words) -> Words {
        from_fn(|lane| fold(x[lane] + 2 * self.p - y[lane], 2 * self.p))
    }

    #[inline(always)]
    fn forward2(self, [x, y]: [Words; 2], w: Twiddle<Words>) -> [Words; 2] {
        debug_assert!(x.iter().all(|&x| x < 71 * self.p));
        let t = self.mul(y, w);
        [from_fn(|lane| x[lane] + t[lane]), from_fn(|lane| x[lane] + 2 * self.p - t[lane])]
    }

    #[inline(always)]
    fn inverse2(self, [x, y]: [Words; 2], w: Twiddle<Words>) -> [Words; 2] {
        [self.add(x, y), self.mul(from_fn(|lane| x[lane] + 2 * self.p - y[lane]), w)]
    }

    #[inline(always)]
    fn factor(self, x: Words) -> Words {
        x
    }

    #[inline(always)]
    fn empty_sum(self) -> Self::Sum {
        [0; LANES]
    }

    #[inline(always)]
    fn add_product(self, sum: Self::Sum, x: Words, y: Words) -> Self::Sum {
        from_fn(|lane| sum[lane] + u128::from(x[lane]) * u128::from(y[lane]))
    }

    #[inline(always)]
    fn double_sum(self, sum: Self::Sum) -> Self::Sum {
        sum.map(|sum| 2 * sum)
    }

    /// Montgomery's step. The sum is below 2·(73p)² < 2^64 p, so the result is below 2p.
    #[inline(always)]
    fn settle(self, sum: Self::Sum) -> Words {
        sum.map(|sum| {
            debug_assert!(sum >> 64 < self.p.into());
            (sum >> 64) as u64 + self.p - high((sum as u64).wrapping_mul(self.inverse), self.p)
        })
    }

    #[inline(always)]
    fn recombine<const K: usize>(
        _: Self::Lanes,
        y: [Words; K],
        constants: &Recombination,
    ) -> [Words; DIGITS] {
        let mut digits = [[0; LANES]; DIGITS];
        for lane in 0..LANES {
            let y: [u64; K] = from_fn(|index| y[index][lane]);
            let t = (y.iter().sum::<u64>() + (1 << 49)) >> 50;
            let mut carried = 0;
            for (place, digit) in digits.iter_mut().enumerate() {
                let term = |(&y, cofactor): (&u64, &[u64; DIGITS - 1])| {
                    u128::from(y) * u128::from(*cofactor.get(place).unwrap_or(&0))
                };
                let sum: u128 = y.iter().zip(&constants.cofactors).map(term).sum();
                let low = sum as u64 & ((1 << constants.digit_bits) - 1);
                let start = constants.bias[place].wrapping_sub(t * constants.modulus[place]);
                digit[lane] = start.wrapping_add(low + carried);
                carried = (sum >> constants.digit_bits) as u64;
            }
        }
        digits
    }
}
