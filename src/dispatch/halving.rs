//! Karatsuba's method over the school method, with nothing else to choose from.
//!
//! Below a few hundred limbs, asking [`Auto`](super::Auto) about every sub-product would take a
//! sixth of the time. This multiplier needs one comparison, and no plan for its scratch.

use crate::{
    algorithm::{karatsuba, schoolbook, slices},
    arch::Backend,
    limb::Limb,
    memory,
    multiplier::{Multiplier, Operands, Shape},
    tuning::Tuning,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Halving {
    backend: Backend,
    /// The length from which Karatsuba's method is used; at least 2.
    threshold: usize,
}

/// The longest operand whose scratch is less than a page, so that the stack needs no probes.
const MOST_LIMBS: usize = 232;

/// A step keeps at most `long + 1` limbs and passes on at most `(long + 1) / 2`. So the need is
/// at most twice the length, and 2 for each of at most 8 steps.
const fn scratch_for(long: usize) -> usize {
    2 * long + 16
}

impl Halving {
    /// `Some` if Karatsuba's is the fastest method for this shape.
    #[inline(always)]
    pub fn suiting(backend: Backend, tuning: &Tuning, shape: Shape) -> Option<Self> {
        let Tuning { digits, karatsuba, toom3, toom4, complex_fft, ntt, .. } = tuning;
        let threshold = karatsuba.of(shape).max(2);
        let rivals = [digits, toom3, toom4, complex_fft, ntt];
        let suits = shape.short >= threshold
            && shape.long <= MOST_LIMBS
            && 4 * shape.long < 5 * shape.short
            && rivals.iter().all(|rival| shape.long < rival.of(shape));
        suits.then_some(Self { backend, threshold })
    }

    /// The product, with its scratch on the stack.
    #[inline(always)]
    pub fn mul_on_stack(self, product: &mut [Limb], operands: Operands<'_>) {
        memory::with_stack_scratch::<{ scratch_for(MOST_LIMBS) }, _>(|scratch| {
            self.split(product, operands, scratch);
        });
    }

    #[inline(never)]
    fn split(&self, product: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
        if karatsuba::fits(operands.shape()) {
            karatsuba::mul(product, operands, scratch, self);
        } else {
            slices::mul(operands.short.len(), product, operands, scratch, self);
        }
    }
}

impl Multiplier for Halving {
    #[inline(always)]
    fn backend(&self) -> Backend {
        self.backend
    }

    #[inline(always)]
    fn scratch_len(&self, shape: Shape) -> usize {
        scratch_for(shape.long)
    }

    #[inline(always)]
    fn mul(&self, product: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
        if operands.short.len() < self.threshold {
            schoolbook::mul(self.backend, product, operands);
        } else {
            self.split(product, operands, scratch);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Pattern, check_shape};

    #[test]
    fn the_deepest_recursion_fits_its_scratch() {
        let halving = Halving { backend: Backend::current(), threshold: 2 };
        for long in (2..40).chain([65, 129, 193, MOST_LIMBS - 1, MOST_LIMBS]) {
            let products = (long * 4 / 5..=long).map(|short| Shape::product(long, short));
            for shape in products.chain([Shape::square(long)]) {
                let patterns = [Pattern::Random, Pattern::AllOnes, Pattern::EdgeLimbs];
                check_shape(
                    shape,
                    &patterns,
                    halving.scratch_len(shape),
                    |product, operands, scratch| {
                        halving.mul(product, operands, scratch);
                    },
                );
            }
        }
    }
}
