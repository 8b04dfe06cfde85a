//! A window of a product by the school method, from only the columns that reach it.

use super::{
    DigitKernels,
    schoolbook::{mul_from, school_scratch_len},
};
use crate::{
    arch::lanes::{DigitLanes, with_digit_lanes},
    limb::Limb,
    memory,
    multiplier::{Operands, Shape},
    request::Window,
    tuning::limits,
};

/// Whether the lanes have straight-line code for this window.
#[inline(always)]
pub fn has_kernel(lanes: DigitKernels, shape: Shape, window: Window) -> bool {
    window.from == 0 && window.is_half_of(shape) && lanes.has_low(shape.short)
}

/// The lowest limb that is computed. The kernel must start within the short operand.
#[inline(always)]
fn lowest(shape: Shape, window: Window) -> usize {
    window.from.saturating_sub(1).min(shape.short)
}

/// About how many of the shape's limb products [`estimate`] makes.
#[inline(always)]
pub fn area(shape: Shape, window: Window) -> usize {
    // Twice the area below a diagonal. The terms may overflow, but their sum does not.
    let below = |diagonal: usize| {
        let [all, past_long, past_short] =
            [0, shape.long, shape.short].map(|len| diagonal.saturating_sub(len).wrapping_pow(2));
        all.wrapping_sub(past_long).wrapping_sub(past_short)
    };
    (below(window.end()) - below(window.from.min(shape.short))) / 2
}

/// Room for the product up to the window's end, unless that is the result itself.
#[inline(always)]
fn buffers(window: Window) -> [usize; 1] {
    [if window.from == 0 { 0 } else { window.end() }]
}

#[inline]
pub fn scratch_len(lanes: DigitKernels, shape: Shape, window: Window) -> usize {
    buffers(window)[0] + with_digit_lanes!(lanes, 52, |lanes| school_scratch_len(lanes, shape))
}

/// Writes an estimate that falls short by less than 2, and returns its guard.
#[inline]
pub fn estimate(
    lanes: DigitKernels,
    window: Window,
    result: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
) -> Limb {
    let shape = operands.shape();
    assert!(shape.short <= limits::DIGITS);
    if has_kernel(lanes, shape, window) && lanes.try_low(result, operands.long, operands.short) {
        return 0;
    }
    let [u, v] =
        [operands.long, operands.short].map(|limbs| &limbs[..limbs.len().min(window.end())]);
    let ([limbs], scratch) = memory::carve(scratch, buffers(window));
    let product = if window.from == 0 { &mut *result } else { &mut *limbs };
    with_digit_lanes!(lanes, 52, |lanes| {
        mul_from(
            lanes,
            product,
            first_vector(lanes, lowest(shape, window)),
            operands.part(u, v),
            scratch,
        )
    });
    if window.from == 0 { 0 } else { window.cut(result, limbs) }
}

/// The first vector `s` of columns to compute so that what is left out is below B^`from`.
///
/// With vectors below X, diagonal `k` has `k + 1` products below X², of weight X^k. The diagonals
/// below `s` therefore sum to less than (s + 1)·X^(s + 1), and s + 1 is below 2^16.
#[inline(always)]
fn first_vector<L: DigitLanes>(_: L, from: usize) -> usize {
    ((64 * from).saturating_sub(16) / (L::BITS as usize * L::WIDTH)).saturating_sub(1)
}
