//! Toom–Cook with more pieces as the operands grow (Knuth, *The Art of Computer Programming*,
//! §4.3.3, Algorithm T).
//!
//! More pieces lower the exponent log(2k − 1)/log k towards 1, but interpolation takes k² passes.
//! Knuth balances the two with k near 2^√(lg n), for O(n·2^√(2 lg n)·log n). Here k is half of
//! that, with n in limbs, and [`general`](super::general) does the work.

use super::general::{self, MAX_PIECES};
use crate::{
    algorithm::{call::Call, cut::Rule},
    error::Error,
    limb::Limb,
    multiplier::{Operands, Shape},
};

pub const RULE: Rule<'_> = Rule::balanced(&general::CUT, &piece_len);

pub fn by_name(call: &Call<'_>, product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    call.recurse(RULE, call.tuning.toom4.of(operands.shape()), product, operands)
}

/// The lg n from which k is 3, 4, … 16: (1 + lg k)², rounded.
const MORE_PIECES_FROM: [u32; MAX_PIECES - 2] =
    [7, 9, 11, 13, 14, 16, 17, 19, 20, 21, 22, 23, 24, 25];

/// The length of a piece, if the shape can be cut this way. The short operand has k pieces, and
/// the long one up to twice as many.
fn piece_len(shape: Shape) -> Option<usize> {
    let k = 2 + MORE_PIECES_FROM.partition_point(|&from| from <= shape.short.ilog2());
    let piece = shape.short.div_ceil(k);
    // An operand's value at a point is a limb longer than a piece. The recursion ends only if that
    // is shorter than the operand.
    let shrinks = piece < shape.short && piece + 1 < shape.long;
    (shrinks && shape.long <= (2 * k).min(MAX_PIECES) * piece).then_some(piece)
}
