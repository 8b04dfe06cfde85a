//! From integers to a cyclic convolution, and back.
//!
//! Cut both operands into chunks of b bits. Their product is Σ cⱼ·2^(bj), where c is the
//! convolution of the chunks. A cyclic one of length N does not wrap around if the operands have
//! at most Nb bits together, and then every cⱼ is below N·4^b.

use crate::{
    limb::Limb,
    multiplier::{Operands, Shape},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chunking {
    /// N
    pub len: usize,
    /// b, which is below 64.
    pub bits: usize,
}

impl Chunking {
    /// The longest chunks with 4^b ≤ `room`.
    pub fn new(len: usize, room: u128) -> Self {
        Self { len, bits: room.ilog2() as usize / 2 }
    }

    /// The first of `nth(0)`, `nth(1)`, … that holds the product. The method's limit ensures one.
    pub fn for_shape(shape: Shape, nth: fn(usize) -> Self) -> Self {
        let holds = |chunking: &Self| shape.product_len() <= chunking.capacity();
        (0..).map(nth).find(holds).expect("the series has no end")
    }

    /// The limbs of the longest product.
    pub fn capacity(self) -> usize {
        self.len * self.bits / 64
    }

    pub fn chunk(self, number: &[Limb], index: usize) -> Limb {
        limb_at(number, (index * self.bits).cast_signed()) & ((1 << self.bits) - 1)
    }

    /// Carries the N coefficients into `product`. Each comes with whether it was near its integer.
    pub fn add_up(
        self,
        product: &mut [Limb],
        operands: Operands<'_>,
        coefficient: &dyn Fn(usize) -> (u128, bool),
    ) -> Checks {
        let mut checks = Checks::PASSED;
        let (mut carry, mut index) = (0, 0);
        product.fill(0);
        while index < self.len || carry != 0 {
            if index < self.len {
                let (value, near) = coefficient(index);
                carry += value;
                checks.near_integers &= near;
            }
            let start = index * self.bits;
            let window = (carry & ((1 << self.bits) - 1)) << (start % 64);
            for (place, part) in (start / 64..).zip([window as Limb, (window >> 64) as Limb]) {
                match product.get_mut(place) {
                    Some(limb) => *limb |= part,
                    None => checks.fits &= part == 0,
                }
            }
            carry >>= self.bits;
            index += 1;
        }
        let expected = residue(operands.long) * residue(operands.short) % CHECK_PRIME;
        Checks { congruent: residue(product) == expected, ..checks }
    }
}

/// The 64 bits from bit `from` upwards. Those beyond either end are 0.
#[inline]
pub fn limb_at(number: &[Limb], from: isize) -> Limb {
    let limb = |index: isize| u128::from(number.get(index.cast_unsigned()).copied().unwrap_or(0));
    ((limb((from >> 6) + 1) << 64 | limb(from >> 6)) >> (from & 63)) as Limb
}

/// What holds of every product, unless the code or the error budget is wrong. Release builds
/// check it too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Checks {
    /// Every coefficient came within 1/4 of a natural number.
    pub near_integers: bool,
    /// Their sum is no longer than the two operands together.
    pub fits: bool,
    /// It is the product modulo 2^61 − 1.
    pub congruent: bool,
}

impl Checks {
    pub const PASSED: Self = Self { near_integers: true, fits: true, congruent: true };
}

const CHECK_PRIME: u128 = (1 << 61) - 1;

fn residue(number: &[Limb]) -> u128 {
    number.iter().rev().fold(0, |high, &limb| (high << 64 | u128::from(limb)) % CHECK_PRIME)
}
