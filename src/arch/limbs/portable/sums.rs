//! Addition and subtraction, with the contract of
//! [`add_or_sub`](crate::arch::limbs::raw::add_or_sub).

use crate::{
    arch::{
        limbs::{
            native::Carry,
            sum_groups::{finish, group},
        },
        rarely,
    },
    limb::Limb,
};

/// A carry chain advances only one limb a cycle. So each group of 8 limbs starts a chain of its
/// own, and the CPU runs several at once. The carry from the group below is added afterwards, and
/// almost never gets past the first limb.
#[inline(never)]
pub unsafe fn by_groups<const SUBTRACT: bool>(
    out: *mut Limb,
    u: *const Limb,
    v: *const Limb,
    len: usize,
) -> Limb {
    let mut carry: Carry = 0;
    // SAFETY: each group lies within `len`.
    unsafe {
        for at in (0..len & !7).step_by(8) {
            let mut own_carry = 0;
            let first = group::<SUBTRACT, 4>(out, u, v, at, &mut own_carry);
            group::<SUBTRACT, 4>(out, u, v, at + 4, &mut own_carry);
            let ripples;
            (*out.add(at), ripples) = step::<SUBTRACT>(first, carry);
            carry = own_carry;
            if ripples {
                rarely();
                // Volatile, or the compiler keeps the whole group in registers for this.
                carry |= Carry::from((at + 1..at + 8).all(|i| {
                    let ripples;
                    (*out.add(i), ripples) = step::<SUBTRACT>(out.add(i).read_volatile(), 1);
                    ripples
                }));
            }
        }
        finish::<SUBTRACT>(out, u, v, len, carry)
    }
}

#[inline(always)]
fn step<const SUBTRACT: bool>(limb: Limb, carry: Carry) -> (Limb, bool) {
    if SUBTRACT { limb.overflowing_sub(carry as Limb) } else { limb.overflowing_add(carry as Limb) }
}
