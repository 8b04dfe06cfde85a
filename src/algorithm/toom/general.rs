//! Toom–Cook for up to 16 pieces by 16, by Newton's interpolation (Knuth, *The Art of Computer
//! Programming*, §4.3.3).
//!
//! The points x₀, x₁, … are 0, 1, −1, 2, −2, …, and the last is ∞. In Newton's form,
//!
//! ```text
//! w(x) = a₀ + (x − x₀)(a₁ + (x − x₁)(a₂ + … + (x − x_{d−1})·a_d))
//! ```
//!
//! a_d is w(∞), and the other aᵢ are the divided differences of the values. Those of a polynomial
//! over the integers are integers, so every division is exact. Multiplying out gives the cᵢ.
//!
//! Numbers are held in two's complement, two limbs wider than a product P of two pieces. With
//! cⱼ < 16P and |x| ≤ 15, a divided difference of order i is below Σⱼ 16P·C(j, i)·15^(j−i), which
//! is at most Σⱼ 16^(j+1)·P < 2^125·P for j ≤ 30. So the difference of two keeps its sign.

use super::{Point, ToomLevel, add_clipped, divide, parts_scratch_len, value_shape};
use crate::{
    algorithm::{
        call::Call,
        cut::{Cut, Rule},
    },
    arch::Backend,
    error::Error,
    limb::Limb,
    memory::with_scratch,
    multiplier::{Multiplier, Operands, Shape},
    nat,
};

/// The most pieces of either operand.
pub const MAX_PIECES: usize = 16;

pub static CUT: Cut = Cut { scratch_len, mul };

/// The product with up to so many pieces of the long operand and of the short one. Sub-products are
/// cut in the same way while they fill every piece.
pub fn in_pieces(
    [long_pieces, short_pieces]: [usize; 2],
    call: &Call<'_>,
    product: &mut [Limb],
    operands: Operands<'_>,
) -> Result<(), Error> {
    let shape = operands.shape();
    // A value is a limb longer than a piece, and must be shorter than the operand.
    let piece_len = |shape: Shape| {
        super::piece_len(shape, long_pieces, short_pieces).filter(|piece| piece + 1 < shape.long)
    };
    let parts = call.recursive(Rule::balanced(&CUT, &piece_len), call.tuning.toom4.of(shape));
    let piece = shape.long.div_ceil(long_pieces).max(shape.short.div_ceil(short_pieces));
    with_scratch(scratch_len(piece, shape, &parts), |scratch| {
        mul(piece, product, operands, scratch, &parts)
    })
}

/// The degree of w, which is one less than the number of products.
fn degree(piece: usize, shape: Shape) -> usize {
    debug_assert!(piece <= shape.long && shape.long <= MAX_PIECES * piece);
    (shape.long - 1) / piece + (shape.short - 1) / piece
}

/// The finite point xᵢ.
fn point(index: usize) -> i64 {
    let size = index.div_ceil(2) as i64;
    if index % 2 == 1 { size } else { -size }
}

fn scratch_len(piece: usize, shape: Shape, parts: &dyn Multiplier) -> usize {
    let width = value_shape(piece, shape).product_len();
    (degree(piece, shape) + 1) * width + parts_scratch_len(piece, shape, parts)
}

/// Multiplies in pieces of `piece` limbs, of which neither operand has more than [`MAX_PIECES`].
fn mul(
    piece: usize,
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
    parts: &dyn Multiplier,
) {
    let backend = parts.backend();
    let width = value_shape(piece, operands.shape()).product_len();
    let (rows, scratch) = scratch.split_at_mut((degree(piece, operands.shape()) + 1) * width);

    multiply_values(ToomLevel { piece, operands, parts, scratch }, rows, width);
    divide_differences(backend, rows, width);
    multiply_out(backend, rows, width);

    product.fill(0);
    for (index, coefficient) in rows.chunks(width).enumerate() {
        add_clipped(backend, &mut product[index * piece..], coefficient);
    }
}

/// Fills row i with w(xᵢ), and the last row with w(∞).
fn multiply_values(mut level: ToomLevel<'_>, rows: &mut [Limb], width: usize) {
    let (finite, last) = rows.split_at_mut(rows.len() - width);
    if let Some((first, pairs)) = finite.split_at_mut_checked(width) {
        let len = level.product_at_zero(first).len();
        first[len..].fill(0);
        for (pair, x) in pairs.chunks_mut(2 * width).zip(1..) {
            let (plus, minus) = pair.split_at_mut(width);
            if minus.is_empty() {
                level.product_at(Point::Whole(x), plus, last);
            } else if level.products_at_pair(x, [plus, minus], last) {
                nat::negate(minus);
            }
        }
    }
    let len = level.product_at_infinity(last).len();
    last[len..].fill(0);
}

/// Turns the values into the aᵢ.
fn divide_differences(backend: Backend, rows: &mut [Limb], width: usize) {
    let degree = rows.len() / width - 1;
    for order in 1..degree {
        for index in (order..degree).rev() {
            let (below, row) = rows[(index - 1) * width..][..2 * width].split_at_mut(width);
            let distance = point(index) - point(index - order);
            if distance > 0 {
                nat::sub_assign(backend, row, below);
            } else {
                nat::sub_from(backend, row, below);
            }
            debug_assert!(matches!(row[width - 1].cast_signed() >> 62, 0 | -1));
            divide::signed(backend, row, distance.unsigned_abs());
        }
    }
}

/// Turns the aᵢ into the cᵢ, from the innermost bracket outwards. x₀ = 0 changes nothing.
fn multiply_out(backend: Backend, rows: &mut [Limb], width: usize) {
    let degree = rows.len() / width - 1;
    for bracket in (1..degree).rev() {
        let x = point(bracket);
        for index in bracket..degree {
            let (row, above) = rows[index * width..][..2 * width].split_at_mut(width);
            if x > 0 {
                nat::submul_1(backend, row, above, x.unsigned_abs());
            } else {
                nat::addmul_1(backend, row, above, x.unsigned_abs());
            }
        }
    }
}
