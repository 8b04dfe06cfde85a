//! One operand transformed once, for products with many others.

use super::{pieces, plan};
use crate::{
    arch::Backend,
    limb::Limb,
    memory::{self, LINE_LIMBS},
    multiplier::{Operands, Shape},
    transform::complex::{Factor, Spectrum},
};

#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pieces: plan::Plan,
    vn: usize,
}

impl Plan {
    /// The best for a prepared operand of `vn` limbs and others of `expected_un`, both at least 1.
    /// There is none if `vn` passes [`MAX_SHORT_LIMBS`](super::MAX_SHORT_LIMBS).
    pub fn new(backend: Backend, vn: usize, expected_un: usize) -> Option<Self> {
        if vn > super::MAX_SHORT_LIMBS {
            return None;
        }
        let mut pieces = plan::Plan::with_fixed(backend, expected_un, vn, plan::Fixed::Prepared);
        pieces.piece_len = pieces.piece_len.max(pieces.transform.capacity().saturating_sub(vn));
        Some(Self { pieces, vn })
    }

    pub fn stored_len(&self) -> usize {
        LINE_LIMBS + self.pieces.transform.scratch_len(1)
    }

    /// Fills `stored`, which may then be moved only by whole cache lines.
    pub fn prepare(&self, stored: &mut [Limb], v: &[Limb]) {
        assert_eq!(v.len(), self.vn);
        let (squared_norm, points) = stored.split_at_mut(1);
        let transform = self.pieces.transform;
        let (points, scratch) = memory::aligned(points).split_at_mut(transform.points_len());
        squared_norm[0] = transform.forward(points, v, scratch);
    }

    pub fn scratch_len(&self, un: usize) -> usize {
        let plain = super::scratch_len(self.backend(), Shape::product(un, self.vn));
        let shape = Shape { long: un, short: self.vn, square: false };
        self.pieces_for(un)
            .map_or(plain, |plan| plain.max(LINE_LIMBS - 1 + pieces::scratch_len(plan, shape)))
    }

    /// Writes `u × v` for a `u` of any length from 1, where `v` is what was prepared.
    pub fn mul(
        &self,
        product: &mut [Limb],
        u: &[Limb],
        v: &[Limb],
        stored: &[Limb],
        scratch: &mut [Limb],
    ) {
        let operands = Operands::product(u, v);
        let Some(plan) = self.pieces_for(u.len()) else {
            return super::mul(self.backend(), product, operands, scratch);
        };
        let (squared_norm, points) = (stored[0], &stored[1..]);
        let skipped = memory::misalignment(points);
        let factor = Factor::Spectrum(Spectrum { points: &points[skipped..], squared_norm });
        if pieces::mul(plan, product, u, v, factor, memory::aligned(scratch)).is_err() {
            super::mul(self.backend(), product, operands, scratch);
        }
    }

    fn backend(&self) -> Backend {
        self.pieces.transform.backend()
    }

    /// How to use the stored transform, unless `un` suits it so badly that a new one is faster.
    fn pieces_for(&self, un: usize) -> Option<plan::Plan> {
        let mut plan = self.pieces;
        if un > plan.piece_len {
            plan.piece_len =
                plan.transform.capacity().checked_sub(self.vn).filter(|&len| len > 0)?;
        }
        let cost = un.div_ceil(plan.piece_len).saturating_mul(2 * plan.transform.length().cost);
        let plain = plan::Plan::new(self.backend(), Shape::product(un, self.vn));
        (cost < plain.cost).then_some(plan)
    }
}
