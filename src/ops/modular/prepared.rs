//! A modulus that is prepared once for many products, powers and divisions.

use super::{padded_power, special::Special};
use crate::{
    arch::{Backend, limbs::Input, montgomery::limbs::SHORT_LIMBS},
    error::Error,
    limb::Limb,
    memory::{self, Headed},
    multiplier::{Operands, Shape},
    nat,
    ops::{
        divide::{self, Divisor},
        dividend::Dividend,
    },
    plan::{self, Context},
    tuning::powers,
};

/// Products of up to this many limbs are held in a frame of their own, and need no plan.
const FRAME_PRODUCT: usize = 320;

/// The modulus without zeros on top, followed by what is held for its divisor.
pub struct PreparedModulus(pub Headed<Contents>);

#[derive(Clone, Copy)]
pub struct Contents {
    /// The limbs that the caller gave, and that every residue has.
    stated_len: usize,
    len: usize,
    special: Option<Special>,
    divisor: Divisor,
}

impl PreparedModulus {
    pub fn new(stated: &[Limb]) -> Result<Self, Error> {
        if nat::trimmed(stated).is_empty() {
            return Err(Error::DivisionByZero);
        }
        let context = Context::current();
        // A budget that leaves no room gives a divisor without spectra.
        Self::within(context, stated)
            .or_else(|_| Self::within(Context { budget: 0, ..context }, stated))
    }

    fn within(context: Context<'_>, stated: &[Limb]) -> Result<Self, Error> {
        let m = nat::trimmed(stated);
        let divisor = Divisor::new(context.beside(m.len()), m.len());
        let contents = Contents {
            stated_len: stated.len(),
            len: m.len(),
            special: Special::of(m)
                .filter(|form| powers::prefers_form_to_division(m.len(), form.divides())),
            divisor,
        };
        let len = m.len() + divisor.held_len();
        let total = Headed::<Contents>::total_len(len);
        if total > memory::scratch_budget() {
            return Err(Error::OutOfMemory);
        }
        let mut memory = Headed::new(contents, len)?;
        let (copy, held) = memory.limbs_mut()[..len].split_at_mut(m.len());
        copy.copy_from_slice(m);
        plan::with_leaner_plans(
            |context| context.beside(total),
            |&context| divisor.preparing_len(context),
            |&context, scratch| divisor.prepare(context, held, m, scratch),
        )?;
        Ok(Self(memory))
    }

    /// The limbs of every residue.
    pub fn stated_len(&self) -> usize {
        self.0.head().stated_len
    }

    /// The modulus, and what is held for it.
    fn parts(&self) -> [&[Limb]; 2] {
        let head = self.0.head();
        let (modulus, held) = self.0.limbs().split_at(head.len);
        [modulus, &held[..head.divisor.held_len()]]
    }

    /// As [`powm`](super::powm).
    #[inline(always)]
    pub fn pow(&self, result: &mut [Limb], base: &[Limb], exponent: &[Limb]) -> Result<(), Error> {
        let (head, [modulus, held]) = (self.0.head(), self.parts());
        padded_power(result, [base, exponent, modulus], Some((&head.divisor, held)))
    }

    /// As [`divide::padded`].
    #[inline(always)]
    pub fn divrem(
        &self,
        quotient: Option<&mut [Limb]>,
        remainder: Option<&mut [Limb]>,
        number: &[Limb],
    ) -> Result<(), Error> {
        let parts = self.parts();
        divide::padded(quotient, remainder, [number, parts[0]], |quotient, number, _| {
            self.0.head().divisor.divrem(quotient, number, parts)
        })
    }

    /// Writes the least residue of `u × v`. All three have the stated length.
    #[inline(always)]
    pub fn mul(&self, result: &mut [Limb], u: Input<'_>, v: Input<'_>) -> Result<(), Error> {
        let head = self.0.head();
        if head.stated_len > SHORT_LIMBS || head.special.is_some() {
            return self.long_mul(result, u, v);
        }
        // Here every further test or call would show.
        let (modulus, mut product) = (&self.0.limbs()[..head.len], [0; 2 * SHORT_LIMBS]);
        let (product, [u, v]) = (&mut product[..2 * result.len()], factors(result, u, v));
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
        let (head, parts, shape) = (self.0.head(), self.parts(), operands.shape());
        // A short product is padded, and a far longer one is reduced faster by division.
        let (n, len) = (head.len, shape.product_len().max(head.len));
        let form = head.special.as_ref().filter(|_| len <= 4 * n);
        if len > FRAME_PRODUCT {
            return self.planned_mul(result, [u, v], shape, form);
        }
        memory::in_this_frame::<{ 2 * FRAME_PRODUCT }, _>(
            #[inline(always)]
            |frame| {
                let (number, scratch) = frame.split_at_mut(len);
                let operands = self::operands(result, u, v).expect("neither is zero");
                plan::mul(padded(number, shape.product_len()), operands)?;
                if let Some(form) = form {
                    form.reduce(Backend::current(), number, parts[0], scratch);
                    result[..n].copy_from_slice(&number[..n]);
                } else {
                    head.divisor.divrem(None, Dividend::Apart(number, &mut result[..n]), parts)?;
                }
                padded(result, n);
                Ok(())
            },
        )
    }

    #[inline(never)]
    fn planned_mul(
        &self,
        result: &mut [Limb],
        [u, v]: [Input<'_>; 2],
        shape: Shape,
        form: Option<&Special>,
    ) -> Result<(), Error> {
        let (head, parts) = (self.0.head(), self.parts());
        let (n, len) = (head.len, shape.product_len().max(head.len));
        plan::with_leaner_plans(
            |context| {
                let context = context.beside(len);
                let dividing = form.is_none().then(|| head.divisor.plan(context, len, true));
                (context.plan(shape.whole()), dividing)
            },
            |(product, dividing)| {
                let reducing = dividing
                    .as_ref()
                    .map_or(Special::scratch_len(len, n), |plan| plan.scratch_len());
                len + product.scratch_len.max(reducing)
            },
            |(product, dividing), scratch| {
                let (number, scratch) = scratch.split_at_mut(len);
                let operands = operands(result, u, v).expect("neither is zero");
                product.run(padded(number, shape.product_len()), operands, scratch);
                if let Some(dividing) = dividing {
                    dividing.run(None, Dividend::Apart(number, padded(result, n)), parts, scratch);
                } else if let Some(form) = form {
                    form.reduce(Backend::current(), number, parts[0], scratch);
                    padded(result, n).copy_from_slice(&number[..n]);
                }
            },
        )
    }
}

/// The factors without zeros on top, unless one is zero.
#[inline(always)]
fn operands<'a>(result: &'a [Limb], u: Input<'a>, v: Input<'a>) -> Option<Operands<'a>> {
    let [u, v] = factors(result, u, v);
    Operands::detect(nat::trimmed(u), nat::trimmed(v))
}

#[inline(always)]
fn factors<'a>(result: &'a [Limb], u: Input<'a>, v: Input<'a>) -> [&'a [Limb]; 2] {
    let limbs = |input| if let Input::Apart(limbs) = input { limbs } else { result };
    [limbs(u), limbs(v)]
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
