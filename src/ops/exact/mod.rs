//! Exact division: the quotient of a number n by one of its divisors d.
//!
//! If d is odd, it has an inverse modulo B^k, and the low k limbs of the quotient are those of n times
//! that inverse. So they follow from the low k limbs of n and d alone, with no estimate and no
//! correction (Hensel; Jebelean, 1993). In decimal, 8,433 by 937 ends in 9, since only 9 × 7 ends in 3.
//! Twos are shifted out of both numbers first.
//!
//! The top limbs of the quotient likewise follow from the top limbs alone. With quadratic methods, half
//! of the quotient costs a quarter of the whole, so working from both ends halves the time (Krandick and
//! Jebelean, 1996).
//!
//! | File | Method | For |
//! |---|---|---|
//! | `arch::limbs` | A limb at a time, by columns | A divisor of one limb, or a short quotient |
//! | `rows` | A limb at a time, by rows or by strips of them | A short divisor |
//! | `blocks` | A block at a time, by an inverse | Long operands |
//!
//! If d does not divide n, each method still ends in the same time, with some quotient.

mod blocks;
mod rows;
#[cfg(test)]
mod tests;

use super::{divide, dividend::Dividend};
use crate::{
    arch::limbs,
    error::Error,
    limb::Limb,
    nat,
    plan::{Bounds, Context},
    tuning::{
        gcds::FEW_EXACT_LIMBS,
        limits::{EXACT_IN_FRAME, QUOTIENT_MEMORY, SMALL_LIMBS},
    },
    workspace::{Workspace, with_frame_workspace, with_small_workspace, with_workspace},
};

/// The bounds of [`divide_in`] for a quotient and a divisor of up to these lengths.
#[inline]
pub fn bounds(context: &Context<'_>, qn: usize, dn: usize) -> Bounds {
    let (dn, half) = (dn.min(qn + 1), dn.min(qn.div_ceil(2)));
    let top = divide::bounds_up_to(context, half, half + 1);
    let low = blocks::bounds(context, qn, dn);
    low.then(top)
}

/// Writes the `n.len() − d.len() + 1` limbs of the quotient. The top limb of `d` is not zero.
#[inline(always)]
pub fn divide(quotient: &mut [Limb], n: &[Limb], d: &[Limb]) -> Result<(), Error> {
    by_any_method(quotient, n, d, allocate_and_divide)
}

/// As [`divide()`], in a workspace within the [`bounds`].
#[inline(never)]
pub fn divide_in(space: Workspace<'_>, quotient: &mut [Limb], n: &[Limb], d: &[Limb]) {
    _ = by_any_method(quotient, n, d, |quotient, n, d| {
        divide_long(space, quotient, n, d);
        Ok(())
    });
}

/// As [`divide()`] for any two numbers, with zeros above the quotient. It must have room.
pub fn padded(quotient: &mut [Limb], n: &[Limb], d: &[Limb]) -> Result<(), Error> {
    let [n, d] = [n, d].map(nat::trimmed);
    if d.is_empty() {
        return Err(Error::DivisionByZero);
    }
    let (low, high) = quotient.split_at_mut((n.len() + 1).saturating_sub(d.len()));
    if !low.is_empty() {
        divide(low, n, d)?;
    }
    nat::clear(high);
    Ok(())
}

/// Runs the methods that need no workspace, and leaves the others to `divide_long`.
#[inline(always)]
fn by_any_method(
    quotient: &mut [Limb],
    n: &[Limb],
    d: &[Limb],
    divide_long: impl FnOnce(&mut [Limb], &[Limb], &[Limb]) -> Result<(), Error>,
) -> Result<(), Error> {
    let zeros = nat::low_zeros(d);
    let (n, d) = (&n[zeros..], &d[zeros..]);
    if let &[limb] = d {
        limbs::divexact_1(quotient, n, limb);
        return Ok(());
    }
    let (low, top) = quotient.split_at_mut(significant_len(n, d));
    if !rows::try_in_registers(low, n, d) {
        return divide_long(quotient, n, d);
    }
    top.first_mut().into_iter().for_each(|limb| *limb = 0);
    Ok(())
}

/// The limbs of the quotient, without the top one if that is known to be zero and worth leaving out.
#[inline(always)]
fn significant_len(n: &[Limb], d: &[Limb]) -> usize {
    let len = n.len() - d.len() + 1;
    len - usize::from(len > FEW_EXACT_LIMBS && n.last() < d.last())
}

#[inline(never)]
fn allocate_and_divide(quotient: &mut [Limb], n: &[Limb], d: &[Limb]) -> Result<(), Error> {
    let (qn, dn) = (quotient.len(), d.len());
    if dn.min(qn) <= EXACT_IN_FRAME {
        with_frame_workspace(|space| divide_long(space, quotient, n, d));
        return Ok(());
    }
    if dn.min(qn) <= SMALL_LIMBS {
        with_small_workspace(|space| divide_long(space, quotient, n, d));
        return Ok(());
    }
    let context = &Context::current();
    let bounds = bounds(context, qn, dn).promising(QUOTIENT_MEMORY, n.len());
    with_workspace(context, bounds, |space| divide_long(space, quotient, n, d))
}

/// The one place where the method for longer operands is chosen. The low limb of `d` is not zero.
#[inline(never)]
fn divide_long(mut space: Workspace<'_>, quotient: &mut [Limb], n: &[Limb], d: &[Limb]) {
    let (qn, dn) = (quotient.len(), d.len());
    if !space.tuning().prefers_both_ends(qn, dn) {
        quotient[qn - 1] = 0;
        return low_end(space, &mut quotient[..significant_len(n, d)], n, d);
    }
    // The ends share one limb. With a divisor that is longer than their quotient, the heads give that
    // quotient or one more, and the shared limb tells which.
    let shared = qn / 2;
    let tail = dn - (qn - shared + 1);
    let (heads, top) = (Dividend::Alone(&n[shared + tail..]), &mut quotient[shared..]);
    divide::divrem_in(space.lend(), Some(top), heads, &d[tail..]);
    let (low, high) = quotient.split_at_mut(shared + 1);
    let estimate = low[shared];
    if !rows::try_in_registers(low, n, d) {
        low_end(space, low, n, d);
    }
    nat::sub_limb(high, (estimate < low[shared]).into());
}

/// Writes as many low limbs of the quotient as `quotient` has. `n` has more limbs than that.
#[inline(always)]
fn low_end(mut space: Workspace<'_>, quotient: &mut [Limb], n: &[Limb], d: &[Limb]) {
    let (backend, qn, twos) = (space.backend(), quotient.len(), d[0].trailing_zeros());
    let mut odd = &d[..d.len().min(qn + 1)];
    if twos > 0 {
        let shifted = space.take(odd.len());
        nat::shr(backend, shifted, odd, twos);
        odd = shifted;
    }
    let odd = &odd[..odd.len().min(qn)];
    rows::write_low_end(backend, quotient, (n, twos));
    match space.tuning().prefers_exact_blocks(qn, odd.len()) {
        true => blocks::divide(space, quotient, odd),
        false => rows::in_place(backend, quotient, odd),
    }
}
