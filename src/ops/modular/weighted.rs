//! The ring modulo `k·2^n ± 1` on the digits of a [weighted transform](crate::transform::complex::weighted).
//!
//! Each product gains a factor `k`, so a number is held divided by `k`. A product whose factors fail the
//! norm check takes the exact path: out of the form, a whole product, the linear reduction, and back in.

use super::{
    Power,
    ladder::{Arithmetic, Ladder, Scaling},
    placed, remainder,
    special::Special,
};
use crate::{
    arch::limbs::Input::{self, Apart, InPlace},
    limb::Limb,
    memory::LINE_LIMBS,
    multiplier::{Operands, Shape},
    nat::{self, Wrap},
    plan::{Bounds, Context},
    transform::complex::weighted::{FACTOR_LIMIT, Norm, WeightedFft, WordKind},
    workspace::{Workspace, substitute::SUBSTITUTE},
};

/// A modulus and its transform.
#[derive(Clone, Copy, Debug)]
pub struct WeightedForm {
    pub special: Special,
    pub fft: WeightedFft,
}

impl WeightedForm {
    /// `None` unless the transform holds the modulus, of `n` limbs, and pays for so many steps. It asks
    /// for no product, so it stands back when the drop-in's user has named an algorithm.
    #[inline(always)]
    pub fn of(context: Context<'_>, special: Special, n: usize, steps: usize) -> Option<Self> {
        let modulus = special.for_weights().filter(|modulus| {
            context.tuning.prefers_weights(n, modulus.k, steps) && SUBSTITUTE.get().is_none()
        })?;
        Some(Self { special, fft: WeightedFft::new(context.backend, modulus)? })
    }

    #[inline(always)]
    pub fn residue_len(&self) -> usize {
        placed::len(self.fft.words_len())
    }

    /// The bounds of [`WeightedRing::enter`] for a number of `len` limbs and a modulus of `n`.
    pub fn entering_bounds(&self, context: &Context<'_>, len: usize, n: usize) -> Bounds {
        remainder::bounds(context, len, n) + self.fft.number_len()
    }

    /// The bounds of [`WeightedRing::leave`].
    pub fn leaving_bounds(&self, n: usize) -> Bounds {
        let len = self.fft.number_len();
        Bounds::default() + len + Special::scratch_len(len, n)
    }

    /// The bounds of a product whose factors pass the norm check.
    #[inline(always)]
    fn passing_bounds(&self, is_square: bool) -> Bounds {
        Bounds::default() + if is_square { 0 } else { LINE_LIMBS + self.fft.words_len() }
    }

    /// The bounds of the exact path.
    fn exact_bounds(&self, context: &Context<'_>, n: usize) -> Bounds {
        let reducing = Bounds::default() + Special::scratch_len(2 * n, n);
        let steps =
            self.leaving_bounds(n).then(context.bounds(Shape::product(n, n))).then(reducing);
        steps.then(self.entering_bounds(context, n, n)) + 4 * n
    }

    /// The bounds of any product.
    pub fn product_bounds(&self, context: &Context<'_>, n: usize) -> Bounds {
        self.passing_bounds(false).then(self.exact_bounds(context, n))
    }

    fn ladder<'p>(&self, Power { base, exponent }: Power<'p>, n: usize) -> Ladder<'p> {
        Ladder::for_small_base(exponent, base, FACTOR_LIMIT - 1, n)
            .unwrap_or_else(|| Ladder::new(exponent, self.residue_len(), usize::MAX))
    }

    /// The bounds of [`raise`](Self::raise).
    #[inline(never)]
    pub fn power_bounds(&self, context: &Context<'_>, power: Power<'_>, n: usize) -> Bounds {
        let len = self.residue_len();
        let climbing = self.ladder(power, n).bounds(len, self.product_bounds(context, n));
        let held = LINE_LIMBS + self.fft.table_len() + len;
        remainder::bounds(context, power.base.len(), n).then(climbing + held)
    }

    /// Writes the least residue of a power.
    #[inline(always)]
    pub fn raise(
        &self,
        mut space: Workspace<'_>,
        result: &mut [Limb],
        power: Power<'_>,
        modulus: &[Limb],
    ) {
        remainder::of(space.lend(), result, power.base, modulus);
        self.climb(space, result, power, modulus);
    }

    // Out of line, so that it is not on the stack while the base is divided.
    #[inline(never)]
    fn climb(
        &self,
        mut space: Workspace<'_>,
        limbs: &mut [Limb],
        power: Power<'_>,
        modulus: &[Limb],
    ) {
        let (mut space, n, len) = (space.lend(), modulus.len(), self.residue_len());
        let (table, x) = (space.take_aligned(self.fft.table_len()), space.take(len));
        self.fft.fill_table(table);
        let (mut ladder, steps) = (self.ladder(power, n), self.product_bounds(space.context, n));
        // The exact path is rare, so the table need leave it only its least.
        let powers = ladder.take_table(&mut space, len, Bounds { fastest: steps.least, ..steps });
        let ring = WeightedRing { form: self, table, modulus };
        ring.enter(space.lend(), x, limbs);
        ladder.climb_or_scale(&mut OnWeights { ring, space: space.lend() }, x, powers);
        ring.leave(space, limbs, x);
    }
}

#[derive(Clone, Copy)]
pub struct WeightedRing<'a> {
    pub form: &'a WeightedForm,
    pub table: &'a [Limb],
    pub modulus: &'a [Limb],
}

#[inline(always)]
fn norm_of(x: &[Limb], operand: Input<'_>) -> Norm {
    let note = placed::note(operand.or(x));
    let kind =
        [WordKind::Carried, WordKind::Small].get(note as usize % 4).unwrap_or(&WordKind::Summed);
    Norm { bound: (note / 4) as u32, kind: *kind }
}

#[inline(always)]
fn write(x: &mut [Limb], keeps: bool, write: impl FnOnce(&mut [Limb]) -> Norm) {
    placed::write(x, keeps, |words| {
        let norm = write(words);
        4 * Limb::from(norm.bound) + norm.kind as Limb
    });
}

impl WeightedRing<'_> {
    /// Makes `x` the residue of any number.
    #[inline(never)]
    pub fn enter(self, mut space: Workspace<'_>, x: &mut [Limb], number: &[Limb]) {
        let (fft, n) = (&self.form.fft, self.modulus.len());
        let low = space.take(fft.number_len());
        let number = nat::trimmed(number);
        if nat::compare(number, self.modulus).is_lt() {
            nat::copy_padded(low, number);
        } else {
            remainder::of(space, &mut low[..n], number, self.modulus);
            low[n..].fill(0);
        }
        // As 1/k is ±2^n, the number q·k + r over k is q ± r·2^n. Here q is at most 2^n.
        let (rest, modulus) = (self.form.special.divide_by_k(&mut low[..n]) as i64, fft.modulus());
        let (limb, bit) = (&mut low[modulus.n / 64], modulus.n % 64);
        let top = (*limb >> bit) as i64 + if modulus.wrap == Wrap::Cyclic { rest } else { -rest };
        *limb &= !(1 << bit);
        write(x, false, |words| fft.read(words, (low, top), self.table));
    }

    /// Writes the least residue, as long as the modulus.
    #[inline(never)]
    pub fn leave(self, mut space: Workspace<'_>, result: &mut [Limb], x: &[Limb]) {
        let (WeightedForm { special, fft }, backend) = (self.form, space.backend());
        let (len, n) = (fft.number_len(), self.modulus.len());
        let number = space.take(len);
        fft.write(number, placed::words(x), self.table);
        let is_negative = number[len - 1].cast_signed() < 0;
        if is_negative {
            nat::negate(number);
        }
        if special.divides() {
            // The spare limb holds the 32 bits by which this may pass the modulus.
            nat::mul_1_assign(backend, number, fft.modulus().k);
        }
        special.reduce(backend, number, self.modulus, space.take(Special::scratch_len(len, n)));
        if is_negative && !nat::is_zero(&number[..n]) {
            nat::sub(backend, result, self.modulus, &number[..n]);
        } else {
            result.copy_from_slice(&number[..n]);
        }
    }

    #[inline(always)]
    fn passes(self, x: &[Limb], [a, b]: [Input<'_>; 2]) -> bool {
        self.form.fft.takes([norm_of(x, a), norm_of(x, b)])
    }

    /// The bounds of [`mul`](Self::mul) for these very factors.
    #[inline(always)]
    pub fn bounds(self, context: &Context<'_>, x: &[Limb], [a, b]: [Input<'_>; 2]) -> Bounds {
        match self.passes(x, [a, b]) {
            true => self.form.passing_bounds(a.is_same(b)),
            false => self.form.exact_bounds(context, self.modulus.len()),
        }
    }

    /// `x = a·b`
    #[inline(never)]
    pub fn mul(self, mut space: Workspace<'_>, x: &mut [Limb], [a, b]: [Input<'_>; 2]) {
        if !self.passes(x, [a, b]) {
            return self.mul_exactly(space, x, [a, b]);
        }
        let (fft, threads) = (&self.form.fft, space.context.threads);
        let [a, b] = if let InPlace = b { [b, a] } else { [a, b] };
        let other = (!a.is_same(b)).then(|| {
            let copy = space.take_aligned(fft.words_len());
            copy.copy_from_slice(placed::words(b.or(x)));
            copy
        });
        write(x, matches!(a, InPlace), |words| {
            if let Apart(a) = a {
                words.copy_from_slice(placed::words(a));
            }
            fft.mul(words, other, self.table, threads)
        });
    }

    #[cold]
    fn mul_exactly(self, mut space: Workspace<'_>, x: &mut [Limb], [a, b]: [Input<'_>; 2]) {
        let n = self.modulus.len();
        let (u, v, product) = (space.take(n), space.take(n), space.take(2 * n));
        self.leave(space.lend(), u, a.or(x));
        if a.is_same(b) {
            space.mul(product, Operands::square(u));
        } else {
            self.leave(space.lend(), v, b.or(x));
            space.mul(product, Operands::product(u, v));
        }
        let (backend, len) = (space.backend(), Special::scratch_len(2 * n, n));
        self.form.special.reduce(backend, product, self.modulus, space.lend().take(len));
        self.enter(space, x, &product[..n]);
    }

    /// `x = a ± b`
    #[inline(never)]
    pub fn sum(self, x: &mut [Limb], terms: [Input<'_>; 2], is_subtracted: bool) {
        let keeps = terms.iter().any(|term| matches!(term, InPlace));
        let terms = terms.map(|term| (placed::words_apart(term), norm_of(x, term)));
        write(x, keeps, |words| self.form.fft.sum(words, terms, is_subtracted, self.table));
    }
}

struct OnWeights<'a> {
    ring: WeightedRing<'a>,
    space: Workspace<'a>,
}

impl Arithmetic for OnWeights<'_> {
    fn square(&mut self, x: &mut [Limb], times: usize) {
        (0..times).for_each(|_| self.ring.mul(self.space.lend(), x, [InPlace; 2]));
    }

    fn mul(&mut self, x: &mut [Limb], y: &[Limb]) {
        self.ring.mul(self.space.lend(), x, [InPlace, Apart(y)]);
    }
}

impl Scaling for OnWeights<'_> {
    fn scale(&mut self, x: &mut [Limb], factor: Limb) {
        write(x, true, |words| self.ring.form.fft.scale(words, factor, self.ring.table));
    }
}
