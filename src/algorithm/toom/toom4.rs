//! Toom-4: four pieces by four, five by three or six by two, in seven products. O(n^1.404).
//!
//! The points are those of Bodrato and Zanoni (2007): 0, ±1, ±2, 1/2 and ∞. The two pairs part
//! the even coefficients from the odd ones, which leaves two small systems:
//!
//! ```text
//! from ±1:    c₀ +  c₂ +   c₄ +   c₆        c₁ +  c₃ +   c₅
//! from ±2:    c₀ + 4c₂ + 16c₄ + 64c₆        c₁ + 4c₃ + 16c₅
//! from 1/2, once the even ones are known: 16c₁ + 4c₃ +   c₅
//! ```

use super::{Point, ToomLevel, add_up, divide, keep_odd_part, parts_scratch_len, slot_len, slots};
use crate::{
    algorithm::{
        call::Call,
        cut::{Cut, Rule},
    },
    error::Error,
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
    nat,
};

pub const RULE: Rule<'_> = Rule::balanced(&Cut { scratch_len, mul }, &piece_len);

pub fn by_name(call: &Call<'_>, product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    call.recurse(RULE, call.tuning.toom4.of(operands.shape()), product, operands)
}

/// The length of a piece, if the shape can be cut this way.
#[inline]
fn piece_len(shape: Shape) -> Option<usize> {
    super::piece_len(shape, 4, 4)
        .or_else(|| super::piece_len(shape, 5, 3))
        .or_else(|| super::piece_len(shape, 6, 2))
}

fn scratch_len(piece: usize, shape: Shape, parts: &dyn Multiplier) -> usize {
    5 * slot_len(piece) + parts_scratch_len(piece, shape, parts)
}

fn mul(
    piece: usize,
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
    parts: &dyn Multiplier,
) {
    let backend = parts.backend();
    // Each slot is named after the coefficient that it ends up with.
    let ([c1, c2, c3, c4, c5], scratch) = slots(piece, scratch);
    let mut level = ToomLevel { piece, operands, parts, scratch };
    let negative_at_1 = level.products_at_pair(1, [c2, c1], product);
    let negative_at_2 = level.products_at_pair(2, [c4, c5], product);
    level.product_at(Point::Half, c3, product);
    let [c0, c6] = level.products_at_ends(product, 6);

    keep_odd_part(backend, 1, c2, c1, negative_at_1); // c₁ + c₃ + c₅
    keep_odd_part(backend, 2, c4, c5, negative_at_2); // c₁ + 4c₃ + 16c₅

    nat::sub_assign(backend, c2, c1);
    nat::sub_assign(backend, c2, c0);
    nat::sub_assign(backend, c2, c6); // c₂ + c₄
    nat::submul_1(backend, c4, c5, 2);
    nat::sub_assign(backend, c4, c0);
    nat::submul_1(backend, c4, c6, 64);
    nat::shr_assign(backend, c4, 2); // c₂ + 4c₄
    nat::sub_assign(backend, c4, c2);
    divide::by_factor_of_limb_max::<3>(c4); // c₄
    nat::sub_assign(backend, c2, c4); // c₂

    nat::submul_1(backend, c3, c0, 64);
    nat::submul_1(backend, c3, c2, 16);
    nat::submul_1(backend, c3, c4, 4);
    nat::sub_assign(backend, c3, c6);
    nat::shr_assign(backend, c3, 1); // 16c₁ + 4c₃ + c₅
    nat::sub_assign(backend, c5, c1); // 3c₃ + 15c₅
    nat::add_assign(backend, c3, c5);
    nat::submul_1(backend, c3, c1, 16); // −9c₃, in two's complement
    divide::by_factor_of_limb_max::<-3>(c3); // 3c₃
    nat::sub_assign(backend, c5, c3);
    divide::by_factor_of_limb_max::<15>(c5); // c₅
    divide::by_factor_of_limb_max::<3>(c3); // c₃
    nat::sub_assign(backend, c1, c3);
    nat::sub_assign(backend, c1, c5); // c₁

    add_up(backend, product, piece, [c1, c2, c3, c4, c5]);
}
