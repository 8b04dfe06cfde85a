//! Short powers modulo an odd number of two or three limbs, in Montgomery's form and in registers.
//!
//! Residues stay below R = B^N. A product of two is below R², and adding a multiple of m that is below
//! R·m leaves less than R + m after the division by R. If that carries, m is taken away.

use super::{
    Power,
    ladder::{Arithmetic, Ladder},
    remainder::{self, SHORT_NUMBER},
};
use crate::{arch::limbs::negated_inverse, limb::Limb, memory, nat};

/// The entries in the table of powers, and the most limbs of one.
const ENTRIES: usize = 4;
const MOST_LIMBS: usize = 3;

/// Writes the least residue. The base and the modulus together have at most [`SHORT_NUMBER`] limbs.
#[inline(always)]
pub fn power(result: &mut [Limb], power: Power<'_>, modulus: &[Limb]) {
    match *modulus {
        [low, high] => of_len(result, power, [low, high]),
        _ => of_len::<MOST_LIMBS>(result, power, modulus.try_into().expect("it has three limbs")),
    }
}

#[inline(never)]
fn of_len<const N: usize>(result: &mut [Limb], Power { base, exponent }: Power<'_>, m: [Limb; N]) {
    let mut ring = InRegisters { m, inverse: negated_inverse(m[0]) };
    memory::in_this_frame::<SHORT_NUMBER, _>(
        #[inline(always)]
        |number| {
            number[..N].fill(0);
            number[N..].iter_mut().zip(base).for_each(|(place, &limb)| *place = limb);
            remainder::of_short(result, &number[..N + base.len()], &m);
        },
    );
    let mut x: [Limb; N] = std::array::from_fn(|at| result[at]);
    let ladder = Ladder::new(exponent, N, (ENTRIES - 1) * N);
    ladder.climb(&mut ring, &mut x, &mut [0; ENTRIES * MOST_LIMBS]);
    // A product with 1 leaves the form, and is at most m.
    let x = ring.product(x, std::array::from_fn(|at| (at == 0).into()));
    let is_zero = nat::compare(&x, &m).is_eq();
    result.iter_mut().zip(x).for_each(|(place, limb)| *place = if is_zero { 0 } else { limb });
}

struct InRegisters<const N: usize> {
    m: [Limb; N],
    /// −1/m modulo B.
    inverse: Limb,
}

impl<const N: usize> InRegisters<N> {
    /// x·y/R modulo m. Each round adds one row of the product, and one that clears the lowest limb.
    #[inline(always)]
    fn product(&self, x: [Limb; N], y: [Limb; N]) -> [Limb; N] {
        let (mut sum, mut is_long) = ([0; N], false);
        for factor in y {
            let mut high = 0;
            for (sum, x) in sum.iter_mut().zip(x) {
                (*sum, high) = x.carrying_mul_add(factor, *sum, high);
            }
            let factor = sum[0].wrapping_mul(self.inverse);
            let mut carry = self.m[0].carrying_mul(factor, sum[0]).1;
            for at in 1..N {
                (sum[at - 1], carry) = self.m[at].carrying_mul_add(factor, sum[at], carry);
            }
            (sum[N - 1], is_long) = high.carrying_add(carry, is_long);
        }
        let (mask, mut borrow) = (Limb::from(is_long).wrapping_neg(), false);
        for (sum, m) in sum.iter_mut().zip(self.m) {
            (*sum, borrow) = sum.borrowing_sub(m & mask, borrow);
        }
        sum
    }
}

impl<const N: usize> Arithmetic for InRegisters<N> {
    #[inline(always)]
    fn square(&mut self, x: &mut [Limb], times: usize) {
        let x = x.first_chunk_mut().expect("it is a residue");
        *x = (0..times).fold(*x, |x, _| self.product(x, x));
    }

    #[inline(always)]
    fn mul(&mut self, x: &mut [Limb], y: &[Limb]) {
        let (x, y) = x.first_chunk_mut().zip(y.first_chunk()).expect("both are residues");
        *x = self.product(*x, *y);
    }
}
