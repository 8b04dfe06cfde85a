//! Square roots with remainder.
//!
//! `sqrtrem` and `extract` choose the method by the length of the root: `registers` for one or two
//! limbs, and then `school`, `halves` and `blocks`.
//!
//! The radicand N is first multiplied by 4^c, with c < 64, so that it has an even number of limbs and
//! one of its top two bits set. If that has the root S·2^c + s and the remainder R, then S is the
//! root of N, and its remainder is (R + 2s·(S·2^c + s))/4^c, rounded down.

mod blocks;
mod halves;
mod registers;
mod school;
#[cfg(test)]
mod tests;
mod words;

use super::{divide::estimate::write_top, dividend::Dividend};
use crate::{
    arch::Backend,
    error::Error,
    limb::Limb,
    memory, nat,
    plan::{Bounds, Context},
    tuning::{
        Tuning,
        limits::{QUOTIENT_MEMORY, SCHOOL_ROOT, SMALL_LIMBS},
    },
    workspace::{Workspace, with_small_workspace, with_workspace},
};

/// Writes the ⌈nn/2⌉ limbs of the root of `n`, which has nn limbs and no zero on top. It writes the
/// remainder, and returns its length without leading zeros. A radicand of up to four limbs has its
/// remainder padded with zeros, to nn limbs but no more than three. If the remainder is not wanted,
/// any number other than 0 may stand for its length.
#[inline(always)]
pub fn sqrtrem(root: &mut [Limb], n: Dividend<'_>) -> Result<usize, Error> {
    match root.len() {
        1 => Ok(registers::of_one_limb(&mut root[0], n)),
        2 => Ok(registers::of_two_limbs(root, n)),
        len if len < Tuning::current().root_by_halves => Ok(in_frame(root, n)),
        _ => allocate_and_extract(root, n),
    }
}

/// As [`sqrtrem`] for a number whose top limbs may be zero. Both results are padded with zeros.
#[inline(always)]
pub fn padded(
    root: &mut [Limb],
    mut remainder: Option<&mut [Limb]>,
    n: &[Limb],
) -> Result<(), Error> {
    let n = nat::trimmed(n);
    let (root, padding) = root.split_at_mut(n.len().div_ceil(2));
    let rest_len =
        if n.is_empty() { 0 } else { sqrtrem(root, Dividend::new(n, remainder.as_deref_mut()))? };
    nat::clear(padding);
    if let Some(place) = remainder {
        nat::clear(&mut place[rest_len..]);
    }
    Ok(())
}

#[inline(never)]
fn in_frame(root: &mut [Limb], n: Dividend<'_>) -> usize {
    memory::in_this_frame::<{ 3 * SCHOOL_ROOT + 1 }, _>(
        #[inline(always)]
        |frame| {
            let (backend, len) = (Backend::current(), root.len());
            let ([w, doubled], _) = memory::carve(frame, [2 * len, len + 1]);
            scaled(backend, root, n, w, |root, w, (limbs, shift), _| {
                write_top(backend, w, limbs, shift);
                school::extract(backend, root, w, doubled);
                false
            })
        },
    )
}

#[inline(never)]
fn allocate_and_extract(root: &mut [Limb], n: Dividend<'_>) -> Result<usize, Error> {
    let nn = n.limbs().len();
    if nn <= SMALL_LIMBS {
        return Ok(with_small_workspace(|space| sqrtrem_in(space, root, n)));
    }
    let context = &Context::current();
    let bounds = bounds(context, root.len()).promising(QUOTIENT_MEMORY, nn);
    with_workspace(context, bounds, |space| sqrtrem_in(space, root, n))
}

/// The bounds of [`sqrtrem_in`] for a root of `len` limbs. The last step needs the most.
#[inline(always)]
fn bounds(context: &Context<'_>, len: usize) -> Bounds {
    let extending = match len >= context.tuning.root_in_blocks {
        true => blocks::bounds(context, len),
        false => halves::bounds(context, len),
    };
    extending + 2 * len
}

/// As [`sqrtrem`], for a root of more than two limbs.
#[inline(never)]
fn sqrtrem_in(mut space: Workspace<'_>, root: &mut [Limb], n: Dividend<'_>) -> usize {
    let (backend, w) = (space.backend(), space.take(2 * root.len()));
    scaled(backend, root, n, w, |root, w, number, wants_remainder| {
        // Blocks read the rest of the radicand for themselves.
        let (len, tuning) = (root.len(), space.tuning());
        let in_blocks = len >= tuning.root_in_blocks.max(tuning.root_by_halves);
        let unread = if in_blocks { 2 * blocks::low_len(len) } else { 0 };
        write_top(backend, &mut w[unread..], number.0, number.1);
        extract(space, root, w, number, wants_remainder)
    })
}

/// Multiplies `n` by a power of 4, as the head of this file explains, and has `extract` take the
/// root of that in the buffer `w`. It then scales the results back, and returns what [`sqrtrem`]
/// does.
#[inline(always)]
fn scaled(
    backend: Backend,
    root: &mut [Limb],
    mut n: Dividend<'_>,
    w: &mut [Limb],
    extract: impl FnOnce(&mut [Limb], &mut [Limb], (&[Limb], u32), bool) -> bool,
) -> usize {
    let (len, limbs) = (root.len(), n.limbs());
    let shift = limbs[limbs.len() - 1].leading_zeros() & !1;
    let is_inexact = extract(root, w, (limbs, shift), n.wants_remainder());
    let (c, mut rest) = (shift / 2 + 32 * (limbs.len() % 2) as u32, &mut w[..=len]);
    if c > 0 {
        if n.wants_remainder() {
            let carry = nat::addmul_1(backend, rest, root, root[0] << (Limb::BITS - c) >> (63 - c));
            debug_assert_eq!(carry, 0);
            rest = &mut rest[c as usize / 32..];
            nat::shr_assign(backend, rest, shift);
        }
        nat::shr_assign(backend, root, c);
    }
    let rest = nat::trimmed(rest);
    if let Some(place) = n.remainder(rest.len()) {
        place.copy_from_slice(rest);
    }
    rest.len().max(is_inexact.into())
}

/// Writes the root of `w`, which is the top of `n << shift` and has one of its top two bits set, and
/// leaves the remainder in one limb more at the bottom of `w`. If that is not wanted it may stop
/// early, with a root that it knows to be inexact, and then returns true.
fn extract(
    mut space: Workspace<'_>,
    root: &mut [Limb],
    w: &mut [Limb],
    n: (&[Limb], u32),
    wants_remainder: bool,
) -> bool {
    let (len, tuning) = (root.len(), space.tuning());
    if len < tuning.root_by_halves {
        school::extract(space.backend(), root, w, space.take(len + 1));
        return false;
    }
    let in_blocks = len >= tuning.root_in_blocks;
    let low = if in_blocks { blocks::low_len(len) } else { halves::low_len(len) };
    extract(space.lend(), &mut root[low..], &mut w[2 * low..], n, true);
    match in_blocks {
        true => blocks::extend(space, root, w, n, wants_remainder),
        false => halves::extend(space, root, w, wants_remainder),
    }
}
