//! The low or the high half of a product of two operands of n limbs (Mulders, "On short
//! multiplications and divisions", 2000).
//!
//! The school method need only do the triangle of limb products on one side of the diagonal, which
//! halves its work. Faster methods cannot leave anything out. So this covers most of the triangle
//! by one *main* product of n − c limbs, and leaves two *corners*: half products of c < n/2 limbs.
//!
//! That saves about a fifth over Karatsuba's method. A transform's cost is nearly linear, so there
//! corners pay only if they are small and let the main product take a shorter transform.

use crate::{
    limb::Limb,
    multiplier::{Operands, Shape},
    nat,
    request::{Needs, Solver, Window},
};

/// The main product and one corner. `window` is the half that is wanted.
#[inline(always)]
pub fn needs(corner: usize, shape: Shape, window: Window) -> Needs<2, 2> {
    let side = shape.short - corner;
    let half = Window::estimate(window.from.min(corner), corner);
    let requests = [shape.part(side, side).whole(), Shape::product(corner, corner).window(half)];
    Needs { buffers: [2 * side, corner], requests }
}

/// Writes an estimate of the half, and returns its guard.
///
/// With the operands cut at k = n − c limbs, the low half is that of u₀v₀ + (u₁v₀ + u₀v₁)·B^k, and
/// of the last two terms only c limbs count.
///
/// The high half mirrors that. By induction it falls short by less than 9n − 7: by 1 for the main
/// product, by 9c − 7 for each corner, and by 3 for each of the two rectangles that touch the
/// diagonal between the main product and a corner.
#[inline(never)]
pub fn estimate(
    len: usize,
    window: Window,
    half: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
    solver: &impl Solver,
) -> Limb {
    let (n, Operands { long: u, short: v, square }) = (half.len(), operands);
    let (backend, side, low) = (solver.backend(), n - len, window.from == 0);
    let needs = needs(len, operands.shape(), window);
    let ([main, corner], scratch) = needs.carve(scratch);

    let start = if low { 0 } else { len };
    solver.mul(main, operands.part(&u[start..][..side], &v[start..][..side]), scratch);
    let from = if low { 0 } else { 2 * side - n };
    let (mut guard, mut corner_guard) = (u128::from(Window { from, ..window }.cut(half, main)), 0);
    for (index, (u, v)) in [(u, v), (v, u)].into_iter().enumerate() {
        // A square's corners are equal.
        if index == 0 || !square {
            let factors = Operands::product(&u[..len], &v[side..]);
            corner_guard = solver.solve(needs.requests[1].wanted, corner, factors, scratch);
        }
        nat::add_assign(backend, &mut half[if low { side } else { 0 }..], corner);
        // The rectangle u[..len]·v[..side] is left out, except for the high limb of its top term.
        // The low limb is below B^(n−1), and all other terms together are below 2·B^(n−1).
        let top_term = u128::from(u[len - 1]) * u128::from(v[side - 1]);
        guard += u128::from(corner_guard) + (top_term >> 64);
    }
    if low {
        return 0;
    }
    nat::add_limb(half, (guard >> 64) as Limb);
    guard as Limb
}
