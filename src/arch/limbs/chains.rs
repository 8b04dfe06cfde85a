//! One carry chain over a few limbs in registers. Compilers rarely find these instructions from
//! plain arithmetic, so each architecture names them.

use super::native::{Carry, chain_assign};
use crate::limb::Limb;

/// `u + v + carry`, or `u − v − carry` with `SUBTRACT`, for at most 8 limbs. Updates `carry`.
#[inline(always)]
pub(super) fn chain<const SUBTRACT: bool, const LEN: usize>(
    mut u: [Limb; LEN],
    v: &[Limb; LEN],
    carry: &mut Carry,
) -> [Limb; LEN] {
    chain_assign::<SUBTRACT>(&mut u, v, carry);
    u
}
