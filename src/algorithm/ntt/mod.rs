//! Multiplication by number-theoretic transforms (Pollard, 1971).
//!
//! Cut both operands into coefficients of about a limb. The product's coefficients are their
//! convolution, and each is below the product of a few word-sized primes. Modulo each prime a
//! Fourier transform turns the convolution into pointwise products, with no rounding; the Chinese
//! remainder theorem then gives each coefficient, and carrying gives the limbs. The transform is
//! truncated (van der Hoeven, 2004), so its cost follows the length rather than a power of two.
//!
//! This module plans; `transform::ntt` computes.

mod sections;
#[cfg(test)]
mod tests;
pub mod wrapped;

pub use sections::Sections;

use crate::{
    arch::Backend,
    limb::Limb,
    multiplier::{Operands, Shape},
    transform::ntt::{self, Convolution, Factor, Format, Layout, Wrap},
};

/// The NTT on one back end.
#[derive(Clone, Copy, Debug)]
pub struct Ntt {
    pub backend: Backend,
    /// The threads that it may use.
    pub threads: usize,
}

/// How one shape is multiplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plan {
    Whole(Convolution),
    Sections(Sections),
}

impl Ntt {
    /// The cheapest plan, but sections must not take more memory than a whole convolution may.
    pub fn plan(self, shape: Shape) -> Plan {
        let layout = self
            .layouts(shape.short, shape.product_len())
            .min_by_key(|layout| layout.cost(transforms(shape)))
            .expect("some format holds every length up to MAX_LIMBS");
        let whole = Plan::Whole(self.shared(layout));
        if shape.long < 3 * shape.short {
            return whole;
        }
        let sections = Plan::Sections(Sections::cheapest(self, shape.short, shape.long, 1));
        let is_lean = sections.scratch_len(shape) <= shape.product_len() / 2 * 7;
        if is_lean && sections.cost(shape) < whole.cost(shape) { sections } else { whole }
    }

    /// A layout for products of `len` limbs in each format that is exact for a shorter operand of
    /// `short` limbs.
    fn layouts(self, short: usize, len: usize) -> impl Iterator<Item = Layout> {
        let width = ntt::width(self.backend);
        exact_formats(short)
            .map(move |format| Layout::new(format, Wrap::Cyclic, width, format.coefficients(len)))
    }

    fn shared(self, layout: Layout) -> Convolution {
        Convolution { layout, workers: layout.useful_workers().min(self.threads) }
    }
}

/// A coefficient of the product has at most as many terms as the shorter operand has coefficients.
fn exact_formats(short: usize) -> impl Iterator<Item = Format> {
    Format::ALL.into_iter().filter(move |format| format.coefficients(short) <= format.max_terms())
}

fn transforms(shape: Shape) -> usize {
    if shape.square { 2 } else { 3 }
}

impl Plan {
    /// In the units of [`Layout::cost`].
    pub fn cost(&self, shape: Shape) -> u64 {
        match self {
            Self::Whole(whole) => whole.layout.cost(transforms(shape)),
            Self::Sections(sections) => sections.cost(shape.long, 1),
        }
    }

    pub fn scratch_len(&self, shape: Shape) -> usize {
        match self {
            Self::Whole(whole) => whole.multiply_scratch_len(shape.product_len(), !shape.square),
            Self::Sections(sections) => sections.stored_len() + sections.scratch_len(),
        }
    }

    pub fn mul(
        &self,
        backend: Backend,
        product: &mut [Limb],
        operands: Operands<'_>,
        scratch: &mut [Limb],
    ) {
        match self {
            Self::Whole(whole) => {
                whole.multiply(backend, product, operands.long, second_factor(operands), scratch);
            }
            Self::Sections(sections) => {
                let (stored, scratch) = scratch.split_at_mut(sections.stored_len());
                sections.prepare(backend, stored, operands.short, scratch);
                sections.mul(backend, product, operands.long, stored, scratch);
            }
        }
    }
}

fn second_factor(operands: Operands<'_>) -> Factor<'_> {
    if operands.square { Factor::Same } else { Factor::Limbs(operands.short) }
}
