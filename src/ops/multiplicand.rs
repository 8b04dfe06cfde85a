//! An operand that meets many others in one kind of request.

use crate::{
    limb::Limb,
    multiplier::Shape,
    plan::{Context, Kept, Plan},
    request::{Request, Wanted},
};

/// How such an operand is held. Its spectrum, if keeping one pays, lies in the caller's limbs.
#[derive(Clone, Copy, Debug)]
pub struct Multiplicand {
    len: usize,
    other: usize,
    wanted: Wanted,
    kept: Option<Kept>,
}

impl Multiplicand {
    /// For an operand of `len` limbs that will meet `uses` others of `other` limbs. It keeps no
    /// spectrum that the budget leaves no room to use.
    pub fn new(
        context: Context<'_>,
        len: usize,
        other: usize,
        wanted: Wanted,
        uses: usize,
    ) -> Self {
        let fits = |kept: &Kept| {
            context.budget == usize::MAX
                || kept.spectrum_len() + kept.plan(context.unlimited(), other, wanted).scratch_len
                    <= context.budget
        };
        let kept = (uses > 1).then(|| Kept::new(context, len, other, wanted)).flatten();
        Self { len, other, wanted, kept: kept.filter(fits) }
    }

    pub fn spectrum_len(&self) -> usize {
        self.kept.as_ref().map_or(0, Kept::spectrum_len)
    }

    /// The scratch of [`prepare`](Self::prepare). A [`plan`](Self::plan) knows its own.
    pub fn preparing_len(&self, context: Context<'_>) -> usize {
        self.kept.as_ref().map_or(0, |kept| kept.scratch_len(context))
    }

    /// Writes the operand's spectrum, which must then stay at its address.
    pub fn prepare(
        &self,
        context: Context<'_>,
        spectrum: &mut [Limb],
        operand: &[Limb],
        scratch: &mut [Limb],
    ) {
        if let Some(kept) = &self.kept {
            kept.transform(context, spectrum, operand, scratch);
        }
    }

    /// The plan for [`Plan::run_with_spectrum`].
    pub fn plan<'a>(&self, context: Context<'a>) -> Plan<'a> {
        self.plan_for(context, self.other, self.wanted)
    }

    /// The same for another request.
    pub fn plan_for<'a>(&self, context: Context<'a>, other: usize, wanted: Wanted) -> Plan<'a> {
        match &self.kept {
            Some(kept) => kept.plan(context, other, wanted),
            None => context.plan(Request { shape: Shape::product(self.len, other), wanted }),
        }
    }
}
