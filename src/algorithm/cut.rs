//! One level of divide and conquer as a value, and the multiplier that keeps to one such method.

use crate::{
    arch::Backend,
    compose::overlap,
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
};
use std::convert::Infallible;

/// A way to cut operands. Both functions take the length of a piece first.
#[derive(Debug)]
pub struct Cut {
    pub scratch_len: fn(usize, Shape, &dyn Multiplier) -> usize,
    pub mul: fn(usize, &mut [Limb], Operands<'_>, &mut [Limb], &dyn Multiplier),
}

/// Cuts only the long operand, into blocks of a length that suits some other method.
pub static BLOCKS: Cut = Cut {
    scratch_len: |block, Shape { long, short, .. }, parts| {
        overlap::scratch_len(block, long, short, |len| {
            parts.scratch_len(Shape::product(len, short))
        })
    },
    mul: |block, product, Operands { long, short, .. }, scratch, parts| {
        let Ok(()) =
            overlap::mul(parts.backend(), block, product, long, scratch, |place, u, scratch| {
                parts.mul(place, Operands::product(u, short), scratch);
                Ok::<(), Infallible>(())
            });
    },
};

/// A cut, and the shapes that it takes.
#[derive(Clone, Copy)]
pub struct Rule<'a> {
    pub cut: &'static Cut,
    /// The length of a piece, if the shape can be cut this way.
    pub piece_len: &'a (dyn Fn(Shape) -> Option<usize> + Sync),
    /// For other shapes: the lengths of block to try, given the short operand's length.
    pub block_lens: fn(usize) -> [usize; 3],
}

impl<'a> Rule<'a> {
    /// A rule that likes operands of about equal length.
    pub const fn balanced(
        cut: &'static Cut,
        piece_len: &'a (dyn Fn(Shape) -> Option<usize> + Sync),
    ) -> Self {
        Self { cut, piece_len, block_lens: |short| [short, short + 1, short - 1] }
    }

    fn block_len(self, shape: Shape) -> Option<usize> {
        (self.block_lens)(shape.short).into_iter().find(|&len| {
            (1..shape.long).contains(&len)
                && (self.piece_len)(Shape::product(len, shape.short)).is_some()
        })
    }
}

/// Keeps to one rule. It leaves to `simpler` whatever the rule cannot cut, even in blocks, and
/// products whose shorter operand has at most `cutoff` limbs.
pub struct Recursive<'a> {
    pub rule: Rule<'a>,
    pub cutoff: usize,
    pub simpler: &'a dyn Multiplier,
}

impl Recursive<'_> {
    /// Lowers the cut-off if it would keep the rule from the top level of `shape`.
    pub fn reaching(self, shape: Shape) -> Self {
        let block =
            (self.rule.piece_len)(shape).map_or_else(|| self.rule.block_len(shape), |_| None);
        let short = block.map_or(shape.short, |block| block.min(shape.short));
        Self { cutoff: self.cutoff.min(short - 1), ..self }
    }

    #[inline]
    fn step(&self, shape: Shape) -> Option<(&'static Cut, usize)> {
        if shape.short <= self.cutoff {
            return None;
        }
        let own = (self.rule.piece_len)(shape).map(|piece| (self.rule.cut, piece));
        own.or_else(|| Some((&BLOCKS, self.rule.block_len(shape)?)))
    }
}

impl Multiplier for Recursive<'_> {
    fn backend(&self) -> Backend {
        self.simpler.backend()
    }

    fn scratch_len(&self, shape: Shape) -> usize {
        match self.step(shape) {
            Some((cut, piece)) => (cut.scratch_len)(piece, shape, self),
            None => self.simpler.scratch_len(shape),
        }
    }

    fn mul(&self, product: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
        match self.step(operands.shape()) {
            Some((cut, piece)) => (cut.mul)(piece, product, operands, scratch, self),
            None => self.simpler.mul(product, operands, scratch),
        }
    }
}
