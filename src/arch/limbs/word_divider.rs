//! Divides one limb by another where the quotient is usually small, as in Euclid's algorithm.

use super::native::{DIVIDES_WORDS_FAST, FastDivider};
use crate::{limb::Limb, tuning::kernels::FEW_QUOTIENT_BITS};
use std::hint::select_unpredictable;

/// A way to divide. Code that is generic over it chooses once, outside its loop.
pub trait WordDivider: Copy {
    /// The quotient and the remainder. `d` is not 0.
    fn divide(self, n: Limb, d: Limb) -> (Limb, Limb);
}

impl WordDivider for FastDivider {
    #[inline(always)]
    fn divide(self, n: Limb, d: Limb) -> (Limb, Limb) {
        self.try_step(0, n, d).expect("the divisor is not 0")
    }
}

/// The way for a CPU that has no [`FastDivider`].
#[derive(Clone, Copy)]
pub struct PlainDivider;

impl WordDivider for PlainDivider {
    #[inline(always)]
    fn divide(self, n: Limb, d: Limb) -> (Limb, Limb) {
        if DIVIDES_WORDS_FAST || n >> FEW_QUOTIENT_BITS >= d {
            return (n / d, n % d);
        }
        (0..FEW_QUOTIENT_BITS).rev().fold((0, n), |(quotient, rest), bit| {
            let fits = rest >> bit >= d;
            let rest = select_unpredictable(fits, rest.wrapping_sub(d << bit), rest);
            (2 * quotient + Limb::from(fits), rest)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_quotient_is_right_without_a_fast_divider() {
        for d in [1, 7, Limb::MAX >> 5, 1 << 60, (1 << 60) - 1, Limb::MAX / 3, Limb::MAX] {
            let multiples = (0..40).map(|quotient| d.saturating_mul(quotient));
            for n in multiples.flat_map(|n| [n, n.wrapping_sub(1)]) {
                assert_eq!(PlainDivider.divide(n, d), (n / d, n % d));
            }
        }
    }
}
