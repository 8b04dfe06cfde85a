//! Shortens operands that are longer than the request can feel, and asks again.

use crate::{
    limb::Limb,
    multiplier::{Operands, Shape},
    nat::{WrapModulus, negacyclic},
    request::{Needs, Request, Solver, Window},
};
use std::ops::Range;

/// The limbs of the long and of the short operand that matter to a window, and where the window
/// lies in their product.
///
/// Limbs from the window's end on cannot reach it. Low limbs whose product with the other operand
/// stays below the guard make an estimate lose less than 1 for each operand.
#[inline(always)]
fn trim(shape: Shape, window: Window) -> ([Range<usize>; 2], Window) {
    let [long, short] = [shape.long, shape.short].map(|len| len.min(window.end()));
    let [long_start, short_start] =
        [short, long].map(|other| window.from.saturating_sub(other + 1));
    let from = window.from - long_start - short_start;
    ([long_start..long, short_start..short], Window::estimate(from, window.count))
}

/// The request that is left of a window.
#[inline(always)]
pub fn trimmed(shape: Shape, window: Window) -> Request {
    let ([long, short], window) = trim(shape, window);
    shape.part(long.len(), short.len()).window(window)
}

/// Writes an estimate of the window, and returns its guard.
#[inline(never)]
pub fn estimate(
    window: Window,
    result: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
    solver: &impl Solver,
) -> Limb {
    let ([long, short], window) = trim(operands.shape(), window);
    let operands = operands.part(&operands.long[long], &operands.short[short]);
    solver.solve(operands.shape().window(window).wanted, result, operands, scratch)
}

/// The residues of the operands that are longer than the modulus, and their product.
#[inline(always)]
pub fn folding_needs(shape: Shape, modulus: WrapModulus) -> Needs<2, 1> {
    let second = if shape.square { 0 } else { modulus.room_for(shape.short) };
    let folded = shape.part(shape.long.min(modulus.n), shape.short.min(modulus.n));
    Needs { buffers: [modulus.room_for(shape.long), second], requests: [folded.modulo(modulus)] }
}

/// Writes the least residue of the product, from those of the operands.
#[inline(always)]
pub fn fold(
    modulus: WrapModulus,
    residue: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
    solver: &impl Solver,
) {
    let (backend, needs) = (solver.backend(), folding_needs(operands.shape(), modulus));
    let ([first, second], scratch) = needs.carve(scratch);
    let u = modulus.shortened(backend, operands.long, first);
    let v = if operands.square { u } else { modulus.shortened(backend, operands.short, second) };
    if u.len().max(v.len()) > modulus.n {
        // One of them is B^n, which is −1.
        negacyclic::reduce(backend, residue, if u.len() > modulus.n { v } else { u });
        return negacyclic::negate(residue);
    }
    solver.solve(needs.requests[0].wanted, residue, operands.part(u, v), scratch);
}

/// [`fold`] out of line, for a solver that inlines its methods.
#[inline(never)]
pub fn fold_once(
    modulus: WrapModulus,
    residue: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
    solver: &impl Solver,
) {
    fold(modulus, residue, operands, scratch, solver);
}
