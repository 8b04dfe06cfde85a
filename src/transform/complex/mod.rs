//! Products modulo `2^(2Nb) + 1` by a transform of `N` complex points in double precision.
//!
//! An operand is cut into `2N` digits of `b` bits: a polynomial modulo `X^2N + 1`. Putting `i` for
//! `X^N` makes it one of `N` complex coefficients modulo `X^N − i`, and passes split that modulus
//! into linear factors, where multiplication is pointwise.
//!
//! The splitting forms a tree. A *node* is the remainder modulo one factor, and a *pass* turns a
//! node into its children. `walk` visits the large nodes depth first, `subtree` finishes a small
//! one breadth first, and `leaf` has the last two passes.
//!
//! A product is written only once the operands' norms have shown that it will be exact.

mod bound;
mod butterfly;
mod carry;
mod digits;
mod leaf;
mod length;
mod pass;
mod roots;
mod subtree;
#[cfg(test)]
pub mod tests;
mod twiddle;
mod vector;
mod walk;

pub use digits::MIN_DIGIT_BITS;
pub use length::{Length, OperandKind, SURE_CAPACITY, first_holding};

use crate::{
    arch::{
        Backend, float_environment,
        lanes::{bit_fields::BitFieldLanes, with_float_lanes},
    },
    limb::Limb,
};
use length::LENGTH_COUNT;
use vector::{as_complex, as_complex_mut};
use walk::{Goal, Walk};

/// The back end's lengths, shortest first.
#[inline]
pub fn lengths(backend: Backend) -> &'static [Length; LENGTH_COUNT] {
    with_float_lanes!(backend, |lanes| lengths_on(lanes))
}

// Out of line, so that each table has one address.
#[inline(never)]
fn lengths_on<L: BitFieldLanes>(_: L) -> &'static [Length; LENGTH_COUNT] {
    const { &Length::all(L::WIDTH, L::FUSED) }
}

/// The operands' digits are too large for the product to be proved exact.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DigitsTooWide;

/// A transformed operand.
#[derive(Clone, Copy, Debug)]
pub struct Spectrum<'a> {
    pub points: &'a [Limb],
    /// What [`Transform::forward`] returned.
    pub squared_norm: u64,
}

/// What an operand is multiplied by.
#[derive(Clone, Copy, Debug)]
pub enum Factor<'a> {
    Itself,
    Limbs(&'a [Limb]),
    Spectrum(Spectrum<'a>),
}

/// A length with a digit width.
///
/// Its methods take operands of at most `capacity` limbs. Points and scratch start on a cache line.
#[derive(Clone, Copy, Debug)]
pub struct Transform {
    backend: Backend,
    length: &'static Length,
    digit_bits: usize,
}

impl Transform {
    /// `length` is one of the back end's [`lengths`].
    #[inline]
    pub fn new(backend: Backend, length: &'static Length, digit_bits: usize) -> Self {
        debug_assert!(lengths(backend).as_ptr_range().contains(&std::ptr::from_ref(length)));
        debug_assert!(
            (MIN_DIGIT_BITS..=length.digit_bits(OperandKind::Typical)).contains(&digit_bits)
        );
        Self { backend, length, digit_bits }
    }

    /// With the widest digits that `kind` allows.
    #[inline]
    pub fn widest(backend: Backend, length: &'static Length, kind: OperandKind) -> Self {
        Self::new(backend, length, length.digit_bits(kind))
    }

    #[inline]
    pub fn backend(self) -> Backend {
        self.backend
    }

    #[cfg(test)]
    pub fn digit_bits(self) -> usize {
        self.digit_bits
    }

    #[inline]
    pub fn length(self) -> &'static Length {
        self.length
    }

    /// The `n` of the modulus `B^n + 1`.
    #[inline]
    pub fn capacity(self) -> usize {
        self.length.points / 32 * self.digit_bits
    }

    #[inline]
    pub fn points_len(self) -> usize {
        2 * self.length.points
    }

    /// The scratch of a call that holds so many operands' points in it: none for `forward`, two
    /// for `mul` by [`Factor::Limbs`], and otherwise one.
    #[inline]
    pub fn scratch_len(self, operands: usize) -> usize {
        operands * self.points_len() + digits::padded_len(self.capacity())
    }

    /// Transforms `operand`, and returns the sum of the squares of its digits.
    pub fn forward(self, points: &mut [Limb], operand: &[Limb], scratch: &mut [Limb]) -> u64 {
        float_environment::with_default(|| {
            with_float_lanes!(self.backend, |lanes| self
                .forward_on(lanes, points, operand, scratch))
        })
    }

    /// Writes `operand × factor` modulo `B^capacity + 1`.
    ///
    /// If `product` has `capacity` limbs, the residue is `product − returned`. Otherwise it must
    /// have room for both operands, and gets their product.
    pub fn mul(
        self,
        product: &mut [Limb],
        operand: &[Limb],
        factor: Factor<'_>,
        scratch: &mut [Limb],
    ) -> Result<i64, DigitsTooWide> {
        float_environment::with_default(|| {
            with_float_lanes!(self.backend, |lanes| self
                .mul_on(lanes, product, operand, factor, scratch))
        })
    }

    fn forward_on<L: BitFieldLanes>(
        self,
        lanes: L,
        points: &mut [Limb],
        operand: &[Limb],
        scratch: &mut [Limb],
    ) -> u64 {
        let points = as_complex_mut::<L>(&mut points[..self.points_len()]);
        let mut walk = Walk::new(lanes, self.length);
        let squared_norm = walk.read(points, operand, self.digit_bits, scratch);
        walk.convolve(points, Goal::Keep);
        squared_norm
    }

    fn mul_on<L: BitFieldLanes>(
        self,
        lanes: L,
        product: &mut [Limb],
        operand: &[Limb],
        factor: Factor<'_>,
        scratch: &mut [Limb],
    ) -> Result<i64, DigitsTooWide> {
        debug_assert!(product.len() <= self.capacity());
        let (padded, scratch) = scratch.split_at_mut(self.scratch_len(0));
        let (points, scratch) = scratch.split_at_mut(self.points_len());
        let points = as_complex_mut::<L>(points);
        let mut walk = Walk::new(lanes, self.length);
        let squared_norm = walk.read(points, operand, self.digit_bits, padded);
        let (other_squared_norm, goal) = match factor {
            Factor::Itself => (squared_norm, Goal::Square),
            Factor::Limbs(limbs) => {
                let other = as_complex_mut::<L>(&mut scratch[..self.points_len()]);
                (
                    walk.read(other, limbs, self.digit_bits, padded),
                    Goal::TransformAndMultiply(other),
                )
            }
            Factor::Spectrum(other) => {
                (other.squared_norm, Goal::Multiply(as_complex::<L>(other.points)))
            }
        };
        let limit = u128::from(self.length.norm_limit);
        if u128::from(squared_norm) * u128::from(other_squared_norm) > limit * limit {
            return Err(DigitsTooWide);
        }
        walk.convolve(points, goal);
        let rest = walk.write(product, points, self.digit_bits);
        Ok(if product.len() == self.capacity() { rest } else { 0 })
    }
}
