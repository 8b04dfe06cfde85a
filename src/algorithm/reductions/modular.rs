//! Arithmetic modulo a number of one limb, and DFTs of power-of-two length in it.

use super::ring::{Ring, Root, Roots};
use crate::limb::Limb;

/// Its functions take and give the least residues.
#[derive(Clone, Copy, Debug)]
pub struct WordModulus(pub Limb);

impl WordModulus {
    #[inline]
    pub fn add(self, x: Limb, y: Limb) -> Limb {
        self.sub(x, self.0 - y)
    }

    #[inline]
    pub fn sub(self, x: Limb, y: Limb) -> Limb {
        if x < y { x + (self.0 - y) } else { x - y }
    }

    #[inline]
    pub fn mul(self, x: Limb, y: Limb) -> Limb {
        self.reduce(u128::from(x) * u128::from(y))
    }

    #[inline]
    pub fn reduce(self, number: u128) -> Limb {
        (number % u128::from(self.0)) as Limb
    }

    pub fn sum(self, terms: &[Limb]) -> Limb {
        self.reduce(terms.iter().map(|&term| u128::from(term)).sum())
    }

    pub fn pow(self, base: Limb, exponent: u64) -> Limb {
        (0..64 - exponent.leading_zeros()).rev().fold(1, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// 1/x by Euclid's algorithm, if x is coprime to the modulus. It may be any limb.
    pub fn try_inverse(self, x: Limb) -> Option<Limb> {
        // Each remainder is its multiplier times x.
        let (mut remainders, mut multipliers) = ([self.0, x], [0, 1_i128]);
        while remainders[1] != 0 {
            let [a, b] = remainders;
            remainders = [b, a % b];
            multipliers = [multipliers[1], multipliers[0] - i128::from(a / b) * multipliers[1]];
        }
        let least = multipliers[0] + if multipliers[0] < 0 { i128::from(self.0) } else { 0 };
        (remainders[0] == 1).then_some(least as Limb)
    }

    pub fn inverse(self, x: usize) -> Limb {
        self.try_inverse(x as Limb).expect("it is coprime to the modulus")
    }
}

/// The ring (ℤ/m)\[y\]/(y^width + 1), for `cooley_tukey::radix_2`. With width 1 it is ℤ/m itself.
/// Its roots of unity are constants, and it needs scratch for one element.
pub struct Polynomials<'a> {
    modulus: WordModulus,
    width: usize,
    roots: &'a [Limb],
}

impl<'a> Polynomials<'a> {
    /// `root` has the length of `table` as its order, and width·m² is below 2^128.
    pub fn new(modulus: WordModulus, width: usize, root: Limb, table: &'a mut [Limb]) -> Self {
        let mut power = 1;
        table.fill_with(|| {
            let next = modulus.mul(power, root);
            std::mem::replace(&mut power, next)
        });
        debug_assert_eq!(table[table.len() / 2], modulus.0 - 1);
        Self { modulus, width, roots: table }
    }
}

impl Roots for Polynomials<'_> {
    fn width(&self) -> usize {
        self.width
    }

    fn turn(&self, element: &mut [Limb], root: Root, _: &mut [Limb]) {
        let root = self.roots[root.index(self.roots.len())];
        element.iter_mut().for_each(|x| *x = self.modulus.mul(*x, root));
    }
}

impl Ring for Polynomials<'_> {
    fn mul(&self, element: &mut [Limb], factor: &[Limb], scratch: &mut [Limb]) {
        let copy = &mut scratch[..self.width];
        copy.copy_from_slice(element);
        for (k, coefficient) in element.iter_mut().enumerate() {
            let terms = copy.iter().enumerate().map(|(j, &x)| {
                let y = if j <= k {
                    factor[k - j]
                } else {
                    self.modulus.0 - factor[self.width + k - j]
                };
                u128::from(x) * u128::from(y)
            });
            *coefficient = self.modulus.reduce(terms.sum());
        }
    }

    /// Of length 2: a butterfly.
    fn short_dft(&self, line: &mut [Limb], _: &mut [Limb]) {
        let (first, second) = line.split_at_mut(self.width);
        for (x, y) in first.iter_mut().zip(second) {
            (*x, *y) = (self.modulus.add(*x, *y), self.modulus.sub(*x, *y));
        }
    }
}
