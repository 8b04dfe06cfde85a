//! Toom-3: three pieces by three, or four by two, in five products. O(n^1.465).
//!
//! ```text
//! w(0)  = c₀                      w(1)  = c₀ +  c₁ +  c₂ +  c₃ +   c₄
//! w(∞)  = c₄                      w(−1) = c₀ −  c₁ +  c₂ −  c₃ +   c₄
//!                                 w(2)  = c₀ + 2c₁ + 4c₂ + 8c₃ + 16c₄
//! ```
//!
//! The interpolation is Bodrato and Zanoni's (2007): eight subtractions, two halvings and a
//! division by 3. No step goes below zero.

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
    call.recurse(RULE, call.tuning.toom3.of(operands.shape()), product, operands)
}

/// The length of a piece, if the shape can be cut this way.
#[inline]
fn piece_len(shape: Shape) -> Option<usize> {
    super::piece_len(shape, 3, 3).or_else(|| super::piece_len(shape, 4, 2))
}

fn scratch_len(piece: usize, shape: Shape, parts: &dyn Multiplier) -> usize {
    3 * slot_len(piece) + parts_scratch_len(piece, shape, parts)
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
    let ([c1, c2, c3], scratch) = slots(piece, scratch);
    let mut level = ToomLevel { piece, operands, parts, scratch };
    let negative = level.products_at_pair(1, [c2, c1], product);
    level.product_at(Point::Whole(2), c3, product);
    let [c0, c4] = level.products_at_ends(product, 4);

    if negative {
        nat::add_assign(backend, c3, c1);
    } else {
        nat::sub_assign(backend, c3, c1);
    }
    divide::by_factor_of_limb_max::<3>(c3); // c₁ + c₂ + 3c₃ + 5c₄
    keep_odd_part(backend, 1, c2, c1, negative); // c₁ + c₃
    nat::sub_assign(backend, c2, c0); // c₁ + c₂ + c₃ + c₄
    nat::sub_assign(backend, c3, c2);
    nat::shr_assign(backend, c3, 1); // c₃ + 2c₄
    nat::submul_1(backend, c3, c4, 2); // c₃
    nat::sub_assign(backend, c2, c1);
    nat::sub_assign(backend, c2, c4); // c₂
    nat::sub_assign(backend, c1, c3); // c₁

    add_up(backend, product, piece, [c1, c2, c3]);
}
