//! Runs the methods that need a workspace, and states their bounds.

use super::{
    blocks::{self, Divisor},
    choose::Long,
    halves, heads,
};
use crate::{
    error::Error,
    limb::Limb,
    nat,
    ops::dividend::{Dividend, Wants},
    plan::{Bounds, Context},
    tuning::{
        limits::{QUOTIENT_MEMORY, SMALL_LIMBS},
        quotients::division_block,
    },
    workspace::{Workspace, with_small_workspace, with_workspace},
};

#[inline(always)]
pub fn bounds(context: &Context<'_>, method: Long, [qn, dn]: [usize; 2], wants: Wants) -> Bounds {
    let (head, spare) = (dn - method.tail, if wants == Wants::Remainder { qn } else { 0 });
    let by_halves = halves::bounds(context, qn, head);
    let (fastest, least) = match method.in_blocks {
        true => (blocks::bounds(context, head, division_block(qn, head)).fastest, usize::MAX),
        false => (by_halves.fastest + spare, by_halves.least + spare),
    };
    let dividing = Bounds { fastest, least: least.min(blocks::least_len(head)) };
    match method.tail {
        0 => dividing,
        tail => dividing.then(heads::bounds(context, qn, tail, wants.remainder())) + (head + spare),
    }
}

#[inline(never)]
pub fn allocate_and_divide(
    method: Long,
    quotient: Option<&mut [Limb]>,
    n: &mut Dividend<'_>,
    d: &[Limb],
) -> Result<(), Error> {
    let (nn, wants) = (n.limbs().len(), Wants::of(&quotient, n));
    if nn <= SMALL_LIMBS {
        with_small_workspace(|space| divide(space, method, quotient, n, d));
        return Ok(());
    }
    let context = &Context::current();
    let bounds = bounds(context, method, [nn - d.len() + 1, d.len()], wants);
    with_workspace(context, bounds.promising(QUOTIENT_MEMORY, nn), |space| {
        divide(space, method, quotient, n, d);
    })
}

#[inline(never)]
pub fn divide(
    mut space: Workspace<'_>,
    method: Long,
    quotient: Option<&mut [Limb]>,
    n: &mut Dividend<'_>,
    d: &[Limb],
) {
    let (backend, tail, wants_remainder) = (space.backend(), method.tail, n.wants_remainder());
    let (qn, dn) = (n.limbs().len() - d.len() + 1, d.len());
    let rest = space.take(if tail > 0 { dn - tail } else { 0 });
    let spare = if quotient.is_none() { qn } else { 0 };
    let in_blocks = method.takes_blocks([qn, dn], space.left().saturating_sub(spare));
    // Only blocks can do without a place for the quotient, and only if there is no tail to multiply.
    let quotient =
        quotient.unwrap_or_else(|| space.take(if in_blocks && tail == 0 { 0 } else { qn }));

    let heads = [&n.limbs()[tail..], &d[tail..]];
    let found = match in_blocks {
        true => by_blocks(space.lend(), quotient, heads, wants_remainder),
        false => halves::divide(space.lend(), quotient, heads, wants_remainder),
    };
    let Some((shifted, shift)) = found else { return };
    if tail > 0 {
        nat::shr(backend, rest, shifted, shift);
        heads::subtract_tail(space, quotient, rest, n, d);
    } else if let Some(place) = n.remainder(dn) {
        nat::shr(backend, place, shifted, shift);
    }
}

/// As [`halves::divide`], by a divisor that is prepared for this one division.
// Out of line, so that the other method does not have the divisor's plans on its stack.
#[inline(never)]
fn by_blocks<'a>(
    mut space: Workspace<'a>,
    quotient: &mut [Limb],
    [n, d]: [&[Limb]; 2],
    wants_remainder: bool,
) -> Option<(&'a [Limb], u32)> {
    let qn = n.len() - d.len() + 1;
    let block = blocks::longest_block(d.len(), space.left()).min(division_block(qn, d.len()));
    let (count, w) = ((qn - 1).div_ceil(block), space.take(d.len() + block));
    let mut space = space.lend();
    let uses = [count, count.saturating_sub((!wants_remainder).into())];
    let divisor =
        Divisor::new(&mut space, d, block, (uses, blocks::estimate_len(quotient.len(), block)));
    divisor.divide_in(space, quotient, n, w, wants_remainder).then_some((&w[..d.len()], 0))
}
