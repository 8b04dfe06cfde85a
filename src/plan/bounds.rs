//! How much scratch a whole family of requests needs, in closed form.
//!
//! The exact scratch of a request takes a search to find, and a smaller shape may need more. These
//! bounds take a few instructions and never fall as a shape grows, so an operation can size itself
//! from its longest product, even if its shapes depend on its data.

use super::context::Context;
use crate::{
    multiplier::Shape,
    tuning::{costs::scratch, limits::HUGE_LIMBS},
};
use std::ops::Add;

/// Two amounts of scratch, in limbs. With any amount between them the work gets done, and with more
/// it goes faster.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    /// With this much, the fastest plans fit. Too small a figure only costs time, even one below `least`.
    pub fastest: usize,
    /// With less than this, a call is refused.
    pub least: usize,
}

impl Bounds {
    /// For two steps, of which the second starts when the first has given its scratch back.
    #[inline(always)]
    pub fn then(self, next: Self) -> Self {
        Self { fastest: self.fastest.max(next.fastest), least: self.least.max(next.least) }
    }

    /// With so many more limbs that make the work faster, and that it can do without.
    #[inline(always)]
    pub fn and_optional(self, len: usize) -> Self {
        Self { fastest: self.fastest + len, ..self }
    }

    /// Keeps the promise that a number of `len` limbs, from [`HUGE_LIMBS`] on, takes no more than
    /// `multiple` times as much scratch.
    #[inline(always)]
    pub fn promising(self, multiple: usize, len: usize) -> Self {
        self.promising_from(HUGE_LIMBS, multiple, len)
    }

    /// The same for a promise that holds from `first` limbs on.
    #[inline(always)]
    pub fn promising_from(self, first: usize, multiple: usize, len: usize) -> Self {
        if len < first {
            return self;
        }
        // An allocation is rounded up to huge pages.
        Self { fastest: self.fastest.min(multiple * len - HUGE_LIMBS / 3), ..self }
    }
}

/// With buffers of so many limbs, which the work cannot do without.
impl Add<usize> for Bounds {
    type Output = Self;

    #[inline(always)]
    fn add(self, len: usize) -> Self {
        Self { fastest: self.fastest + len, least: self.least + len }
    }
}

impl Context<'_> {
    /// For any one request whose operands are no longer than those of `shape`.
    #[inline(always)]
    pub fn bounds(&self, shape: Shape) -> Bounds {
        Bounds { fastest: scratch::fastest(shape, self.threads), least: scratch::least(shape) }
    }

    /// The same if one of the operands is kept with its spectrum, where that pays.
    #[inline(always)]
    pub fn bounds_with_spectrum(&self, shape: Shape) -> Bounds {
        self.bounds(shape).and_optional(self.spectrum_bound(shape))
    }

    /// For sums of products of up to this shape, among so many factors. Without their spectra, each
    /// product is made in a buffer and added.
    #[inline]
    pub fn bounds_of_sums(&self, shape: Shape, factors: usize) -> Bounds {
        (self.bounds(shape) + shape.product_len())
            .and_optional(factors * self.spectrum_bound(shape))
    }

    /// The most limbs of a spectrum that is kept for such a request.
    #[inline(always)]
    pub fn spectrum_bound(&self, shape: Shape) -> usize {
        if self.tuning.may_keep_spectrum(shape) { scratch::spectrum(shape) } else { 0 }
    }
}
