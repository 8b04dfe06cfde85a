//! The order of the passes: depth first, so that a block goes forward, is multiplied and comes
//! back while it is in cache.

use super::{carry, digits::Digits, leaf, pass, roots::STEPS, twiddle::Angle, vector::Complex};
use crate::{arch::lanes::fields::FieldLanes, limb::Limb};

/// A block of at most this many points goes breadth first, since all its twiddles at one depth
/// share a series.
const SMALL_BLOCK: usize = STEPS;

/// What happens to the fully transformed points.
#[derive(Clone, Copy)]
pub enum Goal<'a, L: FieldLanes> {
    Keep,
    SquareAndReturn,
    MultiplyAndReturn(&'a [Complex<L>]),
}

impl<L: FieldLanes> Goal<'_, L> {
    fn skip(self, vectors: usize) -> Self {
        match self {
            Self::MultiplyAndReturn(factor) => Self::MultiplyAndReturn(&factor[vectors..]),
            other => other,
        }
    }
}

/// Runs `call` as a function of its own, compiled for the lanes.
macro_rules! kernel {
    ($lanes:ident, $call:expr) => {
        $lanes.run(
            #[inline(always)]
            || $call,
        )
    };
}

/// Runs `call` with the constant `R` set to `radix`, which is among those listed or is the width.
macro_rules! with_radix {
    ($lanes:ident, $radix:expr, [$($listed:literal),*], $call:expr) => {
        match $radix {
            $($listed => {
                const R: usize = $listed;
                kernel!($lanes, $call)
            })*
            _ if const { L::WIDTH == 8 } => {
                const R: usize = 8;
                kernel!($lanes, $call)
            }
            _ => unreachable!(),
        }
    };
}

/// Reads `operand` through the first pass. Returns the sum of the squares of its digits.
pub fn read<L: FieldLanes>(
    lanes: L,
    points: &mut [Complex<L>],
    radices: &[u8],
    operand: &[Limb],
    bits: usize,
) -> u64 {
    with_radix!(lanes, radices[0], [2, 3, 4, 5, 7], {
        pass::first::<L, R>(lanes, points, &Digits::new(operand, bits))
    })
}

/// Runs every pass between [`read`] and [`write`].
pub fn convolve<L: FieldLanes>(
    lanes: L,
    points: &mut [Complex<L>],
    radices: &[u8],
    goal: Goal<'_, L>,
) {
    let radix = usize::from(radices[0]);
    if radix % 2 == 0 {
        return visit_parts(lanes, points, Angle::RIGHT, radix, &radices[1..], goal);
    }
    let len = points.len() / radix;
    for position in 0..radix {
        let (start, angle) = (position * len, Angle::odd_part(radix, position));
        visit(lanes, &mut points[start..][..len], angle, 1, &radices[1..], goal.skip(start));
    }
}

/// Runs the last inverse pass and writes the limbs, as [`carry::write_limbs`] does.
pub fn write<L: FieldLanes>(
    lanes: L,
    limbs: &mut [Limb],
    points: &mut [Complex<L>],
    radices: &[u8],
    bits: usize,
) -> i64 {
    let scale = 1.0 / (points.len() * L::WIDTH) as f64;
    inverse_pass(lanes, points, Angle::RIGHT, 1, radices[0]);
    kernel!(lanes, carry::write_limbs(lanes, limbs, points, scale, bits))
}

/// Goes on with a block that is already split into `count` parts.
fn visit_parts<L: FieldLanes>(
    lanes: L,
    points: &mut [Complex<L>],
    angle: Angle,
    count: usize,
    radices: &[u8],
    goal: Goal<'_, L>,
) {
    let pieces = count.min(points.len() * L::WIDTH / SMALL_BLOCK);
    if pieces <= 1 {
        return visit(lanes, points, angle, count, radices, goal);
    }
    let levels = pieces.trailing_zeros();
    let len = points.len() >> levels;
    for position in 0..pieces {
        let (start, angle) = (position * len, angle.part(levels, position));
        visit(
            lanes,
            &mut points[start..][..len],
            angle,
            count >> levels,
            radices,
            goal.skip(start),
        );
    }
}

/// The same for a block that is small or in one part.
fn visit<L: FieldLanes>(
    lanes: L,
    points: &mut [Complex<L>],
    angle: Angle,
    count: usize,
    radices: &[u8],
    goal: Goal<'_, L>,
) {
    let Some((&radix, later)) = radices.split_first() else {
        debug_assert_eq!(points.len(), count * L::WIDTH);
        return if const { L::WIDTH == 8 } {
            leaves::<L, 8>(lanes, points, angle, goal)
        } else {
            leaves::<L, 4>(lanes, points, angle, goal)
        };
    };
    with_radix!(lanes, radix, [2, 4], pass::forward::<L, R>(lanes, points, angle, count));
    visit_parts(lanes, points, angle, count * usize::from(radix), later, goal);
    if !matches!(goal, Goal::Keep) {
        inverse_pass(lanes, points, angle, count, radix);
    }
}

fn inverse_pass<L: FieldLanes>(
    lanes: L,
    points: &mut [Complex<L>],
    angle: Angle,
    count: usize,
    radix: u8,
) {
    with_radix!(lanes, radix, [2, 3, 4, 5, 7], pass::inverse::<L, R>(lanes, points, angle, count));
}

fn leaves<L: FieldLanes, const W: usize>(
    lanes: L,
    points: &mut [Complex<L>],
    angle: Angle,
    goal: Goal<'_, L>,
) {
    match goal {
        Goal::Keep => kernel!(lanes, leaf::transform::<L, W>(lanes, points, angle)),
        Goal::SquareAndReturn => kernel!(lanes, leaf::convolve::<L, W>(lanes, points, angle, None)),
        Goal::MultiplyAndReturn(factor) => {
            kernel!(lanes, leaf::convolve::<L, W>(lanes, points, angle, Some(factor)))
        }
    }
}
