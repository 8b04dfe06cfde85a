//! Steps of Stein's binary gcd. The compiler's own loops take a quarter longer.
//!
//! Each replaces the larger of two odd numbers by the odd part of their difference. Both differences are
//! made at once, so that counting the twos need not wait for the choice. Where `tzcnt` is missing it runs as
//! `bsf`, which gives the same for a limb other than zero.

use crate::limb::Limb;

/// Takes steps until the two are equal.
#[inline(always)]
pub fn steps_on_limbs([mut a, mut b]: [Limb; 2]) -> [Limb; 2] {
    // SAFETY: arithmetic on registers.
    unsafe {
        std::arch::asm!(
            "mov {other}, {b}", "sub {other}, {a}", "jz 3f",
            ".p2align 5",
            "2: tzcnt rcx, {other}",
            "mov {old}, {a}", "sub {a}, {b}",
            "cmovb {a}, {other}", "cmovb {b}, {old}",
            "shr {a}, cl",
            "mov {other}, {b}", "sub {other}, {a}", "jnz 2b",
            "3:",
            a = inout(reg) a, b = inout(reg) b, other = out(reg) _, old = out(reg) _, out("rcx") _,
            options(pure, nomem, nostack),
        );
    }
    [a, b]
}

/// Takes steps on numbers of two limbs, until their low limbs are equal or both high ones are zero.
#[inline(always)]
pub fn steps_on_pairs([[mut a0, mut a1], [mut b0, mut b1]]: [[Limb; 2]; 2]) -> [[Limb; 2]; 2] {
    // SAFETY: arithmetic on registers.
    unsafe {
        std::arch::asm!(
            ".p2align 5",
            "2: mov {other0}, {b0}", "sub {other0}, {a0}", "jz 3f",
            "mov {other1}, {b1}", "sbb {other1}, {a1}",
            "tzcnt rcx, {other0}",
            "mov {old0}, {a0}", "mov {old1}, {a1}", "sub {a0}, {b0}", "sbb {a1}, {b1}",
            "cmovb {a0}, {other0}", "cmovb {a1}, {other1}", "cmovb {b0}, {old0}", "cmovb {b1}, {old1}",
            "shrd {a0}, {a1}, cl", "shr {a1}, cl",
            "mov {other1}, {a1}", "or {other1}, {b1}", "jnz 2b",
            "3:",
            a0 = inout(reg) a0, a1 = inout(reg) a1, b0 = inout(reg) b0, b1 = inout(reg) b1,
            other0 = out(reg) _, other1 = out(reg) _, old0 = out(reg) _, old1 = out(reg) _, out("rcx") _,
            options(pure, nomem, nostack),
        );
    }
    [[a0, a1], [b0, b1]]
}
