//! A modulus that is prepared once for many products, powers and divisions.

use super::{
    Known, choose, padded_power, remainder,
    residues::{ResidueForm, ResidueRing},
    special::Special,
};
use crate::{
    arch::{Backend, lanes::DigitKernels, limbs::Input, montgomery::limbs::SHORT_LIMBS},
    error::Error,
    limb::Limb,
    memory::{self, Headed, LINE_LIMBS},
    multiplier::{Operands, Shape},
    nat::{self, WrapModulus},
    ops::{
        divide::{self, KeptDivisor},
        dividend::Dividend,
    },
    plan::{self, Bounds, Context},
    request::Wanted,
    tuning::{Tuning, powers},
    workspace::{Workspace, with_workspace},
};

/// Products of up to this many limbs are held in a stack frame, and need no workspace of their own.
const FRAME_PRODUCT: usize = 320;

/// The modulus without zeros on top, followed by what is held for its divisor, and for its residues.
pub struct PreparedModulus(pub Headed<ModulusHead>);

#[derive(Clone, Copy)]
pub struct ModulusHead {
    /// The limbs that the caller gave, and that every least residue has.
    stated_len: usize,
    len: usize,
    special: Option<Special>,
    wrapping: Option<WrapModulus>,
    divisor: Option<KeptDivisor>,
    form: ResidueForm,
    /// Where the limbs that are held for it start, and where the modulus of its ring does.
    form_start: usize,
    ring_modulus_start: usize,
}

impl PreparedModulus {
    pub fn new(stated: &[Limb]) -> Result<Self, Error> {
        if nat::trimmed(stated).is_empty() {
            return Err(Error::DivisionByZero);
        }
        let context = &Context::current();
        let form =
            choose::residue_form(DigitKernels::of(context.backend), *context, nat::trimmed(stated));
        let least = ResidueForm::new(ResidueRing::Least, 0, nat::trimmed(stated).len());
        // When memory is short it does without the spectra and any table for residues, and then without the
        // reciprocal too.
        Self::within(context, stated, form, Some(memory::scratch_budget()))
            .or_else(|_| Self::within(context, stated, least, Some(0)))
            .or_else(|_| Self::within(context, stated, least, None))
    }

    /// It holds a reciprocal only if `room` is given, and only those spectra that fit in it.
    pub(super) fn within(
        context: &Context<'_>,
        stated: &[Limb],
        form: ResidueForm,
        room: Option<usize>,
    ) -> Result<Self, Error> {
        let m = nat::trimmed(stated);
        let (n, form_len) = (m.len(), form.held_len());
        let form_room = if form_len > 0 { LINE_LIMBS + form_len } else { 0 };
        let room = room.filter(|_| context.tuning.prefers_kept_reciprocal(usize::MAX, n));
        let divisor =
            room.map(|room| KeptDivisor::new(context, n, room.saturating_sub(n + form_room)));
        let special =
            Special::of(m).filter(|form| powers::prefers_form_to_division(n, form.divides()));
        let len = n + divisor.as_ref().map_or(0, KeptDivisor::held_len);
        let total = Headed::<ModulusHead>::total_len(len + form_room);
        let left = memory::scratch_budget().checked_sub(total).ok_or(Error::OutOfMemory)?;
        let form_start = if form_len > 0 { Headed::<ModulusHead>::next_line(len) } else { len };
        let ring_modulus_start = if form.twos > 0 { form_start + form.table_len() } else { 0 };
        let head = ModulusHead {
            stated_len: stated.len(),
            len: n,
            special,
            wrapping: special.and_then(|form| form.for_wrapping(context)),
            divisor,
            form,
            form_start,
            ring_modulus_start,
        };
        let mut memory = Headed::new(head, len + form_room)?;
        let (front, for_form) = memory.limbs_mut().split_at_mut(form_start);
        let (copy, held) = front[..len].split_at_mut(n);
        copy.copy_from_slice(m);
        if divisor.is_some() || form_len > 0 {
            let preparing = divisor.as_ref().map(|divisor| divisor.preparing_bounds(context));
            let Bounds { fastest, least } =
                preparing.unwrap_or_default().then(form.preparing_bounds(context));
            // The limit is for what is held and the workspace together.
            if least > left.max(memory::LOCKER_LIMBS) {
                return Err(Error::OutOfMemory);
            }
            with_workspace(context, Bounds { fastest: fastest.min(left), least }, |mut space| {
                divisor.inspect(|divisor| divisor.prepare(space.lend(), held, m));
                form.prepare(space, &mut for_form[..form_len], m);
            })?;
        }
        Ok(Self(memory))
    }

    /// The limbs of every least residue.
    pub fn stated_len(&self) -> usize {
        self.0.head().stated_len
    }

    #[inline(always)]
    fn modulus(&self) -> &[Limb] {
        &self.0.limbs()[..self.0.head().len]
    }

    #[inline(always)]
    pub(super) fn form(&self) -> &ResidueForm {
        &self.0.head().form
    }

    /// The modulus, or its odd part if the form splits it.
    #[inline(always)]
    pub(super) fn ring_modulus(&self) -> &[Limb] {
        &self.0.limbs()[self.0.head().ring_modulus_start..][..self.form().modulus_len]
    }

    /// What is held for the form, and perhaps more limbs.
    #[inline(always)]
    pub(super) fn held_for_residues(&self) -> &[Limb] {
        &self.0.limbs()[self.0.head().form_start..]
    }

    /// The divisor and what is held for it, if the modulus has a reciprocal.
    #[inline(always)]
    fn known(&self) -> Option<Known<'_>> {
        let head = self.0.head();
        Some((head.divisor.as_ref()?, &self.0.limbs()[head.len..]))
    }

    /// The same, if the reciprocal is worth using on a dividend of `len` limbs.
    #[inline(always)]
    fn known_for(&self, len: usize) -> Option<Known<'_>> {
        let n = self.0.head().len;
        self.known().filter(|_| Tuning::current().prefers_kept_reciprocal(len - n + 1, n))
    }

    /// As [`powm`](super::powm).
    #[inline(always)]
    pub fn pow(&self, result: &mut [Limb], base: &[Limb], exponent: &[Limb]) -> Result<(), Error> {
        padded_power(
            result,
            [base, exponent, self.modulus()],
            self.known_for(2 * self.modulus().len()),
        )
    }

    /// As [`divide::padded`].
    #[inline(always)]
    pub fn divrem(
        &self,
        quotient: Option<&mut [Limb]>,
        remainder: Option<&mut [Limb]>,
        number: &[Limb],
    ) -> Result<(), Error> {
        if self.known().is_none() {
            return divide::divrem_padded(quotient, remainder, [number, self.modulus()]);
        }
        self.divrem_by_reciprocal(quotient, remainder, number)
    }

    // Out of line, so that the shortest divisions do not pay for its frame.
    #[inline(never)]
    fn divrem_by_reciprocal(
        &self,
        quotient: Option<&mut [Limb]>,
        remainder: Option<&mut [Limb]>,
        number: &[Limb],
    ) -> Result<(), Error> {
        divide::padded(
            quotient,
            remainder,
            [number, self.modulus()],
            #[inline(always)]
            |quotient, number, _| self.divide(quotient, number),
        )
    }

    /// As [`divide::divrem`].
    #[inline(always)]
    fn divide(&self, quotient: Option<&mut [Limb]>, n: Dividend<'_>) -> Result<(), Error> {
        match self.known_for(n.limbs().len()) {
            Some(known) => by_reciprocal(known, quotient, n, self.modulus()),
            None => divide::divrem(quotient, n, self.modulus()),
        }
    }

    /// Writes the least residue of `u × v`. All three have the stated length, or all the modulus's.
    #[inline(always)]
    pub fn mul(&self, result: &mut [Limb], u: Input<'_>, v: Input<'_>) -> Result<(), Error> {
        let head = self.0.head();
        if head.stated_len > SHORT_LIMBS || head.special.is_some() {
            return self.long_mul(result, u, v);
        }
        // These products take a few nanoseconds, so this path has no test or call that it can do without.
        let (modulus, mut product) = (self.modulus(), [0; 2 * SHORT_LIMBS]);
        let (product, u, v) = (&mut product[..2 * result.len()], u.or(result), v.or(result));
        match (u, v) {
            (&[u], &[v]) => (product[0], product[1]) = u.carrying_mul(v, 0),
            _ => plan::mul(product, Operands::given(u, v))?,
        }
        divide::divrem(None, Dividend::Apart(product, result), modulus)?;
        padded(result, modulus.len());
        Ok(())
    }

    /// As [`Self::mul`], for factors of any lengths, and a result of at least the modulus's.
    #[inline(never)]
    pub fn long_mul(&self, result: &mut [Limb], u: Input<'_>, v: Input<'_>) -> Result<(), Error> {
        let Some(operands) = operands(result, u, v) else {
            result.fill(0);
            return Ok(());
        };
        let (head, shape) = (self.0.head(), operands.shape());
        // A product that is shorter than the modulus is padded. One that is far longer is reduced
        // faster by division than by a special form.
        let (n, len) = (head.len, shape.product_len().max(head.len));
        let form = head.special.as_ref().filter(|_| len <= 4 * n);
        if let Some(modulus) = head.wrapping
            && shape.long <= modulus.n
        {
            return mul_wrapping(result, [u, v], shape, modulus);
        } else if len > FRAME_PRODUCT {
            return self.mul_in_workspace(result, [u, v], shape, form);
        }
        memory::in_this_frame::<{ 2 * FRAME_PRODUCT }, _>(
            #[inline(always)]
            |frame| {
                let (number, scratch) = frame.split_at_mut(len);
                let operands = self::operands(result, u, v).expect("neither is zero");
                plan::mul(padded(number, shape.product_len()), operands)?;
                if let Some(form) = form {
                    form.reduce(Backend::current(), number, self.modulus(), scratch);
                    result[..n].copy_from_slice(&number[..n]);
                } else {
                    self.divide(None, Dividend::Apart(number, &mut result[..n]))?;
                }
                padded(result, n);
                Ok(())
            },
        )
    }

    #[inline(never)]
    fn mul_in_workspace(
        &self,
        result: &mut [Limb],
        [u, v]: [Input<'_>; 2],
        shape: Shape,
        form: Option<&Special>,
    ) -> Result<(), Error> {
        let (context, modulus) = (&Context::current(), self.modulus());
        let (n, len) = (modulus.len(), shape.product_len().max(modulus.len()));
        let known = self.known_for(len);
        let reducing = match (form, known) {
            (Some(_), _) => Bounds::default() + Special::scratch_len(len, n),
            (_, Some((divisor, _))) => divisor.bounds(context),
            _ => remainder::bounds(context, len, n),
        };
        with_workspace(context, context.bounds(shape).then(reducing) + len, |mut space| {
            let (number, operands) =
                (space.take(len), operands(result, u, v).expect("neither is zero"));
            space.mul(padded(number, shape.product_len()), operands);
            let rest = padded(result, n);
            match (form, known) {
                (Some(form), _) => {
                    form.reduce(
                        context.backend,
                        number,
                        modulus,
                        space.take(Special::scratch_len(len, n)),
                    );
                    rest.copy_from_slice(&number[..n]);
                }
                (_, Some(known)) => {
                    divide_in(space, known, None, Dividend::Apart(number, rest), modulus)
                }
                _ => remainder::of(space, rest, number, modulus),
            }
        })
    }
}

#[inline(never)]
fn mul_wrapping(
    result: &mut [Limb],
    [u, v]: [Input<'_>; 2],
    shape: Shape,
    modulus: WrapModulus,
) -> Result<(), Error> {
    let (context, len) = (&Context::current(), modulus.residue_len());
    with_workspace(context, context.bounds(shape) + len, |mut space| {
        let residue = space.take(len);
        space.solve(
            Wanted::Residue(modulus),
            residue,
            operands(result, u, v).expect("neither is zero"),
        );
        nat::copy_padded(result, residue);
    })
}

#[inline(never)]
fn by_reciprocal(
    known: Known<'_>,
    quotient: Option<&mut [Limb]>,
    n: Dividend<'_>,
    modulus: &[Limb],
) -> Result<(), Error> {
    let context = &Context::current();
    with_workspace(context, known.0.bounds(context), |space| {
        divide_in(space, known, quotient, n, modulus)
    })
}

#[inline(never)]
fn divide_in(
    mut space: Workspace<'_>,
    (divisor, held): Known<'_>,
    quotient: Option<&mut [Limb]>,
    n: Dividend<'_>,
    modulus: &[Limb],
) {
    let space = space.lend();
    divisor.ready(&space, [modulus, held]).divide(space, quotient, n);
}

/// The factors without zeros on top, unless one is zero.
#[inline(always)]
fn operands<'a>(result: &'a [Limb], u: Input<'a>, v: Input<'a>) -> Option<Operands<'a>> {
    Operands::detect(nat::trimmed(u.or(result)), nat::trimmed(v.or(result)))
}

/// Clears the limbs from `len` on, and returns those before.
#[inline(always)]
fn padded(limbs: &mut [Limb], len: usize) -> &mut [Limb] {
    let (front, padding) = limbs.split_at_mut(len);
    // Even an empty fill would call `memset`.
    if !padding.is_empty() {
        padding.fill(0);
    }
    front
}
