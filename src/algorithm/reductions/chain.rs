//! Runs a chain of reductions by name: its limit, its inner products and its checks.

use super::chunks::Checks;
use crate::{
    algorithm::call::{self, Call},
    arch::Backend,
    error::Error,
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
    os,
};

/// One level of a method. It leaves the integer products at its end, if any, to `inner`.
pub trait Chain: Sync {
    /// Whether the shape is within the method's limit. The other functions take no others.
    fn fits(&self, shape: Shape) -> bool;

    /// The limbs of the longest inner operands, if a cut-off may send them down the same chain.
    fn inner_len(&self, _: Shape) -> Option<usize> {
        None
    }

    fn scratch_len(&self, shape: Shape, inner: &dyn Multiplier) -> usize;

    fn mul(
        &self,
        product: &mut [Limb],
        operands: Operands<'_>,
        scratch: &mut [Limb],
        inner: &dyn Multiplier,
    ) -> Checks;
}

/// A level multiplies the time by more than a hundred. So a chain recurses only for a caller's
/// cut-off, only where the inner products are the smaller ones, and only once.
pub fn run(
    chain: &dyn Chain,
    call: &Call<'_>,
    product: &mut [Limb],
    operands: Operands<'_>,
) -> Result<(), Error> {
    let shape = operands.shape();
    if !chain.fits(shape) {
        return Err(Error::UnsupportedShape);
    }
    let shrinks = chain.inner_len(shape).is_some_and(|len| len < shape.short);
    let cutoff = call.cutoff.filter(|_| shrinks).unwrap_or(usize::MAX);
    let below = Level { chain, cutoff, inner: call.parts };
    let inner = if cutoff < shape.short { &below } else { below.inner };
    call::run(&Level { chain, cutoff: 0, inner }, product, operands)
}

/// Multiplies by `chain`, unless the shorter operand has at most `cutoff` limbs.
pub struct Level<'a> {
    pub chain: &'a dyn Chain,
    pub cutoff: usize,
    pub inner: &'a dyn Multiplier,
}

impl Multiplier for Level<'_> {
    fn backend(&self) -> Backend {
        self.inner.backend()
    }

    fn scratch_len(&self, shape: Shape) -> usize {
        if shape.short <= self.cutoff {
            return self.inner.scratch_len(shape);
        }
        self.chain.scratch_len(shape, self.inner)
    }

    fn mul(&self, product: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
        if operands.short.len() <= self.cutoff {
            return self.inner.mul(product, operands, scratch);
        }
        let checks = self.chain.mul(product, operands, scratch, self.inner);
        if checks != Checks::PASSED {
            os::abort(format_args!("a bug made a named algorithm fail its own checks: {checks:?}"));
        }
    }
}
