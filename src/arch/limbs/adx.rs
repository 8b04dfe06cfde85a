//! Kernels with `mulx`, `adcx` and `adox`, which keep two carry chains going at once.

use super::{
    basecase::Basecase,
    for_each_group,
    kernel::on_copies,
    rows::{Effect, Rows, SUBTRACT, WRITE},
};
use crate::{arch::Adx, limb::Limb};
use std::arch::{asm, naked_asm};

/// Defines kernels whose bodies call the macros of `adx.s`.
macro_rules! kernels {
    ($(fn $name:ident<$(const $parameter:ident: $kind:ty),*> = ($($body:literal),*; $($operands:tt)*);)*) => {$(
        #[unsafe(naked)]
        unsafe extern "C" fn $name<$(const $parameter: $kind),*>(
            _: *mut Limb,
            _: *const Limb,
            _: usize,
            _: *const Limb,
            _: usize,
        ) -> Limb {
            naked_asm!(
                include_str!("adx.s"),
                ".cfi_startproc",
                ".p2align 6",
                $($body,)*
                ".cfi_endproc",
                $($operands)*
            )
        }
    )*};
}

impl Basecase for Adx {
    kernels! {
        fn product<const UN: usize, const VN: usize> = (
            ".if {un} < {vn}",
            "xchg rsi, rcx",
            "jmp {swapped}",
            ".else",
            "fixed_product {un}, {vn}, {on_copies}",
            ".endif";
            un = const UN, vn = const VN, swapped = sym Self::product::<VN, UN>, on_copies = sym on_copies
        );
        fn square<const LEN: usize> = (
            ".if {len} == 4",
            "square_of_4",
            ".elseif {len} == 2 || {len} == 3",
            "square_of_{len}",
            ".else",
            "fixed_square {len}",
            ".endif";
            len = const LEN
        );
        fn long_product<const ODD: usize, const TESTS: bool> =
            ("long_product {}, {}, {}"; const ODD, const TESTS as u8, sym on_copies);
        fn long_square<const ODD: usize> = ("long_square {}, {}"; const ODD, sym on_copies);
    }
}

impl Rows for Adx {
    #[inline(always)]
    unsafe fn row<const EFFECT: Effect>(
        out: *mut Limb,
        u: *const Limb,
        len: usize,
        factor: Limb,
    ) -> Limb {
        let overlaps_partly =
            (1..len).contains(&(u.addr().wrapping_sub(out.addr()) / size_of::<Limb>()));
        // SAFETY: passed on from the caller.
        unsafe {
            if len < 80 || overlaps_partly {
                by_groups::<EFFECT>(out, u, len, factor, 0)
            } else {
                by_halves::<EFFECT>(out, u, len, factor)
            }
        }
    }
}

#[inline(always)]
unsafe fn by_groups<const EFFECT: Effect>(
    out: *mut Limb,
    u: *const Limb,
    len: usize,
    factor: Limb,
    mut carry: Limb,
) -> Limb {
    for_each_group!(len, 8, |at, LEN| {
        // SAFETY: the group lies within `len`.
        carry = unsafe { group::<EFFECT, LEN>(out.add(at), u.add(at), factor, carry) };
    });
    carry
}

/// A long row is limited by the latency of its carry chain, so its two halves run side by side, and
/// the carry out of the low half is added afterwards. `out` must be `u` or apart from it.
#[inline(never)]
unsafe fn by_halves<const EFFECT: Effect>(
    out: *mut Limb,
    u: *const Limb,
    len: usize,
    factor: Limb,
) -> Limb {
    let half = len / 16 * 8;
    let (mut low_carry, mut carry) = (0, 0);
    // SAFETY: each group lies within `len`.
    unsafe {
        for at in (0..half).step_by(8) {
            low_carry = group::<EFFECT, 8>(out.add(at), u.add(at), factor, low_carry);
            carry = group::<EFFECT, 8>(out.add(half + at), u.add(half + at), factor, carry);
        }
        carry =
            by_groups::<EFFECT>(out.add(2 * half), u.add(2 * half), len - 2 * half, factor, carry);
        for limb in std::slice::from_raw_parts_mut(out.add(half), len - half) {
            let (sum, ripples) = if EFFECT == SUBTRACT {
                limb.overflowing_sub(low_carry)
            } else {
                limb.overflowing_add(low_carry)
            };
            *limb = sum;
            // The first addition carries half the time, too often to branch on.
            if low_carry <= 1 && !ripples {
                return carry;
            }
            low_carry = ripples.into();
        }
    }
    carry + low_carry
}

/// A row of at most 8 limbs, with a carry in and out.
#[inline(always)]
unsafe fn group<const EFFECT: Effect, const LEN: usize>(
    out: *mut Limb,
    u: *const Limb,
    factor: Limb,
    mut carry: Limb,
) -> Limb {
    // SAFETY: the caller vouches for the instructions and for `LEN` limbs at each pointer.
    unsafe {
        asm!(
            "xor {low:e}, {low:e}",
            // out − x = out + !x + 1, where no carry means a borrow.
            ".if {subtract}",
            "    stc",
            ".endif",
            ".set .Loffset, 0",
            ".rept {len}",
            "    mov {low}, [{u} + .Loffset]",
            "    mulx {high}, {low}, {low}",
            "    .if {write}",
            "        adc {low}, {carry}",
            "    .elseif {subtract}",
            "        adox {low}, {carry}",
            "        not {low}",
            "        adcx {low}, [{out} + .Loffset]",
            "    .else",
            "        adox {low}, [{out} + .Loffset]",
            "        adcx {low}, {carry}",
            "    .endif",
            "    mov [{out} + .Loffset], {low}",
            "    mov {carry}, {high}",
            "    .set .Loffset, .Loffset + 8",
            ".endr",
            ".if !{write}",
            "    mov {low:e}, 0",
            "    adox {carry}, {low}",
            ".endif",
            ".if {subtract}",
            "    sbb {carry}, -1",
            ".else",
            "    adc {carry}, 0",
            ".endif",
            len = const LEN,
            write = const (EFFECT == WRITE) as u8,
            subtract = const (EFFECT == SUBTRACT) as u8,
            out = in(reg) out,
            u = in(reg) u,
            in("rdx") factor,
            carry = inout(reg) carry,
            low = out(reg) _,
            high = out(reg) _,
            options(nostack),
        );
    }
    carry
}
