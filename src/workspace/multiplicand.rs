//! An operand that meets many others in one kind of request.

use super::{space::Workspace, substitute::SUBSTITUTE};
use crate::{
    limb::Limb,
    multiplier::{Operands, Shape},
    plan::{Context, Factors, Keeping, Plan},
    request::{Request, Wanted},
    transform::Spectrum,
};

/// How a multiplicand will be used.
#[derive(Clone, Copy, Debug)]
pub struct Uses {
    /// The limbs of the other operands, and what is wanted of each product.
    pub other: usize,
    pub wanted: Wanted,
    pub count: usize,
    /// The limbs that each use takes from the workspace before it multiplies.
    pub buffers: usize,
}

impl Uses {
    /// How to keep the spectrum of an operand of `len` limbs, if that pays. It must leave enough of
    /// `room` for these uses, and no less than `reserved`.
    #[inline]
    pub fn keeping(
        self,
        context: Context<'_>,
        len: usize,
        [room, reserved]: [usize; 2],
    ) -> Option<Keeping> {
        if self.count < 2 || SUBSTITUTE.get().is_some() {
            return None;
        }
        Keeping::new(context, [len, self.other], self.wanted, |spectrum, scratch| {
            spectrum + reserved.max(self.buffers + scratch) <= room
        })
    }
}

/// A spectrum, with the transform that wrote it.
pub type Transformed<'a> = (Keeping, Spectrum<'a>);

/// An operand with a plan for its uses, and with its spectrum if one pays and fits.
pub struct Multiplicand<'a> {
    pub limbs: &'a [Limb],
    transformed: Option<Transformed<'a>>,
    uses: Uses,
    plan: Plan<'a>,
}

impl<'a> Multiplicand<'a> {
    /// For an operand whose spectrum, if it has one, was made earlier and lies outside `space`.
    #[inline(always)]
    pub fn new(
        space: &Workspace<'a>,
        limbs: &'a [Limb],
        transformed: Option<Transformed<'a>>,
        uses: Uses,
    ) -> Self {
        let keeping = transformed.as_ref().map(|(keeping, _)| keeping);
        let plan = plan_uses(*space.context, keeping, limbs.len(), &uses, space.left());
        Self { limbs, transformed, uses, plan }
    }

    /// The limbs of workspace that one use takes.
    pub fn use_len(&self) -> usize {
        self.uses.buffers + self.plan.scratch_len
    }

    /// Plans its uses again, for workers that [share](Workspace::share) them.
    pub fn plan_for_workers(&mut self, space: &Workspace<'a>) {
        let (context, len) = (space.context.on_one_thread(), self.limbs.len());
        self.plan = plan_uses(context, self.keeping(), len, &self.uses, space.left());
    }

    fn keeping(&self) -> Option<&Keeping> {
        self.transformed.as_ref().map(|(keeping, _)| keeping)
    }

    #[inline(always)]
    fn factors<'f>(&'f self, other: &'f [Limb]) -> Factors<'f> {
        let spectrum = self.transformed.as_ref().map(|&(_, spectrum)| spectrum);
        Factors { other, fixed: self.limbs, spectrum }
    }
}

#[inline(never)]
fn plan_uses<'a>(
    context: Context<'a>,
    keeping: Option<&Keeping>,
    len: usize,
    &Uses { other, wanted, buffers, .. }: &Uses,
    room: usize,
) -> Plan<'a> {
    let (request, budget) = (Request { shape: Shape::product(len, other), wanted }, room - buffers);
    let reusing = keeping.and_then(|keeping| keeping.plan(context, other, wanted, budget));
    reusing.unwrap_or_else(|| context.plan_to_fit(request, budget))
}

impl<'a> Workspace<'a> {
    /// Makes `operand` ready for its uses. Its spectrum is taken from this workspace, so operands that
    /// gain the most from one should be kept first.
    #[inline(never)]
    pub fn keep(&mut self, operand: &'a [Limb], uses: Uses) -> Multiplicand<'a> {
        let keeping = uses.keeping(*self.context, operand.len(), [self.left(), self.reserved]);
        let transformed = keeping.map(|keeping| {
            let room = self.take(keeping.spectrum_len());
            (keeping, keeping.transform(*self.context, room, operand, self.scratch))
        });
        let multiplicand = Multiplicand::new(self, operand, transformed, uses);
        self.reserve(multiplicand.use_len());
        multiplicand
    }

    /// Writes what is wanted of `other` times a multiplicand, and returns the guard of an estimate.
    /// Any request will do, and the one that it was kept for needs no planning.
    #[inline]
    pub fn solve_by(
        &mut self,
        wanted: Wanted,
        result: &mut [Limb],
        other: &[Limb],
        by: &Multiplicand<'_>,
    ) -> Limb {
        let request = Request { shape: Shape::product(other.len(), by.limbs.len()), wanted };
        match self.can_run(&by.plan, request) {
            true => by.plan.run_with_spectrum(result, by.factors(other), self.scratch),
            false => self.plan_and_solve_by(wanted, result, other, by),
        }
    }

    #[inline(never)]
    fn plan_and_solve_by(
        &mut self,
        wanted: Wanted,
        result: &mut [Limb],
        other: &[Limb],
        by: &Multiplicand<'_>,
    ) -> Limb {
        let keeping = by.keeping();
        match keeping
            .and_then(|keeping| keeping.plan(*self.context, other.len(), wanted, self.left()))
        {
            Some(plan) => plan.run_with_spectrum(result, by.factors(other), self.scratch),
            None => self.solve(wanted, result, Operands::product(other, by.limbs)),
        }
    }
}
