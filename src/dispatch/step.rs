//! One level of divide and conquer, as a value that a dispatcher chooses.

use crate::{
    algorithm::{
        Algorithm, karatsuba, slices, split,
        toom::{general, toom3, toom4, toom32},
    },
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
    tuning::{Threshold, Tuning},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Slices { len: usize },
    Split,
    Karatsuba,
    Toom32 { piece: usize },
    Toom3 { piece: usize },
    Toom4 { piece: usize },
    GeneralToom { piece: usize },
}

impl Step {
    /// The fastest step for a shape that has reached Karatsuba's threshold, if any can cut it.
    #[inline]
    pub fn fastest(shape: Shape, tuning: &Tuning) -> Option<Self> {
        let Shape { long, short, .. } = shape;
        if 2 * long >= 5 * short {
            return Some(Self::Slices { len: 2 * short });
        }
        // A Toom step pays by the length of its pieces, which follows the mean length.
        let mean = Shape { short: long.midpoint(short), ..shape };
        let pays = |threshold: Threshold| threshold.reached_by(mean);
        if pays(tuning.toom4)
            && let Some(piece) = toom4::piece_len(shape)
        {
            Some(Self::Toom4 { piece })
        } else if pays(tuning.toom3)
            && let Some(piece) = toom3::piece_len(shape)
        {
            Some(Self::Toom3 { piece })
        } else if 4 * long >= 5 * short
            && 4 * long < 7 * short
            && pays(tuning.toom32)
            && let Some(piece) = toom32::piece_len(shape)
        {
            Some(Self::Toom32 { piece })
        } else if karatsuba::fits(shape) {
            Some(Self::Karatsuba)
        } else {
            (long > short).then_some(Self::Slices { len: short })
        }
    }

    /// The algorithm that takes this step. Slices only cut, like `split`.
    pub fn algorithm(self) -> Algorithm {
        match self {
            Self::Slices { .. } | Self::Split => Algorithm::Split,
            Self::Karatsuba => Algorithm::Karatsuba,
            Self::Toom32 { .. } => Algorithm::Toom32,
            Self::Toom3 { .. } => Algorithm::Toom3,
            Self::Toom4 { .. } => Algorithm::Toom4,
            Self::GeneralToom { .. } => Algorithm::ToomKnuth,
        }
    }

    #[inline]
    pub fn scratch_len(self, shape: Shape, parts: &dyn Multiplier) -> usize {
        match self {
            Self::Slices { len } => slices::scratch_len(len, shape, parts),
            Self::Split => split::scratch_len(shape, parts),
            Self::Karatsuba => karatsuba::scratch_len(shape, parts),
            Self::Toom32 { piece } => toom32::scratch_len(piece, shape, parts),
            Self::Toom3 { piece } => toom3::scratch_len(piece, shape, parts),
            Self::Toom4 { piece } => toom4::scratch_len(piece, shape, parts),
            Self::GeneralToom { piece } => general::scratch_len(piece, shape, parts),
        }
    }

    #[inline]
    pub fn mul(
        self,
        product: &mut [Limb],
        operands: Operands<'_>,
        scratch: &mut [Limb],
        parts: &dyn Multiplier,
    ) {
        match self {
            Self::Slices { len } => slices::mul(len, product, operands, scratch, parts),
            Self::Split => split::mul(product, operands, scratch, parts),
            Self::Karatsuba => karatsuba::mul(product, operands, scratch, parts),
            Self::Toom32 { piece } => toom32::mul(piece, product, operands, scratch, parts),
            Self::Toom3 { piece } => toom3::mul(piece, product, operands, scratch, parts),
            Self::Toom4 { piece } => toom4::mul(piece, product, operands, scratch, parts),
            Self::GeneralToom { piece } => general::mul(piece, product, operands, scratch, parts),
        }
    }
}
