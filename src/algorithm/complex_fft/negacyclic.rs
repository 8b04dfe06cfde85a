//! The product modulo B^n + 1, which the transform gives at half the cost of a whole product.

use crate::{
    arch::Backend,
    limb::Limb,
    memory::{self, LINE_LIMBS},
    multiplier::{Operands, Shape},
    transform::{
        complex::{Factor, Load, MIN_DIGIT_BITS, Transform, lengths},
        fermat::residue,
    },
};

/// The least length from `n` up that [`mul`] takes, if any. It is at least 52.
pub fn next_len(backend: Backend, n: usize) -> Option<usize> {
    transform_for(backend, n).map(Transform::capacity).filter(|&n| n <= super::MAX_SHORT_LIMBS)
}

/// Most of this is touched only if the operands' digits are unusually large.
pub fn scratch_len(backend: Backend, n: usize, square: bool) -> usize {
    let transform = transform_for(backend, n).expect("n comes from next_len");
    let wrapped = LINE_LIMBS - 1 + transform.scratch_len(if square { 1 } else { 2 });
    wrapped.max(4 * n + super::scratch_len(backend, Shape { long: n, short: n, square }))
}

/// Writes the least residue, of n + 1 limbs, for operands of at most n limbs.
pub fn mul(backend: Backend, residue: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
    let n = residue.len() - 1;
    let transform = transform_for(backend, n).expect("n comes from next_len");
    assert!(transform.capacity() == n && operands.long.len() <= n);
    let factor = if operands.square { Factor::Itself } else { Factor::Limbs(operands.short) };
    match transform.mul(&mut residue[..n], operands.long, factor, memory::aligned(scratch)) {
        Ok(rest) => residue::normalize(residue, rest),
        Err(_) => mul_whole(backend, residue, operands, scratch),
    }
}

/// No narrower digit need divide n limbs into a length that we have, so this does without wrapping.
#[cold]
fn mul_whole(backend: Backend, residue: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
    let n = residue.len() - 1;
    let (product, scratch) = scratch.split_at_mut(2 * n);
    // Padded to the one shape for which scratch was planned.
    let (padded, scratch) = scratch.split_at_mut(2 * n);
    padded.fill(0);
    padded[..operands.long.len()].copy_from_slice(operands.long);
    padded[n..][..operands.short.len()].copy_from_slice(operands.short);
    let (u, v) = padded.split_at(n);
    super::mul_with_narrow_digits(backend, product, operands.part(u, v), scratch);
    residue::reduce(backend, residue, product);
}

fn transform_for(backend: Backend, n: usize) -> Option<Transform> {
    let lengths = lengths(backend);
    let index = lengths.partition_point(|length| length.capacity(Load::TypicalWrapped) < n);
    let length = lengths.get(index)?;
    Some(Transform::new(backend, length, n.div_ceil(length.points / 32).max(MIN_DIGIT_BITS)))
}
