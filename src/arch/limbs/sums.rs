//! Addition and subtraction.

use super::for_each_block;
use crate::{arch::Backend, limb::Limb};

/// `out = u + v`, or `u − v` with `SUBTRACT`; returns the carry or borrow.
///
/// # Safety
///
/// Each pointer must be valid for `len` limbs. `out` may be `u` or `v`, and is otherwise apart.
#[inline]
pub unsafe fn add_or_sub<const SUBTRACT: bool>(
    _backend: Backend,
    out: *mut Limb,
    u: *const Limb,
    v: *const Limb,
    len: usize,
) -> Limb {
    // SAFETY: passed on from the caller.
    unsafe { by_blocks::<SUBTRACT>(out, u, v, len) }
}

/// One carry chain moves a limb a cycle. So each block starts its own, and several run at once;
/// the carry from below is added afterwards, and almost never gets past the first limb.
#[inline(never)]
unsafe fn by_blocks<const SUBTRACT: bool>(
    out: *mut Limb,
    u: *const Limb,
    v: *const Limb,
    len: usize,
) -> Limb {
    let mut carry = false;
    // SAFETY: the block lies within `len`, and each limb is read before it is written.
    for_each_block!(len, |at, LEN| unsafe {
        let (out, u, v) = (out.add(at), u.add(at), v.add(at));
        let (first, mut own_carry) = step::<SUBTRACT>(*u, *v, false);
        for i in 1..LEN {
            (*out.add(i), own_carry) = step::<SUBTRACT>(*u.add(i), *v.add(i), own_carry);
        }
        let ripples;
        (*out, ripples) = step::<SUBTRACT>(first, carry.into(), false);
        carry = own_carry;
        if ripples {
            carry |= ripple::<SUBTRACT>(std::slice::from_raw_parts_mut(out.add(1), LEN - 1));
        }
    });
    carry.into()
}

#[cold]
#[inline(always)]
fn ripple<const SUBTRACT: bool>(limbs: &mut [Limb]) -> bool {
    limbs.iter_mut().all(|limb| {
        let carry;
        (*limb, carry) = step::<SUBTRACT>(*limb, 1, false);
        carry
    })
}

#[inline(always)]
pub(super) fn step<const SUBTRACT: bool>(a: Limb, b: Limb, carry: bool) -> (Limb, bool) {
    // Only the intrinsics reliably become one chain of `adc`.
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{_addcarry_u64, _subborrow_u64};
        let mut result = 0;
        let carry = if SUBTRACT {
            _subborrow_u64(carry.into(), a, b, &mut result)
        } else {
            _addcarry_u64(carry.into(), a, b, &mut result)
        };
        (result, carry != 0)
    }
    #[cfg(not(target_arch = "x86_64"))]
    if SUBTRACT { a.borrowing_sub(b, carry) } else { a.carrying_add(b, carry) }
}
