//! Powers on least residues, for any modulus: each product is followed by its remainder.
//!
//! That needs no conversion, so it suits the shortest exponents. Long moduli take it too, as
//! Barrett's reduction: a [`Divisor`] keeps the spectra of the modulus and of its reciprocal.

use super::{
    Known, Power,
    ladder::{Arithmetic, Ladder, Scaling},
    products::{self, Products},
    remainder,
    special::Special,
};
use crate::{
    arch::limbs::Input::{self, Apart, InPlace},
    limb::Limb,
    multiplier::Operands,
    nat::{self, WrapModulus},
    ops::{
        divide::{self, Divisor},
        dividend::Dividend,
    },
    plan::{Bounds, Context},
    request::Wanted,
    tuning::powers,
    workspace::Workspace,
};

/// Whether the power makes a reciprocal of its modulus of `n` limbs, if it is not given one.
fn makes_reciprocal(context: &Context<'_>, power: Power<'_>, n: usize) -> bool {
    context.tuning.prefers_kept_reciprocal(n, n)
        && power.exponent.steps() >= powers::RECIPROCAL_STEPS
}

/// The bounds of the steps of a ladder, with any divisor that is made for them.
fn step_bounds(
    context: &Context<'_>,
    power: Power<'_>,
    n: usize,
    (form, known): (Option<Special>, Option<Known<'_>>),
) -> Bounds {
    let multiplying = products::bounds(context, n);
    if form.is_some() {
        return multiplying.then(Bounds::default() + Special::scratch_len(2 * n, n));
    }
    multiplying.then(match known {
        Some((divisor, _)) => divisor.bounds(context),
        None if makes_reciprocal(context, power, n) => divide::bounds_up_to(context, n, n),
        None => remainder::bounds(context, 2 * n, n),
    })
}

/// The bounds of [`run`], for a modulus of `n` limbs.
#[inline(never)]
pub fn bounds(
    context: &Context<'_>,
    power: Power<'_>,
    n: usize,
    form: Option<Special>,
    known: Option<Known<'_>>,
) -> Bounds {
    let ladder = Ladder::fastest(power.exponent, power.base, [n, n]);
    let climbing = ladder.bounds(n, step_bounds(context, power, n, (form, known))) + 2 * n;
    remainder::bounds(context, power.base.len(), n).then(climbing)
}

/// Writes the least residue, as long as the modulus. That may have a special form, or be prepared.
#[inline(always)]
pub fn run(
    mut space: Workspace<'_>,
    result: &mut [Limb],
    power: Power<'_>,
    modulus: &[Limb],
    facts: (Option<Special>, Option<Known<'_>>),
) {
    remainder::of(space.lend(), result, power.base, modulus);
    climb(space, result, power, modulus, facts);
}

/// Raises the residue `x` to the power.
// Out of line, so that its plans are not on the stack while the base is divided.
#[inline(never)]
fn climb(
    mut space: Workspace<'_>,
    x: &mut [Limb],
    power: Power<'_>,
    modulus: &[Limb],
    (form, known): (Option<Special>, Option<Known<'_>>),
) {
    let (context, n, mut space) = (space.context, modulus.len(), space.lend());
    let (product, steps) = (space.take(2 * n), step_bounds(context, power, n, (form, known)));
    let mut ladder = Ladder::fastest(power.exponent, power.base, [n, n]);
    let table = ladder.take_table(&mut space, n, steps);
    let divisor = &match known {
        _ if form.is_some() => None,
        Some((divisor, held)) => Some(divisor.ready(&space, [modulus, held])),
        None if makes_reciprocal(context, power, n) => {
            Some(Divisor::for_many(&mut space, modulus, n, 0))
        }
        None => None,
    };
    let (products, divisor) = (&Products::new(&space, n), divisor.as_ref());
    let wrapping = form.and_then(|form| form.for_wrapping(context));
    let ring = &mut LeastResidues {
        space: space.lend(),
        products,
        form,
        wrapping,
        divisor,
        modulus,
        product,
    };
    ladder.climb_or_scale(ring, x, table);
}

struct LeastResidues<'a> {
    space: Workspace<'a>,
    products: &'a Products<'a, false>,
    form: Option<Special>,
    wrapping: Option<WrapModulus>,
    divisor: Option<&'a Divisor<'a>>,
    modulus: &'a [Limb],
    product: &'a mut [Limb],
}

impl LeastResidues<'_> {
    /// `x = x·y`
    #[inline(always)]
    fn multiply(&mut self, x: &mut [Limb], y: Input<'_>) {
        let n = x.len();
        // The residue B^n is too long to wrap around.
        if let Some(modulus) = self.wrapping
            && nat::is_zero(&x[modulus.n..])
            && nat::is_zero(&y.or(x)[modulus.n..])
        {
            let operands = Operands::given(&x[..modulus.n], &y.or(x)[..modulus.n]);
            self.space.solve(Wanted::Residue(modulus), &mut self.product[..n], operands);
            return x.copy_from_slice(&self.product[..n]);
        }
        self.products.run(&mut self.space, self.product, Operands::given(x, y.or(x)));
        self.reduce(x, 2 * n);
    }

    /// Writes the residue of the product's first `len` limbs.
    fn reduce(&mut self, x: &mut [Limb], len: usize) {
        let (number, mut space, n) = (&mut self.product[..len], self.space.lend(), x.len());
        match (self.form, self.divisor) {
            (Some(form), _) => {
                let scratch = space.take(Special::scratch_len(len, n));
                form.reduce(space.backend(), number, self.modulus, scratch);
                x.copy_from_slice(&number[..n]);
            }
            (_, Some(divisor)) if len == 2 * n => {
                divisor.divide(space, None, Dividend::Apart(number, x))
            }
            (_, _) if len == 2 * n => remainder::of(space, x, number, self.modulus),
            _ => divide::with_short_quotient(Dividend::Apart(number, x), self.modulus),
        }
    }
}

impl Arithmetic for LeastResidues<'_> {
    #[inline(never)]
    fn square(&mut self, x: &mut [Limb], times: usize) {
        for _ in 0..times {
            self.multiply(x, InPlace);
        }
    }

    #[inline(never)]
    fn mul(&mut self, x: &mut [Limb], y: &[Limb]) {
        self.multiply(x, Apart(y));
    }
}

impl Scaling for LeastResidues<'_> {
    #[inline(never)]
    fn scale(&mut self, x: &mut [Limb], factor: Limb) {
        let n = x.len();
        self.product[n] = nat::mul_1(self.space.backend(), &mut self.product[..n], x, factor);
        self.reduce(x, n + 1);
    }
}
