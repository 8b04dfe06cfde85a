//! What an algorithm is given when the caller asks for it by name.
//!
//! It does the top level, recurses into itself down to a cut-off, and leaves the rest to simpler
//! methods. It has no leaner plan to fall back on.

use super::cut::{Recursive, Rule};
use crate::{
    arch::Backend,
    error::Error,
    limb::Limb,
    memory::with_scratch,
    multiplier::{Multiplier, Operands, Shape},
    request::Solver,
    tuning::Tuning,
};

pub struct Call<'a> {
    pub tuning: &'a Tuning,
    pub threads: usize,
    /// Sub-products whose shorter operand has at most this many limbs go to `parts`. `None` stands
    /// for the tuned cut-off.
    pub cutoff: Option<usize>,
    /// The methods of lower rank, on one thread. Under the tuned cut-off it knows the named method
    /// too, from that method's own threshold on.
    pub parts: &'a dyn Solver,
}

impl Call<'_> {
    pub fn backend(&self) -> Backend {
        self.parts.backend()
    }

    /// The multiplier that keeps to `rule`, which is the fastest from `threshold` on.
    pub fn recursive<'a>(&'a self, rule: Rule<'a>, threshold: usize) -> Recursive<'a> {
        // Capped, so that a method which never wins still shows its own growth.
        let cutoff = self.cutoff.unwrap_or((threshold - 1).min(1024));
        Recursive { rule, cutoff, simpler: self.parts }
    }

    /// The product by `rule`, from the top level down.
    pub fn recurse(
        &self,
        rule: Rule<'_>,
        threshold: usize,
        product: &mut [Limb],
        operands: Operands<'_>,
    ) -> Result<(), Error> {
        let (method, shape) = (self.recursive(rule, threshold), operands.shape());
        probe_memory(&method, shape)?;
        run(&method.reaching(shape), product, operands)
    }
}

/// The product by `method`, in a workspace of its own.
pub fn run(
    method: &dyn Multiplier,
    product: &mut [Limb],
    operands: Operands<'_>,
) -> Result<(), Error> {
    with_scratch(method.scratch_len(operands.shape()), |scratch| {
        method.mul(product, operands, scratch)
    })
}

/// Planning a very deep recursion takes a while. So that a lack of memory is reported at once, this
/// tries for the scratch of the first few levels, which is nearly all of it.
pub fn probe_memory(method: &Recursive<'_>, shape: Shape) -> Result<(), Error> {
    struct NoScratch(Backend);
    impl Multiplier for NoScratch {
        fn backend(&self) -> Backend {
            self.0
        }

        fn scratch_len(&self, _: Shape) -> usize {
            0
        }

        fn mul(&self, _: &mut [Limb], _: Operands<'_>, _: &mut [Limb]) {
            unreachable!("it is only asked about scratch");
        }
    }

    if shape.short >> 16 <= method.cutoff {
        return Ok(());
    }
    let first_levels =
        Recursive { cutoff: shape.short / 64, simpler: &NoScratch(method.backend()), ..*method };
    with_scratch(first_levels.scratch_len(shape), |_| ())
}
