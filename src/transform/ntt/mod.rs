//! Convolution of limb strings by number-theoretic transforms modulo three or four 50-bit primes.
//!
//! An operand is cut into coefficients of 8 to 11 bytes and laid out as a matrix. For one prime at
//! a time, `unpack` transforms the columns and `rows` multiplies the rows. Then `pack` undoes the
//! column transforms, recombines the primes and carries. Memory is crossed only in those phases.
//! All is written once over [`field::Field`]. docs/exactness.md has the whole argument.
//!
//! Words of this folder:
//!
//! - A *column* is a column of that matrix, and a *strip* is a few adjacent ones.
//! - A *node* is one polynomial in the transform's tree of remainders, which `primes` numbers. A
//!   *layer* is one level of the tree, and a *leaf* is a node that fits in one vector.
//! - A *twiddle* is a node's root of unity, with a quotient that makes multiplying by it cheap. A
//!   *seed* is the root alone, in a form from which a twiddle is quickly made.
//! - A *record* is the 8 to 11 bytes of a number that one coefficient stands for.

mod carries;
mod engine;
mod field;
mod format;
mod layout;
mod leaves;
mod pack;
mod passes;
mod primes;
mod rows;
mod transfer;
mod truncated;
mod twiddles;
mod unpack;

pub use carries::add_signed;
pub use engine::{Convolution, Factor};
pub use format::Format;
pub use layout::{Layout, MIN_COLUMNS, Wrap};

use crate::{arch::Backend, limb::Limb};
use engine::Engine;
use field::Field;

/// Evaluates `$body` with `$field` naming the back end's arithmetic and `$lanes` its token.
macro_rules! with_field {
    (@as $field:ident = $type:ty, $body:expr) => {{
        type $field = $type;
        $body
    }};
    ($backend:expr, |$lanes:ident: $field:ident| $body:expr) => {
        $crate::arch::lanes::with_lanes!($backend, |$lanes: Vectors| {
            ifma => with_field!(@as $field = field::Ifma<Vectors>, $body),
            fma => with_field!(@as $field = field::Fma<Vectors>, $body),
            narrow_fma => with_field!(@as $field = field::Fma<Vectors>, $body),
            scalar => with_field!(@as $field = field::Word, $body),
        })
    };
}

/// The residues in one of this back end's vectors.
pub fn width(backend: Backend) -> usize {
    with_field!(backend, |_lanes: F| F::WIDTH)
}

impl Convolution {
    /// Transforms `operand` for later use as a [`Factor::Spectrum`]. `spectrum` starts on a cache
    /// line.
    pub fn transform(
        &self,
        backend: Backend,
        spectrum: &mut [u64],
        operand: &[Limb],
        scratch: &mut [u64],
    ) {
        with_field!(backend, |lanes: F| Engine::<F>::transform(
            lanes, self, spectrum, operand, scratch
        ));
    }

    /// Writes the low limbs of `operand × factor` with its coefficients wrapped around the layout.
    /// If `output` has the layout's capacity, returns the signed rest above it.
    ///
    /// No coefficient may be a sum of more than the format's `max_terms`, and only a layout of
    /// full height may wrap.
    pub fn multiply(
        &self,
        backend: Backend,
        output: &mut [Limb],
        operand: &[Limb],
        factor: Factor<'_>,
        scratch: &mut [u64],
    ) -> i128 {
        with_field!(backend, |lanes: F| Engine::<F>::multiply(
            lanes, self, output, operand, factor, scratch
        ))
    }
}

#[cfg(test)]
mod tests;
