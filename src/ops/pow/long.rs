//! A power of any length. Its chain of products is first run on the base rounded up to 64 bits, which
//! gives a bound on every length before any memory is taken.

use crate::{
    error::Error,
    limb::{Limb, MAX_LIMBS},
    multiplier::{Operands, Shape},
    nat,
    plan::Context,
    workspace::{Workspace, with_workspace},
};
use std::mem::swap;

/// The limbs that suffice for `base^exponent`. They are at least 1, and at most one more than it has.
pub fn len(base: &[Limb], exponent: u64) -> Result<usize, Error> {
    PowerChain::new(base, exponent).map_or(Ok(1), |chain| chain.result_len())
}

#[inline(never)]
pub(super) fn in_workspace(power: &mut [Limb], base: &[Limb], exponent: u64) -> Result<(), Error> {
    if power.len() < len(base, exponent)? {
        return Err(Error::OutputTooSmall);
    }
    let Some(chain) = PowerChain::new(base, exponent) else {
        power.fill(0);
        power[0] = Limb::from(exponent == 0);
        return Ok(());
    };
    // The longest product is the last, and no shape of its length needs more than the balanced one.
    let (context, buffers) = (&Context::current(), chain.buffers());
    let last = Shape::square(buffers[1].max(buffers[2]).div_ceil(2));
    let bounds = context.bounds(last) + buffers.iter().sum::<usize>();
    with_workspace(context, bounds, |space| chain.run(space, power, buffers))
}

/// A number of at most `mantissa`·2^(`bits` − 64), and so of at most `bits` bits.
#[derive(Clone, Copy)]
struct Ceiling {
    mantissa: u64,
    bits: u128,
}

impl Ceiling {
    /// Rounds up `top`, the leading 128 bits of a number of `bits` bits.
    fn above(top: u128, bits: u128) -> Self {
        match u64::try_from(top.div_ceil(1 << 64)) {
            Ok(mantissa) => Self { mantissa, bits },
            Err(_) => Self { mantissa: 1 << 63, bits: bits + 1 },
        }
    }

    fn times(self, other: Self) -> Self {
        let top = u128::from(self.mantissa) * u128::from(other.mantissa);
        let spare = top.leading_zeros();
        Self::above(top << spare, self.bits + other.bits - u128::from(spare))
    }
}

/// The power of a base other than 0, to an exponent other than 0.
struct PowerChain<'a> {
    /// The base without zero limbs at either end.
    base: &'a [Limb],
    exponent: u64,
    /// The base's factors of two.
    twos: u128,
    odd_bits: u128,
    odd: Ceiling,
}

impl<'a> PowerChain<'a> {
    fn new(base: &'a [Limb], exponent: u64) -> Option<Self> {
        let zero_limbs = base.iter().position(|&limb| limb != 0).filter(|_| exponent > 0)?;
        let base = nat::trimmed(&base[zero_limbs..]);
        let (high, next) = (base[base.len() - 1], base.len().checked_sub(2).map(|at| base[at]));
        let (spare, low_zeros) = (high.leading_zeros(), base[0].trailing_zeros());
        let odd_bits = 64 * base.len() as u128 - u128::from(spare + low_zeros);
        let top = (u128::from(high) << 64 | u128::from(next.unwrap_or(0))) << spare;
        // An odd number of more than 64 bits always has something to round up.
        let odd = Ceiling::above(top | u128::from(odd_bits > 64), odd_bits);
        let twos = 64 * zero_limbs as u128 + u128::from(low_zeros);
        Some(Self { base, exponent, twos, odd_bits, odd })
    }

    fn odd_len(&self) -> usize {
        self.odd_bits.div_ceil(64) as usize
    }

    /// The *links* of the chain: for each product in turn, whether it is a square and the most bits
    /// that it can have.
    fn links(&self) -> impl Iterator<Item = (bool, u128)> {
        let squares = (0..self.exponent.ilog2()).rev().flat_map(|bit| {
            [true, false].into_iter().take(1 + (self.exponent >> bit & 1) as usize)
        });
        squares.scan((self.odd, self.odd_bits), |(bound, plain_bits), square| {
            *bound = bound.times(if square { *bound } else { self.odd });
            // Lengths simply add, which is the better bound just below a power of two.
            *plain_bits += if square { *plain_bits } else { self.odd_bits };
            Some((square, bound.bits.min(*plain_bits)))
        })
    }

    fn result_len(&self) -> Result<usize, Error> {
        let odd_bits = self.links().last().map_or(self.odd_bits, |(_, bits)| bits);
        let len = (odd_bits + self.twos * u128::from(self.exponent)).div_ceil(64);
        usize::try_from(len).ok().filter(|&len| len <= MAX_LIMBS).ok_or(Error::TooLarge)
    }

    /// The shape of each product, and the limbs of it that can be other than 0.
    fn products(&self) -> impl Iterator<Item = (Shape, usize)> {
        self.links().scan(self.odd_len(), |len, (square, bits)| {
            let shape =
                if square { Shape::square(*len) } else { Shape::product(*len, self.odd_len()) };
            *len = shape.product_len().min(bits.div_ceil(64) as usize);
            Some((shape, *len))
        })
    }

    /// The odd part of the base, and two buffers that take the products in turn.
    fn buffers(&self) -> [usize; 3] {
        let mut lens = [self.base.len(), 0, self.odd_len()];
        for (index, (shape, _)) in self.products().enumerate() {
            lens[1 + index % 2] = lens[1 + index % 2].max(shape.product_len());
        }
        lens
    }

    fn run(&self, mut space: Workspace<'_>, power: &mut [Limb], buffers: [usize; 3]) {
        let backend = space.backend();
        let [odd, mut next, mut reached] = buffers.map(|len| space.take(len));
        odd.copy_from_slice(self.base);
        nat::shr_assign(backend, odd, (self.twos % 64) as u32);
        let odd = &odd[..self.odd_len()];

        let mut len = odd.len();
        reached[..len].copy_from_slice(odd);
        for (shape, next_len) in self.products() {
            let so_far = &reached[..len];
            let operands = if shape.square {
                Operands::square(so_far)
            } else {
                Operands::product(so_far, odd)
            };
            space.mul(&mut next[..shape.product_len()], operands);
            debug_assert!(nat::trimmed(&next[..shape.product_len()]).len() <= next_len);
            swap(&mut reached, &mut next);
            len = next_len;
        }

        let shift = self.twos * u128::from(self.exponent);
        let (low, rest) = power.split_at_mut((shift / 64) as usize);
        let (middle, high) = rest.split_at_mut(len);
        low.fill(0);
        high.fill(0);
        let carry = nat::shl(backend, middle, &reached[..len], (shift % 64) as u32);
        if carry != 0 {
            high[0] = carry;
        }
    }
}
