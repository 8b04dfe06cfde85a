//! Schönhage and Strassen's second method ("Schnelle Multiplikation großer Zahlen", 1971).
//!
//! Cut both operands into pieces of m limbs, so that they are polynomials in x = B^m, and multiply
//! those by a Fourier transform of length K over the integers modulo B^r + 1, with r > 2m. There
//! the roots of unity are powers of √2, so a butterfly is a shift and two additions:
//!
//! ```text
//! pieces ── transform ──> K points ── K products mod B^r + 1 ── inverse ──> coefficients ── carry
//! ```
//!
//! With the odd powers of a 2K-th root the transform is *negacyclic*: it works modulo x^K + 1, and
//! so yields the product modulo B^Km + 1 without any padding. That is the very problem of the K
//! pointwise products, so large ones recurse, on about the square root of the size. Each level
//! costs O(n log n) and there are log log n of them.
//!
//! A whole product never wraps, so it takes its points from x^K − 1 = (x − 1)(x + 1)(x² + 1)…,
//! whose negacyclic factors need roots of only half the order, and computes only as many as it has
//! coefficients. A long operand goes in blocks past the short one, which is transformed once.
//!
//! **Exactness.** A coefficient is a signed sum of at most K products of two pieces, and the
//! inverse transform yields it K-fold: less than K²·B^2m ≤ 2^48·B^2m in size, which is far below
//! half the modulus. So its residue tells its value and its sign.
//!
//! **Memory.** One operand's points take about twice the product's limbs. The other's are made a
//! quarter at a time, which brings the total to about 2.7 times the product.

mod convolution;
pub mod negacyclic;
mod plan;
#[cfg(test)]
mod tests;

pub use plan::Options;

use crate::{
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
};
use convolution::Convolution;
use plan::Plan;

/// Whether the pointwise products can be made shorter than the short operand.
#[inline]
pub fn fits(shape: Shape) -> bool {
    shape.short >= plan::SHORTEST
}

pub fn scratch_len(multiplier: &dyn Multiplier, options: Options, shape: Shape) -> usize {
    let (plan, block_len) = Plan::whole(multiplier.backend(), options, shape);
    let convolution = Convolution::new(multiplier, options, plan, shape.square);
    if block_len < shape.long {
        convolution.blockwise_scratch_len()
    } else {
        convolution.scratch_len()
    }
}

pub fn mul(
    multiplier: &dyn Multiplier,
    options: Options,
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
) {
    let (plan, block_len) = Plan::whole(multiplier.backend(), options, operands.shape());
    let convolution = Convolution::new(multiplier, options, plan, operands.square);
    if block_len < operands.long.len() {
        convolution.blockwise_product(product, operands, block_len, scratch);
    } else {
        convolution.product(product, operands, scratch);
    }
}
