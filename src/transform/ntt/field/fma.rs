//! Residues as signed integers in doubles, multiplied exactly with fused multiply-adds.
//!
//! Narrow means |x| ≤ p, and wide |x| ≤ 2p. Every value is an integer below 2^53, so sums are
//! exact. Bounds in the comments are multiples of p < 2^50.

use super::{Field, Twiddle};
use crate::{
    arch::{
        float_environment,
        lanes::{FloatLanes, records::RecordLanes},
    },
    transform::ntt::{
        format::{DIGITS, Recombination},
        primes::{Prime, SeedForm},
    },
};

#[derive(Clone, Copy)]
pub struct Fma<L> {
    lanes: L,
    p: f64,
    /// 1/p rounded, and what the rounding lost.
    inverse: [f64; 2],
}

static CONSTANTS: [Prime; 4] = SeedForm { radix_log: 0, float: true }.primes();

/// Adding it rounds anything within ±2^51 to an integer, which then stands in the low bits.
const MAGIC: f64 = (3_u64 << 51) as f64;

/// Adding it rounds anything within ±2^101 to a multiple of 2^50.
const SUM_OFFSET: f64 = (3_u128 << 101) as f64;

impl<L: FloatLanes> Fma<L> {
    /// The integer nearest to xy, for |xy| ≤ 2^51.
    #[inline(always)]
    fn nearest(l: L, x: L::Floats, y: L::Floats) -> L::Floats {
        l.fsub(l.mul_add(x, y, l.fsplat(MAGIC)), l.fsplat(MAGIC))
    }

    /// From 8 to 1/2 + 2^−49.
    #[inline(always)]
    fn reduce(self, x: L::Floats) -> L::Floats {
        let l = self.lanes;
        debug_assert!(self.is_within(x, 8.0));
        l.neg_mul_add(Self::nearest(l, x, l.fsplat(self.inverse[0])), l.fsplat(self.p), x)
    }

    /// From α ≤ 4 to 1/2 + α/16, so from 4 to 3/4.
    ///
    /// A twiddle is reduced, and its quotient within 2^−54 of w/p, so q is within 1/2 + α/16 of
    /// xw/p. `high` and `low` add up to xw exactly, with |low| ≤ 2^48, so high − qp is exact too.
    #[inline(always)]
    fn product(self, x: L::Floats, w: Twiddle<L::Words>) -> L::Floats {
        let l = self.lanes;
        debug_assert!(self.is_within(x, 4.0));
        let q = Self::nearest(l, x, l.floats(w.quotient));
        let high = l.fmul(x, l.floats(w.value));
        let low = l.mul_sub(x, l.floats(w.value), high);
        let product = l.fadd(l.neg_mul_add(q, l.fsplat(self.p), high), low);
        debug_assert!(self.is_within(product, 0.75));
        product
    }

    #[inline(always)]
    fn is_within(self, x: L::Floats, multiple: f64) -> bool {
        let l = self.lanes;
        let size = l.and(l.bits(x), l.splat(u64::MAX >> 1));
        l.is_zero(l.shr(l.sub(l.splat((multiple * self.p).to_bits()), size), 63))
    }

    #[inline(always)]
    fn open(self, x: L::Words, multiple: f64) -> L::Floats {
        debug_assert!(self.is_within(self.lanes.floats(x), multiple));
        self.lanes.floats(x)
    }

    #[inline(always)]
    fn narrow(self, x: L::Words) -> L::Floats {
        self.open(x, 1.0)
    }

    #[inline(always)]
    fn wide(self, x: L::Words) -> L::Floats {
        self.open(x, 2.0)
    }

    #[inline(always)]
    fn sum_and_difference(self, x: L::Floats, y: L::Floats) -> [L::Floats; 2] {
        [self.lanes.fadd(x, y), self.lanes.fsub(x, y)]
    }
}

impl<L: FloatLanes + RecordLanes> Field for Fma<L> {
    type Lanes = L;
    /// At most 0.625.
    type Factor = L::Floats;
    /// `SUM_OFFSET` plus a multiple of 2^50, and the rest.
    type Sum = [L::Floats; 2];

    const PRIMES: &'static [Prime; 4] = &CONSTANTS;
    const IS_FLOAT: bool = true;
    const STAGGERED: bool = true;

    #[inline(always)]
    fn new(lanes: L, prime: &Prime) -> Self {
        const { assert!(L::FUSED && L::WIDTH <= 4) };
        let p = prime.value as f64;
        let inverse = 1.0 / p;
        // In units of 2^−102, `inverse` is its own 53-bit significand, and 1 − p·inverse is small.
        let significand = inverse.to_bits() & ((1 << 52) - 1) | 1 << 52;
        let lost = significand.wrapping_mul(prime.value).wrapping_neg() as i64;
        Self { lanes, p, inverse: [inverse, lost as f64 * inverse / (1_u128 << 102) as f64] }
    }

    #[inline(always)]
    fn lanes(self) -> L {
        self.lanes
    }

    fn guard<R>(work: impl FnOnce() -> R) -> R {
        float_environment::with_default(work)
    }

    /// high·2^48 is itself a double, below 2^96. Its quotient is below 2^47
    /// and so errs by less than 1/2 + 2^−6. That leaves at most 0.52, and `low` adds 0.26.
    #[inline(always)]
    fn combine(self, low: L::Words, high: L::Words, _: Twiddle<L::Words>) -> L::Words {
        let l = self.lanes;
        let (magic, weighted) = (l.fsplat(MAGIC), l.fsplat(MAGIC * (1_u64 << 48) as f64));
        let low = l.fsub(l.floats(l.or(low, l.bits(magic))), magic);
        let high = l.fsub(l.floats(l.or(high, l.bits(weighted))), weighted);
        let q = Self::nearest(l, high, l.fsplat(self.inverse[0]));
        let residue = l.fadd(low, l.neg_mul_add(q, l.fsplat(self.p), high));
        debug_assert!(self.is_within(residue, 0.78));
        l.bits(residue)
    }

    /// The quotient is w/p, to 2^−100, rounded once: within 2^−54 since it is at most about 1/2.
    #[inline(always)]
    fn twiddle(self, seed: L::Words) -> Twiddle<L::Words> {
        let l = self.lanes;
        let w = self.reduce(self.wide(seed));
        let correction = l.fmul(w, l.fsplat(self.inverse[1]));
        let quotient = l.mul_add(w, l.fsplat(self.inverse[0]), correction);
        Twiddle { value: l.bits(w), quotient: l.bits(quotient) }
    }

    #[inline(always)]
    fn mul(self, x: L::Words, w: Twiddle<L::Words>) -> L::Words {
        self.lanes.bits(self.product(self.wide(x), w))
    }

    #[inline(always)]
    fn add(self, x: L::Words, y: L::Words) -> L::Words {
        self.lanes.bits(self.reduce(self.lanes.fadd(self.narrow(x), self.narrow(y))))
    }

    #[inline(always)]
    fn sub(self, x: L::Words, y: L::Words) -> L::Words {
        self.lanes.bits(self.reduce(self.lanes.fsub(self.narrow(x), self.narrow(y))))
    }

    #[inline(always)]
    fn forward2(self, [x, y]: [L::Words; 2], w: Twiddle<L::Words>) -> [L::Words; 2] {
        let [x, y] =
            self.sum_and_difference(self.reduce(self.wide(x)), self.product(self.wide(y), w));
        [self.lanes.bits(x), self.lanes.bits(y)]
    }

    #[inline(always)]
    fn inverse2(self, [x, y]: [L::Words; 2], w: Twiddle<L::Words>) -> [L::Words; 2] {
        let [x, y] = self.sum_and_difference(self.narrow(x), self.narrow(y));
        [self.lanes.bits(self.reduce(x)), self.lanes.bits(self.product(y, w))]
    }

    /// Forward, it is the first layer of the two residues that both layers multiply: they become at
    /// most 2 + 0.625. Backward, it is all but the last products and reductions: the first layer
    /// gives at most 2, and so the second at most 4.
    #[inline(always)]
    fn start4<const FORWARD: bool>(
        self,
        x: [L::Words; 4],
        w: [Twiddle<L::Words>; 3],
    ) -> [L::Words; 4] {
        let l = self.lanes;
        if FORWARD {
            let [b, d] =
                self.sum_and_difference(self.wide(x[1]), self.product(self.wide(x[3]), w[0]));
            return [x[0], l.bits(b), x[2], l.bits(d)];
        }
        let [a, b] = self.sum_and_difference(self.narrow(x[0]), self.narrow(x[1]));
        let [c, d] = self.sum_and_difference(self.narrow(x[2]), self.narrow(x[3]));
        let [b, d] = self.sum_and_difference(self.product(b, w[1]), self.product(d, w[2]));
        let [a, c] = self.sum_and_difference(a, c);
        [l.bits(a), l.bits(b), l.bits(c), l.bits(d)]
    }

    /// One reduction does for both layers: a, c ≤ 0.51 + 0.625 and b, d ≤ 2.625, whose products
    /// are at most 0.67, so the outputs are below 1.81.
    #[inline(always)]
    fn forward4(self, x: [L::Words; 4], w: [Twiddle<L::Words>; 3]) -> [L::Words; 4] {
        let l = self.lanes;
        let c = self.product(self.wide(x[2]), w[0]);
        let b = self.product(self.open(x[1], 2.625), w[1]);
        let d = self.product(self.open(x[3], 2.625), w[2]);
        let [a, c] = self.sum_and_difference(self.reduce(self.wide(x[0])), c);
        let [a, b] = self.sum_and_difference(a, b);
        let [c, d] = self.sum_and_difference(c, d);
        [l.bits(a), l.bits(b), l.bits(c), l.bits(d)]
    }

    /// From at most 4 to at most 0.75.
    #[inline(always)]
    fn inverse4(self, x: [L::Words; 4], w: [Twiddle<L::Words>; 3]) -> [L::Words; 4] {
        let l = self.lanes;
        let (c, d) = (self.product(l.floats(x[2]), w[0]), self.product(l.floats(x[3]), w[0]));
        let (a, b) = (self.reduce(l.floats(x[0])), self.reduce(l.floats(x[1])));
        [l.bits(a), l.bits(b), l.bits(c), l.bits(d)]
    }

    #[inline(always)]
    fn factor(self, x: L::Words) -> L::Floats {
        self.reduce(self.wide(x))
    }

    #[inline(always)]
    fn factor_times(self, x: L::Words, w: Twiddle<L::Words>) -> L::Floats {
        self.product(self.wide(x), w)
    }

    #[inline(always)]
    fn empty_sum(self) -> [L::Floats; 2] {
        // −0 is the one value that the compiler may drop from a sum.
        [self.lanes.fsplat(SUM_OFFSET), self.lanes.fsplat(-0.0)]
    }

    /// Four terms of 0.51p × 0.625p are below 1.28p², so the first part is always rounded to a
    /// multiple of 2^50. What each rounding loses is an integer of at most 2^49, which a second
    /// multiply-add finds exactly. All uses of one `x` share its reduction once this is inlined.
    #[inline(always)]
    fn add_product(self, [high, low]: [L::Floats; 2], x: L::Words, y: L::Floats) -> [L::Floats; 2] {
        let (l, x) = (self.lanes, self.factor(x));
        debug_assert!(self.is_within(y, 0.625));
        let next = l.mul_add(x, y, high);
        debug_assert!(self.is_within(l.fsub(next, l.fsplat(SUM_OFFSET)), 1.28 * self.p));
        [next, l.fadd(low, l.mul_add(x, y, l.fsub(high, next)))]
    }

    /// Each term now counts as two.
    #[inline(always)]
    fn double_sum(self, [high, low]: [L::Floats; 2]) -> [L::Floats; 2] {
        let l = self.lanes;
        [l.mul_sub(high, l.fsplat(2.0), l.fsplat(SUM_OFFSET)), l.fadd(low, low)]
    }

    /// Rounding the sum moves its quotient by at most 2^47/p < 0.13, and rounding 1/p moves it by at
    /// most 1.28·2^−3 = 0.16. So the result is at most 0.79. As |low| ≤ 2^51, high − qp is exact.
    #[inline(always)]
    fn settle(self, [high, low]: [L::Floats; 2]) -> L::Words {
        let l = self.lanes;
        let high = l.fsub(high, l.fsplat(SUM_OFFSET));
        debug_assert!(self.is_within(high, 1.28 * self.p) && self.is_within(low, 2.01));
        let q = Self::nearest(l, l.fadd(high, low), l.fsplat(self.inverse[0]));
        let result = l.fadd(l.neg_mul_add(q, l.fsplat(self.p), high), low);
        debug_assert!(self.is_within(result, 0.79));
        l.bits(result)
    }

    /// With digits of h bits, adding 2^h·MAGIC rounds y·digit, which is below 2^(50+h), to a
    /// multiple of 2^h, and a second multiply-add gives the exact rest, at most 2^(h−1).
    #[inline(always)]
    fn recombine<const K: usize>(
        l: L,
        y: [L::Words; K],
        constants: &Recombination,
    ) -> [L::Words; DIGITS] {
        let coarse = MAGIC * (1_u64 << constants.digit_bits) as f64;
        let mut total = l.floats(y[0]);
        for &y in &y[1..] {
            total = l.fadd(total, l.floats(y));
        }
        let t = Self::nearest(l, total, l.fsplat(1.0 / (1_u64 << 50) as f64));
        let mut digits = [l.splat(0); DIGITS];
        let mut highs = l.splat(0);
        for (place, digit) in digits.iter_mut().enumerate() {
            let mut low =
                l.neg_mul_add(t, l.fsplat(constants.modulus[place] as f64), l.fsplat(MAGIC));
            *digit = l.add(highs, l.splat(constants.bias[place].wrapping_sub(MAGIC.to_bits())));
            if place < DIGITS - 1 {
                highs = l.splat(coarse.to_bits().wrapping_mul(K as u64).wrapping_neg());
                for (&y, cofactor) in y.iter().zip(&constants.cofactors) {
                    let factor = l.fsplat(cofactor[place] as f64);
                    let high = l.mul_add(l.floats(y), factor, l.fsplat(coarse));
                    low =
                        l.fadd(low, l.mul_add(l.floats(y), factor, l.fsub(l.fsplat(coarse), high)));
                    highs = l.add(highs, l.bits(high));
                }
            }
            *digit = l.add(*digit, l.bits(low));
        }
        digits
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        arch::{Backend, lanes::with_lanes},
        testing::Random,
        transform::ntt::twiddles::constant,
    };

    /// Sums of four products whose factors lie at the ends of their ranges, or anywhere.
    fn check_sums<L: FloatLanes + RecordLanes>(l: L) {
        let mut random = Random(5);
        for prime in &CONSTANTS {
            let (field, p) = (Fma::new(l, prime), prime.value as i64);
            let vector = |value: i64| l.fsplat(value as f64);
            let first = |words| {
                let mut lanes = [0; 4];
                l.store(&mut lanes, words);
                f64::from_bits(lanes[0]) as i128
            };
            for turn in 0..2000 {
                let slack = if turn % 4 < 2 { 1 << 20 } else { p as usize };
                let (mut sum, mut exact) = (field.empty_sum(), 0);
                for _ in 0..2 {
                    let x = 3 * p / 2 - random.below(slack) as i64;
                    let y = (5 * p / 8 - random.below(slack) as i64) * (1 - 2 * (turn / 4 % 2));
                    let terms = if turn % 2 == 0 { 2 } else { 1 };
                    for _ in 0..terms {
                        sum = field.add_product(sum, l.bits(vector(x)), vector(y));
                    }
                    exact += 2 * i128::from(x) * i128::from(y);
                }
                let settled =
                    first(field.settle(if turn % 2 == 0 { sum } else { field.double_sum(sum) }));
                assert!(settled.abs() <= p.into() && (settled - exact) % i128::from(p) == 0);
            }
            let (most, weight) = ((1 << 48) - 1, constant(field, prime.high_part_weight));
            let residue = first(field.combine(l.splat(most), l.splat(most), weight));
            assert_eq!((residue - ((1 << 96) - 1)) % i128::from(p), 0);
        }
    }

    #[test]
    fn the_largest_sums_of_products_are_exact() {
        for backend in Backend::available() {
            with_lanes!(backend, |lanes: _Vectors| {
                ifma => (),
                fma => check_sums(lanes),
                narrow_fma => check_sums(lanes),
                scalar => (),
            });
        }
    }
}
