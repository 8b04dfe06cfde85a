//! Square roots with remainder.
//!
//! | Limbs of the root | Method |
//! |---|---|
//! | 1 or 2 | `words` |
//! | few | `school` |
//! | middle | `recursive` |
//! | many | `blocks` |
//!
//! The radicand N is first multiplied by 4^c, with c < 64, so that it has an even number of limbs and
//! one of its top two bits set. If that has the root S·2^c + s and the remainder R, then S is the
//! root of N, and its remainder is (R + 2s·(S·2^c + s))/4^c, rounded down.

mod blocks;
mod recursive;
mod school;
#[cfg(test)]
mod tests;
mod words;

use super::{
    divide::estimate::{top_pair, wide, write_top},
    dividend::Dividend,
};
use crate::{
    arch::Backend,
    error::Error,
    limb::Limb,
    memory::{self, LOCKER_LIMBS},
    nat,
    plan::{self, Context},
    tuning::{
        limits::{QUOTIENT_MEMORY, TINY_LIMBS, TINY_SCRATCH},
        quotients::prefers_school_root,
    },
};

/// Writes the ⌈nn/2⌉ limbs of the root of `n`, whose top limb is not zero. Returns the limbs of the
/// remainder without its leading zeros, and writes those; for nn ≤ 4 it pads them to nn, or to 3. If the
/// remainder is not wanted, any other number than 0 may stand for its length.
#[inline(always)]
pub fn sqrtrem(root: &mut [Limb], n: Dividend<'_>) -> Result<usize, Error> {
    match root.len() {
        1 => Ok(of_one_limb(&mut root[0], n)),
        2 => Ok(of_two_limbs(root, n)),
        len if prefers_school_root(len) => Ok(in_frame(root, n)),
        ..=TINY_LIMBS => Ok(in_locker(root, n)),
        _ => planned(root, n),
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

#[inline(always)]
fn of_one_limb(root: &mut Limb, mut n: Dividend<'_>) -> usize {
    let rest = match *n.limbs() {
        [a] => {
            let shift = a.leading_zeros() / 2;
            *root = words::of_one(a << (2 * shift)).0 >> shift;
            u128::from(a - *root * *root)
        }
        [low, high] => {
            let (a, shift) =
                (u128::from(high) << 64 | u128::from(low), high.leading_zeros() / 2 % 32);
            *root = words::of_two(a << (2 * shift)).0 >> shift;
            a - u128::from(*root).pow(2)
        }
        _ => unreachable!("such a root has more limbs"),
    };
    match n.remainder(n.limbs().len()) {
        Some([low]) => *low = rest as Limb,
        Some([low, high]) => (*low, *high) = (rest as Limb, (rest >> 64) as Limb),
        _ => {}
    }
    usize::from(rest > 0) + usize::from(rest >> 64 > 0)
}

#[inline(never)]
fn of_two_limbs(root: &mut [Limb], mut n: Dividend<'_>) -> usize {
    let ([a0, a1, a2], limbs) =
        (*n.limbs().first_chunk().expect("it has three or four"), n.limbs());
    let (top, below) = match limbs.get(3) {
        Some(&a3) => ([a3, a2, a1, a0], 0),
        None => ([a2, a1, a0, 0], Limb::BITS),
    };
    let shift = (top[0] | 1).leading_zeros() & !1;
    let join = |high: Limb, low: Limb| (top_pair(&[low, high]) << shift >> 64) as Limb;
    let shifted =
        [top[3] << shift, join(top[2], top[3]), join(top[1], top[2]), join(top[0], top[1])];
    let whole = words::of_four(shifted).0 >> ((shift + below) / 2);
    let (low, high) = (whole as Limb, (whole >> 64) as Limb);
    root.copy_from_slice(&[low, high]);

    // The remainder is at most twice the root, so it shows modulo B³.
    let (square, cross) = (wide(low, low), wide(low, high) << 1);
    let above =
        cross.wrapping_add(square >> 64).wrapping_add(u128::from(high.wrapping_mul(high)) << 64);
    let (first, borrow) = a0.overflowing_sub(square as Limb);
    let above = top_pair(&[a1, a2]).wrapping_sub(above).wrapping_sub(borrow.into());
    let rest = [first, above as Limb, (above >> 64) as Limb];
    if let Some(place) = n.remainder(3) {
        place.copy_from_slice(&rest);
    }
    usize::from(first != 0 || above != 0) + usize::from(above != 0) + usize::from(rest[2] != 0)
}

/// The shifted radicand, and what the school method needs beside it.
const SHORT_BUFFERS: usize = 3 * TINY_LIMBS + 1;

#[inline(never)]
fn in_frame(root: &mut [Limb], n: Dividend<'_>) -> usize {
    memory::in_this_frame::<SHORT_BUFFERS, _>(
        #[inline(always)]
        |scratch| run(&Context::simple(), root, n, scratch),
    )
}

/// No product here has an operand of more than `TINY_LIMBS`, so the scratch is known to fit.
#[inline(never)]
fn in_locker(root: &mut [Limb], n: Dividend<'_>) -> usize {
    const { assert!(SHORT_BUFFERS + TINY_SCRATCH <= LOCKER_LIMBS) };
    memory::with_locker_scratch(
        #[inline(always)]
        |scratch| run(&Context::simple(), root, n, scratch),
    )
}

#[inline(never)]
fn planned(root: &mut [Limb], n: Dividend<'_>) -> Result<usize, Error> {
    let (len, nn, wants_remainder) = (root.len(), n.limbs().len(), n.wants_remainder());
    plan::with_leaner_plans(
        |context| {
            let context = context.for_operation(nn, QUOTIENT_MEMORY);
            (context, scratch_len(&context, len, wants_remainder))
        },
        |&(_, scratch_len)| scratch_len,
        |(context, _), scratch| run(context, root, n, scratch),
    )
}

/// The scratch of [`run`] for a root of `len` limbs.
fn scratch_len(context: &Context<'_>, len: usize, wants_remainder: bool) -> usize {
    2 * len + extracting_len(&context.beside(2 * len), len, wants_remainder)
}

/// [`sqrtrem`] for a root of more than two limbs.
#[inline(always)]
fn run(
    context: &Context<'_>,
    root: &mut [Limb],
    mut n: Dividend<'_>,
    scratch: &mut [Limb],
) -> usize {
    let (backend, len, limbs) = (context.backend, root.len(), n.limbs());
    let ([w], scratch) = memory::carve(scratch, [2 * len]);
    let shift = limbs[limbs.len() - 1].leading_zeros() & !1;
    // Blocks read the rest of the radicand for themselves.
    let unread = if context.tuning.prefers_root_in_blocks(len) && !prefers_school_root(len) {
        2 * blocks::low_len(len)
    } else {
        0
    };
    write_top(backend, &mut w[unread..], limbs, shift);
    let is_inexact =
        extract(&context.beside(2 * len), root, w, (limbs, shift), n.wants_remainder(), scratch);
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

fn extracting_len(context: &Context<'_>, len: usize, wants_remainder: bool) -> usize {
    let (low, extending) = if prefers_school_root(len) {
        return len + 1;
    } else if context.tuning.prefers_root_in_blocks(len) {
        (blocks::low_len(len), blocks::scratch_len(*context, len))
    } else {
        (recursive::low_len(len), recursive::scratch_len(context, len, wants_remainder))
    };
    extending.max(extracting_len(context, len - low, true))
}

/// Writes the root of `w`, which is the top of `n << shift` and has one of its top two bits set, and
/// leaves the remainder in one limb more at the bottom of `w`. If that is not wanted it may stop
/// early, with a root that it knows to be inexact, and then returns true.
fn extract(
    context: &Context<'_>,
    root: &mut [Limb],
    w: &mut [Limb],
    n: (&[Limb], u32),
    wants_remainder: bool,
    scratch: &mut [Limb],
) -> bool {
    let len = root.len();
    if prefers_school_root(len) {
        school::extract(context.backend, root, w, &mut scratch[..=len]);
        return false;
    }
    let in_blocks = context.tuning.prefers_root_in_blocks(len);
    let low = if in_blocks { blocks::low_len(len) } else { recursive::low_len(len) };
    extract(context, &mut root[low..], &mut w[2 * low..], n, true, scratch);
    if in_blocks {
        return blocks::extend(*context, root, w, n, wants_remainder, scratch);
    }
    recursive::extend(context, root, w, wants_remainder, scratch)
}

/// Adds 1 to a root that may be one too small, if its remainder, of one limb more, shows that it is.
#[cold]
fn raise_if_short(backend: Backend, root: &mut [Limb], rest: &mut [Limb]) {
    if nat::submul_1(backend, rest, root, 2) + nat::sub_limb(rest, 1) == 0 {
        nat::add_limb(root, 1);
    } else {
        nat::addmul_1(backend, rest, root, 2);
        nat::add_limb(rest, 1);
    }
}
