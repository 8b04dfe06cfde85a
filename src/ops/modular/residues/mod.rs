//! Residues that stay in the form of a power's ring from one call to the next.
//!
//! This file adds the low limbs of a split modulus to what `ring.rs` does. Limbs that no function here wrote
//! give some result, and nothing worse: no address, length or count of steps is taken from them unchecked.

mod digits;
mod form;
mod ring;
mod scratch;
#[cfg(test)]
mod tests;

pub use form::{ResidueForm, ResidueRing};

use super::{PreparedModulus, even};
use crate::{
    arch::{
        Backend,
        limbs::{Input, add_or_sub},
    },
    error::Error,
    limb::Limb,
    multiplier::{Operands, Shape},
    nat,
    plan::{self, Context},
    request::{Wanted, Window},
    workspace::with_workspace,
};
use ring::InRing;
use scratch::{QUICK_LIMBS, with_quick_scratch};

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
