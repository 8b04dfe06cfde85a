//! Plans within a budget. This is the one fallback for when memory is short: first fewer workers,
//! then the NTT in place of the complex FFT, then one residue at a time, and last of all blocks.

use super::{
    context::Context,
    method::Method,
    value::{Plan, Steps},
};
use crate::{
    algorithm::{Algorithm, karatsuba, ntt, partial::two_residues},
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
    request::{Request, Wanted},
};
use std::iter::successors;

/// More blocks to the shorter operand than this would be too slow to be of use.
const MAX_BLOCKS: usize = 64;

impl<'a> Context<'a> {
    /// The fastest plan within the budget or, if there is none, the leanest.
    #[inline]
    pub fn plan(self, request: Request) -> Plan<'a> {
        let mut plan = Plan::fastest(self, request);
        if plan.scratch_len > self.budget {
            self.make_leaner(&mut plan, request);
        }
        plan
    }

    /// For the requests of an operation that holds `len` limbs of scratch itself.
    pub fn beside(self, len: usize) -> Self {
        let budget =
            if self.budget == usize::MAX { self.budget } else { self.budget.saturating_sub(len) };
        Self { budget, ..self }
    }

    /// The scratch of [`mul_within_budget`](Self::mul_within_budget).
    #[inline]
    pub fn scratch_within_budget(&self, shape: Shape) -> usize {
        if self.budget == usize::MAX {
            self.scratch_len(shape)
        } else {
            self.plan(shape.whole()).scratch_len
        }
    }

    /// A whole product that is made only once. Without a budget, it skips the sizing.
    #[inline]
    pub fn mul_within_budget(
        &self,
        product: &mut [Limb],
        operands: Operands<'_>,
        scratch: &mut [Limb],
    ) {
        if self.budget == usize::MAX {
            return self.mul(product, operands, scratch);
        }
        self.plan(operands.shape().whole()).run(product, operands, scratch);
    }

    /// This context, and then the same with ever fewer threads.
    pub(super) fn and_fewer_threads(self) -> impl Iterator<Item = Self> {
        let threads =
            successors(Some(self.threads), |&threads| (threads > 1).then_some(threads * 3 / 4));
        threads.map(move |threads| Self { threads, ..self })
    }

    #[cold]
    fn make_leaner(self, leanest: &mut Plan<'a>, request: Request) {
        let (shape, frugal) = (request.shape, self.frugal());
        let fastest = self.and_fewer_threads().skip(1).chain(frugal.and_fewer_threads());
        let with = |context: Self, method: Method| {
            context
                .and_fewer_threads()
                .map(move |context| Plan::new(context, request, Steps::Method(method)))
        };
        let is_long = frugal.tuning.ntt.reached_by(shape);
        let is_cut = is_long && request.wanted == Wanted::Whole;
        let in_halves = is_cut.then(|| halving_methods(shape)).into_iter().flatten();
        let in_blocks = (1..=MAX_BLOCKS).map(|count| Method::Blocks(shape.short.div_ceil(count)));
        let plans = fastest
            .map(|context| Plan::fastest(context, request))
            .chain(in_halves.flat_map(|method| with(frugal, method)))
            .chain(in_blocks.flat_map(|method| {
                with(self, method).chain(with(frugal, method).take_while(|_| is_long))
            }));
        for plan in plans {
            if plan.scratch_len < leanest.scratch_len {
                *leanest = plan;
            }
            if plan.scratch_len <= self.budget {
                return;
            }
        }
    }
}

/// The methods for a whole product that take transforms of about half its length, fastest first.
fn halving_methods(shape: Shape) -> impl Iterator<Item = Method> {
    let len = shape.product_len();
    let mut wrapping =
        successors(ntt::next_wrapping_len(len / 3), |a| ntt::next_wrapping_len(a + 1));
    // Three lengths make a doubling, so the fourth is past two thirds of the product.
    let mut residues =
        [(); 4].map(|()| wrapping.next().map_or([None; 3], |a| two_residues::choices(shape, a)));
    let residues = residues.as_flattened_mut();
    residues.sort_unstable_by_key(|lens| lens.map(|lens| two_residues::cost(lens, shape)));
    let residues: [_; 12] = std::array::from_fn(|index| residues[index]);
    let piece = (karatsuba::RULE.piece_len)(shape).filter(|_| shape.ratio_below(7, 4));
    let karatsuba =
        piece.map(|piece| Method::Cut(Algorithm::Karatsuba, karatsuba::RULE.cut, piece));
    residues.into_iter().flatten().map(Method::TwoResidues).chain(karatsuba)
}
