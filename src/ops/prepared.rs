//! An operand that is transformed once and then multiplies many others.

use crate::{
    error::Error,
    limb::Limb,
    memory::{self, Headed},
    multiplier::Operands,
    plan::{self, Context, Kept},
    request::Wanted,
};

/// The operand's limbs, followed by its spectrum if it has one.
pub struct Prepared(pub Headed<Contents>);

#[derive(Clone, Copy)]
pub struct Contents {
    len: usize,
    kept: Option<Kept>,
}

impl Prepared {
    /// Prepares `v` for operands of about `expected` limbs. Where no transform pays, or there is no
    /// memory for one, it only copies `v`.
    pub fn new(v: &[Limb], expected: usize) -> Result<Self, Error> {
        let context = Context::current();
        let kept = (v.len().min(expected) > 0)
            .then(|| Kept::new(context, v.len(), expected, Wanted::Whole));
        let transformed =
            kept.flatten().and_then(|kept| Self::transformed(context, v, kept, expected).ok());
        transformed.map_or_else(|| Self::copied(v, None), Ok)
    }

    fn copied(v: &[Limb], kept: Option<Kept>) -> Result<Self, Error> {
        let spectrum_len = kept.map_or(0, |kept| kept.spectrum_len());
        let mut memory = Headed::new(Contents { len: v.len(), kept }, v.len() + spectrum_len)?;
        memory.limbs_mut()[..v.len()].copy_from_slice(v);
        Ok(Self(memory))
    }

    fn transformed(
        context: Context<'_>,
        v: &[Limb],
        kept: Kept,
        expected: usize,
    ) -> Result<Self, Error> {
        // A spectrum is worth its memory only if the limit leaves room to use it.
        let using = kept.plan(Context::simple(), expected, Wanted::Whole).scratch_len;
        if Headed::<Contents>::total_len(v.len() + kept.spectrum_len()) + using > context.budget {
            return Err(Error::OutOfMemory);
        }
        let mut prepared = Self::copied(v, Some(kept))?;
        let spectrum = &mut prepared.0.limbs_mut()[v.len()..];
        memory::with_scratch(kept.scratch_len(context), |scratch| {
            kept.transform(context, spectrum, v, scratch)
        })?;
        Ok(prepared)
    }

    pub fn operand(&self) -> &[Limb] {
        &self.0.limbs()[..self.0.head().len]
    }

    /// Writes `u` times the operand. Neither is empty.
    #[inline(always)]
    pub fn mul(&self, product: &mut [Limb], u: &[Limb]) -> Result<(), Error> {
        let (v, spectrum) = self.0.limbs().split_at(self.0.head().len);
        let Some(kept) = &self.0.head().kept else {
            return plan::mul(product, Operands::product(u, v));
        };
        plan::with_leaner_plans(
            |context| kept.plan(context, u.len(), Wanted::Whole),
            |plan| plan.scratch_len,
            |plan, scratch| _ = plan.run_with_spectrum(product, [u, v, spectrum], scratch),
        )
    }
}
