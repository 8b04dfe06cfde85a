//! One carry chain of `adcs` or `sbcs`.

use crate::limb::Limb;

/// 0 or 1, in the type that the instructions take.
pub type Carry = Limb;

/// `u += v + carry`, or `u −= v + carry`, for at most 8 limbs. The length must be known once this
/// is inlined.
#[inline(always)]
pub fn chain_assign<const SUBTRACT: bool>(u: &mut [Limb], v: &[Limb], carry: &mut Carry) {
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
