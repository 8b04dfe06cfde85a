//! Powers modulo an odd number in Montgomery's form, on limbs or on vectors of digits.
//!
//! One division brings the base into that form, and one reduction takes the power out of it. A
//! product by a plain limb keeps the form, and a division with a short quotient reduces it.

use super::{
    Power,
    ladder::{Ladder, Ring, Scaling},
    products::Products,
    remainder::{Entrance, Remainder},
};
use crate::{
    arch::{
        Backend, float_environment,
        montgomery::{digits::Layout, limbs::Reducer},
    },
    limb::Limb,
    memory::{self, LINE_LIMBS},
    multiplier::Operands,
    nat,
    plan::Context,
};

/// A residue of either kind has at most one limb more than the modulus, and a scaled one two.
const SCALED_EXCESS: usize = 2;

/// The plan for one power.
pub struct Montgomery<'a> {
    /// For the requests, beside the buffers.
    context: Context<'a>,
    /// `None` on limbs.
    digits: Option<Layout>,
    entrance: Entrance<'a>,
    ladder: Ladder<'a>,
    /// The power, the ladder's table, the reduction's table, and a product.
    buffers: [usize; 4],
    pub scratch_len: usize,
}

impl<'a> Montgomery<'a> {
    /// For a modulus of `n` limbs, which is at least 2.
    #[inline]
    pub fn new(context: Context<'a>, power: Power<'a>, n: usize, digits: Option<Layout>) -> Self {
        let (len, rows, product, shift) = digits.map_or((n, 0, 2 * n, 64 * n), |layout| {
            (layout.residue_len(), layout.table_len(), layout.scratch_len(), layout.radix_bits())
        });
        let least = LINE_LIMBS + 2 * len + rows + product;
        let (context, entrance) = (context.beside(least), Entrance { base: power.base, shift });
        let small = Ladder::for_small_base(power.exponent, power.base, n);
        let mut requests = entrance.scratch_len(context, n);
        if digits.is_none() {
            requests = requests.max(Products::<false>::new(context, n).scratch_len());
        }
        if digits.is_some() || small.is_some() {
            requests = requests.max(Remainder::new(context, n + SCALED_EXCESS, n).scratch_len());
        }
        let room = context.beside(requests).budget;
        let ladder = small.unwrap_or_else(|| Ladder::new(power.exponent, len, room));
        let buffers = [len, ladder.table_len(len), rows, product];
        let scratch_len = LINE_LIMBS + buffers.iter().sum::<usize>() + requests;
        Self { context, digits, entrance, ladder, buffers, scratch_len }
    }

    /// Writes the least residue, as long as the modulus.
    // Out of line, so that the stack holds these plans only for this kind of ring.
    #[inline(never)]
    pub fn run(&self, result: &mut [Limb], modulus: &[Limb], scratch: &mut [Limb]) {
        let (context, backend, n) = (self.context, self.context.backend, modulus.len());
        let ([x, table, rows, product], scratch) =
            memory::carve(memory::aligned(scratch), self.buffers);
        let shortener = Shortener { context, modulus, remainder: None };
        let Some(layout) = self.digits else {
            self.entrance.run(context, x, modulus, scratch);
            let (products, reducer) = (&Products::new(context, n), Reducer::new(backend, modulus));
            let ring = &mut OnLimbs { products, reducer, shortener, product, scratch };
            self.ladder.climb_or_scale(ring, x, table);
            ring.product[..n].copy_from_slice(x);
            ring.product[n..].fill(0);
            return reducer.reduce_to_least(result, ring.product);
        };
        self.entrance.run(context, result, modulus, scratch);
        let ring = &mut OnDigits { layout, rows, shortener, product, scratch, limbs: result };
        float_environment::with_default(|| {
            layout.unpack(x, ring.limbs);
            layout.fill_table(backend, ring.rows, modulus, ring.product);
            self.ladder.climb_or_scale(ring, x, table);
            layout.reduce(x, ring.rows, ring.product);
            ring.write_scaled(x, 1);
        });
    }
}

/// Reduces a product by one limb.
struct Shortener<'a> {
    context: Context<'a>,
    modulus: &'a [Limb],
    /// Planned at its first use.
    remainder: Option<Remainder<'a>>,
}

impl Shortener<'_> {
    fn backend(&self) -> Backend {
        self.context.backend
    }

    /// `number` has `SCALED_EXCESS` limbs more than the modulus.
    fn run(&mut self, rest: &mut [Limb], number: &[Limb], scratch: &mut [Limb]) {
        let plan = || Remainder::new(self.context, number.len(), self.modulus.len());
        self.remainder.get_or_insert_with(plan).run(rest, [number, self.modulus], scratch);
    }
}

struct OnLimbs<'a> {
    products: &'a Products<'a, false>,
    reducer: Reducer<'a>,
    shortener: Shortener<'a>,
    product: &'a mut [Limb],
    scratch: &'a mut [Limb],
}

impl Ring for OnLimbs<'_> {
    #[inline]
    fn square(&mut self, x: &mut [Limb], times: usize) {
        for _ in 0..times {
            self.products.run(self.product, Operands::square(x), self.scratch);
            self.reducer.reduce(x, self.product);
        }
    }

    #[inline]
    fn mul(&mut self, x: &mut [Limb], y: &[Limb]) {
        self.products.run(self.product, Operands::product(x, &y[..x.len()]), self.scratch);
        self.reducer.reduce(x, self.product);
    }
}

impl Scaling for OnLimbs<'_> {
    #[inline(never)]
    fn scale(&mut self, x: &mut [Limb], factor: Limb) {
        let (n, scaled) = (x.len(), &mut self.product[..x.len() + SCALED_EXCESS]);
        scaled[n] = nat::mul_1(self.shortener.backend(), &mut scaled[..n], x, factor);
        scaled[n + 1] = 0;
        self.shortener.run(x, scaled, self.scratch);
    }
}

/// For use under [`float_environment::with_default`].
struct OnDigits<'a> {
    layout: Layout,
    rows: &'a mut [Limb],
    shortener: Shortener<'a>,
    product: &'a mut [Limb],
    scratch: &'a mut [Limb],
    /// As long as the modulus.
    limbs: &'a mut [Limb],
}

impl OnDigits<'_> {
    /// Writes the least residue of `x · factor` to `limbs`.
    fn write_scaled(&mut self, x: &[Limb], factor: Limb) {
        let n = self.shortener.modulus.len();
        let ([packed, scaled], _) = memory::carve(self.product, [n + 1, n + SCALED_EXCESS]);
        self.layout.pack(packed, x);
        scaled[n + 1] = nat::mul_1(self.shortener.backend(), &mut scaled[..=n], packed, factor);
        self.shortener.run(self.limbs, scaled, self.scratch);
    }
}

impl Ring for OnDigits<'_> {
    #[inline]
    fn square(&mut self, x: &mut [Limb], times: usize) {
        for _ in 0..times {
            self.layout.mul(x, None, self.rows, self.product);
        }
    }

    #[inline]
    fn mul(&mut self, x: &mut [Limb], y: &[Limb]) {
        self.layout.mul(x, Some(y), self.rows, self.product);
    }
}

impl Scaling for OnDigits<'_> {
    #[inline(never)]
    fn scale(&mut self, x: &mut [Limb], factor: Limb) {
        self.write_scaled(x, factor);
        self.layout.unpack(x, self.limbs);
    }
}
