//! Overlap-add: one operand in blocks, each multiplied by all of the other.
//!
//! With X = B^block and u = Σ uᵢXⁱ, the product is Σ (uᵢ·v)·Xⁱ. Each uᵢ·v is written straight to
//! its place, and the limbs of the sum so far that it covers are added back.

use crate::{arch::Backend, limb::Limb, nat};

/// For `u` of `un` limbs and `v` of `vn`. `need` gives the scratch for a block of some length.
#[inline(always)]
pub fn scratch_len(block: usize, un: usize, vn: usize, need: impl Fn(usize) -> usize) -> usize {
    if un <= block {
        return need(un);
    }
    vn + need(block).max(need((un - 1) % block + 1))
}

/// Writes `u × v`, which fills `product`. `mul` writes the product of a block and `v`, and gets
/// scratch. Its first failure ends the work.
#[inline(always)]
pub fn mul<E>(
    backend: Backend,
    block: usize,
    product: &mut [Limb],
    u: &[Limb],
    scratch: &mut [Limb],
    mul: impl Fn(&mut [Limb], &[Limb], &mut [Limb]) -> Result<(), E>,
) -> Result<(), E> {
    if u.len() <= block {
        return mul(product, u, scratch);
    }
    let vn = product.len() - u.len();
    for (index, block_of_u) in u.chunks(block).enumerate() {
        let place = &mut product[index * block..][..block_of_u.len() + vn];
        let (scratch, covered) = scratch.split_at_mut(scratch.len() - vn * index.min(1));
        covered.copy_from_slice(&place[..covered.len()]);
        mul(place, block_of_u, scratch)?;
        nat::add_assign(backend, place, covered);
    }
    Ok(())
}
