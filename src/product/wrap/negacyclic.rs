//! The product modulo B^n + 1: by a negacyclic transform if n suits one, and otherwise as the
//! alternating sum of the whole product's pieces of n limbs.

use super::{
    engine::{self, Engine, ntt_len},
    long_operands, reduced_shape, wrapped_parts,
};
use crate::{
    algorithm::{
        complex_fft,
        ntt::wrapped::{self, Wrap},
        schoenhage_strassen,
    },
    arch::Backend,
    dispatch::Auto,
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
    nat,
    product::scan,
    transform::fermat::residue::{negate, normalize, reduce},
    tuning::Tuning,
};

/// The least length from `n` up that suits `mul`. It is monotone and below 1.5 n.
pub fn next_len(backend: Backend, n: usize) -> usize {
    let tuning = Tuning::of(backend);
    let (fft, (fermat, ntt)) = (tuning.complex_fft, engine::large_thresholds(backend, tuning));
    let fft_len = |n| complex_fft::negacyclic::next_len(backend, n).unwrap_or_else(|| ntt_len(n));
    engine::next_len(
        n,
        [
            (0, &|n| n),
            (fft.product / 3 * 2 + 2, &fft_len),
            (fermat.product.saturating_mul(2), &schoenhage_strassen::negacyclic::next_len),
            (ntt.product.saturating_mul(2), &ntt_len),
        ],
    )
}

pub fn scratch_len(auto: &Auto<'_>, n: usize, shape: Shape) -> usize {
    match lean_block(auto, n, shape) {
        Some(block) => scan::scratch_len(auto, block, shape),
        None => fastest_scratch_len(&auto.unlimited(), n, shape),
    }
}

/// Writes the least residue modulo B^n + 1, where `residue` has n + 1 limbs.
pub fn mul(auto: &Auto<'_>, residue: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
    match lean_block(auto, residue.len() - 1, operands.shape()) {
        Some(block) => mul_in_blocks(auto, block, residue, operands, scratch),
        None => mul_fastest(&auto.unlimited(), residue, operands, scratch),
    }
}

#[inline]
fn lean_block(auto: &Auto<'_>, n: usize, shape: Shape) -> Option<usize> {
    scan::block_if_over(auto, shape, |auto| fastest_scratch_len(auto, n, shape))
}

pub(super) fn fastest_scratch_len(auto: &Auto<'_>, n: usize, shape: Shape) -> usize {
    let reduced = reduced_shape(n, shape);
    let multiplying = match Engine::choose(auto, n, reduced) {
        None if reduced.product_len() <= n => auto.scratch_len(reduced),
        None => reduced.product_len() + auto.scratch_len(reduced),
        Some(Engine::ComplexFft) => {
            complex_fft::negacyclic::scratch_len(auto.backend, n, shape.square)
        }
        Some(Engine::SchoenhageStrassen) => schoenhage_strassen::negacyclic::scratch_len(
            &auto.for_one_worker(),
            auto.fermat(),
            n,
            shape.square,
        ),
        Some(Engine::Ntt) => wrapped::scratch_len(auto.ntt(), Wrap::Negacyclic, n, shape.square),
    };
    long_operands(n, shape) * (n + 1) + multiplying
}

/// As [`mul`], whatever the budget.
pub(super) fn mul_fastest(
    auto: &Auto<'_>,
    residue: &mut [Limb],
    operands: Operands<'_>,
    mut scratch: &mut [Limb],
) {
    let (backend, n) = (auto.backend, residue.len() - 1);
    let u = reduced(backend, n, operands.long, &mut scratch);
    let v = if operands.square { u } else { reduced(backend, n, operands.short, &mut scratch) };
    if u.len() > n || v.len() > n {
        reduce(backend, residue, if u.len() > n { v } else { u });
        return negate(residue);
    }
    let operands = operands.part(u, v);
    let len = operands.shape().product_len();
    match Engine::choose(auto, n, operands.shape()) {
        None if len <= n => {
            auto.mul(&mut residue[..len], operands, scratch);
            residue[len..].fill(0);
        }
        None => {
            let (product, scratch) = scratch.split_at_mut(len);
            auto.mul(product, operands, scratch);
            reduce(backend, residue, product);
        }
        Some(Engine::ComplexFft) => {
            complex_fft::negacyclic::mul(backend, residue, operands, scratch)
        }
        Some(Engine::SchoenhageStrassen) => {
            let parts = auto.for_one_worker();
            schoenhage_strassen::negacyclic::mul(&parts, auto.fermat(), residue, operands, scratch);
        }
        Some(Engine::Ntt) => {
            let top =
                wrapped::mul(auto.ntt(), Wrap::Negacyclic, &mut residue[..n], operands, scratch);
            let excess = wrapped::add_signed(&mut residue[..n], -top);
            normalize(residue, excess as i64);
        }
    }
}

/// `u` or its least residue. That has more than n limbs only if it is B^n, which is −1.
#[inline]
fn reduced<'a, 's: 'a>(
    backend: Backend,
    n: usize,
    u: &'a [Limb],
    scratch: &mut &'s mut [Limb],
) -> &'a [Limb] {
    if u.len() <= n {
        return u;
    }
    let residue = scratch.split_off_mut(..=n).expect("planned scratch");
    reduce(backend, residue, u);
    &residue[..n + residue[n] as usize]
}

#[cold]
fn mul_in_blocks(
    auto: &Auto<'_>,
    block: usize,
    residue: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
) {
    let (n, len, mut excess) = (residue.len() - 1, operands.shape().product_len(), 0);
    residue.fill(0);
    scan::mul(auto, block, len, operands, scratch, &mut |offset, limbs| {
        for (turns, start, part) in wrapped_parts(n, offset, limbs) {
            if turns.is_multiple_of(2) {
                excess += nat::add_assign(auto.backend, &mut residue[start..n], part) as i64;
            } else {
                excess -= nat::sub_assign(auto.backend, &mut residue[start..n], part) as i64;
            }
        }
    });
    normalize(residue, excess);
}
