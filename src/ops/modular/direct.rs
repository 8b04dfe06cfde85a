//! Powers on least residues, for any modulus: each product is followed by its remainder.
//!
//! That needs no conversion, so it suits the shortest exponents. Long moduli take it too, as
//! Barrett's reduction: a [`Divisor`] keeps the spectra of the modulus and of its reciprocal.

use super::{
    Known, Power,
    ladder::{Ladder, Ring, Scaling},
    products::Products,
    remainder::{Entrance, Remainder, SHORT_NUMBER},
    special::Special,
};
use crate::{
    limb::Limb,
    memory,
    multiplier::Operands,
    nat,
    ops::{
        divide::{Dividing, Divisor},
        dividend::Dividend,
    },
    plan::Context,
    tuning::powers,
};

/// How a product is reduced.
#[derive(Clone, Copy)]
enum Reduction<'a> {
    Special(Special),
    /// By a division from the start.
    Afresh,
    /// By a divisor that this power prepares within a budget.
    Own(usize),
    Given(Known<'a>),
}

#[allow(clippy::large_enum_variant, reason = "there is no heap to box it in")]
enum Reducing<'a> {
    Special(Special),
    Afresh(Remainder<'a>),
    Dividing(Dividing<'a>),
}

impl<'a> Reduction<'a> {
    /// It is planned anew for the run, since so large a value would slow down every plan.
    #[inline(always)]
    fn own_divisor(&self, context: Context<'_>, n: usize) -> Option<Divisor> {
        let &Self::Own(budget) = self else { return None };
        Some(Divisor::new(Context { budget, ..context }, n))
    }

    /// The plan for numbers of `len` limbs and a modulus of `n`.
    #[inline(always)]
    fn plan(
        &self,
        context: Context<'a>,
        own: Option<&'a Divisor>,
        [len, n]: [usize; 2],
    ) -> Reducing<'a> {
        match (*self, own) {
            (Self::Special(special), _) => Reducing::Special(special),
            (Self::Given((divisor, _)), _) | (_, Some(divisor)) => {
                Reducing::Dividing(divisor.plan(context, len, true))
            }
            (_, None) => Reducing::Afresh(Remainder::new(context, len, n)),
        }
    }

    fn scratch_len(
        &self,
        context: Context<'a>,
        own: Option<&'a Divisor>,
        [len, n]: [usize; 2],
    ) -> usize {
        match &self.plan(context, own, [len, n]) {
            Reducing::Special(_) => Special::scratch_len(len, n),
            Reducing::Afresh(remainder) => remainder.scratch_len(),
            Reducing::Dividing(dividing) => dividing.scratch_len(),
        }
    }
}

/// The plan for one power.
pub struct Direct<'a> {
    /// For the requests, beside the buffers.
    context: Context<'a>,
    reduction: Reduction<'a>,
    entrance: Entrance<'a>,
    ladder: Ladder<'a>,
    /// The ladder's table, what is held for a divisor of its own, and a product.
    buffers: [usize; 3],
    pub scratch_len: usize,
}

impl<'a> Direct<'a> {
    /// For a modulus of `n` limbs.
    pub fn new(
        context: Context<'a>,
        power: Power<'a>,
        n: usize,
        form: Option<Special>,
        known: Option<Known<'a>>,
    ) -> Self {
        let small = Ladder::for_small_base(power.exponent, power.base, n);
        let context = context.beside(if small.is_some() { 2 * n } else { 3 * n });
        let reduction = match (form, known) {
            (Some(form), _) => Reduction::Special(form),
            _ if 2 * n <= SHORT_NUMBER && !context.tuning.prefers_kept_reciprocal(n, n) => {
                Reduction::Afresh
            }
            (_, Some(known)) => Reduction::Given(known),
            _ if power.exponent.steps() < powers::RECIPROCAL_STEPS => Reduction::Afresh,
            _ => Reduction::Own(context.budget),
        };
        let own = &reduction.own_divisor(context, n);
        let own = own.as_ref();
        let held = own.map_or(0, Divisor::held_len);
        let (context, entrance) = (context.beside(held), Entrance { base: power.base, shift: 0 });
        let requests = (entrance.scratch_len(context, n))
            .max(own.map_or(0, |divisor| divisor.preparing_len(context)))
            .max(Products::<false>::new(context, n).scratch_len())
            .max(reduction.scratch_len(context, own, [2 * n, n]))
            .max(small.map_or(0, |_| reduction.scratch_len(context, own, [n + 1, n])));
        let room = context.beside(requests).budget;
        let ladder = small.unwrap_or_else(|| Ladder::new(power.exponent, n, room));
        let buffers = [ladder.table_len(n), held, 2 * n];
        let scratch_len = buffers.iter().sum::<usize>() + requests;
        Self { context, reduction, entrance, ladder, buffers, scratch_len }
    }

    /// Writes the least residue, as long as the modulus.
    pub fn run(&self, result: &mut [Limb], modulus: &[Limb], scratch: &mut [Limb]) {
        let (context, n) = (self.context, modulus.len());
        let ([table, room, product], scratch) = memory::carve(scratch, self.buffers);
        self.entrance.run(context, result, modulus, scratch);
        let own = &self.reduction.own_divisor(context, n);
        let own = own.as_ref();
        own.inspect(|divisor| divisor.prepare(context, room, modulus, scratch));
        let held = if let Reduction::Given((_, held)) = self.reduction { held } else { room };
        self.climb(own, [modulus, held], [result, table, product, scratch]);
    }

    /// Raises the residue in `result` to the power.
    // Out of line, so that its plans are not on the stack while the base is divided.
    #[inline(never)]
    fn climb(
        &self,
        own: Option<&Divisor>,
        [modulus, held]: [&[Limb]; 2],
        [result, table, product, scratch]: [&mut [Limb]; 4],
    ) {
        let (context, n) = (self.context, modulus.len());
        let is_scaled = table.is_empty();
        let ring = &mut Residues {
            context,
            products: &Products::new(context, n),
            of_products: &self.reduction.plan(context, own, [2 * n, n]),
            of_scaled: &is_scaled.then(|| self.reduction.plan(context, own, [n + 1, n])),
            modulus: [modulus, held],
            product,
            scratch,
        };
        self.ladder.climb_or_scale(ring, result, table);
    }
}

struct Residues<'a> {
    context: Context<'a>,
    products: &'a Products<'a, false>,
    of_products: &'a Reducing<'a>,
    of_scaled: &'a Option<Reducing<'a>>,
    /// With what is held for it.
    modulus: [&'a [Limb]; 2],
    product: &'a mut [Limb],
    scratch: &'a mut [Limb],
}

impl Residues<'_> {
    /// Writes the residue of the product's first `len` limbs.
    fn reduce(&mut self, x: &mut [Limb], reducing: &Reducing<'_>, len: usize) {
        let (number, modulus, scratch) =
            (&mut self.product[..len], self.modulus, &mut *self.scratch);
        match reducing {
            Reducing::Special(form) => {
                form.reduce(self.context.backend, number, modulus[0], scratch);
                x.copy_from_slice(&number[..x.len()]);
            }
            Reducing::Afresh(remainder) => remainder.run(x, [number, modulus[0]], scratch),
            Reducing::Dividing(dividing) => {
                dividing.run(None, Dividend::Apart(number, x), modulus, scratch);
            }
        }
    }
}

impl Ring for Residues<'_> {
    #[inline(never)]
    fn square(&mut self, x: &mut [Limb], times: usize) {
        for _ in 0..times {
            self.products.run(self.product, Operands::square(x), self.scratch);
            self.reduce(x, self.of_products, 2 * x.len());
        }
    }

    #[inline(never)]
    fn mul(&mut self, x: &mut [Limb], y: &[Limb]) {
        self.products.run(self.product, Operands::product(x, y), self.scratch);
        self.reduce(x, self.of_products, 2 * x.len());
    }
}

impl Scaling for Residues<'_> {
    #[inline(never)]
    fn scale(&mut self, x: &mut [Limb], factor: Limb) {
        let n = x.len();
        self.product[n] = nat::mul_1(self.context.backend, &mut self.product[..n], x, factor);
        self.reduce(x, self.of_scaled.as_ref().expect("it was planned for a small base"), n + 1);
    }
}
