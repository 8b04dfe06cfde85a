//! One level of a [tree](super::tree). Its nodes all multiply by the same power, which is therefore
//! transformed once, and they are independent, so workers can share them.

use crate::{
    limb::Limb,
    memory,
    multiplier::{Multiplier, Operands, Shape},
    ops::multiplicand::Multiplicand,
    parallel::{Crew, job_count},
    plan::{Context, Plan},
    request::{Request, Solver, Wanted},
    tuning::conversions::{JOB_LIMBS, SHARED_FROM},
};
use std::iter::from_fn;

/// Whether workers share each product by so many limbs. The NTT does that, in shorter jobs and in
/// less memory than a node for each would take.
#[inline(always)]
pub fn is_shared(context: &Context<'_>, len: usize) -> bool {
    context.threads > 1 && context.tuning.prefers_ntt(Shape::product(len, len), context.threads)
}

/// The workers for a pass over so many chunks, in jobs that need no scratch.
#[inline(always)]
pub fn crew_for(context: &Context<'_>, chunks: usize) -> Crew<'static> {
    Crew::new(context.threads.min(1 + chunks / SHARED_FROM), &mut [])
}

/// Who does a number of like tasks.
#[derive(Clone, Copy)]
pub struct Team<'a> {
    workers: usize,
    /// For the requests of one task.
    pub context: Context<'a>,
}

impl<'a> Team<'a> {
    /// For `tasks` that each multiply by `factor_len` limbs, in a number of `chunks`.
    #[inline(always)]
    fn most_workers(context: &Context<'_>, [chunks, tasks, factor_len]: [usize; 3]) -> usize {
        if chunks < SHARED_FROM || is_shared(context, factor_len) {
            1
        } else {
            context.threads.min(tasks)
        }
    }

    /// As many of [those](Self::most_workers) as the budget has room for. `scratch_len` tells what
    /// a task needs.
    #[inline(always)]
    pub fn new(
        context: Context<'a>,
        sizes: [usize; 3],
        scratch_len: impl FnOnce(Context<'a>) -> usize,
    ) -> Self {
        let (most, one) = (Self::most_workers(&context, sizes), context.on_one_thread());
        match most {
            1 => Self { workers: 1, context },
            _ => Self {
                workers: (context.budget / scratch_len(one).max(1)).clamp(1, most),
                context: one,
            },
        }
    }

    pub fn scratch_len(&self, for_a_task: usize) -> usize {
        self.workers * for_a_task
    }

    /// Calls `task` on each piece of `len` limbs, with its index and some scratch.
    pub fn run(&self, (limbs, len): (&mut [Limb], usize), scratch: &mut [Limb], task: impl Task) {
        self.deal(limbs, len, scratch, &task);
    }

    #[inline(never)]
    fn deal(&self, limbs: &mut [Limb], len: usize, scratch: &mut [Limb], task: &dyn Task) {
        let job = |first: usize, mut limbs: &mut [Limb], scratch: &mut [Limb]| {
            let pieces = from_fn(|| limbs.split_off_mut(..len));
            (first..).zip(pieces).for_each(|(index, piece)| task(index, piece, scratch));
        };
        if self.workers == 1 {
            return job(0, limbs, scratch);
        }
        let tasks = (limbs.len() / len).div_ceil(job_count(self.workers, limbs.len(), JOB_LIMBS));
        let jobs = limbs.chunks_mut(tasks * len).enumerate();
        Crew::new(self.workers, scratch)
            .deal(jobs, |(index, limbs), scratch| job(index * tasks, limbs, scratch));
    }
}

pub trait Task: Fn(usize, &mut [Limb], &mut [Limb]) + Sync {}
impl<F: Fn(usize, &mut [Limb], &mut [Limb]) + Sync> Task for F {}

/// The products of one level.
pub struct Level<'a> {
    context: Context<'a>,
    request: Request,
    team: Team<'a>,
    /// `None` for products that are too short to repay a plan.
    planned: Option<(Multiplicand, Plan<'a>)>,
}

/// Multiplies by a level's power.
pub struct Times<'a> {
    level: &'a Level<'a>,
    power: &'a [Limb],
    spectrum: &'a [Limb],
}

impl Times<'_> {
    #[inline(always)]
    pub fn run(&self, result: &mut [Limb], other: &[Limb], scratch: &mut [Limb]) {
        let (Level { team, request, planned, .. }, power) = (self.level, self.power);
        match planned {
            Some((_, plan)) => {
                _ = plan.run_with_spectrum(result, [other, power, self.spectrum], scratch)
            }
            None if request.wanted == Wanted::Whole => {
                team.context.mul(result, Operands::product(other, power), scratch)
            }
            None => {
                _ = (&team.context as &dyn Solver).solve(
                    request.wanted,
                    result,
                    Operands::product(other, power),
                    scratch,
                )
            }
        }
    }
}

impl<'a> Level<'a> {
    /// For a number of `chunks` in so many `nodes`, each of which multiplies `other` limbs.
    #[inline(always)]
    pub fn new(
        context: Context<'a>,
        [chunks, nodes]: [usize; 2],
        [power_len, other]: [usize; 2],
        wanted: Wanted,
    ) -> Self {
        let request = Request { shape: Shape::product(power_len, other), wanted };
        let mut level =
            Self { context, request, team: Team { workers: 1, context }, planned: None };
        if context.budget != usize::MAX || context.tuning.prefers_planned_level(chunks, other) {
            level.plan([chunks, nodes, power_len], other);
        }
        level
    }

    #[inline(never)]
    fn plan(&mut self, sizes @ [_, nodes, power_len]: [usize; 3], other: usize) {
        // With a worker for each node, a spectrum would save no time.
        let uses = nodes.div_ceil(Team::most_workers(&self.context, sizes));
        let power = Multiplicand::new(self.context, power_len, other, self.request.wanted, uses);
        let beside = self.context.beside(power.spectrum_len());
        self.team = Team::new(beside, sizes, |one| power.plan(one).scratch_len);
        self.planned = Some((power, power.plan(self.team.context)));
    }

    #[inline]
    pub fn scratch_len(&self) -> usize {
        let Some((power, plan)) = &self.planned else {
            return self.context.scratch_for(self.request);
        };
        let multiplying = self.team.scratch_len(plan.scratch_len);
        power.spectrum_len() + multiplying.max(power.preparing_len(self.context))
    }

    /// Calls `node` on each piece of `node_len` limbs in `to`, with the same piece of `from`.
    #[inline(always)]
    pub fn run(
        &self,
        power: &[Limb],
        (to, from, node_len): (&mut [Limb], &[Limb], usize),
        mut scratch: &mut [Limb],
        node: impl Fn(&mut [Limb], &[Limb], &Times<'_>, &mut [Limb]) + Sync,
    ) {
        let mut times = Times { level: self, power, spectrum: &[] };
        if let Some((multiplicand, _)) = &self.planned {
            let spectrum = memory::take(&mut scratch, multiplicand.spectrum_len());
            multiplicand.prepare(self.context, spectrum, power, scratch);
            times.spectrum = spectrum;
        }
        self.team.run((to, node_len), scratch, |index, to, scratch| {
            node(to, &from[index * node_len..][..node_len], &times, scratch);
        });
    }
}
