//! A cyclic convolution over R = ℂ\[y\]/(y^r + 1), with one dimension for each axis but the last.
//!
//! Nussbaumer's transform G never multiplies, and leaves products in R for Kronecker substitution:
//!
//! ```text
//! (f ∗ g)/T = G⁻¹((Gf · Gg)/r)
//! ```

use super::plan::Parameters;
use crate::{
    algorithm::reductions::{
        fixed::{CELL_LIMBS, Cell, take_cells},
        nussbaumer,
    },
    limb::Limb,
    multiplier::Multiplier,
};

/// Convolution with one array g, divided by T.
pub struct ConvolutionByArray<'a> {
    plan: &'a Parameters,
    transformed_g: &'a [Cell],
    inner: &'a dyn Multiplier,
}

impl<'a> ConvolutionByArray<'a> {
    pub fn scratch_len(plan: &Parameters, inner: &dyn Multiplier) -> usize {
        CELL_LIMBS * plan.ring_len() + plan.ring_product().scratch_len(inner)
    }

    pub fn new(
        plan: &'a Parameters,
        g: &'a mut [Cell],
        mut scratch: &mut [Limb],
        inner: &'a dyn Multiplier,
    ) -> Self {
        along_outer_axes(nussbaumer::forward, plan, g, take_cells(&mut scratch, plan.ring_len()));
        Self { plan, transformed_g: g, inner }
    }

    pub fn apply(&self, f: &mut [Cell], mut scratch: &mut [Limb]) {
        let r = self.plan.ring_len();
        let spare = take_cells(&mut scratch, r);
        along_outer_axes(nussbaumer::forward, self.plan, f, spare);
        for (element, factor) in f.chunks_mut(r).zip(self.transformed_g.chunks(r)) {
            self.plan.ring_product().mul(element, factor, scratch, self.inner);
        }
        along_outer_axes(nussbaumer::inverse, self.plan, f, spare);
    }
}

fn along_outer_axes(
    transform: fn(&mut [Cell], usize, usize, &mut [Cell]),
    plan: &Parameters,
    array: &mut [Cell],
    spare: &mut [Cell],
) {
    for axis in &plan.axes()[..plan.axes().len() - 1] {
        transform(array, axis.t, axis.stride, spare);
    }
}

#[cfg(test)]
mod tests {
    use super::{super::tests::*, *};
    use crate::{arch::Backend, testing::Counting};

    /// Coefficient `place` of the element at `start` times y^exponent.
    fn turned(
        array: &[Cell],
        start: usize,
        r: usize,
        place: usize,
        exponent: usize,
    ) -> FixedComplex {
        let from = place.wrapping_sub(exponent) % (2 * r);
        let value = FixedComplex::load(&array[start + from % r]);
        if from < r { value } else { -value }
    }

    #[test]
    fn the_transform_is_a_dft_with_y_as_its_root_and_the_inverse_undoes_it() {
        for plan in small_plans() {
            let (r, cells) = (plan.ring_len(), plan.cells());
            let (elements, outer) = (cells / r, &plan.axes()[..plan.axes().len() - 1]);
            let [f, ..] = hard_arrays(&plan, |axis| axis.t);
            let expected = (0..cells).map(|k| {
                let terms = (0..cells).step_by(r).map(|j| {
                    let exponents = outer.iter().map(|axis| {
                        let reversed = axis.coordinate(k).reverse_bits() >> (64 - axis.t.ilog2());
                        2 * r / axis.t * axis.coordinate(j) * reversed
                    });
                    turned(&f, j, r, k % r, exponents.sum::<usize>().wrapping_neg())
                });
                mean(terms, elements)
            });
            let (mut array, mut spare) = (f.clone(), vec![[1; 4]; r]);
            let halvings = f64::from(elements.ilog2());
            along_outer_axes(nussbaumer::forward, &plan, &mut array, &mut spare);
            assert!(distance(&array, &expected.collect::<Vec<_>>()) <= halvings + 2.0);
            along_outer_axes(nussbaumer::inverse, &plan, &mut array, &mut spare);
            assert!(distance(&array, &f) <= elements as f64 * halvings);
        }
    }

    #[test]
    fn the_convolution_is_within_its_budget() {
        for plan in small_plans() {
            let (r, cells) = (plan.ring_len(), plan.cells());
            let outer = &plan.axes()[..plan.axes().len() - 1];
            let [mut f, mut g, ..] = hard_arrays(&plan, |axis| axis.t);
            let expected = Vec::from_iter((0..cells).map(|k| {
                let terms = (0..cells).map(|j| {
                    let offsets = outer.iter().map(|axis| {
                        (axis.t + axis.coordinate(k) - axis.coordinate(j)) % axis.t * axis.stride
                    });
                    FixedComplex::load(&f[j]) * turned(&g, offsets.sum(), r, k % r, j % r)
                });
                mean(terms, cells)
            }));
            let inner = Counting::on(Backend::Portable);
            let scratch = &mut vec![!0; ConvolutionByArray::scratch_len(&plan, &inner)];
            ConvolutionByArray::new(&plan, &mut g, scratch, &inner).apply(&mut f, scratch);
            assert!(distance(&f, &expected) <= (plan.power_of_two_error() - 10) as f64);
        }
    }
}
