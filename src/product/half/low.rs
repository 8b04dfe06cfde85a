//! The low half: the product modulo B^n. With the operands cut at k = n − c limbs it is
//! u₀·v₀ + B^k·(u₁·v₀ + u₀·v₁), and of the last two terms only c limbs count.

use super::{Method, split_shapes};
use crate::{
    algorithm::digits::{self, halves},
    arch::{Backend, limbs::triangle},
    dispatch::Auto,
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
    nat,
    product::scan,
};

/// Writes the low half if the digit kernels have straight-line code for it, and says whether so.
#[inline(always)]
pub fn try_fixed(backend: Backend, half: &mut [Limb], operands: Operands<'_>) -> bool {
    digits::DigitKernels::of(backend).is_some_and(|lanes| halves::try_low(lanes, half, operands))
}

pub fn scratch_len(auto: &Auto<'_>, shape: Shape) -> usize {
    match lean_block(auto, shape) {
        Some(block) => scan::scratch_len(auto, block, shape),
        None => fastest_scratch_len(&auto.unlimited(), shape),
    }
}

/// Writes the low n limbs of a product of two operands of n limbs.
#[inline(always)]
pub fn mul(auto: &Auto<'_>, half: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
    match lean_block(auto, operands.shape()) {
        Some(block) => {
            scan::mul(auto, block, half.len(), operands, scratch, &mut |offset, limbs| {
                half[offset..][..limbs.len()].copy_from_slice(limbs);
            })
        }
        None => mul_fastest(&auto.unlimited(), half, operands, scratch),
    }
}

#[inline]
fn lean_block(auto: &Auto<'_>, shape: Shape) -> Option<usize> {
    scan::block_if_over(auto, shape, |auto| fastest_scratch_len(auto, shape))
}

fn fastest_scratch_len(auto: &Auto<'_>, shape: Shape) -> usize {
    match Method::choose(auto, shape) {
        Method::Triangle => 0,
        Method::Digits(lanes) => halves::scratch_len(lanes, shape),
        Method::Split(len) => {
            let (main, corner) = split_shapes(shape, len);
            (main.product_len() + auto.scratch_len(main))
                .max(len + fastest_scratch_len(auto, corner))
        }
        Method::Whole => shape.product_len() + auto.scratch_len(shape),
    }
}

fn mul_fastest(auto: &Auto<'_>, half: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
    let (n, Operands { long: u, short: v, square }) = (half.len(), operands);
    let mut cut_from_whole = |half: &mut [Limb], side: usize| {
        let (product, scratch) = scratch.split_at_mut(2 * side);
        auto.mul(product, operands.part(&u[..side], &v[..side]), scratch);
        half.copy_from_slice(&product[..n]);
    };
    match Method::choose(auto, operands.shape()) {
        Method::Triangle => triangle::low(half, u, v),
        Method::Digits(lanes) => halves::low(lanes, half, operands, scratch),
        Method::Split(len) => {
            let side = n - len;
            cut_from_whole(half, side);
            let (corner, scratch) = scratch.split_at_mut(len);
            mul_fastest(auto, corner, Operands::product(&u[side..], &v[..len]), scratch);
            nat::add_assign(auto.backend, &mut half[side..], corner);
            // A square's corners are equal.
            if !square {
                mul_fastest(auto, corner, Operands::product(&v[side..], &u[..len]), scratch);
            }
            nat::add_assign(auto.backend, &mut half[side..], corner);
        }
        Method::Whole => {
            if !try_fixed(auto.backend, half, operands) {
                cut_from_whole(half, n)
            }
        }
    }
}
