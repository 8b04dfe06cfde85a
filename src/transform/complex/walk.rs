//! The order of the passes: depth first, so that a node goes forward, is multiplied and comes
//! back while it is in cache.

use super::{
    carry,
    digits::PaddedOperand,
    length::Length,
    pass,
    roots::Powers,
    short, streams,
    subtree::{self, Room, Subtree},
    twiddle::{self, Angle},
    vector::{Complex, kernel, with_radix},
};
use crate::{arch::lanes::bit_fields::BitFieldLanes, limb::Limb, nat, transform::Term};

/// What happens to the points once they are fully transformed.
pub enum Goal<'a, L: BitFieldLanes> {
    Keep,
    Square,
    /// They are multiplied by these, which are fully transformed.
    Multiply(&'a [Complex<L>]),
    /// They are multiplied by these, which go through the same passes alongside.
    TransformAndMultiply(&'a mut [Complex<L>]),
}

impl<'a, L: BitFieldLanes> Goal<'a, L> {
    /// Takes off the goal for the first `len` points.
    pub(super) fn split_off(&mut self, len: usize) -> Option<Self> {
        Some(match self {
            Self::Keep => Self::Keep,
            Self::Square => Self::Square,
            Self::Multiply(other) => Self::Multiply(other.split_off(..len)?),
            Self::TransformAndMultiply(other) => {
                Self::TransformAndMultiply(other.split_off_mut(..len)?)
            }
        })
    }

    #[inline(always)]
    fn part(&mut self, start: usize, len: usize) -> Goal<'_, L> {
        match self {
            Self::Keep => Goal::Keep,
            Self::Square => Goal::Square,
            Self::Multiply(other) => Goal::Multiply(&other[start..][..len]),
            Self::TransformAndMultiply(other) => {
                Goal::TransformAndMultiply(&mut other[start..][..len])
            }
        }
    }
}

/// The passes of one length.
pub struct Walk<L: BitFieldLanes> {
    pub(super) lanes: L,
    pub(super) length: &'static Length,
    pub(super) first_powers: Powers,
    /// The vectors from a point to the same point of the node that comes next, if that should be
    /// fetched meanwhile, and otherwise 0.
    ahead: usize,
}

impl<L: BitFieldLanes> Walk<L> {
    #[inline(always)]
    pub fn new(lanes: L, length: &'static Length) -> Self {
        let first_powers = match usize::from(length.radices()[0]) {
            radix if radix % 2 == 0 => powers(lanes, Angle::RIGHT, radix),
            _ => Powers::ZERO,
        };
        Self { lanes, length, first_powers, ahead: 0 }
    }

    /// For nodes of this length in a longer transform, which stand `ahead` vectors apart.
    pub fn for_nodes(lanes: L, length: &'static Length, ahead: usize) -> Self {
        Self { lanes, length, first_powers: Powers::ZERO, ahead }
    }

    /// Runs every pass of one such node.
    pub fn convolve_node(&self, points: &mut [Complex<L>], angle: Angle, goal: Goal<'_, L>) {
        self.visit(points, angle, self.length.radices(), goal, &mut [Powers::ZERO; _]);
    }

    /// Fills one such node with the sum of `terms`, and transforms it back.
    pub fn sum_node(&self, points: &mut [Complex<L>], angle: Angle, terms: &[Term<&[Complex<L>]>]) {
        self.visit_sum(points, angle, self.length.radices(), (terms, 0), &mut [Powers::ZERO; _]);
    }

    /// Reads an operand through the first pass. Returns the sum of the squares of its digits.
    pub fn read(&self, points: &mut [Complex<L>], digits: &PaddedOperand<'_>) -> u64 {
        let (lanes, powers, radix) = (self.lanes, &self.first_powers, self.length.radices()[0]);
        if digits.short {
            with_radix!(lanes, radix, [2, 3, 4, 5, 7], {
                pass::first::<L, R, true>(lanes, (pass::rows_of(points), 0), digits, powers)
            })
        } else {
            with_radix!(lanes, radix, [2, 3, 4, 5, 7], {
                pass::first::<L, R, false>(lanes, (pass::rows_of(points), 0), digits, powers)
            })
        }
    }

    /// Runs every pass between [`read`](Self::read) and [`write`](Self::write).
    pub fn convolve(&self, points: &mut [Complex<L>], mut goal: Goal<'_, L>) {
        let (radices, squares) = (self.length.radices(), self.length.square_count());
        let (radix, len) = (usize::from(radices[0]), self.length.row_points() / L::WIDTH);
        if let Some(twiddles) = short::twiddles(self.length, L::WIDTH) {
            let each = subtree::twiddle_count(squares, L::WIDTH);
            for position in 0..radix {
                let (start, twiddles) = (position * len, &twiddles[position * each..]);
                self.visit_subtree(&mut points[start..][..len], twiddles, goal.part(start, len));
            }
            return;
        }
        let room = &mut [Powers::ZERO; _];
        for position in 0..radix {
            let (start, angle) = (position * len, Angle::first_part(radix, position));
            self.visit(
                &mut points[start..][..len],
                angle,
                &radices[1..],
                goal.part(start, len),
                room,
            );
        }
    }

    /// Fills `points` with the sum of `terms`, which are fully transformed, and runs every pass
    /// before [`write`](Self::write).
    // Out of line, so that its twiddles are not on the stack beside the buffer for the carries.
    #[inline(never)]
    pub fn sum(&self, points: &mut [Complex<L>], terms: &[Term<&[Complex<L>]>]) {
        let (radices, squares) = (self.length.radices(), self.length.square_count());
        let len = self.length.row_points() / L::WIDTH;
        let nodes = points.chunks_exact_mut(len).enumerate();
        if let Some(twiddles) = short::twiddles(self.length, L::WIDTH) {
            let each = subtree::twiddle_count(squares, L::WIDTH);
            for (position, node) in nodes {
                Subtree::new(self.lanes, squares, &twiddles[position * each..])
                    .sum_and_return(node, (terms, position * len));
            }
            return;
        }
        let room = &mut [Powers::ZERO; _];
        for (position, node) in nodes {
            let angle = Angle::first_part(radices[0].into(), position);
            self.visit_sum(node, angle, &radices[1..], (terms, position * len), room);
        }
    }

    /// Runs the last inverse pass and writes the limbs, as [`write_limbs`] does.
    pub fn write(
        &self,
        limbs: &mut [Limb],
        points: &mut [Complex<L>],
        bits: usize,
        checked: bool,
    ) -> Option<i64> {
        let (lanes, scale) = (self.lanes, 1.0 / self.length.points as f64);
        inverse_pass(lanes, points, self.length.radices()[0], &self.first_powers);
        write_limbs(lanes, limbs, points, scale, bits, checked)
    }

    pub(super) fn visit(
        &self,
        points: &mut [Complex<L>],
        angle: Angle,
        radices: &[u8],
        mut goal: Goal<'_, L>,
        room: &mut Room,
    ) {
        let Some((&radix, later)) = radices.split_first() else {
            subtree::derive(self.lanes, angle, self.length.square_count(), room);
            return self.visit_subtree(points, room, goal);
        };
        let powers = powers(self.lanes, angle, radix.into());
        if let Goal::TransformAndMultiply(other) = &mut goal {
            forward_pass(self.lanes, other, radix, &powers);
        }
        forward_pass(self.lanes, points, radix, &powers);
        let len = points.len() >> radix.trailing_zeros();
        for position in 0..radix.into() {
            let (start, angle) = (position * len, angle.part(radix.into(), position));
            self.visit(&mut points[start..][..len], angle, later, goal.part(start, len), room);
        }
        if !matches!(goal, Goal::Keep) {
            inverse_pass(self.lanes, points, radix, &powers);
        }
    }

    /// `start` is the node's place among all the points.
    pub(super) fn visit_sum(
        &self,
        points: &mut [Complex<L>],
        angle: Angle,
        radices: &[u8],
        (terms, start): (&[Term<&[Complex<L>]>], usize),
        room: &mut Room,
    ) {
        let (lanes, squares) = (self.lanes, self.length.square_count());
        let Some((&radix, later)) = radices.split_first() else {
            subtree::derive(lanes, angle, squares, room);
            return Subtree::new(lanes, squares, room).sum_and_return(points, (terms, start));
        };
        let powers = powers(lanes, angle, radix.into());
        let len = points.len() >> radix.trailing_zeros();
        for position in 0..radix.into() {
            let (offset, angle) = (position * len, angle.part(radix.into(), position));
            self.visit_sum(
                &mut points[offset..][..len],
                angle,
                later,
                (terms, start + offset),
                room,
            );
        }
        inverse_pass(lanes, points, radix, &powers);
    }

    #[inline(always)]
    fn visit_subtree(&self, points: &mut [Complex<L>], twiddles: &[Powers], goal: Goal<'_, L>) {
        let subtree = Subtree::new(self.lanes, self.length.square_count(), twiddles);
        convolve_subtree(&subtree, points, goal, self.ahead);
    }
}

/// Runs the passes of a subtree. Unless `ahead` is 0, it fetches the points so many vectors further on.
#[inline(always)]
pub(super) fn convolve_subtree<L: BitFieldLanes>(
    subtree: &Subtree<'_, L>,
    points: &mut [Complex<L>],
    mut goal: Goal<'_, L>,
    ahead: usize,
) {
    // With two operands taking turns, no pass waits for the end of the one before.
    subtree.begin(points);
    if let Goal::TransformAndMultiply(other) = &mut goal {
        subtree.begin(other);
    }
    let next = |points: &[Complex<L>]| points.as_ptr().wrapping_add(ahead);
    let upcoming = |points: &[Complex<L>]| (ahead > 0).then(|| next(points));
    let wanted =
        if let Goal::Multiply(other) = goal { Some(next(other)) } else { upcoming(points) };
    subtree.finish(points, wanted);
    match goal {
        Goal::Keep => {}
        Goal::Square => subtree.multiply_and_return(points, None),
        Goal::Multiply(other) => subtree.multiply_and_return(points, Some(other)),
        Goal::TransformAndMultiply(other) => {
            subtree.finish(other, upcoming(other));
            subtree.multiply_and_return(points, Some(other));
        }
    }
}

/// Writes the low limbs of the number whose digits are the real parts and then the imaginary parts. If
/// `limbs` has room for exactly all of them, it returns the rest of that number.
#[inline(always)]
pub fn write_limbs<L: BitFieldLanes>(
    lanes: L,
    limbs: &mut [Limb],
    points: &[Complex<L>],
    scale: f64,
    bits: usize,
    checked: bool,
) -> Option<i64> {
    let (low, high) = limbs.split_at_mut(limbs.len().min(points.len() * L::WIDTH / 64 * bits));
    let [middle, rest] = write_halves(lanes, [low, high], points, scale, bits, checked)?;
    Some(rest.wrapping_add(nat::add_signed(high, middle.into()) as i64))
}

/// As [`carry::write_halves`], by the kernel that suits the lanes.
// Out of line, so that the kernel's buffer is not on the stack during the passes.
#[inline(never)]
pub fn write_halves<L: BitFieldLanes>(
    lanes: L,
    limbs: [&mut [Limb]; 2],
    points: &[Complex<L>],
    scale: f64,
    bits: usize,
    checked: bool,
) -> Option<[i64; 2]> {
    macro_rules! by {
        ($name:ident, $checked:literal) => {
            kernel!($name, lanes, {
                if const { L::WIDTH == 4 } {
                    streams::write_halves::<L, $checked>(lanes, limbs, points, scale, bits)
                } else {
                    carry::write_halves::<L, $checked>(lanes, limbs, points, scale, bits)
                }
            })
        };
    }
    if checked { by!(check_and_carry, true) } else { by!(carry, false) }
}

pub fn powers<L: BitFieldLanes>(lanes: L, angle: Angle, radix: usize) -> Powers {
    let mut powers = [Powers::ZERO];
    kernel!(twiddles, lanes, twiddle::derive(lanes, angle, radix, &mut powers));
    powers[0]
}

pub(super) fn forward_pass<L: BitFieldLanes>(
    lanes: L,
    points: &mut [Complex<L>],
    radix: u8,
    powers: &Powers,
) {
    if radix % 2 == 1 {
        return forward_odd_pass(lanes, points, radix.into());
    }
    with_radix!(lanes, radix, [2, 4], pass::forward::<L, R>(lanes, points, powers));
}

pub(super) fn inverse_pass<L: BitFieldLanes>(
    lanes: L,
    points: &mut [Complex<L>],
    radix: u8,
    powers: &Powers,
) {
    if radix % 2 == 1 {
        return inverse_odd_pass(lanes, points, radix.into());
    }
    with_radix!(lanes, radix, [2, 4], pass::inverse::<L, R>(lanes, points, powers));
}

/// Splits the node of a whole transform an odd number of ways.
pub fn forward_odd_pass<L: BitFieldLanes>(lanes: L, points: &mut [Complex<L>], radix: usize) {
    with_radix!(lanes, radix, only [3, 5, 7, 9, 11, 13], pass::forward_exactly::<L, R>(lanes, points));
}

/// Undoes [`forward_odd_pass`], but for a factor of `radix`.
pub fn inverse_odd_pass<L: BitFieldLanes>(lanes: L, points: &mut [Complex<L>], radix: usize) {
    with_radix!(lanes, radix, only [3, 5, 7, 9, 11, 13], {
        pass::inverse_exactly::<L, R>(lanes, pass::rows_of(points))
    });
}
