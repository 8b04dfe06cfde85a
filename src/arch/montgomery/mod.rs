//! Montgomery's reduction (1985): `t / R` modulo an odd `m`, where `R` is a power of two.
//!
//! A residue `x` is held as `x·R`, so the reduced product of two residues is held in the same way.
//! No kernel gives the least residue, and each states its range.

#[cfg(target_arch = "x86_64")]
mod adx;
mod chain;
pub mod digits;
mod kernels;
pub mod limbs;
mod portable;
#[cfg(test)]
mod tests;

use crate::limb::Limb;

/// `−1 / odd` modulo B, by Newton's iteration. Each step doubles the correct bits, from 5.
#[inline]
pub fn negated_inverse(odd: Limb) -> Limb {
    debug_assert!(odd % 2 == 1);
    let mut inverse = odd.wrapping_mul(3) ^ 2;
    let mut error = 1_u64.wrapping_sub(odd.wrapping_mul(inverse));
    for _ in 0..4 {
        inverse = inverse.wrapping_mul(error.wrapping_add(1));
        error = error.wrapping_mul(error);
    }
    inverse.wrapping_neg()
}
