//! Powers, by square-and-multiply.
//!
//! Read the exponent from its top bit down: squaring doubles the exponent reached so far, and
//! multiplying by the base adds one. Only the odd part of the base takes part; its factors of two
//! come back as one shift at the end.
//!
//! The same chain, run on a number rounded up to 64 bits, bounds every length in advance. A short power
//! takes less time than that, so it is made on the stack with no plan.

use crate::{
    arch::Backend,
    error::Error,
    limb::{Limb, MAX_LIMBS},
    memory,
    multiplier::{Operands, Shape},
    nat,
    plan::{self, Context, with_leaner_plans},
};
use std::mem::swap;

/// Limbs that suffice for `base^exponent`: at least 1, and at most one more than it has.
pub fn len(base: &[Limb], exponent: u64) -> Result<usize, Error> {
    Chain::new(base, exponent).map_or(Ok(1), |chain| chain.result_len())
}

/// Writes `base^exponent` to all of `power`, which has at least [`len`] limbs. 0^0 is 1.
#[inline(always)]
pub fn pow(power: &mut [Limb], base: &[Limb], exponent: u64) -> Result<(), Error> {
    if !(1..=SHORT_EXPONENT).contains(&exponent) {
        return by_plan(power, base, exponent);
    }
    // This comes first, since on Zen 3 it takes 35 cycles longer just after a shift by 0.
    let bits_left = exponent.ilog2();
    let base = nat::trimmed(base);
    match *base {
        [limb] => of_one_limb(power, (limb, exponent), bits_left),
        [_, _, ..] if exponent == 2 && power.len() == 2 * base.len() => {
            plan::mul(power, Operands::square(base))
        }
        [1..=Limb::MAX, _, ..] => continued(power, (base, exponent), (base, 0), base, bits_left),
        _ => by_plan(power, base, exponent),
    }
}

/// The limbs in each of a short power's two buffers. Together they stay within a page.
const SHORT_LIMBS: usize = 232;

/// The largest exponent of a short power. Each link of a [`Chain`] rounds up by a factor below
/// 1 + 2^−63, and so does the base. So its bound is within (1 + 2^−63)^(2·2^16) < 1 + 2^−45 of the
/// power, and has no more limbs unless the power's top limb starts with 32 ones.
const SHORT_EXPONENT: u64 = 1 << 16;

/// Goes through the exponent's last `bits_left` bits as far as it can within one limb.
#[inline(always)]
fn of_one_limb(
    power: &mut [Limb],
    (base, exponent): (Limb, u64),
    bits_left: u32,
) -> Result<(), Error> {
    let twos = base.trailing_zeros();
    let (odd, shift) = (base >> twos, u64::from(twos) * exponent);
    let (mut reached, mut bits_left) = (odd, if odd == 1 { 0 } else { bits_left });
    while bits_left > 0 {
        let factor = if exponent >> (bits_left - 1) & 1 == 1 { odd } else { 1 };
        let Some(next) = reached.checked_mul(reached).and_then(|square| square.checked_mul(factor))
        else {
            return continued(power, (&[base], exponent), (&[odd], shift), &[reached], bits_left);
        };
        (reached, bits_left) = (next, bits_left - 1);
    }
    deliver(power, (&[base], exponent), &[reached], shift)
}

/// Finishes `factor^exponent << shift`, which is the power of `base`, from the power of `factor`
/// to all but the last `bits_left` bits of the exponent. Neither number has a zero limb on top.
#[inline(never)]
fn continued(
    power: &mut [Limb],
    (base, exponent): (&[Limb], u64),
    (factor, shift): (&[Limb], u64),
    start: &[Limb],
    bits_left: u32,
) -> Result<(), Error> {
    let factor_bits =
        64 * factor.len() as u64 - u64::from(factor[factor.len() - 1].leading_zeros());
    // A product may have one more limb than its value needs.
    if factor_bits.saturating_mul(exponent) > 64 * (SHORT_LIMBS as u64 - 1) {
        return by_plan(power, base, exponent);
    }
    memory::in_this_frame::<{ 2 * SHORT_LIMBS }, _>(|buffers| {
        let (mut next, mut last) = buffers.split_at_mut(SHORT_LIMBS);
        let mut len = 0;
        for bit in (0..bits_left).rev() {
            let so_far = if len == 0 { start } else { &last[..len] };
            len = trimmed_product(next, Operands::square(so_far))?;
            if exponent >> bit & 1 == 1 {
                len = trimmed_product(last, Operands::product(&next[..len], factor))?;
            } else {
                swap(&mut next, &mut last);
            }
        }
        deliver(power, (base, exponent), if len == 0 { start } else { &last[..len] }, shift)
    })
}

/// Returns the product's length. Neither it nor an operand has a zero limb on top.
#[inline(always)]
fn trimmed_product(room: &mut [Limb], operands: Operands<'_>) -> Result<usize, Error> {
    let len = operands.long.len() + operands.short.len();
    plan::mul(&mut room[..len], operands)?;
    Ok(len - usize::from(room[len - 1] == 0))
}

/// Writes `value << shift`, which is a short power, if `power` has the limbs that [`len`] asks for.
#[inline(always)]
fn deliver(
    power: &mut [Limb],
    (base, exponent): (&[Limb], u64),
    value: &[Limb],
    shift: u64,
) -> Result<(), Error> {
    let (zeros, bits) = ((shift / 64) as usize, (shift % 64) as u32);
    let (top, carry) = value[value.len() - 1].carrying_mul(1 << bits, (1 << bits) - 1);
    let own_len = zeros + value.len() + usize::from(carry != 0);
    // The top limb is `carry`, which is below 2^63, or else at most `top`. So only in this case can
    // the bound be longer, by the argument at `SHORT_EXPONENT` and since lengths at most add.
    let in_doubt = top >> 32 == Limb::MAX >> 32
        && power.len() == own_len
        && own_len < base.len() * exponent as usize;
    if power.len() < own_len || in_doubt && len(base, exponent)? > own_len {
        return Err(Error::OutputTooSmall);
    }
    place(power, value, zeros, bits);
    Ok(())
}

/// Fills `power` with `value`, shifted up by `limbs` limbs and `bits` bits.
#[inline(always)]
fn place(power: &mut [Limb], value: &[Limb], limbs: usize, bits: u32) {
    let (low, rest) = power.split_at_mut(limbs);
    let (middle, high) = rest.split_at_mut(value.len());
    if !low.is_empty() {
        low.fill(0);
    }
    let carry;
    if let ([only], [limb]) = (&mut *middle, value) {
        (*only, carry) = limb.carrying_mul(1 << bits, 0);
    } else {
        carry = nat::mul_1(Backend::current(), middle, value, 1 << bits);
    }
    match high {
        [] => debug_assert!(carry == 0),
        [top] => *top = carry,
        [top, zeros @ ..] => {
            *top = carry;
            zeros.fill(0);
        }
    }
}

#[inline(never)]
fn by_plan(power: &mut [Limb], base: &[Limb], exponent: u64) -> Result<(), Error> {
    if power.len() < len(base, exponent)? {
        return Err(Error::OutputTooSmall);
    }
    let Some(chain) = Chain::new(base, exponent) else {
        power.fill(0);
        power[0] = Limb::from(exponent == 0);
        return Ok(());
    };
    let buffers = chain.buffers();
    let own: usize = buffers.iter().sum();
    with_leaner_plans(
        |context| context.beside(own),
        |context| {
            own + chain
                .products()
                .map(|(shape, _)| context.scratch_within_budget(shape))
                .max()
                .unwrap_or(0)
        },
        |context, scratch| chain.run(power, memory::carve(scratch, buffers), context),
    )
}

/// A number of at most `mantissa`·2^(`bits` − 64), and so of at most `bits` bits.
#[derive(Clone, Copy)]
struct Bound {
    mantissa: u64,
    bits: u128,
}

impl Bound {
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
struct Chain<'a> {
    /// The base without zero limbs at either end.
    base: &'a [Limb],
    exponent: u64,
    /// The base's factors of two.
    twos: u128,
    odd_bits: u128,
    odd: Bound,
}

impl<'a> Chain<'a> {
    fn new(base: &'a [Limb], exponent: u64) -> Option<Self> {
        let zero_limbs = base.iter().position(|&limb| limb != 0).filter(|_| exponent > 0)?;
        let base = nat::trimmed(&base[zero_limbs..]);
        let (high, next) = (base[base.len() - 1], base.len().checked_sub(2).map(|at| base[at]));
        let (spare, low_zeros) = (high.leading_zeros(), base[0].trailing_zeros());
        let odd_bits = 64 * base.len() as u128 - u128::from(spare + low_zeros);
        let top = (u128::from(high) << 64 | u128::from(next.unwrap_or(0))) << spare;
        // An odd number of more than 64 bits always has something to round up.
        let odd = Bound::above(top | u128::from(odd_bits > 64), odd_bits);
        let twos = 64 * zero_limbs as u128 + u128::from(low_zeros);
        Some(Self { base, exponent, twos, odd_bits, odd })
    }

    fn odd_len(&self) -> usize {
        self.odd_bits.div_ceil(64) as usize
    }

    /// For each product in turn, whether it is a square and the most bits that it can have.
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

    fn run(
        &self,
        power: &mut [Limb],
        memory: ([&mut [Limb]; 3], &mut [Limb]),
        context: &Context<'_>,
    ) {
        let (backend, ([odd, mut next, mut reached], scratch)) = (context.backend, memory);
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
            context.mul_within_budget(&mut next[..shape.product_len()], operands, scratch);
            debug_assert!(nat::trimmed(&next[..shape.product_len()]).len() <= next_len);
            swap(&mut reached, &mut next);
            len = next_len;
        }

        let shift = self.twos * u128::from(self.exponent);
        place(power, &reached[..len], (shift / 64) as usize, (shift % 64) as u32);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Pattern, Random, reference_product};

    #[test]
    fn powers_match_repeated_multiplication_and_their_bound_is_tight() {
        let mut random = Random(1);
        let mut bases = vec![vec![], vec![1, 0], vec![2], vec![3], vec![10], vec![0, 0, 6, 1]];
        for len in [1, 1, 2, 2, 3, 9] {
            bases.extend(Pattern::ALL.map(|pattern| pattern.operand(len, &mut random)));
        }
        for base in bases {
            let mut expected = vec![1];
            for exponent in 0..70 {
                let bound = len(&base, exponent).unwrap();
                assert!((expected.len().max(1)..=expected.len() + 1).contains(&bound));
                let mut power = vec![7; bound + exponent as usize % 2];
                assert_eq!(
                    pow(&mut power[..bound - 1], &base, exponent),
                    Err(Error::OutputTooSmall)
                );
                assert!(power.iter().all(|&limb| limb == 7));
                pow(&mut power, &base, exponent).unwrap();
                assert_eq!(nat::trimmed(&power), expected, "{base:x?}^{exponent}");
                expected = nat::trimmed(&reference_product(&expected, &base)).to_vec();
            }
        }
    }

    #[test]
    fn short_powers_agree_with_planned_ones_where_they_end_or_fill_a_limb() {
        const MAX: Limb = Limb::MAX;
        let bases: [&[Limb]; 9] =
            [&[1], &[2], &[3], &[MAX], &[MAX - 1], &[MAX >> 32], &[MAX, 1], &[MAX; 2], &[MAX; 77]];
        for base in bases {
            let bits = 64 * base.len() as u64 - u64::from(base[base.len() - 1].leading_zeros());
            let last = 64 * (SHORT_LIMBS as u64 - 1) / bits;
            let largest = if bits <= 2 { SHORT_EXPONENT } else { 64 };
            for exponent in (last - 2..last + 3).chain([largest, largest + 1]) {
                let bound = len(base, exponent).unwrap();
                let (mut power, mut expected) = (vec![7; bound], vec![8; bound]);
                assert_eq!(pow(&mut power[1..], base, exponent), Err(Error::OutputTooSmall));
                pow(&mut power, base, exponent).unwrap();
                by_plan(&mut expected, base, exponent).unwrap();
                assert_eq!(power, expected, "{base:x?}^{exponent}");
            }
        }
    }

    #[test]
    fn huge_exponents_are_sized_at_once() {
        assert_eq!(len(&[1], u64::MAX), Ok(1));
        assert_eq!(len(&[0], u64::MAX), Ok(1));
        assert_eq!(len(&[2], (1 << 40) - 1), Ok(MAX_LIMBS));
        assert_eq!(len(&[2], 1 << 40), Err(Error::TooLarge));
        assert_eq!(len(&[Limb::MAX; 3], u64::MAX), Err(Error::TooLarge));
        // 10^9 × lg 3 = 1,584,962,500.7 bits.
        assert_eq!(len(&[3], 1_000_000_000), Ok(1_584_962_501_usize.div_ceil(64)));
    }
}
