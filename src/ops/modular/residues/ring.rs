//! The arithmetic of each ring, on the caller's limbs.

use super::{
    super::{
        PreparedModulus, one_limb, remainder,
        weighted::{WeightedForm, WeightedRing},
    },
    digits::PlacedDigits,
    form::ResidueRing,
    scratch::with_quick_scratch,
};
use crate::{
    arch::{
        Backend,
        limbs::{
            Input::{self, Apart, InPlace},
            add_or_sub,
        },
        montgomery::{digits::DigitSizes, limbs::Reducer},
        rarely,
    },
    error::Error,
    limb::Limb,
    memory,
    multiplier::Operands,
    nat,
    plan::{self, Context},
    workspace::{Workspace, with_workspace},
};
use std::hint::select_unpredictable;

/// Arithmetic in the ring of a prepared modulus, whose own modulus is that or its odd part.
#[derive(Clone, Copy)]
pub struct InRing<'a>(pub &'a PreparedModulus);

impl<'a> InRing<'a> {
    #[inline(always)]
    fn kind(self) -> &'a ResidueRing {
        &self.0.form().ring
    }

    #[inline(always)]
    fn on_digits(self, sizes: &'a DigitSizes) -> PlacedDigits<'a> {
        PlacedDigits { sizes, modulus: self.0.ring_modulus(), table: self.0.held_for_residues() }
    }

    #[inline(always)]
    pub fn on_weights(self, form: &'a WeightedForm) -> WeightedRing<'a> {
        WeightedRing { form, modulus: self.0.ring_modulus(), table: self.0.held_for_residues() }
    }

    pub fn enter(self, x: &mut [Limb], number: &[Limb]) -> Result<(), Error> {
        let (context, n) = (&Context::current(), self.0.ring_modulus().len());
        match self.kind() {
            ResidueRing::Least => self.0.divrem(None, Some(x), number),
            ResidueRing::OneLimb { .. } | ResidueRing::Limbs { .. } | ResidueRing::Short(_) => {
                let bounds = remainder::shifted_bounds(context, (number.len(), 64 * n), n);
                with_workspace(context, bounds, |space| {
                    remainder::of_shifted(space, x, (number, 64 * n), self.0.ring_modulus())
                })
            }
            ResidueRing::Digits(sizes) => self.on_digits(sizes).enter(context, x, number),
            ResidueRing::Weighted(form) => {
                let bounds = form.entering_bounds(context, number.len(), n);
                with_workspace(context, bounds, |space| {
                    self.on_weights(form).enter(space, x, number)
                })
            }
        }
    }

    pub fn leave(self, limbs: &mut [Limb], x: &[Limb]) -> Result<(), Error> {
        let (context, modulus) = (&Context::current(), self.0.ring_modulus());
        match *self.kind() {
            ResidueRing::Least => limbs.copy_from_slice(x),
            ResidueRing::OneLimb { inverse } => {
                limbs[0] = one_limb::montgomery_product([x[0], 1], modulus[0], inverse)
            }
            ResidueRing::Limbs { .. } | ResidueRing::Short(_) => {
                memory::with_scratch(2 * x.len(), |number| {
                    nat::copy_padded(number, x);
                    Reducer::new(context.backend, modulus).reduce_to_least(limbs, number);
                })?
            }
            ResidueRing::Digits(ref sizes) => {
                self.on_digits(sizes).leave(context.backend, limbs, x)?
            }
            ResidueRing::Weighted(ref form) => {
                let bounds = form.leaving_bounds(modulus.len());
                with_workspace(context, bounds, |space| {
                    self.on_weights(form).leave(space, limbs, x)
                })?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    pub fn mul(self, x: &mut [Limb], a: Input<'_>, b: Input<'_>) -> Result<(), Error> {
        match *self.kind() {
            ResidueRing::OneLimb { inverse } => {
                x[0] = one_limb::montgomery_product(
                    [a.or(x)[0], b.or(x)[0]],
                    self.0.ring_modulus()[0],
                    inverse,
                );
            }
            ResidueRing::Short(ref short) => match (a, b) {
                (InPlace, InPlace) => short.square(x, 1, self.0.ring_modulus()),
                _ => short.mul(x, [a, b], self.0.ring_modulus()),
            },
            ResidueRing::Digits(ref sizes) => self.mul_on_digits(sizes, x, a, b)?,
            _ => self.long_mul(x, a, b)?,
        }
        Ok(())
    }

    // Out of line, so that the shortest products do not pay for its frame.
    #[inline(never)]
    fn mul_on_digits(
        self,
        sizes: &'a DigitSizes,
        x: &mut [Limb],
        a: Input<'_>,
        b: Input<'_>,
    ) -> Result<(), Error> {
        self.on_digits(sizes).mul(x, [a, b])
    }

    #[inline(never)]
    fn long_mul(self, x: &mut [Limb], a: Input<'_>, b: Input<'_>) -> Result<(), Error> {
        match *self.kind() {
            ResidueRing::Limbs { inverse } => with_quick_scratch(2 * x.len(), |product| {
                plan::mul(product, Operands::given(a.or(x), b.or(x)))?;
                Reducer::with_inverse(Backend::current(), self.0.ring_modulus(), inverse)
                    .reduce(x, product);
                Ok(())
            }),
            ResidueRing::Weighted(ref form) => {
                let (context, ring) = (&Context::current(), self.on_weights(form));
                let bounds = ring.bounds(context, x, [a, b]);
                if bounds.least > 0 {
                    return with_workspace(context, bounds, |space| ring.mul(space, x, [a, b]));
                }
                ring.mul(Workspace::new(context, &mut []), x, [a, b]);
                Ok(())
            }
            _ => self.0.mul(x, a, b),
        }
    }

    #[inline(always)]
    pub fn sum<const SUBTRACT: bool>(self, x: &mut [Limb], [a, b]: [Input<'_>; 2]) {
        let backend = Backend::current();
        match self.kind() {
            ResidueRing::Least | ResidueRing::OneLimb { .. } => {
                let (overflow, modulus) =
                    (add_or_sub::<SUBTRACT>(backend, x, a, b), self.0.ring_modulus());
                if SUBTRACT && overflow != 0 {
                    nat::add_assign(backend, x, modulus);
                } else if !SUBTRACT && (overflow != 0 || nat::compare(x, modulus).is_ge()) {
                    nat::sub_assign(backend, x, modulus);
                }
            }
            ResidueRing::Limbs { .. } | ResidueRing::Short(_) => {
                // What leaves the top is worth ρ = R mod m, which is below R/2. If making up for it overflows
                // again, the rest is within ρ of the other end, so that a second ρ cannot.
                let (zeros, radix) = self.0.held_for_residues()[..2 * x.len()].split_at(x.len());
                let overflow = add_or_sub::<SUBTRACT>(backend, x, a, b);
                let amends = select_unpredictable(overflow == 0, zeros, radix);
                if add_or_sub::<SUBTRACT>(backend, x, InPlace, Apart(amends)) != 0 {
                    rarely();
                    let overflow = add_or_sub::<SUBTRACT>(backend, x, InPlace, Apart(radix));
                    debug_assert_eq!(overflow, 0);
                }
            }
            ResidueRing::Digits(sizes) => self.on_digits(sizes).sum(x, [a, b], SUBTRACT),
            ResidueRing::Weighted(form) => self.on_weights(form).sum(x, [a, b], SUBTRACT),
        }
    }
}
