//! What the kernels for long division's loop keep of a divisor. `ops::divide::rows` has the
//! method, and `select` the way in.

use crate::limb::Limb;

/// The most limbs of a divisor: as many as offsets of one byte reach on x86-64.
pub(super) const MOST_LIMBS: usize = 32;

/// The top limbs of !D, at the end. They serve every head of the divisor D.
pub struct QuotientKernel(
    #[allow(dead_code, reason = "only some targets have such a kernel")]
    pub(super)  [Limb; MOST_LIMBS],
);

impl QuotientKernel {
    #[inline(always)]
    pub fn new(d: &[Limb]) -> Self {
        let (mut complement, len) = ([0; MOST_LIMBS], d.len().min(MOST_LIMBS));
        let limbs = complement[MOST_LIMBS - len..].iter_mut().zip(&d[d.len() - len..]);
        limbs.for_each(|(complement, d)| *complement = !d);
        Self(complement)
    }
}
