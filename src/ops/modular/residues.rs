//! Residues that stay in the form of a power's ring from one call to the next.
//!
//! A prepared modulus fixes the form, and holds its tables. Limbs that no function here wrote give some
//! result, and nothing worse: no address, length or count of steps is taken from them unchecked.

use super::{
    PreparedModulus,
    montgomery::OnDigits,
    one_limb, placed, remainder,
    weighted::{WeightedForm, WeightedRing},
};
use crate::{
    arch::{
        Backend,
        limbs::{
            Input::{self, Apart, InPlace},
            add_or_sub,
        },
        montgomery::{
            digits::DigitSizes,
            limbs::{Reducer, SHORT_LIMBS},
        },
        rarely,
    },
    error::Error,
    limb::Limb,
    memory::{self, FRAME_LIMBS},
    multiplier::Operands,
    nat,
    plan::{self, Bounds, Context},
    workspace::{Workspace, with_workspace},
};
use std::hint::select_unpredictable;

/// How residues are held, and what the modulus holds for them.
#[derive(Clone, Copy)]
pub enum ResidueForm {
    /// As least residues, which need nothing.
    Least,
    /// As least residues in Montgomery's form.
    OneLimb {
        inverse: Limb,
    },
    /// In Montgomery's form and below `R = B^n`. The table has `n` zeros, and then `R` modulo `m`.
    Limbs {
        inverse: [Limb; 2],
    },
    /// In Montgomery's form on digits, [placed](placed). The table has half their range, and then the rows.
    Digits(DigitSizes),
    Weighted(WeightedForm),
}

impl ResidueForm {
    /// The limbs of a residue, for a modulus of `n`.
    #[inline(always)]
    pub fn residue_len(&self, n: usize) -> usize {
        match self {
            Self::Least | Self::OneLimb { .. } | Self::Limbs { .. } => n,
            Self::Digits(sizes) => placed::len(sizes.residue_len()),
            Self::Weighted(form) => form.residue_len(),
        }
    }

    /// The limbs of the table, which starts on a cache line.
    pub fn table_len(&self, n: usize) -> usize {
        match self {
            Self::Least | Self::OneLimb { .. } => 0,
            Self::Limbs { .. } => 2 * n,
            Self::Digits(sizes) => sizes.residue_len() + sizes.table_len(),
            Self::Weighted(form) => form.fft.table_len(),
        }
    }

    /// The bounds of [`fill_table`](Self::fill_table).
    pub fn filling_bounds(&self, context: &Context<'_>, n: usize) -> Bounds {
        match self {
            Self::Limbs { .. } => remainder::shifted_bounds(context, (1, 64 * n), n),
            Self::Digits(_) => Bounds::default() + (n + 1),
            _ => Bounds::default(),
        }
    }

    pub fn fill_table(&self, mut space: Workspace<'_>, table: &mut [Limb], modulus: &[Limb]) {
        let (backend, n) = (space.backend(), modulus.len());
        match self {
            Self::Least | Self::OneLimb { .. } => {}
            Self::Limbs { .. } => {
                let (zeros, radix) = table.split_at_mut(n);
                zeros.fill(0);
                remainder::of_shifted(space, radix, (&[1], 64 * n), modulus);
            }
            Self::Digits(sizes) => sizes.shielded(|| {
                let ((half_range, rows), scratch) =
                    (table.split_at_mut(sizes.residue_len()), space.take(n + 1));
                sizes.fill_half_range(backend, half_range, modulus, scratch);
                sizes.fill_table(backend, rows, modulus, scratch);
            }),
            Self::Weighted(form) => form.fft.fill_table(table),
        }
    }
}

/// Each residue has [`residue_len`](Self::residue_len) limbs, and each failure leaves the output untouched.
impl PreparedModulus {
    #[inline(always)]
    pub fn residue_len(&self) -> usize {
        self.form().residue_len(self.modulus().len())
    }

    #[inline(always)]
    fn weighted_ring<'a>(&'a self, form: &'a WeightedForm) -> WeightedRing<'a> {
        WeightedRing { form, table: self.table(), modulus: self.modulus() }
    }

    /// Makes `x` the residue of any number.
    pub fn enter(&self, x: &mut [Limb], number: &[Limb]) -> Result<(), Error> {
        let (context, modulus, number) =
            (&Context::current(), self.modulus(), nat::trimmed(number));
        let (n, number) = (modulus.len(), if number.is_empty() { &[0] } else { number });
        let shifted = |shift: usize| remainder::shifted_bounds(context, (number.len(), shift), n);
        match self.form() {
            ResidueForm::Least => self.divrem(None, Some(x), number),
            ResidueForm::OneLimb { .. } | ResidueForm::Limbs { .. } => {
                with_workspace(context, shifted(64 * n), |space| {
                    remainder::of_shifted(space, x, (number, 64 * n), modulus)
                })
            }
            ResidueForm::Digits(sizes) => {
                with_workspace(context, shifted(sizes.radix_bits()) + n, |mut space| {
                    let limbs = space.take(n);
                    remainder::of_shifted(space, limbs, (number, sizes.radix_bits()), modulus);
                    write_digits(sizes, x, false, |digits| sizes.unpack(digits, limbs));
                })
            }
            ResidueForm::Weighted(form) => {
                let bounds = form.entering_bounds(context, number.len(), n);
                with_workspace(context, bounds, |space| {
                    self.weighted_ring(form).enter(space, x, number)
                })
            }
        }
    }

    /// Writes the least residue, and zeros in any limbs past the modulus's.
    pub fn leave(&self, result: &mut [Limb], x: &[Limb]) -> Result<(), Error> {
        let (context, modulus) = (&Context::current(), self.modulus());
        let (backend, n) = (context.backend, modulus.len());
        let (limbs, padding) = result.split_at_mut(n);
        match *self.form() {
            ResidueForm::Least => limbs.copy_from_slice(x),
            ResidueForm::OneLimb { inverse } => {
                limbs[0] = one_limb::montgomery_product([x[0], 1], modulus[0], inverse)
            }
            ResidueForm::Limbs { inverse } => memory::with_scratch(2 * n, |number| {
                nat::copy_padded(number, x);
                Reducer::with_inverse(backend, modulus, inverse).reduce_to_least(limbs, number);
            })?,
            ResidueForm::Digits(sizes) => {
                memory::with_scratch(sizes.residue_len() + sizes.scratch_len(), |scratch| {
                    let (copy, product) = scratch.split_at_mut(sizes.residue_len());
                    let rows = &self.table()[sizes.residue_len()..];
                    sizes.shielded(|| {
                        copy_digits(&sizes, copy, placed::words(x));
                        OnDigits { backend, sizes, rows, modulus, product, limbs }.leave(copy);
                    });
                })?
            }
            ResidueForm::Weighted(ref form) => {
                with_workspace(context, form.leaving_bounds(n), |space| {
                    self.weighted_ring(form).leave(space, limbs, x)
                })?
            }
        }
        padding.fill(0);
        Ok(())
    }

    /// `x = a·b`
    #[inline(always)]
    pub fn residue_mul(&self, x: &mut [Limb], [a, b]: [Input<'_>; 2]) -> Result<(), Error> {
        let modulus = self.modulus();
        match *self.form() {
            ResidueForm::OneLimb { inverse } => {
                x[0] = one_limb::montgomery_product([a.or(x)[0], b.or(x)[0]], modulus[0], inverse);
            }
            ResidueForm::Limbs { inverse } if modulus.len() <= SHORT_LIMBS => {
                let reducer = Reducer::with_inverse(Backend::current(), modulus, inverse);
                match (a, b) {
                    (InPlace, InPlace) => reducer.short().square(x, 1),
                    _ => reducer.short().mul(x, [a, b]),
                }
            }
            ResidueForm::Digits(ref sizes) => return self.mul_on_digits(sizes, x, a, b),
            _ => return self.long_residue_mul(x, a, b),
        }
        Ok(())
    }

    #[inline(never)]
    fn long_residue_mul(&self, x: &mut [Limb], a: Input<'_>, b: Input<'_>) -> Result<(), Error> {
        match *self.form() {
            ResidueForm::Limbs { inverse } => with_quick_scratch(2 * x.len(), |product| {
                plan::mul(product, Operands::given(a.or(x), b.or(x)))?;
                Reducer::with_inverse(Backend::current(), self.modulus(), inverse)
                    .reduce(x, product);
                Ok(())
            })?,
            ResidueForm::Weighted(ref form) => {
                let (context, ring) = (&Context::current(), self.weighted_ring(form));
                let bounds = ring.bounds(context, x, [a, b]);
                if bounds.least == 0 {
                    ring.mul(Workspace::new(context, &mut []), x, [a, b]);
                    return Ok(());
                }
                with_workspace(context, bounds, |space| ring.mul(space, x, [a, b]))
            }
            _ => self.mul(x, a, b),
        }
    }

    #[inline(never)]
    fn mul_on_digits(
        &self,
        sizes: &DigitSizes,
        x: &mut [Limb],
        a: Input<'_>,
        b: Input<'_>,
    ) -> Result<(), Error> {
        let (len, keeps) = (sizes.residue_len(), matches!(a, InPlace) || matches!(b, InPlace));
        with_quick_scratch(2 * len + sizes.scratch_len(), |scratch| {
            let ([first, second], scratch) = memory::carve(scratch, [len; 2]);
            write_digits(
                sizes,
                x,
                keeps,
                #[inline(always)]
                |digits| {
                    let factor = usable_digits(sizes, a, first);
                    let other = if a.is_same(b) { factor } else { usable_digits(sizes, b, second) };
                    sizes.mul(digits, [factor, other], &self.table()[len..], scratch);
                },
            );
        })
    }

    /// `x = a + b`, or `a − b` with `SUBTRACT`.
    #[inline(always)]
    pub fn residue_sum<const SUBTRACT: bool>(&self, x: &mut [Limb], [a, b]: [Input<'_>; 2]) {
        let (backend, modulus) = (Backend::current(), self.modulus());
        match self.form() {
            ResidueForm::Least | ResidueForm::OneLimb { .. } => {
                let overflow = add_or_sub::<SUBTRACT>(backend, x, a, b);
                if SUBTRACT && overflow != 0 {
                    nat::add_assign(backend, x, modulus);
                } else if !SUBTRACT && (overflow != 0 || nat::compare(x, modulus).is_ge()) {
                    nat::sub_assign(backend, x, modulus);
                }
            }
            ResidueForm::Limbs { .. } => {
                // What leaves the top is worth ρ = R mod m, which is at most R/2. If making up for it
                // overflows again, the rest is within ρ of that end, so that a second ρ cannot.
                let (zeros, radix) = self.table()[..2 * x.len()].split_at(x.len());
                let overflow = add_or_sub::<SUBTRACT>(backend, x, a, b);
                let amends = select_unpredictable(overflow == 0, zeros, radix);
                if add_or_sub::<SUBTRACT>(backend, x, InPlace, Apart(amends)) != 0 {
                    rarely();
                    let overflow = add_or_sub::<SUBTRACT>(backend, x, InPlace, Apart(radix));
                    debug_assert_eq!(overflow, 0);
                }
            }
            ResidueForm::Digits(sizes) => self.sum_on_digits(sizes, x, [a, b], SUBTRACT),
            ResidueForm::Weighted(form) => self.weighted_ring(form).sum(x, [a, b], SUBTRACT),
        }
    }

    #[inline(never)]
    fn sum_on_digits(
        &self,
        sizes: &DigitSizes,
        x: &mut [Limb],
        terms: [Input<'_>; 2],
        is_subtracted: bool,
    ) {
        let (keeps, bits) =
            (terms.iter().any(|term| matches!(term, InPlace)), nat::bit_len(self.modulus()));
        write_digits(sizes, x, keeps, |digits| {
            sizes.sum(digits, terms.map(placed::words_apart), is_subtracted, (self.table(), bits));
        });
    }
}

/// Scratch that starts on a cache line, in this frame if it fits, since even a locker would show.
#[inline(always)]
fn with_quick_scratch<R>(len: usize, work: impl FnOnce(&mut [Limb]) -> R) -> Result<R, Error> {
    if len > FRAME_LIMBS {
        return memory::with_scratch(len, work);
    }
    Ok(memory::in_this_frame::<FRAME_LIMBS, R>(
        #[inline(always)]
        |frame| work(&mut frame[..len]),
    ))
}

/// As [`placed::write`]. Debug builds assert that the kernels' words are digits, which a caller's garbage need
/// not be, so there this and the next two mend what they pass on.
#[inline(always)]
fn write_digits(sizes: &DigitSizes, x: &mut [Limb], keeps: bool, write: impl FnOnce(&mut [Limb])) {
    placed::write(
        x,
        keeps,
        #[inline(always)]
        |digits| {
            sizes.shielded(
                #[inline(always)]
                || {
                    if cfg!(debug_assertions) && keeps {
                        sizes.mend(digits);
                    }
                    write(digits);
                },
            );
            0
        },
    );
}

fn copy_digits(sizes: &DigitSizes, copy: &mut [Limb], digits: &[Limb]) {
    copy.copy_from_slice(digits);
    if cfg!(debug_assertions) {
        sizes.mend(copy);
    }
}

/// The digits of an operand on a cache line: its own, or a copy in `room`.
#[inline(always)]
fn usable_digits<'a>(sizes: &DigitSizes, operand: Input<'a>, room: &'a mut [Limb]) -> Input<'a> {
    match placed::words_apart(operand) {
        Apart(digits) if cfg!(debug_assertions) || memory::misalignment(digits) != 0 => {
            copy_digits(sizes, room, digits);
            Apart(room)
        }
        digits => digits,
    }
}
