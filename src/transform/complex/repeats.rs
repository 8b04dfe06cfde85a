//! Operands whose limbs repeat, such as 0x5555….
//!
//! Their digits can all be large, and they add up without cancelling, so the transform would refuse
//! them. But B − 1 times such an operand is nearly all zeros or ones, and has tiny digits. So the
//! transform takes that multiple, under the same checks as any operand, and the result is divided
//! by B − 1 again. That has an inverse modulo B^n + 1, which is 2 modulo B − 1.

use crate::limb::Limb;

/// A guess from a few limbs. A wrong one costs only time.
#[inline]
pub fn seem_present(operand: &[Limb]) -> bool {
    let repeats_at =
        |at: usize| matches!(operand[at..], [a, b, ..] if a == b && a.wrapping_add(1) > 1);
    (1..4).any(|quarter| repeats_at(operand.len() / 4 * quarter))
}

/// Writes the low limbs of `operand`·(B − 1), as many as it has, and returns the top one.
pub fn multiply(multiple: &mut [Limb], operand: &[Limb]) -> Limb {
    let (mut below, mut borrow): (Limb, _) = (0, false);
    for (place, &limb) in multiple.iter_mut().zip(operand) {
        (*place, borrow) = below.borrowing_sub(limb, borrow);
        below = limb;
    }
    below - Limb::from(borrow)
}

/// Divides `limbs` + `excess`·B^n by B − 1 modulo B^n + 1, and returns the quotient's excess. There
/// are fewer than 2^30 limbs, and each excess is below 2^62 in size.
///
/// Let S(i) be the sum of the limbs w up to limb i, S the sum of all, and q = Σ (s − S(i))·B^i. Then
/// (B − 1)·q = w − s + (s − S)·B^n ≡ w − 2s + S, so 2s must be S + `excess`. If that is odd, s is
/// rounded down and ½·Σ B^i is added to q. That is congruent to (B/2)·Σ B^i − B^n.
pub fn divide(limbs: &mut [Limb], excess: i64) -> i64 {
    let twice = limbs.iter().map(|&limb| i128::from(limb)).sum::<i128>() + i128::from(excess);
    let odd = twice & 1;
    let (mut term, mut carry) = ((twice >> 1) + (odd << 63), 0);
    for limb in limbs {
        term -= i128::from(*limb);
        carry += term;
        (*limb, carry) = (carry as Limb, carry >> 64);
    }
    (carry - odd) as i64
}
