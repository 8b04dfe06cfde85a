//! The sum and the difference of two numbers in one pass, with `adcx` and `adox`.

use crate::limb::Limb;

/// The carry flag carries the sum u + v, and the overflow flag the difference, as u + !v + 1. The
/// loops count with `lea` and `jrcxz`, which touch neither flag.
#[inline(always)]
pub unsafe fn on_two_flags(
    sum: *mut Limb,
    difference: *mut Limb,
    u: *const Limb,
    v: *const Limb,
    len: usize,
) -> (Limb, Limb) {
    let (carry, borrow): (u8, u8);
    // SAFETY: the caller vouches for the instructions and for `len` limbs at each pointer. Each
    // limb is read before it is written.
    unsafe {
        std::arch::asm!(
            // Sets the overflow flag and clears the carry flag.
            "mov {a:e}, 0x7fffffff",
            "add {a:e}, 1",
            // One loop of four limbs at a time, and one of single limbs.
            ".irp limbs, 4, 1",
            "    jmp 3f",
            "2:  .set .Loffset, 0",
            r"   .rept \limbs",
            "        mov {a}, [{u} + {at} + .Loffset]",
            "        mov {b}, [{v} + {at} + .Loffset]",
            "        mov {c}, {b}",
            "        not {b}",
            "        adcx {c}, {a}",
            "        adox {b}, {a}",
            "        mov [{sum} + {at} + .Loffset], {c}",
            "        mov [{difference} + {at} + .Loffset], {b}",
            "        .set .Loffset, .Loffset + 8",
            "    .endr",
            "    lea {at}, [{at} + .Loffset]",
            "    lea rcx, [rcx - 1]",
            "3:  jrcxz 4f",
            "    jmp 2b",
            "4:  mov rcx, {rest}",
            ".endr",
            "setc {carry}",
            "setno {borrow}",
            sum = in(reg) sum,
            difference = in(reg) difference,
            u = in(reg) u,
            v = in(reg) v,
            rest = in(reg) len % 4,
            at = inout(reg) 0_usize => _,
            a = out(reg) _,
            b = out(reg) _,
            c = out(reg) _,
            carry = lateout(reg_byte) carry,
            borrow = lateout(reg_byte) borrow,
            inout("rcx") len / 4 => _,
            options(nostack),
        );
    }
    (carry.into(), borrow.into())
}
