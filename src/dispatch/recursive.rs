//! The multiplier that keeps to one divide-and-conquer method down to a cut-off.

use super::step::Step;
use crate::{
    algorithm::{
        karatsuba, split,
        toom::{self, knuth, toom3, toom4, toom32},
    },
    arch::Backend,
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
};

/// A way of cutting operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    Split,
    Karatsuba,
    Toom32,
    Toom3,
    Toom4,
    ToomKnuth,
    /// So many pieces of the long operand and of the short one.
    Toom(usize, usize),
}

impl Rule {
    /// This rule's step, if the shape can be cut its way.
    pub fn cut(self, shape: Shape) -> Option<Step> {
        match self {
            Self::Split => split::fits(shape).then_some(Step::Split),
            Self::Karatsuba => karatsuba::fits(shape).then_some(Step::Karatsuba),
            Self::Toom32 => toom32::piece_len(shape).map(|piece| Step::Toom32 { piece }),
            Self::Toom3 => toom3::piece_len(shape).map(|piece| Step::Toom3 { piece }),
            Self::Toom4 => toom4::piece_len(shape).map(|piece| Step::Toom4 { piece }),
            Self::ToomKnuth => knuth::piece_len(shape).map(|piece| Step::GeneralToom { piece }),
            Self::Toom(long_pieces, short_pieces) => {
                let piece = toom::piece_len(shape, long_pieces, short_pieces)?;
                // A value is a limb longer than a piece, and must be shorter than the operand.
                (piece + 1 < shape.long).then_some(Step::GeneralToom { piece })
            }
        }
    }

    /// The cut, or else slices that can be cut.
    fn step(self, shape: Shape) -> Option<Step> {
        self.cut(shape).or_else(|| {
            let short = shape.short;
            // Toom-2.5 wants 3:2, and near 1:1 the slice becomes the shorter operand.
            let lens = match self {
                Self::Toom32 => [short / 2 * 3, short.div_ceil(3) * 2, short / 3 * 2],
                _ => [short, short + 1, short - 1],
            };
            let usable = |&len: &usize| {
                (1..shape.long).contains(&len) && self.cut(Shape::product(len, short)).is_some()
            };
            lens.into_iter().find(usable).map(|len| Step::Slices { len })
        })
    }
}

pub struct Recursive<'a> {
    rule: Rule,
    cutoff: usize,
    simpler: &'a dyn Multiplier,
}

impl<'a> Recursive<'a> {
    /// Leaves to `simpler` whatever `rule` cannot cut, and products whose shorter operand has at
    /// most `cutoff` limbs.
    pub fn new(rule: Rule, cutoff: usize, simpler: &'a dyn Multiplier) -> Self {
        Self { rule, cutoff, simpler }
    }

    /// Lowers the cut-off if it would keep the rule from the top level of `shape`.
    pub fn reaching(self, shape: Shape) -> Self {
        let short = match self.rule.step(shape) {
            Some(Step::Slices { len }) => len.min(shape.short),
            _ => shape.short,
        };
        Self { cutoff: self.cutoff.min(short - 1), ..self }
    }

    #[inline]
    fn step(&self, shape: Shape) -> Option<Step> {
        if shape.short > self.cutoff { self.rule.step(shape) } else { None }
    }
}

impl Multiplier for Recursive<'_> {
    fn backend(&self) -> Backend {
        self.simpler.backend()
    }

    fn scratch_len(&self, shape: Shape) -> usize {
        match self.step(shape) {
            Some(step) => step.scratch_len(shape, self),
            None => self.simpler.scratch_len(shape),
        }
    }

    fn mul(&self, product: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
        match self.step(operands.shape()) {
            Some(step) => step.mul(product, operands, scratch, self),
            None => self.simpler.mul(product, operands, scratch),
        }
    }
}
