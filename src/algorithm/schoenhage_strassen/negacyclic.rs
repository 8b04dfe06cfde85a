//! The product modulo B^n + 1, by a negacyclic transform.

use super::{
    Options,
    convolution::Convolution,
    plan::{self, Plan},
};
use crate::{
    limb::Limb,
    multiplier::{Multiplier, Operands},
};

/// The least length from `n` up that has enough factors of two for the best transform.
#[inline]
pub fn next_len(n: usize) -> usize {
    n.next_multiple_of(1 << plan::usual_depth(n))
}

/// Whether `n` has enough factors of two for a worthwhile transform.
#[inline]
pub fn fits(n: usize) -> bool {
    n >= plan::SHORTEST && n.trailing_zeros() >= plan::least_depth(n)
}

pub fn scratch_len(multiplier: &dyn Multiplier, options: Options, n: usize, square: bool) -> usize {
    let plan = Plan::negacyclic(multiplier.backend(), options, n);
    Convolution::new(multiplier, options, plan, square).scratch_len()
}

/// Writes the least residue, in n + 1 limbs, for operands of at most n limbs.
pub fn mul(
    multiplier: &dyn Multiplier,
    options: Options,
    residue: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
) {
    let plan = Plan::negacyclic(multiplier.backend(), options, residue.len() - 1);
    Convolution::new(multiplier, options, plan, operands.square)
        .residue(residue, operands, scratch);
}
