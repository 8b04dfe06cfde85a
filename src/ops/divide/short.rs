//! A division that needs no plan, because its scratch is known to fit on the stack.

use super::division;
use crate::{
    limb::Limb,
    memory,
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
    // The quotient and both operands, shifted. The school method needs no more, and spares small stacks.
    const BUFFERS: usize = 2 * LONGEST_DIVIDEND + 2;
    if prefers_school_division(n.limbs().len() - d.len(), d.len(), n.wants_remainder()) {
        in_frame::<{ BUFFERS + TINY_LIMBS }>(quotient, n, d)
    } else {
        in_frame::<{ BUFFERS + 2 * TINY_LIMBS + TINY_SCRATCH }>(quotient, n, d)
    }
}

#[inline(never)]
fn in_frame<const LEN: usize>(
    quotient: Option<&mut [Limb]>,
    mut n: Dividend<'_>,
    d: &[Limb],
) -> bool {
    memory::in_this_frame::<LEN, _>(
        #[inline(always)]
        |scratch| {
            let (context, operands) = (Context::simple(), [n.limbs(), d]);
            let ([spare], scratch) = memory::carve(scratch, [operands[0].len() - d.len() + 1]);
            let quotient = quotient.unwrap_or(spare);
            let rest =
                division::by_halves(context, quotient, operands, n.wants_remainder(), scratch);
            if let (Some(rest), Some(place)) = (&rest, n.remainder(d.len())) {
                rest.write(context.backend, place);
            }
            rest.is_none()
        },
    )
}
