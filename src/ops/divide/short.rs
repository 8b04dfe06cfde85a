//! A division that needs no plan, because its scratch is known to fit in a frame or a locker.

use super::division;
use crate::{
    limb::Limb,
    memory::{self, LOCKER_LIMBS},
    ops::dividend::Dividend,
    plan::Context,
    tuning::{
        limits::{TINY_LIMBS, TINY_SCRATCH},
        quotients::prefers_school_division,
    },
};

const LONGEST_DIVIDEND: usize = 3 * TINY_LIMBS;

/// With such a divisor, no product has an operand of more than `TINY_LIMBS`.
#[inline(always)]
pub fn takes(nn: usize, dn: usize) -> bool {
    nn <= LONGEST_DIVIDEND && dn <= TINY_LIMBS
}

/// As [`divrem`](super::divrem), for a divisor of at least two limbs. Returns whether a quotient
/// alone is [settled](super::recursive).
#[inline(always)]
pub fn divide(quotient: Option<&mut [Limb]>, n: Dividend<'_>, d: &[Limb]) -> bool {
    if prefers_school_division(n.limbs().len() - d.len(), d.len(), n.wants_remainder()) {
        in_frame(quotient, n, d)
    } else {
        in_locker(quotient, n, d)
    }
}

/// The quotient and both operands, shifted. The school method needs no more.
const BUFFERS: usize = 2 * LONGEST_DIVIDEND + 2 + TINY_LIMBS;

#[inline(never)]
fn in_frame(quotient: Option<&mut [Limb]>, n: Dividend<'_>, d: &[Limb]) -> bool {
    memory::in_this_frame::<BUFFERS, _>(
        #[inline(always)]
        |scratch| run(quotient, n, d, scratch),
    )
}

#[inline(never)]
fn in_locker(quotient: Option<&mut [Limb]>, n: Dividend<'_>, d: &[Limb]) -> bool {
    const { assert!(BUFFERS + TINY_LIMBS + TINY_SCRATCH <= LOCKER_LIMBS) };
    memory::with_locker_scratch(
        #[inline(always)]
        |scratch| run(quotient, n, d, scratch),
    )
}

#[inline(always)]
fn run(
    quotient: Option<&mut [Limb]>,
    mut n: Dividend<'_>,
    d: &[Limb],
    scratch: &mut [Limb],
) -> bool {
    let (context, operands) = (Context::simple(), [n.limbs(), d]);
    let ([spare], scratch) = memory::carve(scratch, [operands[0].len() - d.len() + 1]);
    let quotient = quotient.unwrap_or(spare);
    let rest = division::by_halves(context, quotient, operands, n.wants_remainder(), scratch);
    if let (Some(rest), Some(place)) = (&rest, n.remainder(d.len())) {
        rest.write(context.backend, place);
    }
    rest.is_none()
}
