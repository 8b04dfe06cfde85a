//! From a power-of-two DFT to a convolution over R = ℂ\[y\]/(y^r + 1) (Bluestein, 1970).
//!
//! Since −2jk = (k − j)² − j² − k², a DFT is a convolution with a chirp between two
//! multiplications by one. With ζ = e^(πi/r) and q(j) = Σᵢ jᵢ²·r/tᵢ,
//!
//! ```text
//! fⱼ = wⱼ·ζ^(j_d − q(j))      gⱼ = ζ^(j_d + q(j))      (F w)ₖ = ζ^(−k_d − q(k))·(f ∗ g)ₖ/T
//! ```
//!
//! The extra ζ^j_d turns the last axis from cyclic to negacyclic, so that a line along it is an
//! element of R.

use super::{
    constants::root_of_unity,
    fixed::{CELL_LIMBS, Cell, Complex, take_cells},
    nussbaumer::Convolution,
    plan::Plan,
};
use crate::{limb::Limb, multiplier::Multiplier};

/// The DFT of size t₁ × … × t_d, divided by T.
pub struct PowerOfTwoDft<'a> {
    chirps: Chirps<'a>,
    with_chirp: Convolution<'a>,
}

impl<'a> PowerOfTwoDft<'a> {
    pub fn scratch_len(plan: &Plan, inner: &dyn Multiplier) -> usize {
        CELL_LIMBS * (2 * plan.ring_len() + plan.cells()) + Convolution::scratch_len(plan, inner)
    }

    pub fn new(plan: &'a Plan, mut scratch: &'a mut [Limb], inner: &'a dyn Multiplier) -> Self {
        let roots = take_cells(&mut scratch, 2 * plan.ring_len());
        for (exponent, root) in roots.iter_mut().enumerate() {
            *root = root_of_unity(exponent, plan.ring_len()).cell();
        }
        let chirps = Chirps { plan, roots };
        let g = take_cells(&mut scratch, plan.cells());
        for (position, cell) in g.iter_mut().enumerate() {
            *cell = chirps.at(position, 1, 1).cell();
        }
        Self { chirps, with_chirp: Convolution::new(plan, g, scratch, inner) }
    }

    pub fn apply(&mut self, array: &mut [Cell]) {
        self.chirps.multiply(array, 1, -1);
        self.with_chirp.apply(array);
        self.chirps.multiply(array, -1, -1);
    }
}

struct Chirps<'a> {
    plan: &'a Plan,
    /// The 2r powers of ζ.
    roots: &'a [Cell],
}

impl Chirps<'_> {
    /// ζ^(twist·j_d + sweep·q(j)), for the j at this position.
    fn at(&self, position: usize, twist: isize, sweep: isize) -> Complex {
        let r = self.plan.ring_len();
        let terms =
            self.plan.axes().iter().map(|axis| axis.coordinate(position).pow(2) * r / axis.t);
        let exponent = twist * (position % r) as isize + sweep * terms.sum::<usize>() as isize;
        Complex::load(&self.roots[exponent.rem_euclid(2 * r as isize) as usize])
    }

    fn multiply(&self, array: &mut [Cell], twist: isize, sweep: isize) {
        for (position, cell) in array.iter_mut().enumerate() {
            *cell = (Complex::load(cell) * self.at(position, twist, sweep)).cell();
        }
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
