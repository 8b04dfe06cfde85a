//! One carry chain over a few limbs in registers. Compilers rarely find these instructions from
//! plain arithmetic, so each architecture names them.

use crate::limb::Limb;

/// 0 or 1, in the type that the instructions take.
#[cfg(target_arch = "x86_64")]
pub(super) type Carry = u8;
#[cfg(not(target_arch = "x86_64"))]
pub(super) type Carry = Limb;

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

/// As [`chain`], in place, for a length that is known once this is inlined.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn chain_assign<const SUBTRACT: bool>(u: &mut [Limb], v: &[Limb], carry: &mut Carry) {
    use std::arch::x86_64::{_addcarry_u64, _subborrow_u64};
    for (u, &v) in u.iter_mut().zip(v) {
        *carry = if SUBTRACT {
            _subborrow_u64(*carry, *u, v, u)
        } else {
            _addcarry_u64(*carry, *u, v, u)
        };
    }
}

/// As [`chain`], in place, for a length that is known once this is inlined.
#[cfg(target_arch = "aarch64")]
#[inline(always)]
pub(super) fn chain_assign<const SUBTRACT: bool>(u: &mut [Limb], v: &[Limb], carry: &mut Carry) {
    macro_rules! instructions {
        ($start:literal, $each:literal, $end:literal; $($i:literal)*) => {
            // SAFETY: arithmetic on registers, which every AArch64 CPU has.
            unsafe {
                std::arch::asm!(
                    $start,
                    // `.irp` only lets the limb's register be named twice.
                    $(concat!(".irp u, {} // limb ", $i, "\n", $each, r" \u, \u, {}", "\n.endr"),)*
                    $end,
                    $(inout(reg) u[$i], in(reg) v[$i],)*
                    carry = inout(reg) *carry,
                    options(pure, nomem, nostack),
                )
            }
        };
    }
    macro_rules! limbs {
        ($($i:literal)*) => {
            if SUBTRACT {
                // A set carry flag means no borrow.
                instructions!("cmp xzr, {carry}", "sbcs", "cset {carry}, cc"; $($i)*)
            } else {
                instructions!("cmp {carry}, 1", "adcs", "cset {carry}, cs"; $($i)*)
            }
        };
    }
    match u.len() {
        1 => limbs!(0),
        2 => limbs!(0 1),
        3 => limbs!(0 1 2),
        4 => limbs!(0 1 2 3),
        5 => limbs!(0 1 2 3 4),
        6 => limbs!(0 1 2 3 4 5),
        7 => limbs!(0 1 2 3 4 5 6),
        8 => limbs!(0 1 2 3 4 5 6 7),
        _ => unreachable!("a chain has 1 to 8 limbs"),
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
#[inline(always)]
fn chain_assign<const SUBTRACT: bool>(u: &mut [Limb], v: &[Limb], carry: &mut Carry) {
    for (u, &v) in u.iter_mut().zip(v) {
        let (limb, over) =
            if SUBTRACT { u.borrowing_sub(v, *carry != 0) } else { u.carrying_add(v, *carry != 0) };
        (*u, *carry) = (limb, over.into());
    }
}
