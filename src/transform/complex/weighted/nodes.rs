//! The tree of a weighted transform: its passes, their rounding error, and their twiddles.
//!
//! One modulus has many products, so the twiddles are derived once, and kept in the order of their use.

use super::real;
use crate::{
    arch::{
        float_environment,
        lanes::bit_fields::{BitFieldLanes, MAX_WIDTH},
    },
    memory,
    nat::Wrap,
    parallel::Crew,
    transform::complex::{
        bound, leaf,
        length::levels_in_next_pass,
        roots::Powers,
        subtree::{self, Subtree},
        twiddle::Angle,
        vector::{Complex, as_complex_mut, kernel},
        walk::{self, Goal},
    },
    tuning::costs::{complex::BRIEF_POINTS, weighted::widened_points},
};

/// The words of a real node that is not split further, spread over twice as many points, on eight lanes.
const WIDENED_WORDS: usize = 4 * widened_points(MAX_WIDTH);

#[derive(Clone, Copy, Debug)]
pub struct Node {
    points: usize,
    /// Whether it is a real node, as `real.rs` has them.
    is_real: bool,
    /// The number of lanes.
    width: usize,
}

enum NodeStep {
    /// A pass of this radix.
    Split(usize),
    /// A subtree of so many squares.
    Subtree(usize),
    /// The node is real, and goes through a subtree of so many squares with zeros for imaginary parts.
    Widened(usize),
}

impl Node {
    /// The whole transform. `points` is a multiple of `width²`.
    pub fn root(points: usize, wrap: Wrap, width: usize) -> Self {
        Self { points, is_real: wrap == Wrap::Cyclic, width }
    }

    #[inline(always)]
    fn step(self) -> NodeStep {
        let (squares, most) = (self.points / self.width.pow(2), leaf::max_squares(self.width));
        let widened = widened_points(self.width);
        match squares >> squares.trailing_zeros() {
            1 if self.is_real && self.points <= widened => NodeStep::Widened(2 * squares),
            // Four parts would be shorter than a widened node, or than a whole subtree.
            1 if self.is_real && (self.points == 2 * widened || squares == 2 * most) => {
                NodeStep::Split(2)
            }
            1 if self.is_real => NodeStep::Split(4),
            1 if squares <= most => NodeStep::Subtree(squares),
            1 => NodeStep::Split(1 << levels_in_next_pass((squares / most).ilog2(), self.width)),
            odd => NodeStep::Split(odd),
        }
    }

    /// The first of its parts, and each of the others.
    #[inline(always)]
    fn parts(self, radix: usize) -> [Self; 2] {
        let first = Self { points: self.points / radix, ..self };
        [first, Self { is_real: false, ..first }]
    }

    /// The error of the forward or the inverse transform along its worst path, as `bound.rs` counts.
    pub fn error(self, fused: bool) -> u64 {
        match self.step() {
            NodeStep::Subtree(squares) | NodeStep::Widened(squares) => {
                bound::subtree(squares, self.width, fused)
            }
            NodeStep::Split(radix) => {
                let pass = match self.is_real && radix.is_power_of_two() {
                    true => bound::butterfly(2 * radix, fused),
                    false => bound::passes(&[radix as u8], fused),
                };
                let [first, other] = self.parts(radix);
                pass + other.error(fused).max(if self.is_real { first.error(fused) } else { 0 })
            }
        }
    }

    pub fn twiddle_count(self) -> usize {
        match self.step() {
            NodeStep::Subtree(squares) | NodeStep::Widened(squares) => {
                subtree::twiddle_count(squares, self.width)
            }
            NodeStep::Split(radix) => {
                let [first, other] = self.parts(radix);
                let each = other.twiddle_count();
                1 + (radix - 1) * each + if self.is_real { first.twiddle_count() } else { each }
            }
        }
    }

    /// Writes its twiddles to the front of `table`, and returns the rest. A real node ignores `angle`.
    pub fn derive<L: BitFieldLanes>(
        self,
        lanes: L,
        angle: Angle,
        table: &mut [Powers],
    ) -> &mut [Powers] {
        match self.step() {
            NodeStep::Subtree(squares) | NodeStep::Widened(squares) => {
                let (own, rest) = table.split_at_mut(subtree::twiddle_count(squares, self.width));
                subtree::derive(lanes, if self.is_real { Angle(0) } else { angle }, squares, own);
                rest
            }
            NodeStep::Split(radix) => {
                let (own, mut rest) = table.split_at_mut(1);
                if radix.is_power_of_two() && !self.is_real {
                    own[0] = walk::powers(lanes, angle, radix);
                }
                for position in 0..radix {
                    let angle = match (self.is_real, position) {
                        (true, 0) => angle,
                        (true, _) => real::angle(radix, position),
                        _ if radix.is_power_of_two() => angle.part(radix, position),
                        _ => Angle::below_odd_part((radix, position), 0, 0),
                    };
                    rest = self.parts(radix)[position.min(1)].derive(lanes, angle, rest);
                }
                rest
            }
        }
    }

    /// Multiplies `points` by `other`, which it spoils, or else by themselves. The result has a factor of
    /// the number of points. It takes its twiddles off the front of `table`.
    #[inline(always)]
    pub fn convolve<L: BitFieldLanes>(
        self,
        lanes: L,
        factors: NodeFactors<'_, L>,
        table: &mut &[Powers],
        workers: usize,
    ) {
        let node = Self { width: L::WIDTH, ..self };
        match node.step() {
            NodeStep::Subtree(squares) => convolve_subtree(lanes, squares, factors, table),
            NodeStep::Widened(squares) => convolve_widened(lanes, squares, factors, table),
            NodeStep::Split(radix) => node.split(lanes, radix, factors, table, workers),
        }
    }

    #[inline(never)]
    fn split<L: BitFieldLanes>(
        self,
        lanes: L,
        radix: usize,
        (points, mut other): NodeFactors<'_, L>,
        table: &mut &[Powers],
        workers: usize,
    ) {
        let powers = table.split_off_first().expect("the table is the node's");
        let forward = |points: &mut [Complex<L>]| match self.is_real {
            true => real::pass::<L, false>(lanes, points, radix),
            false => walk::forward_pass(lanes, points, radix as u8, powers),
        };
        forward(points);
        other.as_deref_mut().map(forward);
        // The root's rows may end in gaps.
        let (nodes, pitch) = (self.parts(radix), points.len() / radix);
        let len = nodes[0].points / L::WIDTH;
        let parts = points.chunks_mut(pitch).enumerate().map(|(position, row)| {
            let other = other.as_mut().and_then(|other| other.split_off_mut(..pitch));
            (nodes[position.min(1)], (&mut row[..len], other.map(|row| &mut row[..len])))
        });
        if workers > 1 {
            let crew = Crew::new(workers.min(radix), &mut []).brief(self.points <= BRIEF_POINTS);
            share(lanes, parts, table, crew);
        } else {
            for (node, factors) in parts {
                node.convolve(lanes, factors, table, 1);
            }
        }
        match self.is_real {
            true => real::pass::<L, true>(lanes, points, radix),
            false => walk::inverse_pass(lanes, points, radix as u8, powers),
        }
    }
}

/// The points of a node, and those of the other factor unless it is a square.
pub type NodeFactors<'a, L> = (&'a mut [Complex<L>], Option<&'a mut [Complex<L>]>);

#[inline(never)]
fn share<'a, L: BitFieldLanes>(
    lanes: L,
    parts: impl Iterator<Item = (Node, NodeFactors<'a, L>)> + Send,
    table: &mut &[Powers],
    mut crew: Crew<'_>,
) {
    let jobs = parts.map_while(|(node, factors)| {
        Some((node, factors, table.split_off(..node.twiddle_count())?))
    });
    crew.deal(jobs, |(node, factors, mut table), _| {
        // The rounding mode belongs to a thread.
        float_environment::with_default(|| node.convolve(lanes, factors, &mut table, 1));
    });
}

#[inline(never)]
fn convolve_subtree<L: BitFieldLanes>(
    lanes: L,
    squares: usize,
    (points, other): NodeFactors<'_, L>,
    table: &mut &[Powers],
) {
    let twiddles = table
        .split_off(..subtree::twiddle_count(squares, L::WIDTH))
        .expect("the table is the node's");
    let goal = other.map_or(Goal::Square, Goal::TransformAndMultiply);
    walk::convolve_subtree(&Subtree::new(lanes, squares, twiddles), points, goal, 0);
}

#[inline(never)]
fn convolve_widened<L: BitFieldLanes>(
    lanes: L,
    squares: usize,
    (points, other): NodeFactors<'_, L>,
    table: &mut &[Powers],
) {
    memory::in_this_frame::<{ 2 * WIDENED_WORDS }, _>(
        #[inline(always)]
        |frame| {
            let len = points.len();
            let (wide, wide_other) = as_complex_mut::<L>(frame)[..4 * len].split_at_mut(2 * len);
            widen(lanes, wide, points);
            let other = other.map(|other| {
                widen(lanes, wide_other, other);
                wide_other
            });
            convolve_subtree(lanes, squares, (wide, other), table);
            kernel!(narrow, lanes, {
                // The subtree has twice the node's points, and so leaves twice its factor.
                let (half, (low, high)) = (lanes.fsplat(0.5), wide.split_at(len));
                for (point, (low, high)) in points.iter_mut().zip(low.iter().zip(high)) {
                    *point = [lanes.fmul(low[0], half), lanes.fmul(high[0], half)];
                }
            });
        },
    );
}

fn widen<L: BitFieldLanes>(lanes: L, wide: &mut [Complex<L>], points: &[Complex<L>]) {
    kernel!(widen, lanes, {
        let (zero, (low, high)) = (lanes.fsplat(0.0), wide.split_at_mut(points.len()));
        for (point, (low, high)) in points.iter().zip(low.iter_mut().zip(high)) {
            (*low, *high) = ([point[0], zero], [point[1], zero]);
        }
    });
}
