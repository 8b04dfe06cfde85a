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
//! `cofactors` turns the matrix into GMP's cofactors. `jacobi` starts a Jacobi symbol, and `symbol` keeps
//! its sign. `binary` finishes the last two limbs where no cofactor is wanted. `room` has the workspace.

mod basecase;
mod binary;
mod cofactors;
#[allow(dead_code, reason = "some targets have no lanes for it")]
mod digits;
mod division;
mod half;
mod jacobi;
mod matrix;
mod room;
mod state;
mod symbol;
#[cfg(test)]
mod tests;
mod words;

pub use binary::gcd_1;
pub use cofactors::{Bezout, extended, extended_1};
pub use jacobi::jacobi;
pub use room::with_room;

use crate::{error::Error, limb::Limb, nat, workspace::Workspace};
use state::{Euclid, NumberPair};

/// Hands the gcd to `deliver`, without zeros on top. The operands have none either, and the second is not
/// zero. They are fetched by a call, so that no reference to them outlives the work, and `deliver` may
/// write over them. `None` stands for the second operand.
#[inline(always)]
pub fn gcd<'a, R>(
    operands: impl Fn() -> [&'a [Limb]; 2],
    deliver: impl FnOnce(Option<&[Limb]>) -> R,
) -> Result<R, Error> {
    let [u, v] = operands();
    if u.is_empty() || nat::compare(u, v).is_eq() {
        return Ok(deliver(None));
    }
    let by_length = |[u, v]: [&'a [Limb]; 2]| if u.len() < v.len() { [v, u] } else { [u, v] };
    let [long, short] = by_length([u, v]);
    if short.len() <= 2 {
        let gcd = match *short {
            [limb] => gcd_1(long, limb).into(),
            _ => {
                binary::gcd_2(binary::two_limbs_of(long, nat::low_two(short)), nat::low_two(short))
            }
        };
        return Ok(deliver(Some(nat::trimmed(&[gcd as Limb, (gcd >> 64) as Limb]))));
    }
    with_room(
        [u.len(), v.len()],
        None,
        #[inline(always)]
        |mut space| {
            let gcd = gcd_in(&mut space, by_length(operands()));
            deliver(Some(gcd))
        },
    )
}

/// The gcd of a number and one that is no longer, and has more than two limbs.
#[inline(always)]
fn gcd_in<'a>(space: &mut Workspace<'a>, [long, short]: [&[Limb]; 2]) -> &'a [Limb] {
    let mut euclid = Euclid {
        remainders: NumberPair::reduced(space, long, short),
        columns: &mut [],
        symbol: None,
    };
    if !nat::is_zero(euclid.remainders.places[0]) {
        half::start(space.lend(), &mut euclid, 2);
    }
    let remainders = euclid.remainders;
    if remainders.len <= 2 {
        let [x, y] = remainders.low_limbs();
        let gcd = binary::gcd_2(x, y);
        remainders.places[1][..2].copy_from_slice(&[gcd as Limb, (gcd >> 64) as Limb]);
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
    gcd(
        || [u, v],
        |gcd| {
            let (low, high) = result.split_at_mut(common);
            nat::clear(low);
            nat::copy_padded(high, gcd.unwrap_or(v));
        },
    )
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
