//! A short power takes less time than bounding its lengths would, so it is made in a stack frame that is
//! known to hold it.

use super::long::{in_workspace, len};
use crate::{
    arch::Backend,
    error::Error,
    limb::Limb,
    memory::{self, FRAME_LIMBS},
    multiplier::Operands,
    nat,
    plan::{self, jump::TABLE_LIMBS},
    tuning::powers::{BY_ROWS, ROW_KERNEL_LIMBS},
};
use std::mem::swap;

/// Writes `base^exponent` to all of `power`, which has at least [`len`] limbs. 0^0 is 1.
#[inline(always)]
pub fn pow(power: &mut [Limb], base: &[Limb], exponent: u64) -> Result<(), Error> {
    if !(1..=SHORT_EXPONENT).contains(&exponent) {
        return in_workspace(power, base, exponent);
    }
    let base = if let [.., 1..=Limb::MAX] = base { base } else { nat::trimmed(base) };
    match *base {
        [_, ..] if exponent == 2 && power.len() == 2 * base.len() => {
            product(power, Operands::square(base))
        }
        [limb] => of_one_limb(power, limb, exponent),
        [1..=Limb::MAX, _, ..] => of_limbs(power, base, exponent),
        _ => in_workspace(power, base, exponent),
    }
}

/// The limbs in each of a short power's two buffers. Together they stay within a page.
pub(super) const BUFFER_LIMBS: usize = FRAME_LIMBS / 2 - 8;

/// The largest exponent of a short power. Each link of a [long](super::long) power rounds up by a factor below
/// 1 + 2^−63, and so does the base. So its bound is within (1 + 2^−63)^(2·2^16) < 1 + 2^−45 of the
/// power, and has no more limbs unless the power's top limb starts with 32 ones.
pub(super) const SHORT_EXPONENT: u64 = 1 << 16;

#[inline(always)]
fn of_one_limb(power: &mut [Limb], base: Limb, exponent: u64) -> Result<(), Error> {
    let twos = base.trailing_zeros();
    let (odd, shift) = (base >> twos, u64::from(twos) * exponent);
    // The odd part's power is `rest × factor^times` throughout, with `rest <= factor`.
    let (mut rest, mut factor, mut times) = (1, odd, if odd == 1 { 1 } else { exponent });
    while times > 1 && factor >> 32 == 0 {
        rest *= if times % 2 == 1 { factor } else { 1 };
        (factor, times) = (factor * factor, times / 2);
    }
    if times > BY_ROWS {
        return by_squares(power, (base, exponent), [rest, factor, times, shift]);
    }
    // Each row has a fixed length, so that all are straight-line code on registers.
    let mut value = [0; BY_ROWS as usize + 2];
    value[0] = rest;
    for row in 0..BY_ROWS as usize {
        multiply(&mut value, row + 1, factor);
        if row as u64 + 1 == times {
            break;
        }
    }
    let mut len = times as usize + 1;
    while value[len - 1] == 0 {
        len -= 1;
    }
    deliver(power, (&[base], exponent), &mut value, len, shift)
}

/// Finishes the power of one limb, as `rest × factor^times << shift`.
#[inline(never)]
fn by_squares(
    power: &mut [Limb],
    (base, exponent): (Limb, u64),
    [rest, factor, times, shift]: [u64; 4],
) -> Result<(), Error> {
    if !is_short(&[factor], times + 1) {
        return in_workspace(power, &[base], exponent);
    }
    memory::in_this_frame::<{ 2 * BUFFER_LIMBS }, _>(|buffers| {
        let (mut next, mut value) = buffers.split_at_mut(BUFFER_LIMBS);
        let (squares, mut len) = (times.ilog2() - 1, 1);
        value[0] = factor;
        for _ in 1..times >> squares {
            len = multiply(value, len, factor);
        }
        for bit in (0..squares).rev() {
            len = trimmed_product(next, Operands::square(&value[..len]))?;
            swap(&mut next, &mut value);
            if times >> bit & 1 == 1 {
                len = multiply(value, len, factor);
            }
        }
        if rest > 1 {
            len = multiply(value, len, rest);
        }
        deliver(power, (&[base], exponent), value, len, shift)
    })
}

/// For a base with no zero limb at either end.
#[inline(never)]
fn of_limbs(power: &mut [Limb], base: &[Limb], exponent: u64) -> Result<(), Error> {
    if !is_short(base, exponent) {
        return in_workspace(power, base, exponent);
    }
    memory::in_this_frame::<{ 2 * BUFFER_LIMBS }, _>(|buffers| {
        let (mut next, mut value) = buffers.split_at_mut(BUFFER_LIMBS);
        if exponent == 1 {
            value[..base.len()].copy_from_slice(base);
            return deliver(power, (base, exponent), value, base.len(), 0);
        }
        let (mut bit, mut len) =
            (exponent.ilog2(), trimmed_product(value, Operands::square(base))?);
        loop {
            bit -= 1;
            if exponent >> bit & 1 == 1 {
                len = trimmed_product(
                    next,
                    Operands { long: &value[..len], short: base, square: false },
                )?;
                swap(&mut next, &mut value);
            }
            if bit == 0 {
                return deliver(power, (base, exponent), value, len, 0);
            }
            len = trimmed_product(next, Operands::square(&value[..len]))?;
            swap(&mut next, &mut value);
        }
    })
}

/// Whether a buffer holds the power, and the one limb more that a product or a shift may write.
#[inline(always)]
fn is_short(base: &[Limb], exponent: u64) -> bool {
    let most = BUFFER_LIMBS as u64 - 1;
    let bits = || nat::bit_len(base) as u64;
    base.len() as u64 * exponent <= most || bits() * exponent <= 64 * most
}

/// Multiplies the first `len` limbs in place. Returns their new length, with no zero limb on top.
#[inline(always)]
fn multiply(value: &mut [Limb], len: usize, factor: Limb) -> usize {
    let mut carry = 0;
    if len < ROW_KERNEL_LIMBS {
        for limb in &mut value[..len] {
            (*limb, carry) = limb.carrying_mul(factor, carry);
        }
    } else {
        carry = nat::mul_1_assign(Backend::current(), &mut value[..len], factor);
    }
    value[len] = carry;
    len + usize::from(carry != 0)
}

/// Returns the product's length. Neither it nor an operand has a zero limb on top.
#[inline(always)]
fn trimmed_product(room: &mut [Limb], operands: Operands<'_>) -> Result<usize, Error> {
    let len = operands.long.len() + operands.short.len();
    product(&mut room[..len], operands)?;
    Ok(len - usize::from(room[len - 1] == 0))
}

/// As [`plan::mul`], with only the way through its table inlined.
#[inline(always)]
fn product(room: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    #[inline(never)]
    fn past_the_table(
        room: &mut [Limb],
        long: &[Limb],
        short: &[Limb],
        square: bool,
    ) -> Result<(), Error> {
        plan::mul(room, Operands { long, short, square })
    }

    if operands.long.len() <= TABLE_LIMBS {
        plan::mul(room, operands)
    } else {
        past_the_table(room, operands.long, operands.short, operands.square)
    }
}

/// Writes the first `used` limbs of `value`, shifted left, if `power` has the limbs that [`len`]
/// asks for. They are the power of `base`.
#[inline(always)]
fn deliver(
    power: &mut [Limb],
    (base, exponent): (&[Limb], u64),
    value: &mut [Limb],
    used: usize,
    shift: u64,
) -> Result<(), Error> {
    let used =
        if shift.is_multiple_of(64) { used } else { multiply(value, used, 1 << (shift % 64)) };
    let (zeros, value) = ((shift / 64) as usize, &value[..used]);
    let own_len = zeros + used;
    // The caller must give as many limbs as `len` says. That can pass the power's own length only in
    // this case, by the argument at `SHORT_EXPONENT` and because lengths at most add.
    let in_doubt = value[used - 1] >> 32 == Limb::MAX >> 32
        && power.len() == own_len
        && own_len < base.len() * exponent as usize;
    if power.len() < own_len || in_doubt && len(base, exponent)? > own_len {
        return Err(Error::OutputTooSmall);
    }
    let (low, rest) = power.split_at_mut(zeros);
    let (middle, high) = rest.split_at_mut(used);
    if used < ROW_KERNEL_LIMBS {
        // This copies limb by limb, because a vector load would wait for the stores that made them.
        for at in 0..ROW_KERNEL_LIMBS {
            if at == used {
                break;
            }
            middle[at] = value[at];
        }
    } else {
        middle.copy_from_slice(value);
    }
    nat::clear(low);
    nat::clear(high);
    Ok(())
}
