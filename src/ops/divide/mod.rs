//! Division with remainder.
//!
//! | Lengths | Method | Time for 2n by n limbs |
//! |---|---|---|
//! | a divisor of a few limbs | `few` | |
//! | a quotient of one limb, or a few | `single`, `brief` | |
//! | short | `school` | n² |
//! | middle | `recursive` | about two products |
//! | long | `blocks`, with a `reciprocal` | about two and a half products |

mod blocks;
mod brief;
mod division;
mod divisor;
pub mod estimate;
pub mod estimator;
mod few;
mod once;
pub mod reciprocal;
pub mod recursive;
mod school;
mod short;
mod single;
#[cfg(test)]
mod tests;

pub use division::Division;
pub use divisor::{Dividing, Divisor};

use super::dividend::Dividend;
use crate::{
    error::Error,
    limb::Limb,
    nat, plan,
    tuning::{limits::QUOTIENT_MEMORY, quotients::prefers_heads},
};

/// Writes the `nn − dn + 1` limbs of the quotient and the `dn` of the remainder, where each is
/// wanted. The dividend has `nn >= dn` limbs, and the top limb of `d` is not zero.
#[inline(always)]
pub fn divrem(quotient: Option<&mut [Limb]>, mut n: Dividend<'_>, d: &[Limb]) -> Result<(), Error> {
    match (quotient, d) {
        (Some(quotient), &[divisor]) => division::by_limb(quotient, n, divisor),
        (None, &[divisor]) => {
            let rest = nat::mod_1(n.limbs(), divisor);
            if let Some(place) = n.remainder(1) {
                place[0] = rest;
            }
        }
        (quotient, &[.., top])
            if n.limbs().len() == d.len() && n.limbs()[d.len() - 1] / 2 < top =>
        {
            single::at_most_once(quotient, n, d);
        }
        (quotient, _) if d.len() <= few::MOST_LIMBS => few::divide(quotient, n, d),
        (quotient, _) => return by_many_limbs(quotient, n, d),
    }
    Ok(())
}

#[inline(always)]
fn by_many_limbs(
    mut quotient: Option<&mut [Limb]>,
    mut n: Dividend<'_>,
    d: &[Limb],
) -> Result<(), Error> {
    let (nn, dn) = (n.limbs().len(), d.len());
    let (qn, wants_remainder) = (nn - dn + 1, n.wants_remainder());
    if qn == 1 || qn == 2 && n.limbs()[dn] < d[dn - 1] {
        if single::try_divide(quotient.as_deref_mut(), &mut n, d) {
            return Ok(());
        }
    } else if qn <= brief::FEW_LIMBS || prefers_heads(qn, dn, wants_remainder) {
        if brief::try_divide(quotient.as_deref_mut(), &mut n, d) {
            return Ok(());
        }
    } else if short::takes(nn, dn) {
        short::divide(quotient, n, d);
        return Ok(());
    }
    planned(quotient, n, d)
}

#[inline(never)]
fn planned(quotient: Option<&mut [Limb]>, n: Dividend<'_>, d: &[Limb]) -> Result<(), Error> {
    let (nn, wants_remainder) = (n.limbs().len(), n.wants_remainder());
    let wants_quotient = quotient.is_some();
    plan::with_leaner_plans(
        |context| {
            let context = context.for_operation(nn, QUOTIENT_MEMORY);
            match wants_quotient {
                true => (Division::new(context, nn, d.len(), wants_remainder), 0),
                false => Division::for_remainder(context, nn, d.len()),
            }
        },
        |(division, spare_len)| spare_len + division.scratch_len,
        |(division, spare_len), scratch| {
            let (spare, scratch) = scratch.split_at_mut(*spare_len);
            division.run(quotient.unwrap_or(spare), n, d, scratch);
        },
    )
}

/// Has `divide`, which is like [`divrem`], divide operands whose top limbs may be zero. The quotient
/// is as long as `n` and the remainder as `d`, and both are padded with zeros.
#[inline(always)]
pub fn padded(
    mut quotient: Option<&mut [Limb]>,
    mut remainder: Option<&mut [Limb]>,
    [n, d]: [&[Limb]; 2],
    divide: impl FnOnce(Option<&mut [Limb]>, Dividend<'_>, &[Limb]) -> Result<(), Error>,
) -> Result<(), Error> {
    let (n, d) = (nat::trimmed(n), nat::trimmed(d));
    if d.is_empty() {
        return Err(Error::DivisionByZero);
    }
    let (qn, rn) = ((n.len() + 1).saturating_sub(d.len()), n.len().min(d.len()));
    match (quotient.as_deref_mut(), remainder.as_deref_mut()) {
        (None, None) => {}
        (_, None) if qn == 0 => {}
        (_, Some(place)) if qn == 0 => place[..rn].copy_from_slice(n),
        (quotient, remainder) => {
            divide(quotient.map(|place| &mut place[..qn]), Dividend::new(n, remainder), d)?;
        }
    }
    for (place, len) in [(quotient, qn), (remainder, rn)] {
        if let Some(place) = place.filter(|place| place.len() > len) {
            nat::clear(&mut place[len..]);
        }
    }
    Ok(())
}
