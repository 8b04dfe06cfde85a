//! A whole product from its residues modulo B^a + 1 and B^b − 1, where b divides a.
//!
//! Together they cost about as much as the whole product. But they are made one after the other,
//! so they need little more than half its scratch.
//!
//! B^a + 1 is 2 modulo B^b − 1. So with the residues `plus` and `minus`, the product is
//!
//! ```text
//! plus + (B^a + 1)·q,   where q = (minus − plus)/2 mod B^b − 1.
//! ```
//!
//! Transforms wrap at few lengths, so the product may be d limbs too long for the two moduli. Then
//! q lacks a multiple t of B^b − 1, with t below B^d. Modulo B^d the product is `plus` + q − t, so the
//! product of the operands' low d limbs gives t.

use crate::{
    limb::Limb,
    multiplier::{Operands, Shape},
    nat::{self, WrapModulus, cyclic},
    request::{Solver, Wanted},
};

/// Each `[a, b]` with this a that can make the product.
pub fn choices(shape: Shape, a: usize) -> [Option<[usize; 2]>; 3] {
    let suits = |&[a, b]: &[usize; 2]| {
        a < shape.product_len()
            && b > 0
            && a.is_multiple_of(b)
            && mended_len([a, b], shape) <= shape.short.min(b - 1)
    };
    [a / 4, a / 2, a].map(|b| Some([a, b]).filter(suits))
}

/// The limbs of all the transforms.
pub fn cost([a, b]: [usize; 2], shape: Shape) -> usize {
    a + b + 2 * mended_len([a, b], shape)
}

/// The d of the low limbs. The product of the moduli is above B^(a + b − 1), and for b = a it is above
/// any product of a + b limbs.
fn mended_len([a, b]: [usize; 2], shape: Shape) -> usize {
    let len = shape.product_len();
    if a == b && len == a + b { 0 } else { (len + 1).saturating_sub(a + b) }
}

/// The limbs of `minus` that find no room in the product, between `plus` and the d low limbs.
fn spilled_len([a, b]: [usize; 2], shape: Shape) -> usize {
    a + 1 + b + mended_len([a, b], shape) - shape.product_len()
}

pub fn scratch_len([a, b]: [usize; 2], shape: Shape, solver: &impl Solver) -> usize {
    let [plus, minus] = [WrapModulus::negacyclic(a), WrapModulus::cyclic(b)]
        .map(|modulus| solver.scratch_for(shape.modulo(modulus)));
    let d = mended_len([a, b], shape);
    let low = if d > 0 { solver.scratch_len(shape.part(d, d)) } else { 0 };
    low.max(minus).max(spilled_len([a, b], shape) + plus).max(b + d)
}

#[inline(never)]
pub fn mul(
    [a, b]: [usize; 2],
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
    solver: &dyn Solver,
) {
    let (backend, shape, len) = (solver.backend(), operands.shape(), product.len());
    let (d, spilled_len) = (mended_len([a, b], shape), spilled_len([a, b], shape));
    if d > 0 {
        let low = operands.part(&operands.long[..d], &operands.short[..d]);
        solver.mul(&mut product[..2 * d], low, scratch);
        product.copy_within(..d, len - d);
    }
    let (residues, t) = product.split_at_mut(len - d);
    let kept_len = b - spilled_len;
    solver.solve(Wanted::Residue(WrapModulus::cyclic(b)), &mut residues[..b], operands, scratch);
    let (spilled, rest) = scratch.split_at_mut(spilled_len);
    spilled.copy_from_slice(&residues[kept_len..b]);
    residues.copy_within(..kept_len, a + 1);
    let (plus, kept) = residues.split_at_mut(a + 1);
    solver.solve(Wanted::Residue(WrapModulus::negacyclic(a)), plus, operands, rest);

    let q = &mut scratch[..b];
    q.copy_within(..spilled_len, kept_len);
    q[..kept_len].copy_from_slice(kept);
    let borrows = plus.chunks(b).map(|piece| nat::sub_assign(backend, q, piece)).sum();
    cyclic::repay_and_halve(backend, q, borrows);
    cyclic::make_least(q);

    let q = &mut scratch[..b + d];
    if d > 0 {
        nat::sub_from(backend, t, &plus[..d]);
        nat::add_assign(backend, t, &q[..d]);
        q[b..].copy_from_slice(t);
        nat::sub_assign(backend, q, t);
    }

    let (high, plus_top) = (len - a, product[a]);
    debug_assert!(q[high..].iter().all(|&limb| limb == 0));
    product[a..].copy_from_slice(&q[..high]);
    nat::add_limb(&mut product[a..], plus_top);
    nat::add_assign(backend, product, &q[..high]);
}
