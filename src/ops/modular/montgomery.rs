//! Powers modulo an odd number in Montgomery's form, on limbs or on vectors of digits.
//!
//! One division brings the base into that form, and one reduction takes the power out of it. A
//! product by a plain limb keeps the form, and a division with a short quotient reduces it.

use super::{
    Power,
    ladder::{Arithmetic, Ladder, Scaling},
    products::{self, Products},
    remainder,
};
use crate::{
    arch::{
        Backend,
        limbs::Input::{Apart, InPlace},
        montgomery::{digits::DigitSizes, limbs::Reducer},
    },
    limb::Limb,
    memory::{self, LINE_LIMBS},
    multiplier::Operands,
    nat,
    ops::{divide, dividend::Dividend},
    plan::{Bounds, Context},
    workspace::Workspace,
};

/// The bounds of [`run`].
#[inline(never)]
pub fn bounds(
    context: &Context<'_>,
    power: Power<'_>,
    n: usize,
    digits: Option<DigitSizes>,
) -> Bounds {
    let (len, buffers, shift) = digits.map_or((n, 2 * n, 64 * n), |sizes| {
        let buffers = sizes.residue_len() + sizes.table_len() + sizes.scratch_len();
        (sizes.residue_len(), LINE_LIMBS + buffers, sizes.radix_bits())
    });
    let ladder = Ladder::fastest(power.exponent, power.base, [n, len]);
    let steps = if digits.is_some() { Bounds::default() } else { products::bounds(context, n) };
    let climbing = ladder.bounds(len, steps) + buffers;
    remainder::shifted_bounds(context, (power.base.len(), shift), n).then(climbing)
}

/// Writes the least residue, as long as the modulus, which has at least two limbs.
#[inline(always)]
pub fn run(
    mut space: Workspace<'_>,
    result: &mut [Limb],
    power: Power<'_>,
    modulus: &[Limb],
    digits: Option<DigitSizes>,
) {
    let shift = digits.map_or(64 * modulus.len(), |sizes| sizes.radix_bits());
    remainder::of_shifted(space.lend(), result, (power.base, shift), modulus);
    match digits {
        None => climb_on_limbs(space, result, power, modulus),
        Some(sizes) => climb_on_digits(space, result, power, modulus, sizes),
    }
}

// This and the next are out of line, so that their plans are not on the stack while the base is divided.
#[inline(never)]
fn climb_on_limbs(mut space: Workspace<'_>, x: &mut [Limb], power: Power<'_>, modulus: &[Limb]) {
    let (n, reducer) = (modulus.len(), Reducer::new(space.backend(), modulus));
    let (product, steps) = (space.take(2 * n), products::bounds(space.context, n));
    let mut ladder = Ladder::fastest(power.exponent, power.base, [n, n]);
    let table = ladder.take_table(&mut space, n, steps);
    let products = &Products::new(&space, n);
    let ring = &mut OnLimbs { space: space.lend(), products, reducer, modulus, product };
    ladder.climb_or_scale(ring, x, table);
    nat::copy_padded(ring.product, x);
    reducer.reduce_to_least(x, ring.product);
}

#[inline(never)]
fn climb_on_digits(
    mut space: Workspace<'_>,
    limbs: &mut [Limb],
    power: Power<'_>,
    modulus: &[Limb],
    sizes: DigitSizes,
) {
    let (backend, n, len) = (space.backend(), modulus.len(), sizes.residue_len());
    let buffers = [len, sizes.table_len(), sizes.scratch_len()];
    let ([x, rows, product], _) = memory::carve(space.take_aligned(buffers.iter().sum()), buffers);
    let mut ladder = Ladder::fastest(power.exponent, power.base, [n, len]);
    let table = ladder.take_table(&mut space, len, Bounds::default());
    sizes.shielded(|| {
        sizes.unpack(x, limbs);
        sizes.fill_table(backend, rows, modulus, product);
        let ring = &mut OnDigits { backend, sizes, rows, modulus, product, limbs };
        ladder.climb_or_scale(ring, x, table);
        ring.leave(x);
    });
}

struct OnLimbs<'a> {
    space: Workspace<'a>,
    products: &'a Products<'a, false>,
    reducer: Reducer<'a>,
    modulus: &'a [Limb],
    product: &'a mut [Limb],
}

impl Arithmetic for OnLimbs<'_> {
    #[inline]
    fn square(&mut self, x: &mut [Limb], times: usize) {
        for _ in 0..times {
            self.products.run(&mut self.space, self.product, Operands::square(x));
            self.reducer.reduce(x, self.product);
        }
    }

    #[inline]
    fn mul(&mut self, x: &mut [Limb], y: &[Limb]) {
        self.products.run(&mut self.space, self.product, Operands::product(x, &y[..x.len()]));
        self.reducer.reduce(x, self.product);
    }
}

impl Scaling for OnLimbs<'_> {
    #[inline(never)]
    fn scale(&mut self, x: &mut [Limb], factor: Limb) {
        let (n, scaled) = (x.len(), &mut self.product[..=x.len()]);
        scaled[n] = nat::mul_1(self.space.backend(), &mut scaled[..n], x, factor);
        divide::with_short_quotient(Dividend::Apart(scaled, x), self.modulus);
    }
}

/// Its methods must run inside [`DigitSizes::shielded`].
pub struct OnDigits<'a> {
    pub backend: Backend,
    pub sizes: DigitSizes,
    pub rows: &'a [Limb],
    pub modulus: &'a [Limb],
    pub product: &'a mut [Limb],
    /// Room for a residue on limbs, which ends up with the result.
    pub limbs: &'a mut [Limb],
}

impl OnDigits<'_> {
    /// Writes the number that `x` stands for to `limbs`, and spoils `x`.
    pub fn leave(&mut self, x: &mut [Limb]) {
        self.sizes.reduce(x, self.rows, self.product);
        self.write_scaled(x, 1);
    }

    /// Writes the least residue of `x · factor` to `limbs`.
    fn write_scaled(&mut self, x: &[Limb], factor: Limb) {
        let n = self.modulus.len();
        // A residue on digits has at most one limb more than the modulus.
        let ([packed, scaled], _) = memory::carve(self.product, [n + 1, n + 2]);
        self.sizes.pack(packed, x);
        scaled[n + 1] = nat::mul_1(self.backend, &mut scaled[..=n], packed, factor);
        divide::with_short_quotient(Dividend::Apart(scaled, self.limbs), self.modulus);
    }
}

impl Arithmetic for OnDigits<'_> {
    #[inline]
    fn square(&mut self, x: &mut [Limb], times: usize) {
        for _ in 0..times {
            self.sizes.mul(x, [InPlace; 2], self.rows, self.product);
        }
    }

    #[inline]
    fn mul(&mut self, x: &mut [Limb], y: &[Limb]) {
        self.sizes.mul(x, [InPlace, Apart(y)], self.rows, self.product);
    }
}

impl Scaling for OnDigits<'_> {
    #[inline(never)]
    fn scale(&mut self, x: &mut [Limb], factor: Limb) {
        self.write_scaled(x, factor);
        self.sizes.unpack(x, self.limbs);
    }
}
