//! Powers modulo one limb, in registers.

use super::{
    exponent::Exponent,
    ladder::{Arithmetic, Ladder},
};
use crate::{
    arch::limbs::negated_inverse,
    limb::Limb,
    nat::{self, LimbDivisor},
    tuning::powers,
};
use std::hint::select_unpredictable;

/// The most entries in the table.
const ENTRIES: usize = 32;

pub fn power(base: &[Limb], exponent: Exponent<'_>, modulus: Limb) -> Limb {
    let divisor = LimbDivisor::new(modulus);
    let shift = divisor.shift();
    let shifted = match *base {
        [base] if base < modulus => base << shift,
        [base] => divisor.step(base.unbounded_shr(64 - shift), base << shift).1,
        _ => nat::mod_1(base, divisor) << shift,
    };
    if modulus.is_multiple_of(2) || exponent.steps() < powers::ONE_LIMB_MONTGOMERY_STEPS {
        let mul = |x: Limb, y: Limb| {
            let (low, high) = x.carrying_mul(y >> shift, 0);
            divisor.step(high, low).1
        };
        return climb(shifted, exponent, mul) >> shift;
    }
    let inverse = negated_inverse(modulus).wrapping_neg();
    let mul = |x: Limb, y: Limb| montgomery_product([x, y], modulus, inverse);
    mul(climb(divisor.step(shifted, 0).1 >> shift, exponent, mul), 1)
}

/// The least residue of `x·y / B`, for a product below `B·m` and the inverse of an odd `m` modulo B.
#[inline(always)]
pub fn montgomery_product([x, y]: [Limb; 2], m: Limb, inverse: Limb) -> Limb {
    // It takes away a multiple of m with the same low limb, so the high limbs differ by less than m.
    let (low, high) = x.carrying_mul(y, 0);
    let (_, excess) = low.wrapping_mul(inverse).carrying_mul(m, 0);
    let (rest, is_negative) = high.overflowing_sub(excess);
    select_unpredictable(is_negative, high.wrapping_add(m).wrapping_sub(excess), rest)
}

#[inline(always)]
pub fn climb(base: Limb, exponent: Exponent<'_>, mul: impl Fn(Limb, Limb) -> Limb) -> Limb {
    let mut x = [base];
    Ladder::new(exponent, 1, ENTRIES - 1).climb(&mut OneLimbRing(mul), &mut x, &mut [0; ENTRIES]);
    x[0]
}

/// Residues of one limb, which this function multiplies.
struct OneLimbRing<F>(F);

impl<F: Fn(Limb, Limb) -> Limb> Arithmetic for OneLimbRing<F> {
    #[inline(always)]
    fn square(&mut self, x: &mut [Limb], times: usize) {
        x[0] = (0..times).fold(x[0], |x, _| self.0(x, x));
    }

    #[inline(always)]
    fn mul(&mut self, x: &mut [Limb], y: &[Limb]) {
        x[0] = self.0(x[0], y[0]);
    }
}
