//! An operand that is transformed once and then multiplies many others.

use crate::{
    error::Error,
    limb::Limb,
    memory::{self, Headed},
    multiplier::{Operands, Shape},
    plan::{self, Context, Factors, Keeping},
    request::Wanted,
    transform::Spectrum,
};

/// The operand's limbs, followed by its spectrum if it has one.
pub struct PreparedOperand(pub Headed<OperandHead>);

#[derive(Clone, Copy)]
pub struct OperandHead {
    len: usize,
    keeping: Option<Keeping>,
}

impl PreparedOperand {
    /// Prepares `v` for operands of about `expected` limbs. Where no transform pays, or there is no
    /// memory for one, it only copies `v`.
    pub fn new(v: &[Limb], expected: usize) -> Result<Self, Error> {
        // A spectrum is worth its memory only if the limit leaves room to use it.
        let fits = |spectrum: usize, scratch: usize| {
            Headed::<OperandHead>::total_len(v.len() + spectrum) + scratch
                <= memory::scratch_budget()
        };
        let keeping = (v.len().min(expected) > 0)
            .then(|| Keeping::new(Context::current(), [v.len(), expected], Wanted::Whole, fits));
        let transformed = keeping.flatten().and_then(|keeping| Self::transformed(v, keeping).ok());
        transformed.map_or_else(|| Self::copied(v, None), Ok)
    }

    fn copied(v: &[Limb], keeping: Option<Keeping>) -> Result<Self, Error> {
        let spectrum_len = keeping.map_or(0, |keeping| keeping.spectrum_len());
        let mut memory =
            Headed::new(OperandHead { len: v.len(), keeping }, v.len() + spectrum_len)?;
        memory.limbs_mut()[..v.len()].copy_from_slice(v);
        Ok(Self(memory))
    }

    fn transformed(v: &[Limb], keeping: Keeping) -> Result<Self, Error> {
        let (mut prepared, context) = (Self::copied(v, Some(keeping))?, Context::current());
        let room = &mut prepared.0.limbs_mut()[v.len()..];
        memory::with_scratch(keeping.scratch_len(context), |scratch| {
            keeping.transform(context, room, v, scratch);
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
        let Some(keeping) = &self.0.head().keeping else {
            return plan::mul(product, Operands::product(u, v));
        };
        let (context, request) = (Context::current(), Shape::product(u.len(), v.len()).whole());
        let factors =
            Factors { other: u, fixed: v, spectrum: Some(Spectrum::written_in(spectrum)) };
        memory::with_leaner_plans(
            memory::scratch_budget(),
            |budget| {
                let reusing = keeping.plan(context, u.len(), Wanted::Whole, budget);
                reusing.unwrap_or_else(|| context.plan_within(request, budget))
            },
            |plan| plan.scratch_len,
            |plan, scratch| _ = plan.run_with_spectrum(product, factors, scratch),
        )
    }
}
