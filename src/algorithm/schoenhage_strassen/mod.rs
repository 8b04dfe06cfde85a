//! Schönhage and Strassen's second method ("Schnelle Multiplikation großer Zahlen", 1971).
//!
//! Cut both operands into pieces of m limbs, so that they are polynomials in x = B^m, and multiply
//! those by a Fourier transform of length K over the integers modulo B^r + 1, with r > 2m. There
//! the roots of unity are powers of √2, so a butterfly is a shift and two additions:
//!
//! ```text
//! pieces ── transform ──> K points ── K products mod B^r + 1 ── inverse ──> coefficients ── carry
//! ```
//!
//! With the odd powers of a 2K-th root the transform is *negacyclic*: it works modulo x^K + 1, and
//! so yields the product modulo B^Km + 1 without any padding. That is the very problem of the K
//! pointwise products, so large ones recurse, on about the square root of the size. Each level
//! costs O(n log n) and there are log log n of them.
//!
//! A whole product never wraps, so it takes its points from x^K − 1 = (x − 1)(x + 1)(x² + 1)…,
//! whose negacyclic factors need roots of only half the order, and computes only as many as it has
//! coefficients. A long operand goes in blocks past the short one, which is transformed once.
//!
//! **Exactness.** A coefficient is a signed sum of at most K products of two pieces, and the
//! inverse transform yields it K-fold: less than K²·B^2m ≤ 2^48·B^2m in size, which is far below
//! half the modulus. So its residue tells its value and its sign.
//!
//! **Memory.** One operand's points take about twice the product's limbs. The other's are made a
//! quarter at a time, which brings the total to about 2.7 times the product.

mod layout;
mod passes;
#[cfg(test)]
mod tests;

pub use layout::{Options, next_wrapping_len, wraps_at};

use super::{
    call::{self, Call},
    convolution::{self, Blocks, Convolution, Task, Way},
};
use crate::{
    arch::Backend,
    error::Error,
    limb::Limb,
    multiplier::{Multiplier, Operands},
    nat::Wrap,
    request::Wanted,
    transform::{Factor, Refused, Source, Transform},
    tuning::costs,
};
use layout::FermatLayout;
use passes::FermatPasses;

pub type FermatPlan = Convolution<Fermat>;

pub fn by_name(call: &Call<'_>, product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    if operands.short.len() < layout::SHORTEST {
        return call::run(call.parts, product, operands);
    }
    let options = Options {
        cutoff: call.cutoff.unwrap_or(call.tuning.fermat_recursion),
        threads: call.threads,
    };
    let plan = plan(call.backend(), options, Task::of(operands.shape().whole()));
    convolution::mul_by_first(&[&plan], product, operands, call.parts)
}

/// The cheapest plan. The fixed operand is the shorter one, and has at least 8 limbs.
pub fn plan(backend: Backend, options: Options, task: Task) -> FermatPlan {
    let (layout, capacity, way) = match task.wanted {
        Wanted::Residue(modulus) => (
            FermatLayout::negacyclic(backend, options, modulus.n),
            modulus.n,
            Way::Residue(modulus),
        ),
        _ => {
            let (layout, len) = FermatLayout::whole(backend, options, task.shape());
            (layout, len + task.fixed, Way::Whole(Blocks { len, bands: None }))
        }
    };
    FermatPlan::once(Fermat { backend, options, layout, capacity }, task, way, 0)
}

/// One layout as a transform. Unless it wraps, it holds only the two lengths that it was made for,
/// or shorter ones.
#[derive(Clone, Copy, Debug)]
pub struct Fermat {
    backend: Backend,
    options: Options,
    layout: FermatLayout,
    capacity: usize,
}

impl Fermat {
    fn passes<'a>(&self, source: Source, parts: &'a dyn Multiplier) -> FermatPasses<'a> {
        FermatPasses::new(parts, self.options, self.layout, source == Source::Itself)
    }
}

impl Transform for Fermat {
    fn capacity(&self) -> usize {
        self.capacity
    }

    fn wrap(&self) -> Option<Wrap> {
        self.layout.negacyclic.then_some(Wrap::Negacyclic)
    }

    fn cost(&self, transforms: usize) -> usize {
        self.layout.cost(costs::FermatCosts::of(self.backend), self.options, transforms, 1) as usize
    }

    fn spectrum_len(&self) -> usize {
        self.layout.used_rows * self.layout.row_len()
    }

    fn scratch_len(&self, _: usize, source: Source, parts: &dyn Multiplier) -> usize {
        self.passes(source, parts).buffers(source).iter().sum()
    }

    fn forward_scratch_len(&self, parts: &dyn Multiplier) -> usize {
        let [_, shares, _] = self.passes(Source::Spectrum, parts).buffers(Source::Spectrum);
        shares
    }

    fn forward(
        &self,
        spectrum: &mut [Limb],
        operand: &[Limb],
        scratch: &mut [Limb],
        parts: &dyn Multiplier,
    ) {
        self.passes(Source::Spectrum, parts).forward(spectrum, operand, scratch);
    }

    fn mul(
        &self,
        output: &mut [Limb],
        operand: &[Limb],
        factor: Factor<'_>,
        scratch: &mut [Limb],
        parts: &dyn Multiplier,
    ) -> Result<i128, Refused> {
        Ok(self.passes(factor.source(), parts).mul(output, operand, factor, scratch).into())
    }
}
