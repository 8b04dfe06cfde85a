//! What every transform's product has in common. A transform only multiplies operands that fit its
//! capacity N; here that is made into any request, in one of four ways:
//!
//! | Way | Gives | By |
//! |---|---|---|
//! | [`Way::Whole`] | anything | the whole product, in blocks if it is much longer than N |
//! | [`Way::Residue`] | a residue modulo B^N ± 1 | the transform's own wrapping |
//! | [`Way::Wrapped`] | a window | that residue, where the limbs that wrap miss the window |
//! | [`Way::Middle`] | a window | a truncated transform, which spoils the limbs below the window |
//!
//! One operand is *fixed*: it is transformed once, however many blocks the *other* is cut into, or
//! it comes as a spectrum that was kept. The same spectrum serves all four ways.

mod task;
pub mod truncated;
mod whole;
mod window;

pub use task::{Blocks, Convolution, Factors, Task, Way};

use crate::{
    error::Error,
    limb::Limb,
    memory,
    multiplier::Operands,
    nat::WrapModulus,
    request::{Solver, Wanted},
    transform::{Factor, Refused, Source, Transform},
};

impl Convolution<dyn Transform> {
    /// Room for limbs of the product that are not the result, and for the other operand rewritten.
    fn buffers(&self) -> [usize; 2] {
        let (Task { other, fixed, wanted, .. }, n) = (self.task, self.transform.capacity());
        match self.way {
            Way::Whole(_) => [wanted.room_for(other + fixed), 0],
            Way::Residue(modulus) if other > self.transform.reach() => [0, modulus.room_for(other)],
            Way::Residue(_) => [0, 0],
            Way::Wrapped(window) => {
                [window.end().max(n + 1), WrapModulus::negacyclic(n).room_for(other)]
            }
            Way::Middle(window) => [n, self.task.padded_len(window)],
        }
    }

    pub fn scratch_len(&self, solver: &dyn Solver) -> usize {
        let (transform, task) = (&self.transform, self.task);
        let full = || transform.scratch_len(transform.capacity(), task.source, solver);
        self.buffers().iter().sum::<usize>()
            + match self.way {
                Way::Whole(blocks) => whole::scratch_len(transform, task, blocks, solver),
                Way::Residue(_) | Way::Middle(_) => full(),
                Way::Wrapped(window) => {
                    full().max(window::mending_scratch_len(transform, task, window, solver))
                }
            }
    }

    /// Writes what is wanted of `other × fixed`, and returns its guard. A refusal leaves `result`
    /// spoilt; a window that must be exact is also refused if its estimate is in doubt.
    pub fn solve(
        &self,
        result: &mut [Limb],
        Factors { other, fixed, spectrum }: Factors<'_>,
        scratch: &mut [Limb],
        solver: &dyn Solver,
    ) -> Result<Limb, Refused> {
        let (transform, task, backend) = (&self.transform, self.task, solver.backend());
        assert!((other.len(), fixed.len()) == (task.other, task.fixed));
        let factor = match task.source {
            Source::Itself => Factor::Itself,
            Source::Limbs => Factor::Limbs(fixed),
            Source::Spectrum => Factor::Spectrum(spectrum.expect("the task has a spectrum")),
        };
        let ([limbs, room], scratch) = memory::carve(scratch, self.buffers());
        let mut write_residue = |residue: &mut [Limb], modulus: WrapModulus| {
            // The residue B^n is too long for the transform, and too rare to have a way of its own.
            let other =
                if room.is_empty() { other } else { modulus.shortened(backend, other, room) };
            let other = Some(other).filter(|u| u.len() <= transform.reach());
            let output = &mut residue[..modulus.n];
            let excess = transform.mul(output, other.ok_or(Refused)?, factor, scratch, solver)?;
            modulus.settle(&mut residue[..modulus.residue_len()], excess);
            Ok(0)
        };
        let (window, guard) = match self.way {
            Way::Whole(blocks) => {
                return task.wanted.via_whole(backend, task.total(), [result, limbs], |product| {
                    whole::mul(transform, blocks, product, [other, fixed], factor, scratch, solver)
                });
            }
            Way::Residue(modulus) => return write_residue(result, modulus),
            Way::Wrapped(window) => {
                write_residue(limbs, WrapModulus::negacyclic(transform.capacity()))?;
                window::mend(transform, task, window, limbs, [other, fixed], scratch, solver);
                (window, window.cut(result, limbs))
            }
            Way::Middle(window) => {
                let place =
                    window::middle(transform, task, window, [limbs, room], other, factor, scratch)?;
                (window, place.cut(result, limbs))
            }
        };
        if window.accepts(task.shape(), guard) { Ok(guard) } else { Err(Refused) }
    }

    /// Whether `solve` can refuse for a reason other than the transform's own.
    pub fn may_doubt(&self) -> bool {
        match self.way {
            Way::Whole(_) => false,
            Way::Residue(modulus) => {
                self.task.other > modulus.n && self.transform.reach() == modulus.n
            }
            Way::Wrapped(_) | Way::Middle(_) => true,
        }
    }
}

/// A whole product in a workspace of its own, by the first of `attempts` that is not refused.
pub fn mul_by_first(
    attempts: &[&Convolution<dyn Transform>],
    product: &mut [Limb],
    operands: Operands<'_>,
    solver: &dyn Solver,
) -> Result<(), Error> {
    debug_assert!(attempts.iter().all(|attempt| attempt.task.wanted == Wanted::Whole));
    let len = attempts.iter().map(|attempt| attempt.scratch_len(solver)).max().unwrap_or(0);
    memory::with_scratch(len, |scratch| {
        let mut results =
            attempts.iter().map(|attempt| attempt.solve(product, operands.into(), scratch, solver));
        assert!(results.any(|result| result.is_ok()), "the last attempt takes any operands");
    })
}
