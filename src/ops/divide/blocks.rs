//! Division by a reciprocal, a block of the quotient at a time (Barrett, 1986).
//!
//! A block is [estimated](super::estimate) by a high half product, and its remainder is a
//! [residual](Residual). The reciprocal and the divisor are each transformed once for all blocks.
//! Neither operand is shifted, but for the top limbs that an estimate reads.

use super::{
    estimate::{self, ShortReciprocal, is_in_doubt, resolve_doubt, top_pair},
    halves::MARGIN,
    reciprocal,
};
use crate::{
    arch::limbs,
    limb::Limb,
    multiplier::Shape,
    nat,
    ops::{dividend::Dividend, residual::Residual},
    plan::{Bounds, Context},
    tuning::quotients::prefers_shorter_block,
    workspace::{Multiplicand, Uses, Workspace},
};

/// The limbs of workspace that each limb of a block needs, beside twice the divisor's length.
/// Buffers take about a third of them, and the rest is for the products.
const ROOM_FOR_A_BLOCK: usize = 12;

/// The least workspace for a divisor of `dn` limbs. It leaves room for blocks of about a hundredth
/// of that length, and of at least two limbs.
#[inline(always)]
pub fn least_len(dn: usize) -> usize {
    2 * dn + dn / 8 + 192
}

/// The longest block that `room` limbs allow, which are at least [`least_len`]. The constant covers
/// what does not grow with a block: the rows of the first reciprocal, and the least scratch of a
/// product.
#[inline(always)]
pub fn longest_block(dn: usize, room: usize) -> usize {
    (room - 2 * dn - 160) / ROOM_FOR_A_BLOCK
}

/// The bounds for making a [`Divisor`] whose blocks are at most this long, and dividing by it.
#[inline]
pub fn bounds(context: &Context<'_>, dn: usize, block: usize) -> Bounds {
    let [estimating, subtracting] = [block + 1, dn].map(|len| Shape::product(len, block + 1));
    let spectra = context.spectrum_bound(estimating) + context.spectrum_bound(subtracting);
    let fastest =
        least_len(dn) + dn / 2 + 4 * block + spectra + context.bounds(subtracting).fastest;
    Bounds { fastest, least: least_len(dn) }
}

/// The workspace for a block's estimate. A longer quotient, of `qn` limbs, holds that in its low limbs,
/// which are written last.
#[inline(always)]
pub fn estimate_len(qn: usize, block: usize) -> usize {
    if qn > block { 0 } else { block + 1 }
}

/// A divisor with its reciprocal, ready for many blocks.
pub struct Divisor<'a> {
    pub(super) d: Multiplicand<'a>,
    /// The reciprocal has one limb more than a block.
    pub(super) reciprocal: Multiplicand<'a>,
    pub(super) residual: Residual,
}

impl<'a> Divisor<'a> {
    /// How the reciprocal and the divisor will be used, if a division makes so many `estimates` and
    /// `remainders` with blocks of `block` limbs. The caller of each takes `own` limbs first, out
    /// of the `room` that is left. Those include any [`estimate_len`].
    pub(super) fn uses(
        context: &Context<'_>,
        [dn, block]: [usize; 2],
        ([estimates, remainders], own): ([usize; 2], usize),
        room: usize,
    ) -> ([Uses; 2], Residual) {
        let residual =
            Residual::new(context, Shape::product(dn, block), dn, room.saturating_sub(own));
        let subtracting = Uses {
            other: block,
            wanted: residual.wanted,
            count: remainders,
            buffers: own + residual.product_len,
        };
        ([reciprocal::uses(block + 1, estimates, own), subtracting], residual)
    }

    /// Makes the reciprocal of `d`, and keeps both for `uses`, which are as in [`Self::uses`].
    #[inline(always)]
    pub fn new(
        space: &mut Workspace<'a>,
        d: &'a [Limb],
        block: usize,
        uses: ([usize; 2], usize),
    ) -> Self {
        let inverse = space.take(block + 1);
        reciprocal::of_top(space.lend(), inverse, (d, d[d.len() - 1].leading_zeros()));
        let ([estimating, subtracting], residual) =
            Self::uses(space.context, [d.len(), block], uses, space.left());
        Self {
            d: space.keep(d, subtracting),
            reciprocal: space.keep(inverse, estimating),
            residual,
        }
    }

    /// The same for any number of calls of [`divide`](Self::divide), whose callers each take `own`
    /// limbs first. The blocks have `block` limbs, or fewer if the workspace is too small for that.
    #[inline(always)]
    pub fn for_many(space: &mut Workspace<'a>, d: &'a [Limb], block: usize, own: usize) -> Self {
        let block = block.min(longest_block(d.len(), space.left() - own));
        Self::new(
            space,
            d,
            block,
            ([usize::MAX; 2], own + d.len() + block + estimate_len(0, block)),
        )
    }

    fn block(&self) -> usize {
        self.reciprocal.limbs.len() - 1
    }

    /// The limbs of workspace that one division takes.
    pub fn use_len(&self) -> usize {
        self.d.use_len().max(self.reciprocal.use_len())
    }

    /// Plans its products again, for workers that [share](Workspace::share) the divisions.
    pub fn plan_for_workers(&mut self, space: &Workspace<'a>) {
        self.d.plan_for_workers(space);
        self.reciprocal.plan_for_workers(space);
    }

    /// As [`divrem`](super::divrem).
    pub fn divide(
        &self,
        mut space: Workspace<'_>,
        quotient: Option<&mut [Limb]>,
        mut n: Dividend<'_>,
    ) {
        let (dn, quotient) = (self.d.limbs.len(), quotient.unwrap_or_default());
        let w = space.take(dn + self.block());
        self.divide_in(space, quotient, n.limbs(), w, n.wants_remainder());
        if let Some(place) = n.remainder(dn) {
            place.copy_from_slice(&w[..dn]);
        }
    }

    /// Writes the quotient, unless `quotient` is empty, and leaves the remainder at the start of `w`,
    /// which is as long as the divisor and a block. It returns false if it has left out a remainder that
    /// is not wanted, because the quotient is [settled](super::halves).
    pub(super) fn divide_in(
        &self,
        mut space: Workspace<'_>,
        quotient: &mut [Limb],
        n: &[Limb],
        w: &mut [Limb],
        wants_remainder: bool,
    ) -> bool {
        let (backend, d, block) = (space.backend(), self.d.limbs, self.block());
        let (dn, room) = (d.len(), space.take(estimate_len(quotient.len(), block)));
        let (low, top) = n.split_at(n.len() - dn + 1);
        let mut rest_len = top.len();
        w[..rest_len].copy_from_slice(top);

        for (index, next) in low.chunks(block).enumerate().rev() {
            // A top block that is only a little short is padded with zeros, so that it fits the plans.
            let len = next.len();
            let padded = if prefers_shorter_block(len, block) { len } else { block };
            let borrowed = quotient.get(block).copied();
            let place = if borrowed.is_some() { &mut *quotient } else { &mut *room };
            let (w, estimate) = (&mut w[..dn + padded], &mut place[..=padded]);
            w.copy_within(..rest_len, len);
            w[..len].copy_from_slice(next);
            w[len + rest_len..].fill(0);
            rest_len = dn;

            self.estimate(space.lend(), estimate, w);
            let guard = estimate[0];
            // The remainder is at least the guard's share of the divisor, as a settled quotient needs.
            let is_settled =
                index == 0 && !wants_remainder && guard >= 2 * MARGIN && !is_in_doubt(guard);
            if !is_settled {
                self.subtract(space.lend(), w, &estimate[1..]);
            }
            let found = &mut estimate[1..=len];
            if is_in_doubt(guard) {
                resolve_doubt(backend, found, &mut w[..dn], d);
            }
            if let Some(limb) = borrowed {
                quotient.copy_within(1..=len, index * block);
                if index == 0 {
                    quotient[block] = limb;
                }
            } else if !quotient.is_empty() {
                quotient.copy_from_slice(&room[1..=len]);
            }
            if is_settled {
                return false;
            }
            debug_assert!(nat::compare(&w[..dn], d).is_lt());
        }
        true
    }

    /// Writes the guard, and then the limbs of the quotient of `w`.
    #[inline(always)]
    fn estimate(&self, space: Workspace<'_>, estimate: &mut [Limb], w: &[Limb]) {
        let shift = self.d.limbs[self.d.limbs.len() - 1].leading_zeros();
        if let ([guard, limb], Some(&short)) = (&mut *estimate, self.reciprocal.limbs.last_chunk())
        {
            let mut top = [0; 2];
            estimate::write_top(space.backend(), &mut top, w, shift);
            (*limb, *guard) = ShortReciprocal(short).estimate(top_pair(&top));
        } else {
            reciprocal::estimate(space, estimate, (w, shift), &self.reciprocal);
        }
    }

    /// Takes `found` times the divisor from `w`, modulo B^dn.
    #[inline(always)]
    fn subtract(&self, mut space: Workspace<'_>, w: &mut [Limb], found: &[Limb]) {
        let (backend, d) = (space.backend(), self.d.limbs);
        let residual = match *found {
            [limb] => {
                limbs::submul_1(backend, &mut w[..d.len()], d, limb);
                return;
            }
            _ if found.len() == self.block() => self.residual,
            _ => Residual::new(
                space.context,
                Shape::product(d.len(), found.len()),
                d.len(),
                space.left(),
            ),
        };
        let product = space.take(residual.product_len);
        space.solve_by(residual.wanted, product, found, &self.d);
        residual.subtract(backend, w, product);
    }
}
