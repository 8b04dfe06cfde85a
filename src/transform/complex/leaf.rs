//! The last two passes, on squares of `W × W` points that stay in registers.
//!
//! The first splits a square into its `W` vectors. After a transposition the second splits all of
//! those at once, each lane with its own twiddles, and leaves single points to multiply.

use super::{
    butterfly, pass,
    roots::{Powers, ROWS, STEPS},
    twiddle::{Angle, Twiddles, bit_reversed},
    vector::{Complex, ComplexLanes, unrolled},
};
use crate::arch::lanes::fields::FieldLanes;

/// Finishes the transform of each square in a block.
#[inline(always)]
pub fn transform<L: FieldLanes, const W: usize>(lanes: L, points: &mut [Complex<L>], angle: Angle) {
    let squares = points.as_chunks_mut::<W>().0;
    let mut leaf = Leaf::<L, W>::new(lanes, angle, squares.len());
    for (index, square) in squares.iter_mut().enumerate() {
        leaf.move_to(index);
        *square = leaf.forward(*square, &leaf.lane_twiddles());
    }
}

/// Finishes the transform of each square, multiplies it by `factor` or else by itself, and starts
/// the inverse transform.
#[inline(always)]
pub fn convolve<L: FieldLanes, const W: usize>(
    lanes: L,
    points: &mut [Complex<L>],
    angle: Angle,
    factor: Option<&[Complex<L>]>,
) {
    let squares = points.as_chunks_mut::<W>().0;
    let mut leaf = Leaf::<L, W>::new(lanes, angle, squares.len());
    for (index, square) in squares.iter_mut().enumerate() {
        leaf.move_to(index);
        let twiddles = leaf.lane_twiddles();
        let mut x = leaf.forward(*square, &twiddles);
        let other = factor.map_or(x, |factor| factor.as_chunks().0[index]);
        unrolled!(for k in 0..W {
            x[k] = lanes.times(x[k], other[k]);
        });
        *square = leaf.inverse(x, &twiddles);
    }
}

/// The twiddles of one square among the `count` in a block.
struct Leaf<L: FieldLanes, const W: usize> {
    lanes: L,
    count: usize,
    twiddles: [Twiddles<L>; 2],
    /// The powers of a root of order `W` and of order `W²` of the square's angle.
    powers: [Powers; 2],
}

impl<L: FieldLanes, const W: usize> Leaf<L, W> {
    #[inline(always)]
    fn new(lanes: L, angle: Angle, count: usize) -> Self {
        debug_assert_eq!(W, L::WIDTH);
        let twiddles =
            [Twiddles::new(lanes, angle, count * W), Twiddles::new(lanes, angle, count * W * W)];
        Self { lanes, count, twiddles, powers: [Powers::ZERO; 2] }
    }

    #[inline(always)]
    fn move_to(&mut self, index: usize) {
        let j = bit_reversed(index, self.count);
        self.twiddles[0].write(self.lanes, j, &mut self.powers[0]);
        self.twiddles[1].write(self.lanes, j, &mut self.powers[1]);
        // Broadcasts are free from memory, but the compiler would shuffle them out of registers.
        std::hint::black_box(&mut self.powers);
    }

    /// Lane `t` holds part `t` of the square, whose root lies `t/W²` of a turn further on.
    #[inline(always)]
    fn lane_twiddles(&self) -> [Complex<L>; W] {
        let lanes = self.lanes;
        let mut twiddles = [lanes.complex_zero(); W];
        unrolled!(for k in 0..W {
            let further = ROWS[k * STEPS / (W * W)].high.vector(lanes);
            twiddles[k] = lanes.times(further, self.powers[1].splat(lanes, k));
        });
        twiddles
    }

    #[inline(always)]
    fn forward(&self, mut x: [Complex<L>; W], twiddles: &[Complex<L>; W]) -> [Complex<L>; W] {
        let lanes = self.lanes;
        pass::split(lanes, &mut x, &self.powers[0]);
        lanes.transpose_complex(&mut x);
        unrolled!(for k in 0..W {
            if k > 0 {
                x[k] = lanes.times(x[k], twiddles[k]);
            }
        });
        butterfly::forward(lanes, &mut x);
        x
    }

    #[inline(always)]
    fn inverse(&self, mut x: [Complex<L>; W], twiddles: &[Complex<L>; W]) -> [Complex<L>; W] {
        let lanes = self.lanes;
        butterfly::inverse(lanes, &mut x);
        unrolled!(for k in 0..W {
            if k > 0 {
                x[k] = lanes.times_conjugate(x[k], twiddles[k]);
            }
        });
        lanes.transpose_complex(&mut x);
        pass::merge(lanes, &mut x, &self.powers[0]);
        x
    }
}
