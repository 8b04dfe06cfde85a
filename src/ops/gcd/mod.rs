//! Greatest common divisors, cofactors and Jacobi symbols, by one form of Euclid's algorithm.
//!
//! A *step* takes one remainder from the other, and leaves it positive. Any run of steps takes the
//! operands (u, v) to
//!
//! ```text
//! x = p·u − q·v        u = s·x + q·y
//! y = s·v − r·u        v = r·x + p·y
//! ```
//!
//! where the *matrix* p, q, r, s has natural entries, and p·s − q·r = 1. The left side gives cofactors.
//! The right side shows that the gcd stays the same, and that **no entry exceeds max(u, v)/min(x, y)**.
//! It also holds the other way round: any such matrix that leaves x and y positive is a run of steps.
//!
//! So steps can be found from the *heads* of u and v, their top parts. Take 8,641 and 3,137. The heads 86
//! and 31 go to 24 = 86 − 2·31 and 7 = 3·31 − 86. The digits that were left out can change those by less
//! than the entries 2 and 3, in hundreds. So the whole numbers stay positive: they go to 2,367 and 770.
//! That works until the heads have lost half their length, where the entries catch up with them.
//!
//! The steps end when x = y, which is the gcd. Every method below takes the same steps, on the same
//! `state`, and they differ only in how long the heads are.
//!
//! | File | Heads | For |
//! |---|---|---|
//! | `words` | One limb | All the others |
//! | `basecase` | Two limbs | A few dozen limbs |
//! | `digits` | The same, with the numbers in vectors of digits | A few hundred |
//! | `half` | Half of the numbers, with the products of `matrix` | More |
//! | `division` | The whole numbers | A quotient that the heads cannot show |
//!
//! `symbol` keeps the sign of a Jacobi symbol, `cofactors` turns the matrix into GMP's cofactors, and
//! `binary` finishes the last two limbs where no cofactor is wanted.

mod basecase;
mod binary;
mod cofactors;
mod digits;
mod division;
mod half;
mod matrix;
mod state;
mod symbol;
#[cfg(test)]
mod tests;
mod words;

pub use binary::gcd_1;
pub use cofactors::{Bezout, extended};

use super::{divide, dividend::Wants};
use crate::{
    error::Error,
    limb::Limb,
    nat,
    plan::{Bounds, Context},
    tuning::limits::{GCD_MEMORY, LARGE_GCD, SMALL_LIMBS},
    workspace::{Workspace, with_small_workspace, with_workspace},
};
use state::{Euclid, Extent, NumberPair};
use symbol::Symbol;

/// Which cofactors are wanted: that of the first operand, and that of the second.
pub type Wished = [bool; 2];

/// The bounds for operands of these lengths, without zeros on top. They are for [`extended`] if there
/// are wishes, and else for [`gcd`] and the symbol.
pub fn bounds(context: &Context<'_>, [un, vn]: [usize; 2], wished: Option<Wished>) -> Bounds {
    let (long, short) = (un.max(vn), if un == 0 { vn } else { un.min(vn).max(1) });
    let reducing = match long > short {
        true => divide::bounds(context, [long, short], Wants::Remainder) + 2 * short,
        false => Bounds::default(),
    };
    match wished {
        None => reducing.then(half::bounds(context, short, 0) + 2 * short),
        Some(wished) => cofactors::bounds(context, reducing, [un, vn], wished),
    }
}

/// Runs `work` in a workspace within those [`bounds`]. The results lie there, so a caller may copy them
/// over the operands.
#[inline(always)]
pub fn with_room<R>(
    lens: [usize; 2],
    wished: Option<Wished>,
    work: impl FnOnce(Workspace<'_>) -> R,
) -> Result<R, Error> {
    let longest = lens[0].max(lens[1]);
    if longest <= SMALL_LIMBS {
        return Ok(with_small_workspace(work));
    }
    let context = &Context::current();
    let bounds = bounds(context, lens, wished);
    with_workspace(context, bounds.promising_from(LARGE_GCD, GCD_MEMORY, longest), work)
}

/// Reduces to two limbs, or to the gcd if that is longer. Neither remainder is zero.
#[inline(always)]
fn reduce<'a>(
    space: Workspace<'_>,
    remainders: NumberPair<'a>,
    symbol: Option<Symbol>,
) -> (NumberPair<'a>, Option<Symbol>) {
    let mut euclid = Euclid { remainders, columns: &mut [], symbol };
    if euclid.remainders.len > 2 {
        half::reduce(space, &mut euclid, Extent { floor: 0, len: 2 });
    }
    (euclid.remainders, euclid.symbol)
}

/// The gcd, without zeros on top. The operands have none either, and `v` is not zero.
#[inline(always)]
pub fn gcd<'a>(space: &mut Workspace<'a>, u: &[Limb], v: &[Limb]) -> &'a [Limb] {
    let [long, short] = if (1..v.len()).contains(&u.len()) { [v, u] } else { [u, v] };
    if let &[limb] = short {
        let gcd = space.take(1);
        gcd[0] = gcd_1(long, limb);
        return gcd;
    }
    let mut remainders = NumberPair::reduced(space, long, short);
    if !remainders.number(0).is_empty() {
        remainders = reduce(space.lend(), remainders, None).0;
        if remainders.len <= 2 {
            let [x, y] = remainders.low_limbs();
            let gcd = binary::gcd_2(x, y);
            remainders.places[1][..2].copy_from_slice(&[gcd as Limb, (gcd >> 64) as Limb]);
        }
    }
    remainders.into_numbers()[1]
}

/// Writes the gcd of any two numbers, and zeros above it. `result` must have room for it.
pub fn padded(result: &mut [Limb], u: &[Limb], v: &[Limb]) -> Result<(), Error> {
    let [u, v] = [u, v].map(nat::trimmed);
    if u.is_empty() || v.is_empty() {
        nat::copy_padded(result, if u.is_empty() { v } else { u });
        return Ok(());
    }
    // Common zero limbs pass to the gcd. One more holds all the twos that the other number can share.
    let zeros = [u, v].map(nat::low_zeros);
    let common = zeros[0].min(zeros[1]);
    let [u, v] = [(u, zeros[0]), (v, zeros[1])]
        .map(|(number, zeros)| &number[zeros - usize::from(zeros > common)..]);
    with_room([u.len(), v.len()], None, |mut space| {
        let (low, high) = result.split_at_mut(common);
        nat::clear(low);
        nat::copy_padded(high, gcd(&mut space, u, v));
    })
}

/// The Jacobi symbol (u | v), where `v` is odd. It also takes an even `v` other than zero if `u` is odd,
/// and then gives (v | u).
#[inline]
pub fn jacobi(u: &[Limb], v: &[Limb]) -> Result<i8, Error> {
    // A zero limb is a square factor.
    let [u, v] = [u, v].map(|number| nat::trimmed(&number[nat::low_zeros(number)..]));
    debug_assert!(!v.is_empty());
    let (long, short, swaps) = if u.len() < v.len() { (v, u, true) } else { (u, v, false) };
    match (long, short) {
        (_, []) => Ok((long == [1]).into()),
        _ if long.len() <= 2 => Ok(of_either_parity([u, v].map(nat::low_two))),
        (_, &[limb]) => {
            let rest = nat::mod_1(long, limb);
            let sign = sign_of_reducing([long[0], limb], rest, swaps);
            Ok(sign * of_either_parity([rest.into(), limb.into()]))
        }
        _ => with_room([long.len(), short.len()], None, |space| {
            jacobi_in(space, [long, short], swaps)
        }),
    }
}

/// As [`jacobi`] for the longer number and the shorter, which came in the other order if it `swaps`.
#[inline(always)]
fn jacobi_in(mut space: Workspace<'_>, [long, short]: [&[Limb]; 2], swaps: bool) -> i8 {
    let remainders = NumberPair::reduced(&mut space, long, short);
    if remainders.number(0).is_empty() {
        return (short == [1]).into();
    }
    let sign = sign_of_reducing([long[0], short[0]], remainders.places[0][0], swaps);
    let symbol = Symbol::of([remainders.places[0][0], short[0]]);
    let (remainders, symbol) = reduce(space, remainders, Some(symbol));
    if remainders.len > 2 {
        0
    } else {
        sign * symbol.map_or(0, Symbol::sign) * of_either_parity(remainders.low_limbs())
    }
}

/// J(x, y), as [`symbol`] defines it.
#[inline(always)]
fn of_either_parity([x, y]: [u128; 2]) -> i8 {
    let (numerator, denominator) = std::hint::select_unpredictable(y % 2 == 1, (x, y), (y, x));
    binary::jacobi(numerator, denominator)
}

/// How J changes when the numbers with the low limbs x and y have been put in this order, and x then
/// becomes `rest` by losing a multiple of y.
#[inline(always)]
fn sign_of_reducing([x, y]: [Limb; 2], rest: Limb, swaps: bool) -> i8 {
    // The quotient matters only modulo 4, and only if y/2 is odd and so is its own inverse.
    let quotient = (x.wrapping_sub(rest) / 2).wrapping_mul(y / 2);
    let symbol = if swaps { Symbol::of([y, x]).swapped_if(true) } else { Symbol::of([x, y]) };
    symbol.after_subtracting(0, quotient).sign()
}

/// Writes the inverse of `u` modulo `m`, and zeros above it. `result` must have room for `m`.
pub fn invert(result: &mut [Limb], u: &[Limb], m: &[Limb]) -> Result<(), Error> {
    let [u, m] = [u, m].map(nat::trimmed);
    if m.is_empty() {
        return Err(Error::DivisionByZero);
    }
    with_room([u.len(), m.len()], Some([true, false]), |mut space| {
        let Bezout { gcd: [1], cofactors: [s, _], is_negative } =
            extended(&mut space, [u, m], [true, false])
        else {
            return Err(Error::NotInvertible);
        };
        nat::copy_padded(result, s);
        if is_negative && !s.is_empty() {
            nat::sub_from(space.backend(), &mut result[..m.len()], m);
        }
        Ok(())
    })?
}
