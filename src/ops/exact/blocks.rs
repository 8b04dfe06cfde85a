//! The low end of an exact quotient, a block at a time.
//!
//! A block of the quotient is the low half of the same block of the dividend, times the inverse of d
//! modulo B^block. Its product with d is then taken from the limbs above. The low limbs of that product
//! are known, so only a window is made, and the known limb below it settles the window's estimate.
//!
//! The inverse is the quotient of 1 by d. Found in the same way, in two blocks of which the first is the
//! inverse of half the length, that is Newton's iteration.

use super::rows;
use crate::{
    limb::Limb,
    multiplier::{Operands, Shape},
    nat,
    plan::{Bounds, Context},
    request::{Wanted, Window},
    tuning::gcds::exact_block,
    workspace::{Uses, Workspace},
};

/// The least workspace beside the shifted divisor and one window, for each limb of a block.
const ROOM_FOR_A_BLOCK: usize = 3;

/// The bounds of the low end, with the shifted divisor, for lengths of up to `qn` and `dn`.
#[inline]
pub fn bounds(context: &Context<'_>, qn: usize, dn: usize) -> Bounds {
    let block = dn.min(qn.div_ceil(2));
    let [finding, subtracting] = [block, dn].map(|len| Shape::product(len, block));
    let products =
        context.bounds_with_spectrum(subtracting).and_optional(context.spectrum_bound(finding));
    Bounds { fastest: products.fastest + 2 * (dn + block) + 200, least: 2 * dn + dn / 8 + 200 }
}

/// As [`rows::in_place`]. Each block of the quotient takes the place of the dividend's.
#[inline(never)]
pub fn divide(mut space: Workspace<'_>, quotient: &mut [Limb], d: &[Limb]) {
    let (backend, qn, mut space) = (space.backend(), quotient.len(), space.lend());
    let block = exact_block(qn, d.len()).min((space.left() - d.len() - 64) / ROOM_FOR_A_BLOCK);
    let inverse = space.take(block);
    invert(space.lend(), inverse, d);
    let (found, window) = (space.take(block), space.take(d.len().min(qn - block)));
    let uses = |wanted: Wanted, count: usize| Uses { other: block, wanted, count, buffers: 0 };
    let low_half = |len: usize| Wanted::Window(Window::exact(0, len));
    let inverse = space.keep(inverse, uses(low_half(block), qn.div_ceil(block)));
    let above = |count: usize| Wanted::Window(Window::estimate(block, count));
    let whole_divisor = space.keep(d, uses(above(window.len()), (qn - d.len()) / block));

    let mut rest = quotient;
    while rest.len() > block {
        let (low, high) = rest.split_at_mut(block);
        space.solve_by(low_half(block), found, low, &inverse);
        let window = &mut window[..d.len().min(high.len())];
        let (wanted, reach) = (above(window.len()), block + window.len());
        let guard = match d.len() <= high.len() {
            true => space.solve_by(wanted, window, found, &whole_divisor),
            false => {
                space.solve(wanted, window, Operands::product(found, &d[..reach.min(d.len())]))
            }
        };
        settle(window, guard, low[block - 1]);
        nat::sub_assign(backend, high, window);
        nat::copy(low, found);
        rest = high;
    }
    let found = &mut found[..rest.len()];
    space.solve_by(low_half(rest.len()), found, rest, &inverse);
    nat::copy(rest, found);
}

/// Makes the estimate of a window exact, given its guard and the limb that the product has there. An
/// estimate falls short by less than B, so it is one too small just when its guard is the larger.
#[inline(always)]
fn settle(window: &mut [Limb], guard: Limb, known: Limb) {
    nat::add_limb(window, (guard > known).into());
}

/// Writes 1/d modulo B^len, for an odd `d` of at least that length.
fn invert(mut space: Workspace<'_>, inverse: &mut [Limb], d: &[Limb]) {
    let (len, half) = (inverse.len(), inverse.len().div_ceil(2));
    if len < 2 * space.tuning().exact_in_blocks {
        nat::copy_padded(inverse, &[1]);
        return rows::in_place(space.backend(), inverse, &d[..len]);
    }
    let (low, high) = inverse.split_at_mut(half);
    invert(space.lend(), low, d);
    let window = space.take(high.len());
    let wanted = Wanted::Window(Window::estimate(half, high.len()));
    let guard = space.solve(wanted, window, Operands::product(low, &d[..len]));
    settle(window, guard, 0);
    let low_half = Wanted::Window(Window::exact(0, high.len()));
    space.solve(low_half, high, Operands::product(window, &low[..high.len()]));
    nat::negate(high);
}
