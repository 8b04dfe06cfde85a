//! What a call does when it cannot have the scratch that it would like: it asks for less.

use super::{
    Buffer, Slot,
    scratch::{scratch_budget, with_scratch_or},
};
use crate::{error::Error, limb::Limb};

/// Finds this many limbs for a call that cannot do with fewer. It need not return.
pub type Lender = fn(usize) -> Result<Buffer, Error>;
/// Only the GMP drop-in sets it, in its own copy of the library.
pub static LENDER: Slot<Lender> = Slot::empty();

/// The budget to try when an allocation of `len` limbs has failed.
pub fn budget_after(len: usize) -> usize {
    len / 3 * 2
}

/// Runs a plan in its scratch. If that cannot be allocated, it plans again within ever smaller
/// budgets, starting from `budget`. A plan may pass its budget only if there is no leaner one.
#[inline]
pub fn with_leaner_plans<P, R>(
    mut budget: usize,
    plan: impl Fn(usize) -> P,
    scratch_len: impl Fn(&P) -> usize,
    run: impl FnOnce(&P, &mut [Limb]) -> R,
) -> Result<R, Error> {
    let (mut is_past_limit, mut run) = (false, Some(run));
    loop {
        let plan = plan(budget);
        let len = scratch_len(&plan);
        let is_leanest = len > budget;
        if is_leanest && !is_past_limit && len > scratch_budget() && LENDER.get().is_some() {
            // The limit will be passed in any case, and the leanest plan can take quadratic time.
            (budget, is_past_limit) = (3 * len, true);
            continue;
        }
        let is_last = is_leanest || is_past_limit;
        let borrow = |error| LENDER.get().filter(|_| is_last).ok_or(error)?(len);
        let work =
            |scratch: &mut [Limb]| run.take().expect("the loop ends with it")(&plan, scratch);
        match with_scratch_or(borrow, len, work) {
            Err(_) if !is_last => budget = budget_after(len),
            result => return result,
        }
    }
}
