//! One carry chain in plain arithmetic.

use crate::limb::Limb;

/// 0 or 1.
pub type Carry = Limb;

/// `u += v + carry`, or `u −= v + carry`, for at most 8 limbs. The length must be known once this
/// is inlined.
#[inline(always)]
pub fn chain_assign<const SUBTRACT: bool>(u: &mut [Limb], v: &[Limb], carry: &mut Carry) {
    for (u, &v) in u.iter_mut().zip(v) {
        let (limb, over) =
            if SUBTRACT { u.borrowing_sub(v, *carry != 0) } else { u.carrying_add(v, *carry != 0) };
        (*u, *carry) = (limb, over.into());
    }
}
