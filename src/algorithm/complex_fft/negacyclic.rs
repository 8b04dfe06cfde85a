//! The product modulo B^n + 1, which the transform gives at half the cost of a whole product.

use super::{MAX_SHORT_LIMBS, pieces, plan::Plan};
use crate::{
    arch::Backend,
    limb::Limb,
    memory::{self, LINE_LIMBS},
    multiplier::Operands,
    transform::{
        complex::{Factor, MIN_DIGIT_BITS, OperandKind, Transform, first_holding, lengths},
        fermat::residue,
    },
};

/// The least length from `n` up that fits the shortest transform for `n`, if there is one. It is
/// at least 52.
pub fn next_len(backend: Backend, n: usize) -> Option<usize> {
    let lengths = lengths(backend);
    let limbs_per_bit =
        lengths.get(first_holding(lengths, n, OperandKind::TypicalWrapped))?.points / 32;
    let next = n.div_ceil(limbs_per_bit).max(MIN_DIGIT_BITS) * limbs_per_bit;
    (next <= MAX_SHORT_LIMBS).then_some(next)
}

/// Whether [`mul`] takes this `n`. It takes those from [`next_len`], and some more.
pub fn fits(backend: Backend, n: usize) -> bool {
    transform_for(backend, n).is_some()
}

/// More than half of this is touched only if the operands' digits are unusually large.
pub fn scratch_len(backend: Backend, n: usize, square: bool) -> usize {
    // The whole product's transform is the longer one.
    let whole = whole_plan(backend, n).transform;
    LINE_LIMBS - 1 + whole.scratch_len(if square { 1 } else { 2 }) + 2 * n
}

/// Writes the least residue, of n + 1 limbs, for operands of at most n limbs.
pub fn mul(backend: Backend, residue: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
    let n = residue.len() - 1;
    let transform = transform_for(backend, n).expect("n fits");
    let Operands { long, short, square } = operands;
    let factor = if square { Factor::Itself } else { Factor::Limbs(short) };
    let scratch = memory::aligned(scratch);
    if let Ok(rest) = transform.mul(&mut residue[..n], long, factor, scratch) {
        return residue::normalize(residue, rest);
    }
    // Narrower digits need not divide n limbs into a length that we have, so do without wrapping.
    let (scratch, product) = scratch.split_at_mut(scratch.len() - long.len() - short.len());
    pieces::mul(whole_plan(backend, n), product, long, short, factor, scratch)
        .expect("no operand has a norm above the worst");
    residue::reduce(backend, residue, product);
}

fn whole_plan(backend: Backend, n: usize) -> Plan {
    Plan::whole_for_worst(backend, 2 * n).expect("n fits")
}

/// A transform whose digits fill exactly n limbs, less than twice as long as the shortest for n.
fn transform_for(backend: Backend, n: usize) -> Option<Transform> {
    let lengths = lengths(backend);
    let shortest = first_holding(lengths, n, OperandKind::TypicalWrapped);
    lengths[shortest..].iter().take(4).find_map(|length| {
        let limbs_per_bit = length.points / 32;
        let bits = n / limbs_per_bit;
        (bits * limbs_per_bit == n && bits >= MIN_DIGIT_BITS && n <= MAX_SHORT_LIMBS)
            .then(|| Transform::new(backend, length, bits))
    })
}
