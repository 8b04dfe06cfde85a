//! One carry chain, by the intrinsics for `adc` and `sbb`.

use crate::limb::Limb;

/// 0 or 1, in the type that the instructions take.
pub type Carry = u8;

/// `u += v + carry`, or `u −= v + carry`, for at most 8 limbs. The length must be known once this
/// is inlined.
#[inline(always)]
pub fn chain_assign<const SUBTRACT: bool>(u: &mut [Limb], v: &[Limb], carry: &mut Carry) {
    use std::arch::x86_64::{_addcarry_u64, _subborrow_u64};
    for (u, &v) in u.iter_mut().zip(v) {
        *carry = if SUBTRACT {
            _subborrow_u64(*carry, *u, v, u)
        } else {
            _addcarry_u64(*carry, *u, v, u)
        };
    }
}
