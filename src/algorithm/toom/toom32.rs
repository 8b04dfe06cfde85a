//! Toom-2.5 (Bodrato and Zanoni, 2007): three pieces by two, in four products instead of six.
//!
//! ```text
//! w(0)  = c₀                      w(1)  = c₀ + c₁ + c₂ + c₃
//! w(∞)  = c₃                      w(−1) = c₀ − c₁ + c₂ − c₃
//! ```
//!
//! Half the difference of w(1) and w(−1) is c₁ + c₃, and the rest of w(1) is c₀ + c₂. The cut is
//! lopsided, so it has no square form.

use super::{ToomLevel, add_up, keep_odd_part, parts_scratch_len, slot_len, slots};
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

/// It wants operands of 3:2. Near 1:1, a block of the long one becomes the shorter operand.
pub const RULE: Rule<'_> = Rule {
    cut: &Cut { scratch_len, mul },
    piece_len: &piece_len,
    block_lens: |short| [short / 2 * 3, short.div_ceil(3) * 2, short / 3 * 2],
};

pub fn by_name(call: &Call<'_>, product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    call.recurse(RULE, call.tuning.toom32, product, operands)
}

/// The length of a piece, if the shape can be cut this way.
#[inline]
fn piece_len(shape: Shape) -> Option<usize> {
    super::piece_len(shape, 3, 2)
}

fn scratch_len(piece: usize, shape: Shape, parts: &dyn Multiplier) -> usize {
    2 * slot_len(piece) + parts_scratch_len(piece, shape, parts)
}

fn mul(
    piece: usize,
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
    parts: &dyn Multiplier,
) {
    let backend = parts.backend();
    let ([even, odd], scratch) = slots(piece, scratch);
    let mut level = ToomLevel { piece, operands, parts, scratch };
    let negative = level.products_at_pair(1, [even, odd], product);
    let [c0, c3] = level.products_at_ends(product, 3);

    keep_odd_part(backend, 1, even, odd, negative); // c₁ + c₃
    nat::sub_assign(backend, even, odd); // c₀ + c₂
    nat::sub_assign(backend, even, c0); // c₂
    nat::sub_assign(backend, odd, c3); // c₁

    add_up(backend, product, piece, [odd, even]);
}
