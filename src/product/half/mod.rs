//! The low or the high half of a product of two operands of n limbs.
//!
//! The school method need only do the triangle of limb products on one side of the diagonal, which
//! halves its work. Faster methods cannot leave anything out, so Mulders ("On short multiplications
//! and divisions", 2000) covers most of the triangle by one square, a whole product of n − c limbs,
//! and leaves two corners, which are half products of c limbs.
//!
//! That saves about a fifth over Karatsuba's method. A transform's cost is nearly linear, so there
//! corners pay only if they are small and let the square take a shorter transform.

pub mod high;
pub mod low;
#[cfg(test)]
mod tests;

use super::thresholds::{Thresholds, first_transform};
use crate::{
    algorithm::digits,
    arch::{Backend, limbs::triangle},
    dispatch::Auto,
    limb::Limb,
    multiplier::Shape,
    transform::complex::{OperandKind, lengths},
};

/// Up to this length a triangle is the fastest on every back end.
pub const TINY_LEN: usize = 8;
/// Up to this length either half needs at most [`SHORT_SCRATCH`] limbs under [`Auto::on`], and so
/// no plan.
pub const SHORT_LEN: usize = 40;
pub const SHORT_SCRATCH: usize = 1000;
/// What a split costs beyond its products, in limbs of a complex FFT's operands.
const SPLIT_OVERHEAD: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Triangle,
    Digits(digits::DigitKernels),
    /// Mulders' split, with corners of this length, which is below n/2.
    Split(usize),
    Whole,
}

impl Method {
    #[inline(always)]
    pub fn choose(auto: &Auto<'_>, shape: Shape) -> Self {
        let (n, thresholds) = (shape.short, Thresholds::of(auto.backend));
        let (digits_from, digits_until) = thresholds.half_digits;
        if n <= thresholds.triangle {
            Self::Triangle
        } else if digits_from.reached_by(shape)
            && !digits_until.reached_by(shape)
            && let Some(lanes) = digits::DigitKernels::of(auto.backend)
        {
            Self::Digits(lanes)
        } else if !thresholds.half_split.reached_by(shape) {
            Self::Whole
        } else if n < first_transform(auto.tuning, shape) {
            // Triangles are so cheap that the corners may as well be the largest of them.
            Self::Split((n / 3).max(thresholds.triangle.min((n - 1) / 2)))
        } else if auto.tuning.ntt.reached_by(shape)
            || auto.tuning.schoenhage_strassen.reached_by(shape)
        {
            // These are truncated, so their cost has no steps.
            Self::Whole
        } else {
            corner_for_shorter_fft(auto.backend, n, auto.tuning.complex_fft.of(shape))
                .map_or(Self::Whole, Self::Split)
        }
    }
}

/// The corner that lets the square take the next shorter complex FFT, if that pays.
fn corner_for_shorter_fft(backend: Backend, n: usize, threshold: usize) -> Option<usize> {
    let lengths = lengths(backend);
    let index = lengths.partition_point(|length| length.capacity(OperandKind::Typical) < 2 * n);
    let (shorter, longer) = lengths.split_at(index);
    let (shorter, longer_cost) =
        (shorter.last()?, longer.iter().take(2).map(|length| length.cost).min()?);
    let side = shorter.capacity(OperandKind::Typical) / 2;
    // Costs count in limbs of the square. A corner of c limbs costs about c·√(c/threshold), and
    // at most c.
    let saved = (side * longer_cost / shorter.cost).checked_sub(side + SPLIT_OVERHEAD)?;
    let corner = n - side;
    let pays = 2 * corner < saved || 4 * corner.pow(3) < saved.pow(2) * threshold;
    (pays && corner <= n / 8).then_some(corner)
}

/// The shapes of the square and of a corner in Mulders' split.
#[inline]
fn split_shapes(shape: Shape, corner: usize) -> (Shape, Shape) {
    let side = shape.short - corner;
    (shape.part(side, side), Shape::product(corner, corner))
}

/// Writes the `HIGH` or the low half of `u × v` by [`Method::Triangle`], and says whether it is
/// certain. The same slice twice is a square.
#[inline(always)]
pub fn try_triangle<const HIGH: bool>(half: &mut [Limb], u: &[Limb], v: &[Limb]) -> bool {
    if HIGH {
        high::is_certain(triangle::high(half, u, v), half.len())
    } else {
        triangle::low(half, u, v);
        true
    }
}
