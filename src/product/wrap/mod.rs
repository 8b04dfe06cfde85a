//! Wrap-around products: modulo B^n − 1 and modulo B^n + 1.
//!
//! A transform wraps around by itself, so where n is one of its lengths the residue costs half of
//! the whole product. Other lengths cost the whole product and a fold, or less if B^n − 1 splits.

pub mod cyclic;
mod engine;
pub mod negacyclic;
mod small;
#[cfg(test)]
mod tests;

use crate::{limb::Limb, multiplier::Shape};

/// The shape once each operand has at most n limbs.
#[inline]
fn reduced_shape(n: usize, shape: Shape) -> Shape {
    shape.part(shape.long.min(n), shape.short.min(n))
}

/// How many operands are longer than n limbs, and so need room for their residues.
#[inline]
fn long_operands(n: usize, shape: Shape) -> usize {
    usize::from(shape.long > n) + usize::from(shape.short > n && !shape.square)
}

/// Cuts `limbs`, which stand at `offset`, wherever they pass a multiple of n. Yields how often each
/// part has wrapped, its offset below n, and its limbs.
fn wrapped_parts(
    n: usize,
    mut offset: usize,
    mut limbs: &[Limb],
) -> impl Iterator<Item = (usize, usize, &[Limb])> {
    std::iter::from_fn(move || {
        let (turns, start) = (offset / n, offset % n);
        let part = limbs.split_off(..limbs.len().min(n - start))?;
        offset += part.len();
        (!part.is_empty()).then_some((turns, start, part))
    })
}
