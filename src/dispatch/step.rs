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
    /// The fastest step for a shape that [is worth cutting](Tuning::prefers_cutting), if any can.
    #[inline]
    pub fn fastest(shape: Shape, tuning: &Tuning) -> Option<Self> {
        let Shape { long, short, .. } = shape;
        // A Toom step pays by the length of its pieces, which follows the mean length.
        let pays = |threshold: Threshold, long: usize| long.midpoint(short) >= threshold.of(shape);
        let ratio_below =
            |numerator: usize, denominator: usize| long * denominator < short * numerator;

        if pays(tuning.toom4, long)
            && ratio_below(7, 2)
            && let Some(piece) = toom4::piece_len(shape)
        {
            Some(Self::Toom4 { piece })
        } else if !ratio_below(5, 2) {
            // Each Toom has a ratio at which all its pieces are full.
            let suited = [
                (tuning.toom4, 3 * short),
                (tuning.toom3, 2 * short),
                (tuning.toom32, short + short / 2),
            ];
            let best =
                suited.into_iter().find(|&(threshold, len)| len < long && pays(threshold, len));
            Some(Self::Slices { len: best.map_or(short, |(_, len)| len) })
        } else if pays(tuning.toom32, long)
            && !ratio_below(4, 3)
            && ratio_below(7, 4)
            && let Some(piece) = toom32::piece_len(shape)
        {
            Some(Self::Toom32 { piece })
        } else if pays(tuning.toom3, long)
            && let Some(piece) = toom3::piece_len(shape)
        {
            Some(Self::Toom3 { piece })
        } else if ratio_below(7, 4) && karatsuba::fits(shape) {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        arch::Backend,
        testing::{Counting, Pattern, check_shape},
    };
    use std::collections::HashSet;

    #[test]
    fn the_fastest_step_suits_its_shape_whatever_the_thresholds() {
        let parts = Counting::on(Backend::current());
        let mut chosen = HashSet::new();
        for thresholds in [[1, 1, 1], [6, 12, 24], [usize::MAX; 3]] {
            let [toom32, toom3, toom4] =
                thresholds.map(|len| Threshold { product: len, square: len });
            let tuning = Tuning { toom32, toom3, toom4, ..*Tuning::of(Backend::Portable) };
            for (long, short) in (2..50).flat_map(|long| (1..=long).map(move |short| (long, short)))
            {
                let shape = Shape::product(long, short);
                let step = Step::fastest(shape, &tuning).unwrap();
                chosen.insert(step.algorithm());
                check_shape(
                    shape,
                    &[Pattern::Random],
                    step.scratch_len(shape, &parts),
                    |p, o, s| step.mul(p, o, s, &parts),
                );
                let made = std::mem::take(&mut *parts.shapes.lock().unwrap());
                assert!(made.iter().all(|part| part.product_len() < shape.product_len()));
            }
        }
        assert_eq!(chosen.len(), 5);
    }
}
