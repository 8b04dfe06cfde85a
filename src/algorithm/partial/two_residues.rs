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

use crate::{
    limb::Limb,
    multiplier::{Operands, Shape},
    nat::{self, Modulus, cyclic},
    request::{Solver, Wanted},
};

/// The shortest `[a, b]` for a product of `len` limbs, with this a. The product is
/// below B^len − 1, and must be below the product of the moduli.
pub fn lens(len: usize, a: usize) -> Option<[usize; 2]> {
    let suits =
        |&b: &usize| a < len && b > 0 && a.is_multiple_of(b) && a + b >= len + usize::from(b < a);
    [a / 4, a / 2, a].into_iter().find(suits).map(|b| [a, b])
}

/// The limbs of `minus` that find no room in the product beside `plus`.
fn spilled_len([a, b]: [usize; 2], shape: Shape) -> usize {
    a + 1 + b - shape.product_len()
}

pub fn scratch_len([a, b]: [usize; 2], shape: Shape, solver: &impl Solver) -> usize {
    let [plus, minus] = [Modulus::negacyclic(a), Modulus::cyclic(b)]
        .map(|modulus| solver.scratch_for(shape.modulo(modulus)));
    minus.max(spilled_len([a, b], shape) + plus).max(b)
}

#[inline(never)]
pub fn mul(
    [a, b]: [usize; 2],
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
    solver: &dyn Solver,
) {
    let (backend, spilled_len) = (solver.backend(), spilled_len([a, b], operands.shape()));
    let kept_len = b - spilled_len;
    solver.solve(Wanted::Residue(Modulus::cyclic(b)), &mut product[..b], operands, scratch);
    let (spilled, rest) = scratch.split_at_mut(spilled_len);
    spilled.copy_from_slice(&product[kept_len..b]);
    product.copy_within(..kept_len, a + 1);
    let (plus, kept) = product.split_at_mut(a + 1);
    solver.solve(Wanted::Residue(Modulus::negacyclic(a)), plus, operands, rest);

    let q = &mut scratch[..b];
    q.copy_within(..spilled_len, kept_len);
    q[..kept_len].copy_from_slice(kept);
    let borrows = plus.chunks(b).map(|piece| nat::sub_assign(backend, q, piece)).sum();
    cyclic::repay_and_halve(backend, q, borrows);
    cyclic::make_least(q);

    let (high, plus_top) = (product.len() - a, product[a]);
    debug_assert!(q[high..].iter().all(|&limb| limb == 0));
    product[a..].copy_from_slice(&q[..high]);
    nat::add_limb(&mut product[a..], plus_top);
    nat::add_assign(backend, product, &q[..high]);
}
