//! Recovers a product that is a little longer than the transform, from its residue and its low
//! limbs. This fills the steps between lengths.

use crate::{
    algorithm::{digits, schoolbook},
    arch::Backend,
    limb::Limb,
    multiplier::{Operands, Shape},
    nat,
    transform::complex::{OperandKind, first_holding, lengths},
};

/// How the low limbs are multiplied.
enum Method {
    Schoolbook,
    Digits(digits::DigitKernels),
    ComplexFft,
}

fn method(backend: Backend, excess: usize) -> Method {
    match digits::DigitKernels::of(backend) {
        Some(lanes) if (12..=128).contains(&excess) => Method::Digits(lanes),
        _ if excess <= 48 => Method::Schoolbook,
        _ => Method::ComplexFft,
    }
}

/// In the units of the lengths' costs.
pub fn cost(backend: Backend, excess: usize, square: bool) -> usize {
    let product = match method(backend, excess) {
        Method::Schoolbook => excess * excess / 2,
        Method::Digits(_) => excess * excess / 4,
        Method::ComplexFft => {
            let lengths = lengths(backend);
            3 * lengths[first_holding(lengths, 2 * excess, OperandKind::Typical)].cost + 400
        }
    };
    150 + 3 * excess + if square { product * 2 / 3 } else { product }
}

pub fn scratch_len(backend: Backend, excess: usize, square: bool) -> usize {
    let shape = Shape { long: excess, short: excess, square };
    2 * excess
        + match method(backend, excess) {
            Method::Schoolbook => 0,
            Method::Digits(lanes) => digits::schoolbook::scratch_len(lanes, shape),
            Method::ComplexFft => super::scratch_len(backend, shape),
        }
}

/// Completes `product`, which starts with its least residue modulo B^n + 1. `low` is the operands'
/// lowest limbs, as many of each as `product` has beyond n.
pub fn complete(backend: Backend, product: &mut [Limb], low: Operands<'_>, scratch: &mut [Limb]) {
    let excess = low.long.len();
    let n = product.len() - excess;
    let (low_product, scratch) = scratch.split_at_mut(2 * excess);
    match method(backend, excess) {
        Method::Schoolbook => schoolbook::mul(backend, low_product, low),
        Method::Digits(lanes) => digits::schoolbook::mul(lanes, low_product, low, scratch),
        Method::ComplexFft => super::mul(backend, low_product, low, scratch),
    }
    // The product is residue + quotient·(B^n + 1), and the quotient is below B^excess.
    let quotient = &mut low_product[..excess];
    nat::sub_assign(backend, quotient, &product[..excess]);
    let residue_top = product[n];
    product[n..].copy_from_slice(quotient);
    nat::add_limb(&mut product[n..], residue_top);
    nat::add_assign(backend, product, quotient);
}
