//! Egyptian multiplication, by additions alone (the Rhind papyrus, about 1550 BC).
//!
//! Keep doubling u, and add up the doubles that the bits of v select:
//!
//! ```text
//! u·v = Σ 2^p·u   over the set bits p of v
//! ```
//!
//! Sixty-four doublings only move u up by a limb, so the double 2^b·u serves bit b of every limb
//! of v. That leaves one addition for each set bit: O(n²), some 32 times the school method's work.

use super::call::Call;
use crate::{
    arch::Backend,
    error::Error,
    limb::Limb,
    memory::with_scratch,
    multiplier::{Operands, Shape},
    nat,
};
use std::mem::swap;

pub fn by_name(call: &Call<'_>, product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    with_scratch(scratch_len(operands.shape()), |scratch| {
        mul(call.backend(), product, operands, scratch)
    })
}

pub fn scratch_len(shape: Shape) -> usize {
    2 * (shape.long + 1)
}

pub fn mul(backend: Backend, product: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
    let Operands { long: u, short: v, square } = operands;
    let (mut double, mut next) = scratch[..2 * (u.len() + 1)].split_at_mut(u.len() + 1);
    double[..u.len()].copy_from_slice(u);
    double[u.len()] = 0;
    product.fill(0);
    for bit in 0..Limb::BITS as usize {
        nat::add(backend, next, double, double);
        for row in (0..v.len()).filter(|&row| v[row] >> bit & 1 == 1) {
            if square {
                add_square_row(backend, &mut product[row..], next, 64 * row + 2 * bit);
            } else {
                nat::add_assign(backend, &mut product[row..], double);
            }
        }
        swap(&mut double, &mut next);
    }
}

/// In a square, a bit meets itself once and each higher bit twice, so half of every row will do.
/// Adds the bit's own square, 2^`place`, and the part of `twice` that stems from the higher bits.
fn add_square_row(backend: Backend, sum: &mut [Limb], twice: &[Limb], place: usize) {
    let (limb, bit) = (place / 64, place % 64);
    nat::add_limb(&mut sum[limb..], (twice[limb] >> bit & !3 | 1) << bit);
    nat::add_assign(backend, &mut sum[limb + 1..], &twice[limb + 1..]);
}
