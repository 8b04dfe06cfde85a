//! Multiplies a transformed operand by each piece of another, and adds up the overlaps.

use super::{plan::Plan, unwrap};
use crate::{
    limb::Limb,
    multiplier::{Operands, Shape},
    nat,
    transform::{
        complex::{DigitsTooWide, Factor, Transform},
        fermat::residue,
    },
};

/// `shape.short` is the length of the transformed operand, even if that is the longer.
pub fn scratch_len(plan: Plan, shape: Shape) -> usize {
    let piece_len = plan.piece_len.min(shape.long);
    let overlap = if piece_len < shape.long { shape.short } else { 0 };
    let excess = (piece_len + shape.short).saturating_sub(plan.transform.capacity());
    let unwrap = match excess {
        0 => 0,
        _ => unwrap::scratch_len(plan.transform.backend(), excess, shape.square),
    };
    plan.transform.scratch_len(1).max(unwrap) + overlap
}

/// Writes `other × fixed`, where `factor` stands for `fixed`. `scratch` starts on a cache line, and
/// has room for more points if `factor` is yet to be transformed.
pub fn mul(
    plan: Plan,
    product: &mut [Limb],
    other: &[Limb],
    fixed: &[Limb],
    factor: Factor<'_>,
    scratch: &mut [Limb],
) -> Result<(), DigitsTooWide> {
    let Plan { transform, piece_len, .. } = plan;
    let (first, rest) = other.split_at(piece_len.min(other.len()));
    mul_piece(transform, product, first, fixed, factor, scratch)?;
    for (index, piece) in rest.chunks(piece_len).enumerate() {
        let product = &mut product[(index + 1) * piece_len..][..piece.len() + fixed.len()];
        let (scratch, overlap) = scratch.split_at_mut(scratch.len() - fixed.len());
        overlap.copy_from_slice(&product[..fixed.len()]);
        mul_piece(transform, product, piece, fixed, factor, scratch)?;
        nat::add_assign(transform.backend(), product, overlap);
    }
    Ok(())
}

fn mul_piece(
    transform: Transform,
    product: &mut [Limb],
    piece: &[Limb],
    fixed: &[Limb],
    factor: Factor<'_>,
    scratch: &mut [Limb],
) -> Result<(), DigitsTooWide> {
    let (n, len) = (transform.capacity(), piece.len() + fixed.len());
    let product = &mut product[..len];
    let rest = transform.mul(&mut product[..len.min(n)], piece, factor, scratch)?;
    if len <= n {
        // Only the product of the two top bits can have wrapped, which took away B^n + 1.
        debug_assert!(rest == 0 || rest == -1);
        nat::add_limb(product, rest.unsigned_abs());
        return Ok(());
    }

    residue::normalize(&mut product[..=n], rest);
    let low = match factor {
        Factor::Itself => Operands::square(&fixed[..len - n]),
        _ => Operands::product(&piece[..len - n], &fixed[..len - n]),
    };
    unwrap::complete(transform.backend(), product, low, scratch);
    Ok(())
}
