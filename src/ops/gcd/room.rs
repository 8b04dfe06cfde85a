//! The workspace of a whole gcd.

use super::{
    cofactors::{self, Wished},
    half,
};
use crate::{
    error::Error,
    ops::{divide, dividend::Wants},
    plan::{Bounds, Context},
    tuning::limits::{GCD_IN_FRAME, GCD_MEMORY, LARGE_GCD, SMALL_LIMBS},
    workspace::{Workspace, with_frame_workspace, with_small_workspace, with_workspace},
};

/// The bounds for operands of these lengths, without zeros on top. They are for cofactors if there
/// are wishes, and else for the gcd alone or a symbol.
pub fn bounds(context: &Context<'_>, [un, vn]: [usize; 2], wished: Option<Wished>) -> Bounds {
    let (long, short) = (un.max(vn), un.min(vn).max(1));
    let reducing = match long > short {
        true => divide::bounds(context, [long, short], Wants::Remainder) + 2 * short,
        false => Bounds::default(),
    };
    match wished {
        // A symbol may also take a copy of its shorter number.
        None => reducing.then(half::bounds(context, short, 0) + 2 * short) + short,
        Some(wished) => cofactors::bounds(context, reducing, [un, vn], wished),
    }
}

/// Runs `work` in a workspace within those bounds. The results lie there, so a caller may copy them
/// over the operands.
#[inline(always)]
pub fn with_room<R>(
    lens: [usize; 2],
    wished: Option<Wished>,
    work: impl FnOnce(Workspace<'_>) -> R,
) -> Result<R, Error> {
    #[inline(never)]
    fn off_the_stack<R>(
        lens: [usize; 2],
        wished: Option<Wished>,
        work: impl FnOnce(Workspace<'_>) -> R,
    ) -> Result<R, Error> {
        let longest = lens[0].max(lens[1]);
        if longest <= SMALL_LIMBS {
            return Ok(with_small_workspace(work));
        }
        let context = &Context::current();
        let bounds = bounds(context, lens, wished);
        with_workspace(context, bounds.promising_from(LARGE_GCD, GCD_MEMORY, longest), work)
    }

    #[inline(never)]
    fn in_frame<R>(work: impl FnOnce(Workspace<'_>) -> R) -> R {
        with_frame_workspace(work)
    }

    if lens[0].max(lens[1]) <= GCD_IN_FRAME {
        Ok(in_frame(work))
    } else {
        off_the_stack(lens, wished, work)
    }
}
