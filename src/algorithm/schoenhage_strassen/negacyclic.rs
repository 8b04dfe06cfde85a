//! The product modulo B^n + 1, by a negacyclic transform.

use super::{
    convolution::Convolution,
    plan::{Options, Plan},
};
use crate::{
    limb::Limb,
    multiplier::{Multiplier, Operands},
};

pub use super::plan::{fits_negacyclic as fits, next_negacyclic_len as next_len};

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
