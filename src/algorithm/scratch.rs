//! Planning and dealing out scratch.

use crate::{
    limb::Limb,
    multiplier::{Multiplier, Shape},
};

/// The scratch for sub-products that run one after another. A shape that repeats the one before
/// is not asked about again, which keeps planning far cheaper than multiplying.
#[inline(always)]
pub fn most_scratch(parts: &dyn Multiplier, shapes: &[Shape]) -> usize {
    let mut most = parts.scratch_len(shapes[0]);
    for pair in shapes.windows(2).filter(|pair| pair[0] != pair[1]) {
        most = most.max(parts.scratch_len(pair[1]));
    }
    most
}

/// Cuts `len` limbs off the front of `rest`.
#[inline(always)]
pub fn take<'a>(rest: &mut &'a mut [Limb], len: usize) -> &'a mut [Limb] {
    let front;
    (front, *rest) = std::mem::take(rest).split_at_mut(len);
    front
}
