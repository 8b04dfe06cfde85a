//! Plans for truncated transforms, which have a length for nearly every product.

use super::task::{Convolution, Task, Way};
use crate::{
    transform::{Source, Transform},
    tuning::rules::LONGEST_BLOCK,
};

/// The transforms of one kind that suit a task's fixed operand.
pub trait Family {
    type Member: Transform + Copy;

    /// The shortest in each format that has a capacity of at least `len` limbs.
    fn holding(&self, len: usize) -> impl Iterator<Item = Self::Member>;

    /// For each format, the least capacity from `len` on at which nothing is truncated.
    fn full_lens(&self, len: usize) -> impl Iterator<Item = usize>;

    /// A member's spectrum, and the scratch for a product with it.
    fn len_with_spectrum(member: &Self::Member) -> usize;
}

/// The cheapest plan for a whole product or a window. There is one if some member takes the fixed
/// operand with another that is three times as long.
pub fn plan<F: Family>(family: &F, task: Task) -> Option<Convolution<F::Member>> {
    let Task { other, fixed, source, .. } = task;
    let whole = family.holding(task.total()).map(|member| Convolution::unblocked(member, task, 0));
    let window = task.inner_window().filter(|_| source != Source::Itself);
    let middle = window.into_iter().flat_map(|window| {
        let members = family.holding(task.middle_len(window));
        members.map(move |member| Convolution::once(member, task, Way::Middle(window), 0))
    });
    let at_once = cheapest(whole.chain(middle));
    if other < 3 * fixed && source != Source::Spectrum {
        return at_once;
    }

    // Blocks: as many as each full length would need, but of equal length.
    let longest = task.total().min(LONGEST_BLOCK * fixed.max(256));
    let counts = family.full_lens(fixed + fixed / 2 + 8).flat_map(|shortest| {
        std::iter::successors(Some(shortest), |capacity| Some(2 * capacity))
            .take_while(|&capacity| capacity < longest)
            .map(|capacity| other.div_ceil(capacity.max(fixed + 1) - fixed))
    });
    let members = counts.flat_map(|count| family.holding(fixed + other.div_ceil(count)));
    let in_blocks = cheapest(members.filter_map(|member| Convolution::in_blocks(member, task, 0)));
    let Some(at_once) = at_once else { return in_blocks };
    // They hold two spectra, which must not take more memory than one whole convolution may.
    let is_lean = |plan: &Convolution<F::Member>| {
        fixed + F::len_with_spectrum(&plan.transform) <= task.total() / 2 * 7
    };
    Some(at_once.or_cheaper(in_blocks.filter(|plan| source == Source::Spectrum || is_lean(plan))))
}

fn cheapest<T: Transform + Copy>(
    plans: impl Iterator<Item = Convolution<T>>,
) -> Option<Convolution<T>> {
    plans.filter(Convolution::is_taken).min_by_key(|plan| plan.cost)
}
