//! A divisor that is prepared in one call, and divides in many later ones.

use super::{
    blocks::{self, Divisor},
    reciprocal,
};
use crate::{
    limb::Limb,
    memory,
    multiplier::Shape,
    ops::residual::Residual,
    plan::{Bounds, Context, Keeping},
    transform::Spectrum,
    workspace::{Multiplicand, Uses, Workspace},
};

/// How a divisor is prepared. Its owner holds its limbs, and [`held_len`](Self::held_len) more that
/// must stay at their address: the reciprocal, its spectrum, and the divisor's spectrum.
#[derive(Clone, Copy, Debug)]
pub struct KeptDivisor {
    dn: usize,
    /// This array and the next hold the reciprocal's entry first, and then the divisor's.
    keepings: [Option<Keeping>; 2],
    uses: [Uses; 2],
    residual: Residual,
}

impl KeptDivisor {
    /// For quotients about as long as the divisor, which has `dn` limbs. It keeps only those spectra
    /// that leave enough of `room` to use them.
    pub fn new(context: &Context<'_>, dn: usize, room: usize) -> Self {
        let mut room = room.saturating_sub(dn + 1);
        let (uses @ [estimating, subtracting], residual) =
            Self::uses(context, [dn, dn], usize::MAX);
        let divisor = subtracting.keeping(*context, dn, [room, 0]);
        let reserved = divisor.map_or(0, |divisor| {
            room -= divisor.spectrum_len();
            let plan = divisor.plan(*context, dn, subtracting.wanted, usize::MAX);
            subtracting.buffers + plan.map_or(0, |plan| plan.scratch_len)
        });
        let keepings = [estimating.keeping(*context, dn + 1, [room, reserved]), divisor];
        Self { dn, keepings, uses, residual }
    }

    fn uses(context: &Context<'_>, [dn, block]: [usize; 2], room: usize) -> ([Uses; 2], Residual) {
        let own = dn + block + blocks::estimate_len(0, block);
        Divisor::uses(context, [dn, block], ([usize::MAX; 2], own), room)
    }

    /// The limbs of the reciprocal, and of each spectrum.
    fn lens(&self) -> [usize; 3] {
        let [reciprocal, divisor] = self
            .keepings
            .each_ref()
            .map(|keeping| keeping.as_ref().map_or(0, Keeping::spectrum_len));
        [self.dn + 1, reciprocal, divisor]
    }

    pub fn held_len(&self) -> usize {
        self.lens().iter().sum()
    }

    /// The bounds of [`prepare`](Self::prepare).
    pub fn preparing_bounds(&self, context: &Context<'_>) -> Bounds {
        let spectra = self.keepings.iter().flatten().map(|keeping| keeping.scratch_len(*context));
        let transforming = Bounds::default() + spectra.max().unwrap_or(0);
        reciprocal::bounds(context, self.dn + 1).then(transforming)
    }

    /// Writes what is held for `d`.
    pub fn prepare(&self, mut space: Workspace<'_>, held: &mut [Limb], d: &[Limb]) {
        let ([inverse, first, second], _) = memory::carve(held, self.lens());
        reciprocal::of_top(space.lend(), inverse, (d, d[self.dn - 1].leading_zeros()));
        let (context, scratch) = (*space.context, space.take(space.left()));
        for (keeping, (room, operand)) in
            self.keepings.iter().zip([(first, &*inverse), (second, d)])
        {
            keeping.inspect(|keeping| _ = keeping.transform(context, room, operand, scratch));
        }
    }

    /// The bounds of dividing by it with whole blocks. An estimate's buffers are at most one limb longer
    /// than a remainder's.
    #[inline(always)]
    fn roomy_bounds(&self, context: &Context<'_>) -> Bounds {
        context.bounds(Shape::square(self.dn + 1)) + (self.uses[1].buffers + 1)
    }

    /// The bounds of dividing by it.
    #[inline(always)]
    pub fn bounds(&self, context: &Context<'_>) -> Bounds {
        let Bounds { fastest, least } = self.roomy_bounds(context);
        Bounds { fastest, least: least.min(blocks::least_len(self.dn)) }
    }

    /// The divisor `d` with what is held for it, ready to divide in `space`. If that is too small for
    /// whole blocks, the top limbs of the reciprocal serve for shorter ones.
    #[inline(always)]
    pub fn ready<'a>(&self, space: &Workspace<'a>, [d, held]: [&'a [Limb]; 2]) -> Divisor<'a> {
        let [len, first_len, _] = self.lens();
        let (inverse, (first, second)) = (&held[..len], held[len..].split_at(first_len));
        let is_roomy = space.left() >= self.roomy_bounds(space.context).least;
        let block = if is_roomy { self.dn } else { blocks::longest_block(self.dn, space.left()) };
        let ([estimating, subtracting], residual) = match is_roomy {
            true => (self.uses, self.residual),
            false => Self::uses(space.context, [self.dn, block], space.left()),
        };
        let transformed = |index: usize, room: &'a [Limb]| {
            Some((self.keepings[index].filter(|_| is_roomy)?, Spectrum::written_in(room)))
        };
        let inverse = &inverse[self.dn - block..];
        Divisor {
            d: Multiplicand::new(space, d, transformed(1, second), subtracting),
            reciprocal: Multiplicand::new(space, inverse, transformed(0, first), estimating),
            residual,
        }
    }
}
