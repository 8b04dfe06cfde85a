//! The remainders that a power takes, of numbers that may be shorter than the modulus.

use crate::{
    limb::Limb,
    nat,
    ops::{
        divide,
        dividend::{Dividend, Wants},
    },
    plan::{Bounds, Context},
    tuning::limits::TINY_LIMBS,
    workspace::Workspace,
};

/// A number of up to this many limbs is divided by one of at most `TINY_LIMBS` without allocating.
pub const SHORT_NUMBER: usize = 2 * TINY_LIMBS;

/// Writes the remainder of a number of at most [`SHORT_NUMBER`] limbs, as long as the modulus.
#[inline(never)]
pub fn of_short(rest: &mut [Limb], number: &[Limb], modulus: &[Limb]) {
    debug_assert!(number.len() <= SHORT_NUMBER && modulus.len() <= TINY_LIMBS);
    if number.len() < modulus.len() {
        return nat::copy_padded(rest, number);
    }
    divide::divrem(None, Dividend::Apart(number, rest), modulus).expect("it fits in a locker");
}

/// The bounds of [`of`] for a number of `len` limbs and a modulus of `n`.
#[inline]
pub fn bounds(context: &Context<'_>, len: usize, n: usize) -> Bounds {
    if len < n { Bounds::default() } else { divide::bounds(context, [len, n], Wants::Remainder) }
}

/// Writes the remainder of any number, as long as the modulus.
#[inline]
pub fn of(space: Workspace<'_>, rest: &mut [Limb], number: &[Limb], modulus: &[Limb]) {
    if number.len() < modulus.len() {
        return nat::copy_padded(rest, number);
    }
    divide::divrem_in(space, None, Dividend::Apart(number, rest), modulus);
}

/// The bounds of [`of_shifted`].
#[inline]
pub fn shifted_bounds(context: &Context<'_>, (len, shift): (usize, usize), n: usize) -> Bounds {
    let len = len + shift.div_ceil(64);
    bounds(context, len, n) + len
}

/// The same for `number · 2^shift`.
pub fn of_shifted(
    mut space: Workspace<'_>,
    rest: &mut [Limb],
    (number, shift): (&[Limb], usize),
    modulus: &[Limb],
) {
    let shifted = space.take(number.len() + shift.div_ceil(64));
    shifted.fill(0);
    let (place, above) = shifted[shift / 64..].split_at_mut(number.len());
    let top = nat::shl(space.backend(), place, number, (shift % 64) as u32);
    nat::add_limb(above, top);
    of(space, rest, shifted, modulus);
}
