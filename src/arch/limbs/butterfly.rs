//! The sum and the difference of two numbers in one pass.
//!
//! Each function takes equal lengths, and returns the sum's carry and the difference's borrow.

use super::sums::add_or_sub;
use crate::{arch::Backend, limb::Limb};

/// `(x, out) = (x + y, x − y)`
#[inline(always)]
pub fn add_in_place(
    backend: Backend,
    x: &mut [Limb],
    y: &[Limb],
    out: &mut [Limb],
) -> (Limb, Limb) {
    assert!(y.len() == x.len() && out.len() == x.len());
    let (len, x) = (x.len(), x.as_mut_ptr());
    // SAFETY: each has `len` limbs, and only the sum is in place.
    unsafe { both::<true>(backend, x, out.as_mut_ptr(), x, y.as_ptr(), len) }
}

/// `(x, out) = (y + x, y − x)`
#[inline(always)]
pub fn add_in_place_reversed(
    backend: Backend,
    x: &mut [Limb],
    y: &[Limb],
    out: &mut [Limb],
) -> (Limb, Limb) {
    assert!(y.len() == x.len() && out.len() == x.len());
    let (len, x) = (x.len(), x.as_mut_ptr());
    // SAFETY: each has `len` limbs, and only the sum is in place.
    unsafe { both::<true>(backend, x, out.as_mut_ptr(), y.as_ptr(), x, len) }
}

/// `(out, x) = (x + y, x − y)`
#[inline(always)]
pub fn sub_in_place(
    backend: Backend,
    x: &mut [Limb],
    y: &[Limb],
    out: &mut [Limb],
) -> (Limb, Limb) {
    assert!(y.len() == x.len() && out.len() == x.len());
    let (len, x) = (x.len(), x.as_mut_ptr());
    // SAFETY: each has `len` limbs, and only the difference is in place.
    unsafe { both::<false>(backend, out.as_mut_ptr(), x, x, y.as_ptr(), len) }
}

/// # Safety
///
/// Each pointer must be valid for `len` limbs. The sum if `SUM_IN_PLACE`, and otherwise the
/// difference, may be `u` or `v`; apart from that the outputs overlap nothing.
#[inline(always)]
unsafe fn both<const SUM_IN_PLACE: bool>(
    backend: Backend,
    sum: *mut Limb,
    difference: *mut Limb,
    u: *const Limb,
    v: *const Limb,
    len: usize,
) -> (Limb, Limb) {
    // SAFETY: passed on from the caller. The back end proves the instructions, and of two passes
    // the one in place comes last.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        if backend.adx().is_some() {
            return on_two_flags(sum, difference, u, v, len);
        }
        if SUM_IN_PLACE {
            let borrow = add_or_sub::<true>(backend, difference, u, v, len);
            (add_or_sub::<false>(backend, sum, u, v, len), borrow)
        } else {
            let carry = add_or_sub::<false>(backend, sum, u, v, len);
            (carry, add_or_sub::<true>(backend, difference, u, v, len))
        }
    }
}

/// The carry flag carries the sum u + v, and the overflow flag the difference, as u + !v + 1. The
/// loops count with `lea` and `jrcxz`, which touch neither flag.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
unsafe fn on_two_flags(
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
