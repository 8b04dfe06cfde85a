//! Harvey and van der Hoeven's method ("Integer multiplication in time O(n log n)", 2019), with
//! its parameters scaled down to sizes that fit in memory.
//!
//! It is a chain of reductions, one module each:
//!
//! | Module | Reduces | To |
//! |---|---|---|
//! | `agarwal_cooley` | an integer product | three DFTs of prime sizes s₁ × … × s_d |
//! | `resampling` | such a DFT | one of power-of-two sizes t₁ × … × t_d |
//! | `bluestein` | that DFT | a convolution over R = ℂ\[y\]/(y^r + 1), with r = t_d |
//! | `nussbaumer` | that convolution | products in R, by transforms that never multiply |
//! | `kronecker` | a product in R | three integer products, of about n^(1/d) limbs |
//!
//! The inner products add up to K times the outer one's length, and the recursion gives
//! O(n log n) only if d > K. The paper takes d = 1729; here d is 2 or 3 and K is in the hundreds.
//! So this is exact for every input, by the budget in `plan`, but does not attain that bound.

mod agarwal_cooley;
mod bluestein;
mod constants;
mod fixed;
mod kronecker;
mod nussbaumer;
mod plan;
mod resampling;
#[cfg(test)]
mod tests;

use super::call::{self, Call};
use crate::{
    arch::Backend,
    error::Error,
    limb::Limb,
    memory::take,
    multiplier::{Multiplier, Operands, Shape},
    os,
};
use bluestein::PowerOfTwoDft;
use fixed::{CELL_LIMBS, Cell, take_cells};
use plan::Plan;
use resampling::PrimeDft;

/// A level multiplies the time by more than a hundred. So it recurses only for a caller's cut-off,
/// only where the inner products are the smaller ones, and only once.
pub fn by_name(call: &Call<'_>, product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    let (shape, once) = (operands.shape(), HarveyHoeven { dimensions: 2, inner: call.parts });
    if !once.fits(shape) {
        return Err(Error::UnsupportedShape);
    }
    let inner_len = once.inner_shape(shape).short;
    let recurses = call.cutoff.is_some_and(|cutoff| cutoff < inner_len && inner_len < shape.short);
    call::run(
        &HarveyHoeven { inner: if recurses { &once } else { once.inner }, ..once },
        product,
        operands,
    )
}

/// Multiplies the shapes that [fit](Self::fits), with `inner` for the products at the end of the
/// chain.
pub struct HarveyHoeven<'a> {
    /// 2 or 3.
    pub dimensions: usize,
    pub inner: &'a dyn Multiplier,
}

impl HarveyHoeven<'_> {
    pub fn fits(&self, shape: Shape) -> bool {
        Plan::for_shape(self.dimensions, shape).is_some()
    }

    /// The shape of every inner product.
    pub fn inner_shape(&self, shape: Shape) -> Shape {
        kronecker::shape(self.plan(shape).ring_len())
    }

    fn plan(&self, shape: Shape) -> Plan {
        Plan::for_shape(self.dimensions, shape).expect("the shape fits")
    }
}

impl Multiplier for HarveyHoeven<'_> {
    fn backend(&self) -> Backend {
        self.inner.backend()
    }

    fn scratch_len(&self, shape: Shape) -> usize {
        scratch_len(&self.plan(shape), shape.square, self.inner)
    }

    fn mul(&self, product: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
        let plan = self.plan(operands.shape());
        let checks = mul(&plan, product, operands, scratch, self.inner);
        if checks != Checks::PASSED {
            os::abort(format_args!("a bug made harvey-hoeven fail its own checks: {checks:?}"));
        }
    }
}

/// What holds of every product, unless the code or the error budget is wrong. Release builds
/// check it too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Checks {
    /// Every coefficient came within 1/4 of a natural number.
    near_integers: bool,
    /// Their sum is no longer than the two operands together.
    fits: bool,
    /// It is the product modulo 2^61 − 1.
    congruent: bool,
}

impl Checks {
    const PASSED: Self = Self { near_integers: true, fits: true, congruent: true };
}

fn scratch_len(plan: &Plan, square: bool, inner: &dyn Multiplier) -> usize {
    let arrays = if square { 1 } else { 2 };
    arrays * CELL_LIMBS * plan.cells()
        + PrimeDft::scratch_len(plan)
        + PowerOfTwoDft::scratch_len(plan, inner)
}

fn mul(
    plan: &Plan,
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
    let (near_integers, fits) = agarwal_cooley::add_up(plan, product, u);

    let expected = residue(operands.long) * residue(operands.short) % CHECK_PRIME;
    Checks { near_integers, fits, congruent: residue(product) == expected }
}

const CHECK_PRIME: u128 = (1 << 61) - 1;

fn residue(number: &[Limb]) -> u128 {
    number.iter().rev().fold(0, |high, &limb| (high << 64 | u128::from(limb)) % CHECK_PRIME)
}
