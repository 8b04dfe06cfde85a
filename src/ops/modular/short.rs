//! Powers modulo a few limbs, which need no workspace because their table fits in a stack frame.

use super::{
    Power,
    ladder::{Arithmetic, Ladder, Scaling},
    remainder::{self, SHORT_NUMBER},
};
use crate::{
    arch::{
        Backend,
        limbs::Input::{Apart, InPlace},
        montgomery::limbs::{Reducer, SHORT_LIMBS, Short},
    },
    limb::Limb,
    memory,
    multiplier::Operands,
    nat, plan,
};

/// The limbs of the table of powers.
const FRAME_TABLE: usize = 32 * SHORT_LIMBS;

#[inline(always)]
pub fn takes(power: Power<'_>, modulus_len: usize) -> bool {
    modulus_len <= SHORT_LIMBS && power.base.len() + modulus_len <= SHORT_NUMBER
}

/// Writes the least residue, for an odd modulus of at least two limbs.
pub fn by_montgomery(backend: Backend, result: &mut [Limb], power: Power<'_>, modulus: &[Limb]) {
    let (Power { base, exponent }, n) = (power, modulus.len());
    memory::in_this_frame::<{ SHORT_NUMBER + FRAME_TABLE }, _>(|frame| {
        let (number, table) = frame.split_at_mut(SHORT_NUMBER);
        number[..SHORT_LIMBS].fill(0);
        number[n..][..base.len()].copy_from_slice(base);
        remainder::of_short(result, &number[..n + base.len()], modulus);
        let kernels = Short::new(backend, n, Reducer::inverse_of(modulus));
        let ladder = Ladder::for_small_base(exponent, base, Limb::MAX, n)
            .unwrap_or_else(|| Ladder::new(exponent, n, FRAME_TABLE - n));
        let ring = &mut InForm { backend, kernels, modulus };
        ladder.climb_or_scale(ring, result, table);
        number[..2 * SHORT_LIMBS].fill(0);
        number[..n].copy_from_slice(result);
        kernels.reducer(modulus).reduce_to_least(result, &mut number[..2 * n]);
    });
}

struct InForm<'a> {
    backend: Backend,
    kernels: Short,
    modulus: &'a [Limb],
}

impl Arithmetic for InForm<'_> {
    #[inline(always)]
    fn square(&mut self, x: &mut [Limb], times: usize) {
        self.kernels.square(x, times, self.modulus);
    }

    #[inline(always)]
    fn mul(&mut self, x: &mut [Limb], y: &[Limb]) {
        self.kernels.mul(x, [InPlace, Apart(y)], self.modulus);
    }
}

impl Scaling for InForm<'_> {
    #[inline(never)]
    fn scale(&mut self, x: &mut [Limb], factor: Limb) {
        let (mut scaled, n) = ([0; SHORT_LIMBS + 1], x.len());
        scaled[n] = nat::mul_1(self.backend, &mut scaled[..n], x, factor);
        remainder::of_short(x, &scaled[..=n], self.modulus);
    }
}

/// Writes the least residue, with a division after each product.
pub fn by_division(result: &mut [Limb], Power { base, exponent }: Power<'_>, modulus: &[Limb]) {
    memory::in_this_frame::<{ 3 * SHORT_LIMBS }, _>(|frame| {
        let (product, table) = frame.split_at_mut(2 * modulus.len());
        remainder::of_short(result, base, modulus);
        Ladder::binary(exponent).climb(&mut Least { modulus, product }, result, table);
    });
}

struct Least<'a> {
    modulus: &'a [Limb],
    product: &'a mut [Limb],
}

impl Least<'_> {
    #[inline(never)]
    fn multiply(&mut self, x: &mut [Limb], y: Option<&[Limb]>) {
        let operands = y.map_or(Operands::square(x), |y| Operands::product(x, y));
        plan::mul(self.product, operands).expect("so short a product never allocates");
        remainder::of_short(x, self.product, self.modulus);
    }
}

impl Arithmetic for Least<'_> {
    fn square(&mut self, x: &mut [Limb], times: usize) {
        (0..times).for_each(|_| self.multiply(x, None));
    }

    fn mul(&mut self, x: &mut [Limb], y: &[Limb]) {
        self.multiply(x, Some(y));
    }
}
