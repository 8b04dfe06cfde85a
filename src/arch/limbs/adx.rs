//! Kernels with `mulx`, `adcx` and `adox`, which keep two carry chains going at once.

use super::{basecase::Basecase, rows::Rows};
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
                ".p2align 6",
                ".cfi_startproc",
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
            "fixed_product {un}, {vn}",
            ".endif";
            un = const UN, vn = const VN, swapped = sym Self::product::<VN, UN>
        );
        fn square<const LEN: usize> = ("fixed_square {}"; const LEN);
        fn long_row<> = ("long_row";);
        fn long_product<const FIRST_WIDTH: usize> = ("long_product {}"; const FIRST_WIDTH);
        fn long_square<const FIRST_WIDTH: usize> = ("long_square {}"; const FIRST_WIDTH);
    }
}

/// Runs `$step` on each of `$len` limbs, between `$start` and `$end`; gives the new carry.
/// A step finds the limb's product in `low` and `high`, and the high half before it in `carry`.
macro_rules! row_block {
    ($len:ident, $out:ident, $u:ident, $factor:ident, $carry:ident;
     $start:literal; $($step:literal),*; $($end:literal),*) => {{
        let mut carry = $carry;
        asm!(
            $start,
            ".irp i, 0, 1, 2, 3, 4, 5, 6, 7",
            r".if \i < {len}",
            r"mulx {high}, {low}, [{u} + 8 * \i]",
            $($step,)*
            r"mov [{out} + 8 * \i], {low}",
            "mov {carry}, {high}",
            ".endif",
            ".endr",
            $($end,)*
            len = const $len,
            out = in(reg) $out,
            u = in(reg) $u,
            in("rdx") $factor,
            carry = inout(reg) carry,
            low = out(reg) _,
            high = out(reg) _,
            options(nostack),
        );
        carry
    }};
}

impl Rows for Adx {
    #[inline(always)]
    unsafe fn mul<const LEN: usize>(
        out: *mut Limb,
        u: *const Limb,
        factor: Limb,
        carry: Limb,
    ) -> Limb {
        // SAFETY: the caller vouches for the instructions and for `LEN` limbs at each pointer.
        unsafe {
            row_block!(LEN, out, u, factor, carry;
                "xor {low:e}, {low:e}";
                "adc {low}, {carry}";
                "adc {carry}, 0")
        }
    }

    #[inline(always)]
    unsafe fn addmul<const LEN: usize>(
        out: *mut Limb,
        u: *const Limb,
        factor: Limb,
        carry: Limb,
    ) -> Limb {
        // SAFETY: as in `mul`.
        unsafe {
            row_block!(LEN, out, u, factor, carry;
                "xor {low:e}, {low:e}";
                r"adox {low}, [{out} + 8 * \i]", "adcx {low}, {carry}";
                "mov {low:e}, 0", "adox {carry}, {low}", "adcx {carry}, {low}")
        }
    }

    #[inline(always)]
    unsafe fn submul<const LEN: usize>(
        out: *mut Limb,
        u: *const Limb,
        factor: Limb,
        carry: Limb,
    ) -> Limb {
        // SAFETY: as in `mul`.
        unsafe {
            // out − x = out + !x + 1, where no carry means a borrow.
            row_block!(LEN, out, u, factor, carry;
                "xor {low:e}, {low:e}\n stc";
                "adox {low}, {carry}", "not {low}", r"adcx {low}, [{out} + 8 * \i]";
                "mov {low:e}, 0", "adox {carry}, {low}", "sbb {carry}, -1")
        }
    }
}
