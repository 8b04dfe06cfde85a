//! The one fallback for when memory is short. A plan gives up, in this order, its workers, the
//! complex FFT for a large transform, `fft-ntt` for the NTT, one long transform for two shorter ones,
//! and whole operands for blocks.

use super::{
    context::Context,
    method::Method,
    value::{Plan, Route},
};
use crate::{
    algorithm::{Algorithm, karatsuba, ntt, partial::two_residues, schoolbook},
    limb::Limb,
    memory::LOCKER_LIMBS,
    multiplier::{Operands, Shape},
    request::{Request, Wanted},
    tuning::{
        limits::{SMALL_LIMBS, TINY_LIMBS, TINY_SCRATCH},
        rules,
    },
};
use std::iter::successors;

/// A product by itself is refused rather than cut into more blocks of its shorter operand than
/// this, because it would be too slow to be of use. One inside an operation is cut further.
const MAX_BLOCKS: usize = 64;

impl<'a> Context<'a> {
    /// The fastest plan within `budget` limbs of scratch or, if there is none, the leanest.
    #[inline]
    pub fn plan_within(self, request: Request, budget: usize) -> Plan<'a> {
        let mut plan = self.plan(request);
        if plan.scratch_len > budget {
            self.make_leaner(&mut plan, request, budget);
        }
        plan
    }

    /// The same for a request in the middle of an operation, which is too late to refuse it. Its
    /// blocks get as short as they must, so it fits in any budget of five limbs or more.
    #[inline]
    pub fn plan_to_fit(self, request: Request, budget: usize) -> Plan<'a> {
        let mut plan = self.plan_within(request, budget);
        if plan.scratch_len > budget {
            self.cut_finer(&mut plan, request, budget);
        }
        plan
    }

    /// Runs the plan that [`plan_to_fit`](Self::plan_to_fit) would give for this scratch, and builds
    /// it only if the fastest method does not fit.
    #[inline(always)]
    pub fn solve_to_fit(
        &self,
        wanted: Wanted,
        result: &mut [Limb],
        operands: Operands<'_>,
        scratch: &mut [Limb],
    ) -> Limb {
        let (shape, len) = (operands.shape(), scratch.len());
        let is_known_to_fit = shape.long <= TINY_LIMBS && len >= TINY_SCRATCH
            || shape.long <= SMALL_LIMBS && len >= LOCKER_LIMBS;
        match self.choose(Request { shape, wanted }) {
            Method::Schoolbook => {
                schoolbook::mul(self.backend, result, operands);
                0
            }
            method if is_known_to_fit => self.run(method, wanted, result, operands, scratch),
            method => self.size_and_solve(method, wanted, result, operands, scratch),
        }
    }

    #[inline(never)]
    fn size_and_solve(
        &self,
        method: Method,
        wanted: Wanted,
        result: &mut [Limb],
        operands: Operands<'_>,
        scratch: &mut [Limb],
    ) -> Limb {
        self.run_once(method, wanted, result, operands, |len, work| {
            scratch.get_mut(..len).map(work)
        })
        .unwrap_or_else(|_| self.solve_leanly(wanted, result, operands, scratch))
    }

    #[cold]
    #[inline(never)]
    fn solve_leanly(
        &self,
        wanted: Wanted,
        result: &mut [Limb],
        operands: Operands<'_>,
        scratch: &mut [Limb],
    ) -> Limb {
        let request = Request { shape: operands.shape(), wanted };
        self.plan_to_fit(request, scratch.len()).run(result, operands, scratch)
    }

    /// This context, and then the same with ever fewer threads.
    pub(super) fn and_fewer_threads(self) -> impl Iterator<Item = Self> {
        let threads =
            successors(Some(self.threads), |&threads| (threads > 1).then_some(threads * 3 / 4));
        threads.map(move |threads| Self { threads, ..self })
    }

    #[cold]
    fn make_leaner(self, leanest: &mut Plan<'a>, request: Request, budget: usize) {
        let (shape, contexts) = (request.shape, self.and_leaner());
        let fastest = contexts.into_iter().flat_map(Self::and_fewer_threads).skip(1);
        let with = |context: Self, method: Method| {
            context
                .and_fewer_threads()
                .map(move |context| Plan::new(context, request, Route::Method(method)))
        };
        let is_long = self.frugal().on_one_thread().takes_large(shape);
        // Without a large transform, the leaner contexts would only repeat this one's plans.
        let for_blocks = if is_long { &contexts[..] } else { &contexts[..1] };
        let is_cut = is_long && request.wanted == Wanted::Whole;
        let in_halves = is_cut.then(|| halving_methods(shape)).into_iter().flatten();
        let in_blocks = (1..=MAX_BLOCKS).map(|count| Method::Blocks(shape.short.div_ceil(count)));
        let plans = fastest
            .map(|context| context.plan(request))
            .chain(in_halves.flat_map(|method| with(self.leanest(), method)))
            .chain(in_blocks.flat_map(|method| {
                for_blocks.iter().flat_map(move |&context| with(context, method))
            }));
        for plan in plans {
            if plan.scratch_len < leanest.scratch_len {
                *leanest = plan;
            }
            if plan.scratch_len <= budget {
                return;
            }
        }
    }

    #[cold]
    fn cut_finer(self, plan: &mut Plan<'a>, request: Request, budget: usize) {
        let mut block = request.shape.short.div_ceil(MAX_BLOCKS);
        while plan.scratch_len > budget {
            block = block * 3 / 4;
            assert!(block > 0, "blocks of one limb need only five limbs of scratch");
            *plan = Plan::new(self.on_one_thread(), request, Route::Method(Method::Blocks(block)));
        }
    }
}

/// The methods for a whole product that take transforms of about half its length, fastest first.
fn halving_methods(shape: Shape) -> impl Iterator<Item = Method> {
    let len = shape.product_len();
    let mut wrapping =
        successors(ntt::next_wrapping_len(len / 3), |a| ntt::next_wrapping_len(a + 1));
    // The NTT has three lengths in each doubling, so these four run from one third of the product
    // to past two thirds.
    let mut residues =
        [(); 4].map(|()| wrapping.next().map_or([None; 3], |a| two_residues::choices(shape, a)));
    let residues = residues.as_flattened_mut();
    residues.sort_unstable_by_key(|lens| lens.map(|lens| two_residues::cost(lens, shape)));
    let residues: [_; 12] = std::array::from_fn(|index| residues[index]);
    let piece = (karatsuba::RULE.piece_len)(shape).filter(|_| rules::suits_karatsuba(shape));
    let karatsuba =
        piece.map(|piece| Method::Cut(Algorithm::Karatsuba, karatsuba::RULE.cut, piece));
    residues.into_iter().flatten().map(Method::TwoResidues).chain(karatsuba)
}
