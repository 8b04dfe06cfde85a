//! The scratch that each method needs.

use super::{
    context::Context,
    engine::{Engine, Fallback},
    method::Method,
};
use crate::{
    algorithm::{
        convolution::{Convolution, Task},
        digits,
        karatsuba::SmallKaratsuba,
        partial::{cyclic_split, mulders, shorten, two_residues},
    },
    compose::blocks,
    multiplier::{Multiplier, Shape},
    request::{Needs, Request, Solver},
    transform::Transform,
};

impl Context<'_> {
    /// The scratch of a method that never asks this context for a sub-product.
    #[inline(always)]
    pub(super) fn leaf_scratch_len(&self, method: Method, shape: Shape) -> Option<usize> {
        Some(match method {
            Method::Schoolbook => 0,
            Method::Digits(lanes) => digits::schoolbook::scratch_len(lanes, shape),
            Method::DigitKaratsuba(lanes) => digits::karatsuba::scratch_len(lanes, shape),
            Method::Quarters(_) => digits::quarters::scratch_len(shape),
            Method::SmallKaratsuba => self.small_karatsuba(shape).scratch_len(shape),
            _ => return None,
        })
    }

    #[inline(always)]
    pub(super) fn small_karatsuba(&self, shape: Shape) -> SmallKaratsuba {
        SmallKaratsuba { backend: self.backend, threshold: self.tuning.karatsuba.of(shape) }
    }

    #[inline(never)]
    pub(super) fn method_scratch_len(&self, method: Method, request: Request) -> usize {
        let (shape, serial) = (request.shape, &self.on_one_thread());
        let (window, estimating) = match method {
            Method::Schoolbook
            | Method::Digits(_)
            | Method::DigitKaratsuba(_)
            | Method::Quarters(_)
            | Method::SmallKaratsuba => {
                return self.leaf_scratch_len(method, shape).unwrap_or(0);
            }
            Method::Cut(_, cut, piece) => return (cut.scratch_len)(piece, shape, self),
            Method::Bands(bands) => return bands.scratch_len_by(shape, serial),
            Method::Fold(modulus) => {
                return shorten::folding_needs(shape, modulus).scratch_len(self);
            }
            Method::TwoResidues(lens) => return two_residues::scratch_len(lens, shape, self),
            Method::CyclicSplit(n) => return cyclic_split::scratch_len(n, shape, self),
            Method::Transform(ring) => {
                return self.engine_scratch_len(&Engine::new(self, ring, Task::of(request)));
            }
            Method::Blocks(block) => return blocks::scratch_len(block, request, self),
            Method::FromWhole => return from_whole_needs(request).scratch_len(self),

            Method::Trim(window) => (window, self.scratch_for(shorten::trimmed(shape, window))),
            Method::Triangle(window) => (window, 0),
            Method::DigitWindow(window, lanes) => {
                (window, digits::window::scratch_len(lanes, shape, window))
            }
            Method::Mulders(window, corner) => {
                (window, mulders::needs(corner, shape, window).scratch_len(self))
            }
        };
        let checking =
            if window.is_checked() { from_whole_needs(request).scratch_len(self) } else { 0 };
        estimating.max(checking)
    }

    pub(super) fn engine_scratch_len(&self, engine: &Engine) -> usize {
        let (convolution, serial) = (engine.convolution(), &self.on_one_thread());
        let Task { wanted, .. } = convolution.task;
        convolution.scratch_len(&engine.parts(self)).max(match engine.fallback(self.threads) {
            Fallback::NeverNeeded => 0,
            Fallback::NarrowerDigits(plan) => {
                (&plan as &Convolution<dyn Transform>).scratch_len(serial)
            }
            Fallback::FromWhole => {
                from_whole_needs(Request { shape: convolution.task.shape(), wanted })
                    .scratch_len(self)
            }
        })
    }
}

#[inline(always)]
pub(super) fn from_whole_needs(Request { shape, wanted }: Request) -> Needs<1, 1> {
    Needs { buffers: [wanted.room_for(shape.product_len())], requests: [shape.whole()] }
}
