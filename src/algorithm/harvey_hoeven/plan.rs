//! The sizes of the transforms, and the chunk length that makes every product exact.
//!
//! # Error budget
//!
//! In units of ε, for one DFT of data of modulus at most 1; no value on the way passes 1.1.
//! A real constant times a complex value is off by 1.1 + √2, and a complex one by (1.1 + 2)√2.
//!
//! | Step | Adds |
//! |---|---|
//! | Resampling up: 21 terms, and a tail below 1 | 54 for each axis |
//! | Bluestein's two multiplications by a root of unity | 10 |
//! | λ = lg L halvings of either factor, their product, and a sum of L such products | L(2λ + 4) |
//! | Resampling down: 4 terms, over 1 − ‖E‖, a tail below 1, and the scaling by D | 15 for each axis |
//!
//! Two steps magnify errors. Resampling up does so by ‖𝒮‖, which by Poisson's formula is at most
//! Σₖ e^(−4πk²) < 1 + 7·10^−6, and resampling down by ‖D‖/(1 − ‖E‖) ≤ e^π/0.958 < 24.2. Together
//! that is less than 25 for each axis. So a DFT is off by less than Δ = 25^d·(L(2λ + 4) + 70d + 10),
//! and the convolution, which takes three, by less than 4Δ. A coefficient is that times S²·4^b, and
//! so is within 1/4 of its integer if 16Δ·S²·4^b·ε ≤ 1.

use crate::{
    algorithm::reductions::{chunks::Chunking, fixed::PRECISION, kronecker::Kronecker},
    multiplier::Shape,
    nat::Wrap,
};

pub const MAX_DIMENSIONS: usize = 3;

/// Past this, a coefficient of a product in R would outgrow Kronecker's 256 bits.
const MAX_RING_LEN: usize = 8192;

/// One direction of an array.
#[derive(Clone, Copy, Debug, Default)]
pub struct Axis {
    /// The prime size, at most 8t/9.
    pub s: usize,
    /// The power-of-two size, which is the one that arrays are laid out for.
    pub t: usize,
    /// The cells between neighbours. The last axis has 1.
    pub stride: usize,
}

impl Axis {
    /// Where each line in this direction starts, in an array of `cells`.
    pub fn line_starts(self, cells: usize) -> impl Iterator<Item = usize> {
        (0..cells).step_by(self.t * self.stride).flat_map(move |block| block..block + self.stride)
    }

    pub fn coordinate(self, position: usize) -> usize {
        position / self.stride % self.t
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Parameters {
    axes: [Axis; MAX_DIMENSIONS],
    dimensions: usize,
    /// b
    pub chunk_bits: usize,
}

impl Parameters {
    /// The smallest plan whose cyclic convolution holds the product without wrapping.
    pub fn for_shape(dimensions: usize, shape: Shape) -> Option<Self> {
        Self::all(dimensions).find(|plan| {
            let chunks = |len: usize| (64 * len).div_ceil(plan.chunk_bits);
            chunks(shape.long) + chunks(shape.short) - 1 <= plan.chunks()
        })
    }

    /// From 8 × … × 8 upwards, doubling one axis at a time.
    pub fn all(dimensions: usize) -> impl Iterator<Item = Self> {
        (0..).map_while(move |doublings| Self::new(dimensions, doublings))
    }

    fn new(dimensions: usize, doublings: usize) -> Option<Self> {
        let mut plan = Self { axes: Default::default(), dimensions, chunk_bits: 0 };
        for index in 0..dimensions {
            let t = 8 << ((doublings + index) / dimensions);
            let unused = |&s: &usize| plan.axes.iter().all(|axis| axis.s != s);
            let s = (3..=8 * t / 9).rev().filter(unused).find(|&s| is_prime(s))?;
            plan.axes[..index].iter_mut().for_each(|earlier| earlier.stride *= t);
            plan.axes[index] = Axis { s, t, stride: 1 };
        }
        let loss = (16 * plan.dft_error()).checked_mul((plan.chunks() as u128).pow(2))?;
        plan.chunk_bits = PRECISION.checked_sub((loss - 1).ilog2() + 1)? as usize / 2;
        (plan.chunk_bits > 0 && plan.ring_len() <= MAX_RING_LEN).then_some(plan)
    }

    pub fn axes(&self) -> &[Axis] {
        &self.axes[..self.dimensions]
    }

    /// S, the length of the cyclic convolution.
    pub fn chunks(&self) -> usize {
        self.axes().iter().map(|axis| axis.s).product()
    }

    pub fn chunking(&self) -> Chunking {
        Chunking { len: self.chunks(), bits: self.chunk_bits }
    }

    /// T, the cells in an array.
    pub fn cells(&self) -> usize {
        self.axes[0].t * self.axes[0].stride
    }

    /// r, the coefficients in an element of R. An array holds L = T/r elements.
    pub fn ring_len(&self) -> usize {
        self.axes[self.dimensions - 1].t
    }

    /// A product in R, divided by r. Each factor has a norm of at most 1.1·√r.
    pub fn ring_product(&self) -> Kronecker {
        Kronecker::fixed_point(self.ring_len(), Wrap::Negacyclic)
    }

    /// The most that a power-of-two DFT is off, in units of ε.
    pub fn power_of_two_error(&self) -> u128 {
        let elements = (self.cells() / self.ring_len()) as u128;
        elements * u128::from(2 * elements.ilog2() + 4) + 10
    }

    /// Δ, the most that a prime-size DFT is off, in units of ε.
    pub fn dft_error(&self) -> u128 {
        let dimensions = self.dimensions as u32;
        25_u128.pow(dimensions) * (self.power_of_two_error() + u128::from(70 * dimensions))
    }
}

fn is_prime(number: usize) -> bool {
    (2..=number.isqrt()).all(|divisor| !number.is_multiple_of(divisor))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plans_have_the_expected_sizes_and_capacity() {
        for (primes, chunk_bits, limbs) in [
            (&[7, 5][..], 44, 12),
            (&[7, 13], 42, 30),
            (&[23, 53], 38, 362),
            (&[227, 223], 31, 12_260),
            (&[7, 5, 3], 39, 32),
            (&[13, 11, 23], 33, 848),
            (&[23, 53, 47], 27, 12_085),
        ] {
            let plan_for =
                |limbs| Parameters::for_shape(primes.len(), Shape::square(limbs)).unwrap();
            let plan = plan_for(limbs);
            assert!(plan.axes().iter().map(|axis| &axis.s).eq(primes));
            assert_eq!(plan.chunk_bits, chunk_bits);
            assert_eq!(plan_for(limbs + 1).cells(), 2 * plan.cells());
        }
        assert!(Parameters::for_shape(2, Shape::square(7_391_600)).is_some());
        assert!(Parameters::for_shape(2, Shape::square(7_391_601)).is_none());
        assert!(Parameters::for_shape(3, Shape::square(crate::MAX_LIMBS / 2)).is_none());
    }
}
