//! A divisor that is prepared once for many divisions.

use super::{
    Division,
    blocks::{Blocks, Plans},
};
use crate::{
    error::Error,
    limb::Limb,
    memory,
    ops::dividend::Dividend,
    plan::{self, Context},
};

/// How a divisor is prepared. The caller holds its limbs, and [`held_len`](Self::held_len) more that
/// must stay at their address.
#[derive(Clone, Copy, Debug)]
pub struct Divisor {
    dn: usize,
    /// `None` if it is too short to gain from a reciprocal.
    blocks: Option<Blocks>,
}

impl Divisor {
    /// For a divisor of `dn` limbs, and dividends of about twice that. If the budget leaves no room
    /// to use spectra, it keeps none.
    pub fn new(context: Context<'_>, dn: usize) -> Self {
        Self::in_blocks(context, dn, context.tuning.prefers_kept_reciprocal(dn, dn).then_some(dn))
    }

    /// For a caller that knows its quotients: they are found `block` limbs at a time, or without a
    /// reciprocal.
    pub fn in_blocks(context: Context<'_>, dn: usize, block: Option<usize>) -> Self {
        let Some(block) = block else { return Self { dn, blocks: None } };
        let with = |uses: usize| Blocks::new(context, dn, block, [uses; 2]);
        let fits = |blocks: &Blocks| {
            context.budget == usize::MAX
                || blocks.held_len() + blocks.plans(context.unlimited()).scratch_len
                    <= context.budget
        };
        Self { dn, blocks: Some(Some(with(usize::MAX)).filter(fits).unwrap_or_else(|| with(1))) }
    }

    pub fn held_len(&self) -> usize {
        self.blocks.as_ref().map_or(0, Blocks::held_len)
    }

    /// The scratch of [`prepare`](Self::prepare).
    pub fn preparing_len(&self, context: Context<'_>) -> usize {
        self.blocks
            .as_ref()
            .map_or(0, |blocks| blocks.inverting_len(context).max(blocks.transforming_len(context)))
    }

    /// Writes what is held for `d`, whose top limb is not zero.
    pub fn prepare(
        &self,
        context: Context<'_>,
        held: &mut [Limb],
        d: &[Limb],
        scratch: &mut [Limb],
    ) {
        if let Some(blocks) = &self.blocks {
            blocks.invert(context, &mut held[..blocks.reciprocal_len()], d, scratch);
            blocks.transform(context, held, d, scratch);
        }
    }

    fn blocks_for(&self, context: Context<'_>, nn: usize) -> Option<&Blocks> {
        let pays = context.tuning.prefers_kept_reciprocal(nn - self.dn + 1, self.dn);
        self.blocks.as_ref().filter(|_| pays)
    }

    /// The plan for dividends of `nn >= dn` limbs.
    pub fn plan<'a>(
        &'a self,
        context: Context<'a>,
        nn: usize,
        wants_remainder: bool,
    ) -> Dividing<'a> {
        let qn = nn - self.dn + 1;
        match self.blocks_for(context, nn) {
            Some(blocks) => Dividing::Prepared(blocks, blocks.plans(context)),
            None => Dividing::Afresh(
                Division::new(context.beside(qn), nn, self.dn, wants_remainder),
                qn,
            ),
        }
    }

    /// As [`divrem`](super::divrem), in memory of its own.
    pub fn divrem(
        &self,
        quotient: Option<&mut [Limb]>,
        n: Dividend<'_>,
        [d, held]: [&[Limb]; 2],
    ) -> Result<(), Error> {
        let Some(blocks) = self.blocks_for(Context::simple(), n.limbs().len()) else {
            return super::divrem(quotient, n, d);
        };
        plan::with_leaner_plans(
            |context| blocks.plans(context),
            |plans| plans.scratch_len,
            |plans, scratch| by_blocks(blocks, plans, quotient, n, [d, held], scratch),
        )
    }
}

/// A plan for dividing by a [`Divisor`], which can be run any number of times.
#[expect(clippy::large_enum_variant, reason = "there is no heap to box it in")]
pub enum Dividing<'a> {
    Prepared(&'a Blocks, Plans<'a>),
    /// With the limbs of the quotient.
    Afresh(Division<'a>, usize),
}

impl Dividing<'_> {
    pub fn scratch_len(&self) -> usize {
        match self {
            Self::Prepared(_, plans) => plans.scratch_len,
            Self::Afresh(division, qn) => qn + division.scratch_len,
        }
    }

    /// As [`Division::run`], with the divisor and what is held for it.
    pub fn run(
        &self,
        quotient: Option<&mut [Limb]>,
        n: Dividend<'_>,
        [d, held]: [&[Limb]; 2],
        scratch: &mut [Limb],
    ) {
        match self {
            Self::Prepared(blocks, plans) => {
                by_blocks(blocks, plans, quotient, n, [d, held], scratch)
            }
            Self::Afresh(division, qn) => {
                let ([spare], scratch) = memory::carve(scratch, [*qn]);
                division.run(quotient.unwrap_or(spare), n, d, scratch);
            }
        }
    }
}

fn by_blocks(
    blocks: &Blocks,
    plans: &Plans<'_>,
    quotient: Option<&mut [Limb]>,
    mut n: Dividend<'_>,
    [d, held]: [&[Limb]; 2],
    scratch: &mut [Limb],
) {
    let (quotient, operands) = (quotient.unwrap_or_default(), [n.limbs(), d, held]);
    let rest = blocks.divide(plans, quotient, operands, n.wants_remainder(), scratch);
    if let (Some(rest), Some(place)) = (rest, n.remainder(d.len())) {
        place.copy_from_slice(rest);
    }
}
