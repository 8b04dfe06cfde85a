//! A [reciprocal](super::estimate) of many limbs, by Newton's iteration.
//!
//! For the divisor's top k limbs D, the aim is y = B^2k/(D + 1), which no divisor with those limbs
//! passes. Let X = B^h + I be the reciprocal of the top h > k/2 limbs. Its error
//! e = B^(k+h) − X·(D + 1) lies in [0, 18·B^k], so only a middle window of I·D is unknown. The step
//!
//! ```text
//! X·B^(k−h) + X·e/B^2h
//! ```
//!
//! falls short of y by y·(e/B^(k+h))², which is below 648/B. Here e/B^h is rounded down by at most 3,
//! which loses 6, and the last product by less than 2. B^2k/D is less than 4 above y. In all that is
//! below 13, at every level: errors do not add up.

use super::{
    estimate::write_top,
    halves::{self, Halving},
};
use crate::{
    limb::Limb,
    multiplier::{Operands, Shape},
    nat,
    plan::{Bounds, Context},
    request::{Wanted, Window},
    workspace::{Multiplicand, Uses, Workspace},
};

/// The bounds of [`of_top`] for `len` limbs. The division that starts the iteration takes more buffers
/// than a step does, but it is shorter than `newton` limbs.
#[inline]
pub fn bounds(context: &Context<'_>, len: usize) -> Bounds {
    let stepping = context.bounds_with_spectrum(Shape::product(len, len / 2 + 1)) + (len + 2);
    let start = len.min(context.tuning.newton);
    stepping.then(halves::splitting_bounds(context, start, start) + 2 * start) + len
}

/// Writes the reciprocal of `d << shift`, whose top bit is set. It has at least two limbs.
pub fn of_top(mut space: Workspace<'_>, inverse: &mut [Limb], (d, shift): (&[Limb], u32)) {
    let top = space.take(inverse.len());
    write_top(space.backend(), top, d, shift);
    approximate(space, inverse, top);
}

/// Writes I, such that B^k + I is at most B^2k/(d + 1) and falls short of B^2k/d by less than 13.
/// `d` has its top bit set, and both have k ≥ 2 limbs.
fn approximate(mut space: Workspace<'_>, inverse: &mut [Limb], d: &[Limb]) {
    let len = d.len();
    debug_assert!(inverse.len() == len && d[len - 1] >> 63 == 1);
    if len < space.tuning().newton {
        return by_division(space, inverse, d);
    }
    let added = len - (len / 2 + 1);
    approximate(space.lend(), &mut inverse[added..], &d[added..]);
    step(space, inverse, d);
}

/// Makes the reciprocal in the top half of `inverse` into one of its whole length.
// Out of line, so that the recursion holds no plans on the stack.
#[inline(never)]
fn step(mut space: Workspace<'_>, inverse: &mut [Limb], d: &[Limb]) {
    let (backend, half, mut space) = (space.backend(), d.len() / 2 + 1, space.lend());
    let (added, error, step) = (d.len() - half, space.take(half), space.take(half));
    let (low, old) = inverse.split_at_mut(added);
    // This is the middle of the product with the divisor, and the high half of that with the error.
    let wanted = Wanted::Window(Window::estimate(half, half));
    let by_old = space.keep(old, Uses { other: d.len(), wanted, count: 2, buffers: 0 });

    // e/B^h = B^k − D − 1 − (I·D + I)/B^h, and the last term is less than 3 above the window.
    space.solve_by(wanted, error, d, &by_old);
    nat::add_assign(backend, error, &d[..half]);
    nat::add_limb(error, 4);
    nat::negate(error);
    if error[half - 1] == Limb::MAX {
        // The error was rounded to below 0, although it is not negative itself.
        error.fill(0);
    }
    debug_assert!(error[added] <= 18 && nat::trimmed(error).len() <= added + 1);

    space.solve_by(wanted, step, error, &by_old);
    nat::add_assign(backend, step, error);
    low.copy_from_slice(&step[..added]);
    let carry = nat::add_limb(old, step[added]);
    debug_assert_eq!(carry, 0);
}

/// Writes ⌊(B^2k − 1)/d⌋ − B^k, less the 4 by which that can pass the aim.
#[inline(never)]
fn by_division(mut space: Workspace<'_>, inverse: &mut [Limb], d: &[Limb]) {
    let w = space.take(2 * d.len());
    let (low, high) = w.split_at_mut(d.len());
    low.fill(Limb::MAX);
    high.iter_mut().zip(d).for_each(|(high, d)| *high = !d);
    Halving::new(&mut space, d).divide(&mut space, inverse, w, d, false);
    if nat::sub_limb(inverse, 4) != 0 {
        inverse.fill(0);
    }
}

/// How a reciprocal of `len` limbs is used for so many [estimates](estimate), whose callers each take
/// `own` limbs before.
#[inline(always)]
pub fn uses(len: usize, count: usize, own: usize) -> Uses {
    Uses { other: len, wanted: high_half(len), count, buffers: own + len }
}

#[inline(always)]
fn high_half(len: usize) -> Wanted {
    Wanted::Window(Window::estimate(len, len))
}

/// Writes a guard and then a block of a quotient, from the top limbs of `w << shift`. `estimate`
/// may be shorter than `reciprocal` if that was made from the divisor itself, since its top limbs
/// then fall short for that divisor by less than 2 of their last place.
#[inline]
pub fn estimate(
    mut space: Workspace<'_>,
    estimate: &mut [Limb],
    (w, shift): (&[Limb], u32),
    reciprocal: &Multiplicand<'_>,
) {
    let (backend, len) = (space.backend(), estimate.len());
    let top = space.take(len);
    write_top(backend, top, w, shift);
    match reciprocal.limbs.split_at(reciprocal.limbs.len() - len) {
        ([], _) => space.solve_by(high_half(len), estimate, top, reciprocal),
        (_, shorter) => space.solve(high_half(len), estimate, Operands::product(top, shorter)),
    };
    let carry = nat::add_assign(backend, estimate, top);
    debug_assert_eq!(carry, 0);
}
