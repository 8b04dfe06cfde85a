//! The product modulo B^n − 1, for an even n = 2h.
//!
//! B^n − 1 is (B^h − 1)(B^h + 1). From the residues `minus` and `plus` modulo the two factors, the
//! result is
//!
//! ```text
//! plus + (B^h + 1)·t,   where t = (minus − plus)/2 mod B^h − 1.
//! ```
//!
//! Repeating that on `minus` leaves negacyclic products of n/2, n/4, … limbs. Together they cost a
//! third of the whole product by the school method, and half by Karatsuba's or by a transform.

use super::shorten;
use crate::{
    limb::Limb,
    multiplier::{Operands, Shape},
    nat::{self, WrapModulus, cyclic},
    request::Solver,
};

#[inline(always)]
fn factors(n: usize) -> [WrapModulus; 2] {
    [WrapModulus::negacyclic(n / 2), WrapModulus::cyclic(n / 2)]
}

pub fn scratch_len(n: usize, shape: Shape, solver: &impl Solver) -> usize {
    let [plus, minus] =
        factors(n).map(|factor| shorten::folding_needs(shape, factor).scratch_len(solver));
    plus.max(minus)
}

/// Writes the least residue.
#[inline(never)]
pub fn mul(
    residue: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
    solver: &impl Solver,
) {
    let (backend, half, [plus, minus]) =
        (solver.backend(), residue.len() / 2, factors(residue.len()));
    shorten::fold(plus, &mut residue[..=half], operands, scratch, solver);
    let plus_top = residue[half];
    let (plus, t) = residue.split_at_mut(half);
    shorten::fold(minus, t, operands, scratch, solver);

    // B^half counts as 1 here. If `plus_top` is set, the rest of `plus` is 0 and makes no borrow.
    let borrow = nat::sub_assign(backend, t, plus) + plus_top;
    cyclic::repay_and_halve(backend, t, borrow);

    let carry = nat::add_assign(backend, plus, t) + plus_top;
    let carry = nat::add_limb(t, carry);
    cyclic::add_around(residue, carry);
    cyclic::make_least(residue);
}
