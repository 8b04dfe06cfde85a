//! From a power-of-two DFT to a convolution over R = ℂ\[y\]/(y^r + 1).
//!
//! This is Bluestein's reduction along every axis at once. With ζ = e^(πi/r) and
//! q(j) = Σᵢ jᵢ²·r/tᵢ,
//!
//! ```text
//! fⱼ = wⱼ·ζ^(j_d − q(j))      gⱼ = ζ^(j_d + q(j))      (F w)ₖ = ζ^(−k_d − q(k))·(f ∗ g)ₖ/T
//! ```
//!
//! The extra ζ^j_d turns the last axis from cyclic to negacyclic, so that a line along it is an
//! element of R.

use super::{convolution::ConvolutionByArray, plan::Parameters};
use crate::{
    algorithm::reductions::{
        bluestein::{self, Chirped},
        constants::RootTable,
        fixed::{CELL_LIMBS, Cell, cells_mut, take_cells},
        ring::{Root, Roots},
    },
    limb::Limb,
    multiplier::Multiplier,
};

/// The DFT of size t₁ × … × t_d, divided by T.
pub struct PowerOfTwoDft<'a> {
    plan: &'a Parameters,
    numbers: Coefficients<'a>,
    scratch: &'a mut [Limb],
}

impl<'a> PowerOfTwoDft<'a> {
    pub fn scratch_len(plan: &Parameters, inner: &dyn Multiplier) -> usize {
        CELL_LIMBS * (2 * plan.ring_len() + plan.cells())
            + ConvolutionByArray::scratch_len(plan, inner)
    }

    pub fn new(
        plan: &'a Parameters,
        mut scratch: &'a mut [Limb],
        inner: &'a dyn Multiplier,
    ) -> Self {
        let roots = RootTable::new(take_cells(&mut scratch, 2 * plan.ring_len()));
        let g = take_cells(&mut scratch, plan.cells());
        for (position, cell) in g.iter_mut().enumerate() {
            *cell = roots.at(chirps(plan, position)[1].inverse()).cell();
        }
        let with_chirp = ConvolutionByArray::new(plan, g, scratch, inner);
        Self { plan, numbers: Coefficients { roots, with_chirp }, scratch }
    }

    pub fn apply(&mut self, array: &mut [Cell]) {
        let factors = |position| chirps(self.plan, position);
        bluestein::dft_with(&self.numbers, array.as_flattened_mut(), &factors, self.scratch);
    }
}

/// ζ^(j_d − q(j)) and ζ^(−j_d − q(j)), for the j at this position.
fn chirps(plan: &Parameters, position: usize) -> [Root; 2] {
    let r = plan.ring_len();
    let terms = plan.axes().iter().map(|axis| axis.coordinate(position).pow(2) * r / axis.t);
    let (twist, q) = ((position % r).cast_signed(), terms.sum::<usize>().cast_signed());
    [twist - q, -twist - q].map(|exponent| Root { exponent, order: 2 * r })
}

struct Coefficients<'a> {
    roots: RootTable<'a>,
    with_chirp: ConvolutionByArray<'a>,
}

impl Roots for Coefficients<'_> {
    fn width(&self) -> usize {
        CELL_LIMBS
    }

    fn turn(&self, element: &mut [Limb], root: Root, _: &mut [Limb]) {
        self.roots.turn(&mut cells_mut(element)[0], root);
    }
}

impl Chirped for Coefficients<'_> {
    fn convolve_with_chirp(&self, f: &mut [Limb], scratch: &mut [Limb]) {
        self.with_chirp.apply(cells_mut(f), scratch);
    }
}

#[cfg(test)]
mod tests {
    use super::{super::tests::*, *};
    use crate::{arch::Backend, testing::Counting};

    #[test]
    fn the_power_of_two_dft_is_within_its_budget() {
        for plan in small_plans() {
            let inner = Counting::on(Backend::Portable);
            let mut scratch = vec![!0; PowerOfTwoDft::scratch_len(&plan, &inner)];
            let mut dft = PowerOfTwoDft::new(&plan, &mut scratch, &inner);
            for mut array in hard_arrays(&plan, |axis| axis.t) {
                let mut expected = array.clone();
                direct_dft(&plan, &mut expected, |axis| axis.t);
                dft.apply(&mut array);
                assert!(distance(&array, &expected) <= plan.power_of_two_error() as f64);
            }
        }
    }
}
