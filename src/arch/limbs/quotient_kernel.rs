//! What the kernels for long division's loop keep of a divisor. `ops::divide::rows` has the
//! method, and `select` the way in.

use crate::limb::Limb;

/// The most limbs of a divisor: as many as offsets of one byte reach on x86-64.
pub(super) const MOST_LIMBS: usize = 32;

/// The top limbs of !D, at the end of the array. They serve every head of the divisor D.
#[derive(Clone, Copy)]
pub struct QuotientKernel<'a>(
    #[allow(dead_code, reason = "only some targets have such a kernel")] pub &'a [Limb; MOST_LIMBS],
);
