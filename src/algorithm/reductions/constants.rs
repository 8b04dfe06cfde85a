//! Exponentials and roots of unity, within ε.
//!
//! They come from Taylor series with 192 bits after the point. The series and the squarings lose
//! fewer than 32 of the 72 spare bits, which leaves the final rounding, of ε/2. So a root is off by
//! less than 0.71ε in modulus.

use super::{
    fixed::{Cell, FixedComplex, PRECISION, Real, Wide},
    ring::Root,
};
use crate::limb::Limb;
use std::array;

/// A multiple of 2^−192 that is not negative, with the whole part in the last limb.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Precise([Limb; 4]);

const ZERO: Precise = Precise([0; 4]);
const ONE: Precise = Precise([0, 0, 0, 1]);
const PI: Precise =
    Precise([0xa409_3822_299f_31d0, 0x1319_8a2e_0370_7344, 0x243f_6a88_85a3_08d3, 3]);

/// e^(π·numerator/denominator), for a fraction of at most 1.
pub fn exp_pi(numerator: i64, denominator: u64) -> Real {
    // e^(−28π) is below ε/2.
    if numerator < -28 * denominator.cast_signed() {
        return 0;
    }
    let [a, b, c, d] = taylor_sums(PI.whole_times(numerator.unsigned_abs()).over(denominator << 8));
    let (even, odd) = (a.plus(c), b.plus(d));
    let root = if numerator < 0 { even.minus(odd) } else { even.plus(odd) };
    (0..8).fold(root, |power, _| power.times(power)).rounded()
}

/// e^(πi·numerator/denominator)
pub fn root_of_unity(numerator: usize, denominator: usize) -> FixedComplex {
    let angle = PI.whole_times((numerator % denominator) as u64).over(denominator as u64);
    let [a, b, c, d] = taylor_sums(angle);
    let root = FixedComplex { re: a.minus(c).rounded(), im: b.minus(d).rounded() };
    if (numerator / denominator).is_multiple_of(2) { root } else { -root }
}

/// All the roots of unity of one order, which is a multiple of 8.
#[derive(Clone, Copy)]
pub struct RootTable<'a>(&'a [Cell]);

impl<'a> RootTable<'a> {
    pub fn new(table: &'a mut [Cell]) -> Self {
        let quarter = table.len() / 4;
        for k in 0..table.len() {
            // Past an eighth of the circle they are earlier ones, mirrored or times i.
            let root = if 2 * k <= quarter {
                root_of_unity(k, 2 * quarter)
            } else {
                let FixedComplex { re, im } = FixedComplex::load(&table[k.abs_diff(quarter)]);
                FixedComplex { re: if k < quarter { im } else { -im }, im: re }
            };
            table[k] = root.cell();
        }
        Self(table)
    }

    pub fn at(self, root: Root) -> FixedComplex {
        FixedComplex::load(&self.0[root.index(self.0.len())])
    }

    /// `cell *= root`. For a modulus up to 1.05 that adds an error below (√5 + 0.75)ε < 3ε.
    pub fn turn(self, cell: &mut Cell, root: Root) {
        *cell = (FixedComplex::load(cell) * self.at(root)).cell();
    }
}

/// The terms xᵏ/k! of e^x, summed separately for each k modulo 4.
fn taylor_sums(x: Precise) -> [Precise; 4] {
    let (mut sums, mut term, mut k) = ([ZERO; 4], ONE, 0);
    while term != ZERO {
        sums[k % 4] = sums[k % 4].plus(term);
        k += 1;
        term = term.times(x).over(k as u64);
    }
    sums
}

impl Precise {
    fn plus(self, other: Self) -> Self {
        self.combine(other, Limb::carrying_add)
    }

    /// A negative difference is in two's complement, which only `rounded` understands.
    fn minus(self, other: Self) -> Self {
        self.combine(other, Limb::borrowing_sub)
    }

    fn combine(mut self, other: Self, step: impl Fn(Limb, Limb, bool) -> (Limb, bool)) -> Self {
        let mut carry = false;
        for (limb, other) in self.0.iter_mut().zip(other.0) {
            (*limb, carry) = step(*limb, other, carry);
        }
        self
    }

    fn times(self, other: Self) -> Self {
        let mut product = [0; 8];
        for (row, factor) in other.0.into_iter().enumerate() {
            let mut carry = 0;
            for (sum, limb) in product[row..].iter_mut().zip(self.0) {
                (*sum, carry) = limb.carrying_mul_add(factor, *sum, carry);
            }
            product[row + 4] = carry;
        }
        Self(array::from_fn(|index| product[index + 3]))
    }

    fn whole_times(self, factor: u64) -> Self {
        self.times(Self([0, 0, 0, factor]))
    }

    fn over(mut self, divisor: u64) -> Self {
        let mut remainder = 0;
        for limb in self.0.iter_mut().rev() {
            let dividend = remainder << 64 | u128::from(*limb);
            *limb = (dividend / u128::from(divisor)) as Limb;
            remainder = dividend % u128::from(divisor);
        }
        self
    }

    fn rounded(self) -> Real {
        const SPARE: u32 = 192 - PRECISION;
        (Wide::from_limbs(&self.0) + Wide::from(1 << (SPARE - 1))).floor_shift(SPARE)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pi_agrees_with_machins_formula() {
        let arctan_of_inverse = |x: u64| {
            let (mut sum, mut power) = (ZERO, ONE.over(x));
            for k in 0..50 {
                let term = power.over(2 * k + 1);
                sum = if k % 2 == 0 { sum.plus(term) } else { sum.minus(term) };
                power = power.over(x * x);
            }
            sum
        };
        let pi = arctan_of_inverse(5).whole_times(16).minus(arctan_of_inverse(239).whole_times(4));
        let difference = Wide::from_limbs(&pi.minus(PI).0);
        assert!(matches!(difference.high, 0 | -1) && difference.low.cast_signed().abs() < 1 << 10);
    }

    #[test]
    fn a_table_holds_every_root() {
        let mut table = [[1; 4]; 64];
        let table = RootTable::new(&mut table);
        for k in 0..64 {
            assert_eq!(table.at(Root::new(k, 64)), root_of_unity(k, 32));
            assert_eq!(table.at(Root::new(k, 16).inverse()), root_of_unity(64 - k, 8));
        }
    }

    #[test]
    fn constants_are_correctly_rounded() {
        // From a decimal computation to 100 digits.
        assert_eq!(exp_pi(1, 1), 0x1724_046e_b093_399e_cda7_489f_9ab7_694d);
        assert_eq!(exp_pi(-1, 7), 0xa3_6dd1_52d6_dca8_a245_db3a_72fa_7f67);
        assert_eq!(exp_pi(-25, 1), 0x67);
        assert_eq!(exp_pi(-28, 1), 0x0);
        let one = 1 << PRECISION;
        assert_eq!(root_of_unity(1, 3).re, one / 2);
        assert_eq!(root_of_unity(11, 6).im, -one / 2);
        assert_eq!(root_of_unity(3, 2), FixedComplex { re: 0, im: -one });
    }
}
