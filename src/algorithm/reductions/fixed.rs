//! Fixed-point numbers: 128-bit integers times ε = 2^−120.
//!
//! Sums are exact, and a product of reals is rounded down to a multiple of ε. Data stay below 1.1
//! in modulus and constants below 24, so nothing overflows; debug builds would trap if it did.
//! A product of complex numbers is off by less than ε in its real part and 2ε in the other.

use crate::{limb::Limb, memory::take};
use std::ops::{Add, Mul, Neg, Sub};

/// The bits after the point.
pub const PRECISION: u32 = 120;

pub type Real = i128;

/// A signed 256-bit integer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Wide {
    pub high: i128,
    pub low: u128,
}

impl Wide {
    #[inline]
    pub fn product(a: i128, b: i128) -> Self {
        let (low, high) = a.cast_unsigned().carrying_mul(b.cast_unsigned(), 0);
        // Read as unsigned, a negative factor was 2^128 too large.
        let excess = (a >> 127 & b).wrapping_add(b >> 127 & a);
        Self { high: high.cast_signed().wrapping_sub(excess), low }
    }

    pub fn from_limbs(limbs: &[Limb; 4]) -> Self {
        let FixedComplex { re, im } = FixedComplex::load(limbs);
        Self { high: im, low: re.cast_unsigned() }
    }

    /// ⌊self/2^bits⌋, which must fit 128 bits; `bits` is not 0.
    #[inline]
    pub fn floor_shift(self, bits: u32) -> i128 {
        match bits.checked_sub(128) {
            Some(rest) => self.high >> rest,
            None => self.high << (128 - bits) | (self.low >> bits).cast_signed(),
        }
    }
}

impl From<i128> for Wide {
    fn from(value: i128) -> Self {
        Self { high: value >> 127, low: value.cast_unsigned() }
    }
}

impl Add for Wide {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (low, carry) = self.low.overflowing_add(other.low);
        Self { high: self.high + other.high + i128::from(carry), low }
    }
}

impl Sub for Wide {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        let (low, borrow) = self.low.overflowing_sub(other.low);
        Self { high: self.high - other.high - i128::from(borrow), low }
    }
}

#[inline]
fn times(a: Real, b: Real) -> Real {
    Wide::product(a, b).floor_shift(PRECISION)
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FixedComplex {
    pub re: Real,
    pub im: Real,
}

/// A complex number as it lies in scratch.
pub type Cell = [Limb; CELL_LIMBS];
pub const CELL_LIMBS: usize = 4;

/// Cuts `len` cells off the front of `scratch`.
pub fn take_cells<'a>(scratch: &mut &'a mut [Limb], len: usize) -> &'a mut [Cell] {
    cells_mut(take(scratch, CELL_LIMBS * len))
}

/// The cells that these limbs hold.
pub fn cells(limbs: &[Limb]) -> &[Cell] {
    limbs.as_chunks().0
}

pub fn cells_mut(limbs: &mut [Limb]) -> &mut [Cell] {
    limbs.as_chunks_mut().0
}

/// Whether the Euclidean norm is at most so many hundredths, to 40 bits. For assertions.
pub fn norm_within(cells: &[Cell], hundredths: i128) -> bool {
    let square = |part: Real| (100 * (part >> (PRECISION - 40))).pow(2);
    let squares = cells.iter().map(FixedComplex::load).map(|z| square(z.re) + square(z.im));
    squares.sum::<i128>() <= (hundredths << 40).pow(2)
}

impl FixedComplex {
    /// chunk/2^bits
    pub fn fraction(chunk: Limb, bits: usize) -> Self {
        Self::real(i128::from(chunk) << (PRECISION as usize - bits))
    }

    /// The natural number nearest to `self·scale`, and whether both parts are within 1/4 of it.
    pub fn rounded(self, scale: i128) -> (u128, bool) {
        // In quarters, rounded down: within 1/4 of n is 4n − 1 or 4n.
        let [re, im] =
            [self.re, self.im].map(|part| Wide::product(part, scale).floor_shift(PRECISION - 2));
        let nearest = (re + 2) >> 2;
        let near = nearest >= 0 && matches!(re - 4 * nearest, -1 | 0) && matches!(im, -1 | 0);
        (nearest.max(0).cast_unsigned(), near)
    }

    /// The same for a scale of 2^bits, and a number that is known to be off by at most `budget`·ε.
    pub fn rounded_within(self, bits: u32, budget: u32) -> (u128, bool) {
        let (nearest, near) = self.rounded(1 << bits);
        let error = self - Self::real(nearest.cast_signed() << (PRECISION - bits));
        debug_assert!(error.re.pow(2) + error.im.pow(2) <= i128::from(budget).pow(2));
        (nearest, near)
    }

    pub fn real(re: Real) -> Self {
        Self { re, im: 0 }
    }

    #[inline]
    pub fn load(cell: &Cell) -> Self {
        let join = |low: Limb, high: Limb| (u128::from(high) << 64 | u128::from(low)).cast_signed();
        Self { re: join(cell[0], cell[1]), im: join(cell[2], cell[3]) }
    }

    #[inline]
    pub fn cell(self) -> Cell {
        [self.re, self.re >> 64, self.im, self.im >> 64].map(|part| part as Limb)
    }

    #[inline]
    pub fn scaled(self, factor: Real) -> Self {
        Self { re: times(self.re, factor), im: times(self.im, factor) }
    }

    #[inline]
    pub fn halved(self) -> Self {
        Self { re: self.re >> 1, im: self.im >> 1 }
    }
}

impl Add for FixedComplex {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl Sub for FixedComplex {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl Neg for FixedComplex {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::default() - self
    }
}

impl Mul for FixedComplex {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let (by_re, by_im) = (self.scaled(other.re), self.scaled(other.im));
        by_re + Self { re: -by_im.im, im: by_im.re }
    }
}
