//! Sums of products in three limbs. Left to itself, the compiler hoists the multiplications and
//! spills their carries.

use crate::{arch::limbs::terms::terms, limb::Limb};

/// Adds the [`terms`] `u[i] × v[INDEX − i]`.
#[inline(always)]
pub fn add_terms<const N: usize, const INDEX: usize, const WHICH: u8>(
    sum: &mut [Limb; 3],
    u: &[Limb; N],
    v: &[Limb; N],
) {
    // SAFETY: `terms` keeps both i and `INDEX` − i below N.
    unsafe {
        std::arch::asm!(
            ".set .Li, {first}",
            ".rept {count}",
            "    mov rax, [{u} + 8 * .Li]",
            "    mul qword ptr [{v} + 8 * ({index} - .Li)]",
            "    add {low}, rax",
            "    adc {middle}, rdx",
            "    adc {top}, 0",
            "    .set .Li, .Li + 1",
            ".endr",
            first = const terms(N, INDEX, WHICH).0,
            count = const terms(N, INDEX, WHICH).1,
            index = const INDEX,
            u = in(reg) u,
            v = in(reg) v,
            low = inout(reg) sum[0],
            middle = inout(reg) sum[1],
            top = inout(reg) sum[2],
            out("rax") _,
            out("rdx") _,
            options(nostack, readonly),
        );
    }
}

/// `sum += 2 × other`
#[inline(always)]
pub fn add_twice(sum: &mut [Limb; 3], other: [Limb; 3]) {
    // SAFETY: plain arithmetic on registers.
    unsafe {
        std::arch::asm!(
            "add {3}, {3}",
            "adc {4}, {4}",
            "adc {5}, {5}",
            "add {0}, {3}",
            "adc {1}, {4}",
            "adc {2}, {5}",
            inout(reg) sum[0],
            inout(reg) sum[1],
            inout(reg) sum[2],
            inout(reg) other[0] => _,
            inout(reg) other[1] => _,
            inout(reg) other[2] => _,
            options(nostack, nomem),
        );
    }
}

/// `sum += a × b`
#[inline(always)]
pub fn add_product([low, high, top]: &mut [Limb; 3], a: Limb, b: Limb) {
    // SAFETY: arithmetic on registers. The compiler would move each carry to a register first.
    unsafe {
        std::arch::asm!(
            "mul {b}", "add {low}, rax", "adc {high}, rdx", "adc {top}, 0",
            b = in(reg) b, low = inout(reg) *low, high = inout(reg) *high, top = inout(reg) *top,
            inout("rax") a => _, out("rdx") _, options(pure, nomem, nostack),
        );
    }
}

/// The same for a sum that stays within two limbs.
#[inline(always)]
pub fn add_narrow_product([low, high]: [&mut Limb; 2], a: Limb, b: Limb) {
    debug_assert!(a.carrying_mul(b, *low).1.checked_add(*high).is_some());
    // SAFETY: arithmetic on registers.
    unsafe {
        std::arch::asm!(
            "mul {b}", "add {low}, rax", "adc {high}, rdx",
            b = in(reg) b, low = inout(reg) *low, high = inout(reg) *high,
            inout("rax") a => _, out("rdx") _, options(pure, nomem, nostack),
        );
    }
}
