//! Harvey and van der Hoeven's method ("Integer multiplication in time O(n log n)", 2019), with
//! its parameters scaled down to sizes that fit in memory.
//!
//! It is a chain of reductions:
//!
//! | Module | Reduces | To |
//! |---|---|---|
//! | `agarwal_cooley` | an integer product | three DFTs of prime sizes s₁ × … × s_d |
//! | `resampling` | such a DFT | one of power-of-two sizes t₁ × … × t_d |
//! | `power_of_two` | that DFT | a convolution over R = ℂ\[y\]/(y^r + 1), with r = t_d |
//! | `convolution` | that convolution | products in R, by transforms that never multiply |
//! | `reductions::kronecker` | a product in R | three integer products, of about n^(1/d) limbs |
//!
//! The inner products add up to K times the outer one's length, and the recursion gives
//! O(n log n) only if d > K. The paper takes d = 1729; here d is 2 or 3 and K is in the hundreds.
//! So this is exact for every input, by the budget in `plan`, but does not attain that bound.

mod agarwal_cooley;
mod convolution;
mod plan;
mod power_of_two;
mod resampling;
#[cfg(test)]
mod tests;

use super::{
    call::Call,
    reductions::{
        chain::{self, Chain},
        chunks::Checks,
        fixed::{CELL_LIMBS, Cell, take_cells},
    },
};
use crate::{
    error::Error,
    limb::Limb,
    memory::take,
    multiplier::{Multiplier, Operands, Shape},
};
use plan::Parameters;
use power_of_two::PowerOfTwoDft;
use resampling::PrimeDft;

pub fn by_name(call: &Call<'_>, product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    chain::run(&HarveyHoeven { dimensions: 2 }, call, product, operands)
}

struct HarveyHoeven {
    /// 2 or 3.
    dimensions: usize,
}

impl HarveyHoeven {
    fn plan(&self, shape: Shape) -> Parameters {
        Parameters::for_shape(self.dimensions, shape).expect("the shape fits")
    }
}

impl Chain for HarveyHoeven {
    fn fits(&self, shape: Shape) -> bool {
        Parameters::for_shape(self.dimensions, shape).is_some()
    }

    fn inner_len(&self, shape: Shape) -> Option<usize> {
        Some(self.plan(shape).ring_product().inner_len())
    }

    fn scratch_len(&self, shape: Shape, inner: &dyn Multiplier) -> usize {
        scratch_len(&self.plan(shape), shape.square, inner)
    }

    fn mul(
        &self,
        product: &mut [Limb],
        operands: Operands<'_>,
        scratch: &mut [Limb],
        inner: &dyn Multiplier,
    ) -> Checks {
        mul(&self.plan(operands.shape()), product, operands, scratch, inner)
    }
}

fn scratch_len(plan: &Parameters, square: bool, inner: &dyn Multiplier) -> usize {
    let arrays = if square { 1 } else { 2 };
    arrays * CELL_LIMBS * plan.cells()
        + PrimeDft::scratch_len(plan)
        + PowerOfTwoDft::scratch_len(plan, inner)
}

fn mul(
    plan: &Parameters,
    product: &mut [Limb],
    operands: Operands<'_>,
    mut scratch: &mut [Limb],
    inner: &dyn Multiplier,
) -> Checks {
    let u = take_cells(&mut scratch, plan.cells());
    let v = (!operands.square).then(|| take_cells(&mut scratch, plan.cells()));
    let tables = take(&mut scratch, PrimeDft::scratch_len(plan));
    let mut dft = PrimeDft::new(plan, tables, PowerOfTwoDft::new(plan, scratch, inner));

    agarwal_cooley::convolve(plan, operands, u, v, |array: &mut [Cell]| dft.apply(array));
    plan.chunking().add_up(product, operands, &|index| agarwal_cooley::coefficient(plan, u, index))
}
