//! Residues that stay in the form of a power's ring from one call to the next.
//!
//! Limbs that no function here wrote give some result, and nothing worse: no address, length or count of
//! steps is taken from them unchecked.

mod digits;
mod form;
#[cfg(test)]
mod tests;

pub use form::{ResidueForm, ResidueRing};

use super::{
    PreparedModulus, even, one_limb, remainder,
    weighted::{WeightedForm, WeightedRing},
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
    multiplier::{Operands, Shape},
    nat,
    plan::{self, Context},
    request::{Wanted, Window},
    workspace::{Workspace, with_workspace},
};
use digits::PlacedDigits;
use std::hint::select_unpredictable;

/// Scratch up to this length is in a stack frame, since even a locker would show.
const QUICK_LIMBS: usize = 384;

/// Each residue has [`residue_len`](Self::residue_len) limbs, and each failure leaves the output untouched.
impl PreparedModulus {
    #[inline(always)]
    pub fn residue_len(&self) -> usize {
        self.form().len
    }

    /// The ring, and the limbs of a residue in it.
    #[inline(always)]
    fn ring(&self) -> (InRing<'_>, usize) {
        (InRing(self), self.form().ring_len)
    }

    /// Makes `x` the residue of any number.
    pub fn enter(&self, x: &mut [Limb], number: &[Limb]) -> Result<(), Error> {
        let ((ring, len), number) = (self.ring(), nat::trimmed(number));
        let (x, low) = x.split_at_mut(len);
        ring.enter(x, if number.is_empty() { &[0] } else { number })?;
        nat::copy_padded(low, &number[..number.len().min(low.len())]);
        Ok(())
    }

    /// Writes the least residue, and zeros in any limbs past the modulus's.
    pub fn leave(&self, result: &mut [Limb], x: &[Limb]) -> Result<(), Error> {
        let (ring, len) = self.ring();
        let (limbs, padding) = result.split_at_mut(self.ring_modulus().len());
        ring.leave(limbs, &x[..len])?;
        padding.fill(0);
        if let twos @ 1.. = self.form().twos {
            even::join(Backend::current(), result, self.ring_modulus(), &x[len..], twos);
        }
        Ok(())
    }

    /// `x = a·b`
    #[inline(always)]
    pub fn residue_mul(&self, x: &mut [Limb], [a, b]: [Input<'_>; 2]) -> Result<(), Error> {
        match self.form().twos {
            0 => InRing(self).mul(x, a, b),
            1..=64 => self.mul_with_low_limb(x, a, b),
            _ => self.mul_with_low_half(x, a, b),
        }
    }

    #[inline(never)]
    fn mul_with_low_limb(&self, x: &mut [Limb], a: Input<'_>, b: Input<'_>) -> Result<(), Error> {
        let len = x.len() - 1;
        let low = a.or(x)[len].wrapping_mul(b.or(x)[len]);
        InRing(self).mul(&mut x[..len], a.part(0..len), b.part(0..len)).map(|()| x[len] = low)
    }

    /// Either product may fail, so the short part in the ring comes first, and is put back if the other does.
    #[inline(never)]
    fn mul_with_low_half(&self, x: &mut [Limb], a: Input<'_>, b: Input<'_>) -> Result<(), Error> {
        let ((ring, len), whole) = (self.ring(), x.len());
        let (x, low) = x.split_at_mut(len);
        with_quick_scratch(len, |before| {
            before.copy_from_slice(x);
            ring.mul(x, a.part(0..len), b.part(0..len))?;
            low_half(low, [a.part(len..whole), b.part(len..whole)])
                .inspect_err(|_| x.copy_from_slice(before))
        })
    }

    /// `x = a + b`, or `a − b` with `SUBTRACT`.
    #[inline(always)]
    pub fn residue_sum<const SUBTRACT: bool>(&self, x: &mut [Limb], [a, b]: [Input<'_>; 2]) {
        let ((ring, len), whole) = (self.ring(), x.len());
        let (x, low) = x.split_at_mut(len);
        ring.sum::<SUBTRACT>(x, [a.part(0..len), b.part(0..len)]);
        if !low.is_empty() {
            add_or_sub::<SUBTRACT>(Backend::current(), low, a.part(len..whole), b.part(len..whole));
        }
    }
}

/// Arithmetic in the ring of a prepared modulus, whose own modulus is that or its odd part.
#[derive(Clone, Copy)]
struct InRing<'a>(&'a PreparedModulus);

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
    fn on_weights(self, form: &'a WeightedForm) -> WeightedRing<'a> {
        WeightedRing { form, modulus: self.0.ring_modulus(), table: self.0.held_for_residues() }
    }

    fn enter(self, x: &mut [Limb], number: &[Limb]) -> Result<(), Error> {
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

    fn leave(self, limbs: &mut [Limb], x: &[Limb]) -> Result<(), Error> {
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
    fn mul(self, x: &mut [Limb], a: Input<'_>, b: Input<'_>) -> Result<(), Error> {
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
    fn sum<const SUBTRACT: bool>(self, x: &mut [Limb], [a, b]: [Input<'_>; 2]) {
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

/// `x = a·b` modulo B to their length.
#[inline(never)]
fn low_half(x: &mut [Limb], [a, b]: [Input<'_>; 2]) -> Result<(), Error> {
    let (len, wanted) = (x.len(), Wanted::Window(Window::exact(0, x.len())));
    if len <= QUICK_LIMBS {
        return with_quick_scratch(len, |product| {
            plan::solve(|_| wanted, product, Operands::given(a.or(x), b.or(x)))
                .map(|()| x.copy_from_slice(product))
        });
    }
    let context = &Context::current();
    with_workspace(context, context.bounds(Shape::product(len, len)) + len, |mut space| {
        let product = space.take(len);
        space.solve(wanted, product, Operands::given(a.or(x), b.or(x)));
        x.copy_from_slice(product);
    })
}

/// Scratch for about two residues in Montgomery's form. It needs no allocation, so the work may make one.
#[inline(always)]
fn with_quick_scratch(
    len: usize,
    work: impl FnOnce(&mut [Limb]) -> Result<(), Error>,
) -> Result<(), Error> {
    if len > QUICK_LIMBS {
        return memory::with_locker_scratch(|scratch| work(&mut scratch[..len]));
    }
    memory::in_this_frame::<QUICK_LIMBS, _>(
        #[inline(always)]
        |frame| work(&mut frame[..len]),
    )
}
