//! Products modulo B^n − 1 and B^n + 1 at half the cost of a whole one: for the lengths n that
//! make a power of two of coefficients, the transform wraps around by itself.

use super::{Ntt, second_factor};
use crate::{
    limb::Limb,
    multiplier::Operands,
    transform::ntt::{self, Convolution, Format, Layout, MIN_COLUMNS},
};

pub use ntt::{Wrap, add_signed};

/// Every length that the transform takes directly and that is the least one from `n` on in its
/// format.
fn candidates(n: usize) -> impl Iterator<Item = (Format, usize)> {
    Format::ALL
        .into_iter()
        .map(move |format| (format, format.coefficients(n).next_power_of_two().max(MIN_COLUMNS)))
        .filter(|&(format, points)| points <= format.max_terms())
}

/// The least length from `n` on that `mul` takes, if there is one: 8, 10 or 11 times a power of two.
pub fn next_len(n: usize) -> Option<usize> {
    candidates(n).map(|(format, points)| format.limbs(points)).min()
}

fn convolution(engine: Ntt, wrap: Wrap, n: usize) -> Convolution {
    let (format, points) = candidates(n)
        .find(|&(format, points)| format.limbs(points) == n)
        .expect("n comes from next_len");
    engine.shared(Layout::new(format, wrap, ntt::width(engine.backend), points))
}

pub fn scratch_len(engine: Ntt, wrap: Wrap, n: usize, square: bool) -> usize {
    convolution(engine, wrap, n).multiply_scratch_len(n, !square)
}

/// For operands of at most n = `residue.len()` limbs, returns c such that their product is
/// congruent to `residue` + c·B^n. |c| < 2^121, and c ≥ 0 if the wrap is cyclic.
pub fn mul(
    engine: Ntt,
    wrap: Wrap,
    residue: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
) -> i128 {
    assert!(operands.long.len() <= residue.len());
    let convolution = convolution(engine, wrap, residue.len());
    convolution.multiply(engine.backend, residue, operands.long, second_factor(operands), scratch)
}
