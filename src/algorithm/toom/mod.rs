//! Toom–Cook multiplication (Toom, 1963; Cook, 1966).
//!
//! Cut into pieces of equal length, the operands are polynomials u(X) and v(X) at X = B^piece.
//! With ku and kv pieces, w = u·v has ku + kv − 1 coefficients cᵢ, and as many values fix it:
//!
//! 1. evaluate u and v at small points, and at ∞, where the value is the top piece;
//! 2. multiply the values, each about one piece long;
//! 3. interpolate the cᵢ, by subtractions and exact divisions;
//! 4. add up Σ cᵢXⁱ.
//!
//! For k pieces each, that is O(n^e) with e = log(2k − 1)/log k. Only step 3 depends much on the
//! number of points: [`toom32`], [`toom3`] and [`toom4`] have short sequences for four, five and
//! seven, and [`general`] takes any number. This file has steps 2 and 4, which they share.

mod divide;
mod evaluate;
pub mod general;
pub mod knuth;
pub mod toom3;
pub mod toom32;
pub mod toom4;

use crate::{
    arch::Backend,
    limb::Limb,
    memory,
    multiplier::{Multiplier, Operands, Shape, most_scratch},
    nat,
};
use evaluate::Point;

/// The length of a piece, if the operands fall into exactly this many: all full but the top ones,
/// and those not empty.
#[inline(always)]
pub fn piece_len(shape: Shape, long_pieces: usize, short_pieces: usize) -> Option<usize> {
    let piece = shape.long.div_ceil(long_pieces).max(shape.short.div_ceil(short_pieces));
    (shape.long > (long_pieces - 1) * piece && shape.short > (short_pieces - 1) * piece)
        .then_some(piece)
}

/// The shape of the product at a point other than 0 and ∞: each value has one limb to grow into.
#[inline]
fn value_shape(piece: usize, shape: Shape) -> Shape {
    shape.part(piece + 1, piece.min(shape.short) + 1)
}

/// The scratch for the sub-products of one level.
#[inline]
fn parts_scratch_len(piece: usize, shape: Shape, parts: &dyn Multiplier) -> usize {
    let bottom = shape.part(piece, piece.min(shape.short));
    let top = shape.part(top_len(piece, shape.long), top_len(piece, shape.short));
    most_scratch(parts, &[value_shape(piece, shape), bottom, top])
}

#[inline]
fn top_len(piece: usize, len: usize) -> usize {
    (len - 1) % piece + 1
}

/// One level's operands, and the means to multiply their values.
struct ToomLevel<'a> {
    piece: usize,
    operands: Operands<'a>,
    parts: &'a dyn Multiplier,
    scratch: &'a mut [Limb],
}

impl ToomLevel<'_> {
    /// `value = w(point)`. `spare` is at least as long.
    #[inline]
    fn product_at(&mut self, point: Point, value: &mut [Limb], spare: &mut [Limb]) {
        let Self { piece, operands, parts, .. } = *self;
        let (u, v) = spare[..value.len()].split_at_mut(piece + 1);
        evaluate::at(parts.backend(), point, u, operands.long, piece);
        if !operands.square {
            evaluate::at(parts.backend(), point, v, operands.short, piece);
        }
        parts.mul(value, operands.part(u, v), self.scratch);
    }

    /// `plus = w(x)` and `minus = |w(−x)|`; returns whether w(−x) is negative. `spare` is at least
    /// as long as either.
    #[inline]
    fn products_at_pair(
        &mut self,
        x: Limb,
        [plus, minus]: [&mut [Limb]; 2],
        spare: &mut [Limb],
    ) -> bool {
        let Self { piece, operands, parts, .. } = *self;
        let (u_plus, v_plus) = spare[..plus.len()].split_at_mut(piece + 1);
        // The product at −x is made first. Until then `minus` is free to serve as scratch, and
        // `plus` to hold the values at −x.
        let (u_minus, v_minus) = plus.split_at_mut(piece + 1);
        let mut evaluate = |values: [&mut [Limb]; 2], operand: &[Limb]| {
            evaluate::at_pair(parts.backend(), x, values, operand, piece, minus)
        };
        let u_negative = evaluate([u_plus, u_minus], operands.long);
        let negative =
            !operands.square && u_negative != evaluate([v_plus, v_minus], operands.short);
        parts.mul(minus, operands.part(u_minus, v_minus), self.scratch);
        parts.mul(plus, operands.part(u_plus, v_plus), self.scratch);
        negative
    }

    /// Writes w(0) to the bottom of `product` and w(∞) to its top, and returns the two.
    #[inline]
    fn products_at_ends<'p>(&mut self, product: &'p mut [Limb], degree: usize) -> [&'p [Limb]; 2] {
        let (bottom, top) = product.split_at_mut(degree * self.piece);
        [self.product_at_zero(bottom), self.product_at_infinity(top)]
    }

    /// Writes w(0), the lowest coefficient, to the front of `room`.
    #[inline]
    fn product_at_zero<'r>(&mut self, room: &'r mut [Limb]) -> &'r [Limb] {
        let Operands { long, short, .. } = self.operands;
        self.product_of(&long[..self.piece], &short[..self.piece.min(short.len())], room)
    }

    /// Writes w(∞), the highest coefficient, to the front of `room`.
    #[inline]
    fn product_at_infinity<'r>(&mut self, room: &'r mut [Limb]) -> &'r [Limb] {
        let [u, v] = [self.operands.long, self.operands.short]
            .map(|operand| &operand[operand.len() - top_len(self.piece, operand.len())..]);
        self.product_of(u, v, room)
    }

    #[inline]
    fn product_of<'r>(&mut self, u: &[Limb], v: &[Limb], room: &'r mut [Limb]) -> &'r [Limb] {
        let product = &mut room[..u.len() + v.len()];
        self.parts.mul(product, self.operands.part(u, v), self.scratch);
        product
    }
}

/// `N` slots for products of values, and the rest of the scratch.
#[inline]
fn slots<const N: usize>(piece: usize, scratch: &mut [Limb]) -> ([&mut [Limb]; N], &mut [Limb]) {
    memory::carve(scratch, [slot_len(piece); N])
}

#[inline]
fn slot_len(piece: usize) -> usize {
    2 * (piece + 1)
}

/// Turns |w(−x)| in `minus` into (w(x) − w(−x))/2x = c₁ + c₃x² + c₅x⁴, for x a power of two.
#[inline]
fn keep_odd_part(backend: Backend, x: Limb, plus: &[Limb], minus: &mut [Limb], negative: bool) {
    if negative {
        nat::add_assign(backend, minus, plus);
    } else {
        nat::sub_from(backend, minus, plus);
    }
    nat::shr_assign(backend, minus, x.ilog2() + 1);
}

/// Completes Σ cᵢXⁱ in a `product` that holds the lowest and highest coefficient and nothing
/// between them. `inner` is c₁, c₂ and so on.
#[inline]
fn add_up<const N: usize>(
    backend: Backend,
    product: &mut [Limb],
    piece: usize,
    mut inner: [&[Limb]; N],
) {
    // The even coefficients are two pieces apart, so their low limbs exactly fill the gap and are
    // simply copied. Only their top limbs, and the odd coefficients, need adding.
    let mut places: [usize; N] = std::array::from_fn(|index| (index + 1) * piece);
    for index in (1..N).step_by(2) {
        let tile;
        (tile, inner[index]) = inner[index].split_at((N - index).min(2) * piece);
        product[places[index]..][..tile.len()].copy_from_slice(tile);
        places[index] += tile.len();
    }
    for (place, coefficient) in places.into_iter().zip(inner) {
        add_clipped(backend, &mut product[place..], coefficient);
    }
}

/// Adds a term of a sum that is known to fit, though the term's leading zeros may not.
#[inline]
fn add_clipped(backend: Backend, sum: &mut [Limb], term: &[Limb]) {
    let (term, zeros) = term.split_at(term.len().min(sum.len()));
    let carry = nat::add_assign(backend, sum, term);
    debug_assert!(carry == 0 && nat::trimmed(zeros).is_empty());
}
