//! Residues in Montgomery's form on digits, in the caller's limbs.
//!
//! Debug builds assert that the kernels' words are digits, which a caller's garbage need not be. So there
//! such an operand counts as zero.

use super::{
    super::{montgomery::OnDigits, placed, remainder},
    scratch::QUICK_LIMBS,
};
use crate::{
    arch::{
        Backend,
        limbs::Input::{self, Apart, InPlace},
        montgomery::digits::DigitSizes,
    },
    error::Error,
    limb::Limb,
    memory, nat,
    plan::Context,
    workspace::with_workspace,
};

#[derive(Clone, Copy)]
pub struct PlacedDigits<'a> {
    pub sizes: &'a DigitSizes,
    pub modulus: &'a [Limb],
    pub table: &'a [Limb],
}

impl PlacedDigits<'_> {
    #[inline(always)]
    fn rows(&self) -> &[Limb] {
        &self.table[self.sizes.residue_len()..]
    }

    pub fn enter(
        self,
        context: &Context<'_>,
        x: &mut [Limb],
        number: &[Limb],
    ) -> Result<(), Error> {
        let (n, shift) = (self.modulus.len(), self.sizes.radix_bits());
        with_workspace(
            context,
            remainder::shifted_bounds(context, (number.len(), shift), n) + n,
            |mut space| {
                let limbs = space.take(n);
                remainder::of_shifted(space, limbs, (number, shift), self.modulus);
                self.write(x, false, |digits| self.sizes.unpack(digits, limbs));
            },
        )
    }

    pub fn leave(self, backend: Backend, limbs: &mut [Limb], x: &[Limb]) -> Result<(), Error> {
        let (sizes, len) = (*self.sizes, self.sizes.residue_len());
        memory::with_scratch(len + sizes.scratch_len(), |scratch| {
            let ((copy, product), rows, modulus) =
                (scratch.split_at_mut(len), self.rows(), self.modulus);
            sizes.shielded(|| {
                self.copy(copy, x);
                OnDigits { backend, sizes, rows, modulus, product, limbs }.leave(copy);
            });
        })
    }

    #[inline(always)]
    pub fn mul(self, x: &mut [Limb], [a, b]: [Input<'_>; 2]) -> Result<(), Error> {
        if !self.is_ready(a.or(x))
            || !self.is_ready(b.or(x))
            || self.sizes.scratch_len() > QUICK_LIMBS
        {
            return self.mul_in_locker(x, [a, b]);
        }
        let factors = [placed::words_apart(a), placed::words_apart(b)];
        memory::in_this_frame::<QUICK_LIMBS, _>(
            #[inline(always)]
            |scratch| {
                self.write(
                    x,
                    false,
                    #[inline(always)]
                    |digits| self.sizes.mul(digits, factors, self.rows(), scratch),
                );
            },
        );
        Ok(())
    }

    /// For factors anywhere, and of any length.
    #[inline(never)]
    fn mul_in_locker(self, x: &mut [Limb], [a, b]: [Input<'_>; 2]) -> Result<(), Error> {
        let len = self.sizes.residue_len();
        memory::with_scratch(2 * len + self.sizes.scratch_len(), |scratch| {
            let ([first, second], scratch) = memory::carve(scratch, [len; 2]);
            self.sizes.shielded(|| {
                self.copy(first, a.or(x));
                if !a.is_same(b) {
                    self.copy(second, b.or(x));
                }
                let factors = [Apart(first), Apart(if a.is_same(b) { first } else { second })];
                placed::write(x, false, |digits| {
                    self.sizes.mul(digits, factors, self.rows(), scratch);
                    0
                });
            });
        })
    }

    #[inline(never)]
    pub fn sum(self, x: &mut [Limb], [a, b]: [Input<'_>; 2], is_subtracted: bool) {
        let (terms, half_range) =
            ([a, b].map(placed::words_apart), (self.table, nat::bit_len(self.modulus)));
        let keeps = matches!(a, InPlace) || matches!(b, InPlace);
        self.write(
            x,
            keeps,
            #[inline(always)]
            |digits| self.sizes.sum(digits, terms, is_subtracted, half_range),
        );
    }

    #[inline(always)]
    fn write(self, x: &mut [Limb], keeps: bool, write: impl FnOnce(&mut [Limb])) {
        placed::write(
            x,
            keeps,
            #[inline(always)]
            |digits| {
                self.sizes.shielded(
                    #[inline(always)]
                    || write(digits),
                );
                0
            },
        );
    }

    #[inline(always)]
    fn is_harmless(self, residue: &[Limb]) -> bool {
        !cfg!(debug_assertions) || self.sizes.are_digits(placed::words(residue))
    }

    /// Whether the kernels can take its digits where they are.
    #[inline(always)]
    fn is_ready(self, residue: &[Limb]) -> bool {
        placed::is_on_line(residue) && self.is_harmless(residue)
    }

    fn copy(self, digits: &mut [Limb], residue: &[Limb]) {
        match self.is_harmless(residue) {
            true => digits.copy_from_slice(placed::words(residue)),
            false => digits.fill(0),
        }
    }
}
