//! Division with remainder. `choose` picks the method, and each method has a file of its own.
//!
//! Throughout, the dividend n has `nn` limbs, the divisor d has `dn`, and the quotient has
//! `qn = nn − dn + 1`. The top limb of d is not zero.
//!
//! Nearly every method estimates a part of the quotient from the top of both numbers, and then takes
//! that part times d away. Take 8,641 by 937, with decimal digits for limbs. The reciprocal 1.066 of
//! 0.938 is a little too small, so 8.64 × 1.066 = 9.2 is a little below the true quotient. The digit
//! after the point, the *guard*, is far from 9, so the quotient is 9, and the remainder is
//! 8,641 − 9 × 937 = 208. Had the estimate been 8.9, the 8 would be *in doubt*, and the size of its
//! remainder would decide. The methods differ in how long a part is, and in how it is taken away.
//!
//! | File | Method | For |
//! |---|---|---|
//! | `comparison` | One subtraction at most | A quotient of 0 or 1 |
//! | `two_limbs` | The CPU's divider | A few limbs by two |
//! | `registers` | A limb at a time, in registers | A divisor of a few limbs |
//! | `school` | A limb at a time, by `rows` | A divisor of a few dozen limbs |
//! | `truncated` | The same on the top limbs alone | A short quotient |
//! | `halves` | Half of the quotient at a time | Middle lengths |
//! | `blocks` | A block at a time, by a long `reciprocal` | Long operands, or little memory |
//! | `heads` | Halves or blocks on the top limbs, then one product in `pieces` | A far longer divisor |
//!
//! `estimate` proves the error bound that they share, `long` runs the last three in a workspace, and
//! `kept` holds a divisor from one call to the next.

mod blocks;
mod choose;
mod comparison;
pub mod estimate;
pub mod halves;
mod heads;
mod kept;
mod long;
mod pieces;
pub mod reciprocal;
mod registers;
mod rows;
mod school;
#[cfg(test)]
mod tests;
mod truncated;
mod two_limbs;

pub use blocks::Divisor;
pub use kept::KeptDivisor;

use super::dividend::{Dividend, Wants};
use crate::{
    arch::Backend,
    error::Error,
    limb::Limb,
    nat,
    plan::{Bounds, Context},
    tuning::{Tuning, limits::DIVISOR_IN_REGISTERS},
    workspace::Workspace,
};
use choose::{DivisionMethod, Long, Sizes, choose};

/// Writes the `qn` limbs of the quotient and the `dn` of the remainder, where each is wanted. The
/// dividend is at least as long as the divisor.
#[inline(always)]
pub fn divrem(quotient: Option<&mut [Limb]>, mut n: Dividend<'_>, d: &[Limb]) -> Result<(), Error> {
    by_any_method(
        (Tuning::current, Backend::current),
        quotient,
        &mut n,
        d,
        long::allocate_and_divide,
    )
}

/// As [`divrem`], in a workspace within the [`bounds`] for these lengths.
#[inline(never)]
pub fn divrem_in(
    space: Workspace<'_>,
    quotient: Option<&mut [Limb]>,
    mut n: Dividend<'_>,
    d: &[Limb],
) {
    let (tuning, backend) = (space.tuning(), space.backend());
    _ = by_any_method((|| tuning, || backend), quotient, &mut n, d, |method, quotient, n, d| {
        long::divide(space, method, quotient, n, d);
        Ok(())
    });
}

/// Writes the remainder of a number that has at most two limbs more than the divisor, which has at
/// least two. That takes no workspace under any tuning.
#[inline(never)]
pub fn with_short_quotient(mut n: Dividend<'_>, d: &[Limb]) {
    match n.limbs().len() - d.len() + 1 {
        qn if d.len() > DIVISOR_IN_REGISTERS => truncated::in_registers(qn, None, &mut n, d),
        _ => registers::divide(&mut [], &mut n, d),
    }
}

/// The bounds of [`divrem_in`], for results that are wanted in this way.
#[inline]
pub fn bounds(context: &Context<'_>, [nn, dn]: [usize; 2], wants: Wants) -> Bounds {
    let sizes = Sizes { qn: nn - dn + 1, dn, n_top: Limb::MAX, d_top: 1 };
    match choose(|| context.tuning, sizes, wants.remainder()) {
        DivisionMethod::Long(method) => long::bounds(context, method, [sizes.qn, dn], wants),
        _ => Bounds::default(),
    }
}

/// Bounds that serve every division with up to `qn` limbs of quotient and `dn` of divisor, and also
/// a [`Divisor`] with blocks of up to `qn` limbs. The caller must have a place for the quotient
/// and, unless the divisor is at most one limb longer than that, for the remainder too.
#[inline]
pub fn bounds_up_to(context: &Context<'_>, qn: usize, dn: usize) -> Bounds {
    // Halves are faster with a copy of the divisor, and the heads of a short quotient need a few limbs.
    blocks::bounds(context, dn, qn).and_optional(dn) + 16
}

/// Runs the method that is chosen. Only the long ones need a workspace, which `divide_long` finds.
#[inline(always)]
fn by_any_method<'t>(
    (tuning, backend): (impl FnOnce() -> &'t Tuning, impl FnOnce() -> Backend),
    quotient: Option<&mut [Limb]>,
    n: &mut Dividend<'_>,
    d: &[Limb],
    divide_long: impl FnOnce(Long, Option<&mut [Limb]>, &mut Dividend<'_>, &[Limb]) -> Result<(), Error>,
) -> Result<(), Error> {
    match choose(tuning, Sizes::of(n.limbs(), d), n.wants_remainder()) {
        DivisionMethod::OneLimb => {
            let rest = match quotient {
                Some(quotient) => nat::divrem_1(quotient, n.limbs(), d[0]),
                None => nat::mod_1(n.limbs(), d[0]),
            };
            if let Some(place) = n.remainder(1) {
                place[0] = rest;
            }
        }
        DivisionMethod::Comparison => comparison::divide(quotient, n, d),
        DivisionMethod::TwoLimbs(divider) => {
            two_limbs::divide(divider, quotient.unwrap_or_default(), n, d)
        }
        DivisionMethod::Registers => registers::divide(quotient.unwrap_or_default(), n, d),
        DivisionMethod::TruncatedInRegisters(len) => truncated::in_registers(len, quotient, n, d),
        DivisionMethod::Truncated => truncated::by_rows(backend(), quotient, n, d),
        DivisionMethod::School => school::divide(backend(), quotient, n, d),
        DivisionMethod::Long(method) => return divide_long(method, quotient, n, d),
    }
    Ok(())
}

/// As [`divrem`], for the operands and places that [`padded`] takes.
#[inline(always)]
pub fn divrem_padded(
    quotient: Option<&mut [Limb]>,
    remainder: Option<&mut [Limb]>,
    operands: [&[Limb]; 2],
) -> Result<(), Error> {
    #[expect(clippy::redundant_closure, reason = "the function itself would be called out of line")]
    padded(
        quotient,
        remainder,
        operands,
        #[inline(always)]
        |quotient, n, d| divrem(quotient, n, d),
    )
}

/// Divides operands whose top limbs may be zero, by calling `divide` as if it were [`divrem`]. The
/// quotient and the remainder may have more room than they need, which is filled with zeros.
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
