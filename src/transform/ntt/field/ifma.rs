//! Shoup's multiplication and Harvey's lazy butterflies on 52-bit multiply-adds.
//!
//! The multiplier ignores the top 12 bits of a lane, so we leave rubbish there and never mask:
//! a lane's value is its low 52 bits. Any value is wide, and narrow means below 2p < 2^51.

use super::{Field, Twiddle};
use crate::{
    arch::lanes::{MASK_52, MaddLanes, records::RecordLanes},
    transform::ntt::{
        format::{DIGITS, Recombination},
        primes::{Prime, SeedForm},
    },
};

#[derive(Clone, Copy)]
pub struct Ifma<L> {
    lanes: L,
    p: u64,
    inverse: u64,
}

static CONSTANTS: [Prime; 4] = SeedForm { radix_log: 52, float: false }.primes();

impl<L: MaddLanes + RecordLanes> Ifma<L> {
    /// `sum` plus a residue of xw in [0, 2p): q = ⌊x·⌊2^52 w/p⌋/2^52⌋ is within 2 below xw/p.
    #[inline(always)]
    fn mul_add(self, sum: L::Words, x: L::Words, w: Twiddle<L::Words>) -> L::Words {
        let l = self.lanes;
        let q = l.madd_high(l.splat(0), x, w.quotient);
        l.madd_low(l.madd_low(sum, x, w.value), q, l.splat(self.p.wrapping_neg()))
    }

    /// Takes ⌊x/2^50⌋ − `offset` times p from x, which leaves [0, p + 2^42) plus `offset` times p.
    #[inline(always)]
    fn reduce(self, x: L::Words, offset: u64) -> L::Words {
        let l = self.lanes;
        // The index takes in one bit of rubbish, so the table repeats.
        let counts = l.load(&[0, 1, 2, 3, 0, 1, 2, 3]);
        let table = l.madd_low(l.splat(offset * self.p), counts, l.splat(self.p.wrapping_neg()));
        l.add(x, l.look_up(table, l.shr(x, 50)))
    }

    /// x − y + 2p, in (0, 4p) for narrow x and y.
    #[inline(always)]
    fn difference(self, x: L::Words, y: L::Words) -> L::Words {
        debug_assert!(self.is_narrow(x) && self.is_narrow(y));
        self.lanes.add(self.lanes.sub(x, y), self.lanes.splat(2 * self.p))
    }

    #[inline(always)]
    fn is_narrow(self, x: L::Words) -> bool {
        let l = self.lanes;
        l.is_zero(l.shr(l.sub(l.splat(2 * self.p - 1), l.and(x, l.splat(MASK_52))), 63))
    }
}

impl<L: MaddLanes + RecordLanes> Field for Ifma<L> {
    type Lanes = L;
    type Factor = L::Words;
    /// The sums of the products' low and high halves, each below 2^55.
    type Sum = [L::Words; 2];

    const PRIMES: &'static [Prime; 4] = &CONSTANTS;

    #[inline(always)]
    fn new(lanes: L, prime: &Prime) -> Self {
        Self { lanes, p: prime.value, inverse: prime.inverse }
    }

    #[inline(always)]
    fn lanes(self) -> L {
        self.lanes
    }

    #[inline(always)]
    fn combine(self, low: L::Words, high: L::Words, weight: Twiddle<L::Words>) -> L::Words {
        self.mul_add(low, high, weight)
    }

    /// With s = 2^52 w mod p, the quotient q has qp = 2^52 w − s. So q = −s/p mod 2^52, and as
    /// 0 < s < 2^52 the high half of qp is w − 1.
    #[inline(always)]
    fn twiddle(self, seed: L::Words) -> Twiddle<L::Words> {
        let l = self.lanes;
        debug_assert!(self.is_narrow(seed));
        let seed = l.add_if_top_bit(l.sub(seed, l.splat(self.p)), l.splat(self.p));
        let quotient = l.madd_low(l.splat(0), seed, l.splat(self.inverse.wrapping_neg()));
        Twiddle { value: l.madd_high(l.splat(1), quotient, l.splat(self.p)), quotient }
    }

    #[inline(always)]
    fn mul(self, x: L::Words, w: Twiddle<L::Words>) -> L::Words {
        let product = self.mul_add(self.lanes.splat(0), x, w);
        debug_assert!(self.is_narrow(product));
        product
    }

    #[inline(always)]
    fn add(self, x: L::Words, y: L::Words) -> L::Words {
        debug_assert!(self.is_narrow(x) && self.is_narrow(y));
        self.reduce(self.lanes.add(x, y), 0)
    }

    #[inline(always)]
    fn sub(self, x: L::Words, y: L::Words) -> L::Words {
        self.reduce(self.difference(x, y), 0)
    }

    /// With x reduced to [p, 3p) and t in [−p, p), both x + t and x − t lie in [0, 4p).
    #[inline(always)]
    fn forward2(self, [x, y]: [L::Words; 2], w: Twiddle<L::Words>) -> [L::Words; 2] {
        let (l, p) = (self.lanes, self.lanes.splat(self.p));
        let x = self.reduce(x, 1);
        let t = self.mul_add(l.splat(self.p.wrapping_neg()), y, w);
        debug_assert!(self.is_narrow(l.sub(x, p)) && self.is_narrow(l.add(t, p)));
        [l.add(x, t), l.sub(x, t)]
    }

    #[inline(always)]
    fn inverse2(self, [x, y]: [L::Words; 2], w: Twiddle<L::Words>) -> [L::Words; 2] {
        [self.add(x, y), self.mul(self.difference(x, y), w)]
    }

    #[inline(always)]
    fn factor(self, x: L::Words) -> L::Words {
        x
    }

    #[inline(always)]
    fn empty_sum(self) -> Self::Sum {
        [self.lanes.splat(0); 2]
    }

    #[inline(always)]
    fn add_product(self, [low, high]: Self::Sum, x: L::Words, y: L::Words) -> Self::Sum {
        [self.lanes.madd_low(low, x, y), self.lanes.madd_high(high, x, y)]
    }

    #[inline(always)]
    fn double_sum(self, [low, high]: Self::Sum) -> Self::Sum {
        [self.lanes.add(low, low), self.lanes.add(high, high)]
    }

    /// Montgomery's step gives r in (0, 2^55 + 2^50), with no rubbish. Taking ⌊r/2^50⌋ ≤ 32
    /// times p from it leaves less than 2^50 + 32·2^40 < 2p.
    #[inline(always)]
    fn settle(self, [low, high]: Self::Sum) -> L::Words {
        let l = self.lanes;
        let multiple = l.madd_low(l.splat(0), low, l.splat(self.inverse));
        let excess = l.madd_high(l.splat(self.p.wrapping_neg()), multiple, l.splat(self.p));
        let r = l.sub(l.add(high, l.shr(low, 52)), excess);
        let narrow = l.madd_low(r, l.shr(r, 50), l.splat(self.p.wrapping_neg()));
        debug_assert!(self.is_narrow(narrow));
        narrow
    }

    /// Shifting a cofactor's digit to the top of 52 bits makes the multiplier cut each product at
    /// the digit's width. It takes no negative factor, so we add (2K − t)·M and take 2K·M away.
    #[inline(always)]
    fn recombine<const K: usize>(
        l: L,
        y: [L::Words; K],
        constants: &Recombination,
    ) -> [L::Words; DIGITS] {
        let shift = 52 - constants.digit_bits;
        let mut total = l.splat(1 << 49);
        for y in y {
            total = l.add(total, l.and(y, l.splat(MASK_52)));
        }
        let spare = l.sub(l.splat(2 * K as u64), l.shr(total, 50));
        let mut digits = [spare; DIGITS];
        for (place, digit) in digits.iter_mut().enumerate() {
            let modulus = constants.modulus[place];
            let start = constants.bias[place].wrapping_sub(2 * K as u64 * modulus);
            *digit = l.madd_low(l.splat(start), spare, l.splat(modulus));
        }
        for place in 0..DIGITS - 1 {
            let mut low = l.splat(0);
            for (&y, cofactor) in y.iter().zip(&constants.cofactors) {
                let factor = l.splat(cofactor[place] << shift);
                low = l.madd_low(low, y, factor);
                digits[place + 1] = l.madd_high(digits[place + 1], y, factor);
            }
            digits[place] = l.add(digits[place], l.shr(low, shift));
        }
        digits
    }
}
