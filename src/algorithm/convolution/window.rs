//! An estimate of a window, by a transform that is too short for the whole product.
//!
//! The middle third of a 2n × n product takes a transform of 2n limbs in place of 3n, because the
//! top third may land on the bottom one, which nobody wants (Hanrot, Quercia and Zimmermann, 2004).

use super::{
    task::Task,
    whole::{extend, low_half},
};
use crate::{
    limb::Limb,
    multiplier::Operands,
    nat,
    request::{Needs, Solver, Window},
    transform::{Factor, Refused, Transform},
};

/// The exact high half of the operands' top `len` limbs.
fn high_half(task: Task, len: usize) -> Needs<1, 1> {
    Needs {
        buffers: [len],
        requests: [task.shape().part(len, len).window(Window::exact(len, len))],
    }
}

fn mending(transform: &dyn Transform, task: Task, window: Window) -> [usize; 2] {
    task.mending(window, transform.capacity()).expect("the planner has checked this")
}

pub fn mending_scratch_len(
    transform: &dyn Transform,
    task: Task,
    window: Window,
    solver: &dyn Solver,
) -> usize {
    let [past, onto] = mending(transform, task, window);
    let low = (past > 0).then(|| low_half(past, task.shape().square).scratch_len(solver));
    let high = (onto > 0).then(|| high_half(task, onto).scratch_len(solver));
    low.max(high).unwrap_or(0)
}

/// Turns the least residue R modulo B^n + 1, in `limbs`, into an estimate in its place there.
///
/// The product P is R + Q·B^n + Q. The second term matters if the window goes past limb n, and
/// [`extend`] gives it exactly. Let the guard be limb g. If Q is below B^g, leaving out the third
/// term loses less than 1 there. Otherwise Q/B^g lies between P/B^(n+g) − 2 and P/B^(n+g), which
/// in turn lies between H and H + 3, for the high half H of the operands' top limbs. Adding H − 2
/// thus loses less than 5. The limbs below the guard lose less than 1 more.
pub fn mend(
    transform: &dyn Transform,
    task: Task,
    window: Window,
    limbs: &mut [Limb],
    [u, v]: [&[Limb]; 2],
    scratch: &mut [Limb],
    solver: &dyn Solver,
) {
    let ([past, onto], square) = (mending(transform, task, window), task.shape().square);
    if past > 0 {
        extend(transform.capacity(), limbs, [u, v], square, scratch, solver);
    }
    if onto > 0 {
        let needs = high_half(task, onto);
        let ([high], scratch) = needs.carve(scratch);
        let top = Operands { long: &u[u.len() - onto..], short: &v[v.len() - onto..], square };
        solver.solve(needs.requests[0].wanted, high, top, scratch);
        let estimate = &mut limbs[window.from - 1..window.end()];
        nat::add_assign(solver.backend(), estimate, &high[..onto.min(window.count + 1)]);
        nat::sub_limb(estimate, 2);
    }
}

/// Writes an estimate somewhere in `limbs`, and returns where.
///
/// The transform errs by less than 1 in units of the guard, either way. Taking 1 away leaves a loss
/// of less than 2, and the limbs below the guard lose less than 1 more.
pub fn middle(
    transform: &dyn Transform,
    task: Task,
    window: Window,
    [limbs, padded]: [&mut [Limb]; 2],
    other: &[Limb],
    factor: Factor<'_>,
    scratch: &mut [Limb],
) -> Result<Window, Refused> {
    let (zeros, copy) = padded.split_at_mut(task.lift(window));
    zeros.fill(0);
    copy.copy_from_slice(&other[..copy.len()]);
    let place = Window { from: zeros.len() + window.from, ..window };
    transform.mul_middle(limbs, padded, (factor, task.fixed), scratch)?;
    nat::sub_limb(&mut limbs[place.from - 1..], 1);
    Ok(place)
}
