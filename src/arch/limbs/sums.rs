//! Addition and subtraction.

use super::{
    chains::{Carry, chain},
    for_each_group,
};
use crate::{
    arch::{Backend, rarely},
    limb::Limb,
};
#[cfg(target_arch = "x86_64")]
use {crate::arch::Avx512, std::arch::x86_64::*};

/// `out = u + v`, or `u − v` with `SUBTRACT`; returns the carry or borrow.
///
/// # Safety
///
/// Each pointer must be valid for `len` limbs. As in GMP, `out` may overlap an operand that starts
/// no lower than it, or any operand of at most 4 limbs.
#[inline]
pub unsafe fn add_or_sub<const SUBTRACT: bool>(
    backend: Backend,
    out: *mut Limb,
    u: *const Limb,
    v: *const Limb,
    len: usize,
) -> Limb {
    // SAFETY: passed on from the caller; the back end proves the instructions.
    unsafe {
        match backend {
            #[cfg(target_arch = "x86_64")]
            Backend::Avx512Ifma(lanes) if len >= 16 => {
                by_vectors::<SUBTRACT>(lanes, out, u, v, len)
            }
            _ => by_groups::<SUBTRACT>(out, u, v, len),
        }
    }
}

/// Eight limbs at a time. On four lanes this would be no faster than `by_groups`.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512dq")]
#[inline(never)]
unsafe fn by_vectors<const SUBTRACT: bool>(
    lanes: Avx512,
    out: *mut Limb,
    u: *const Limb,
    v: *const Limb,
    len: usize,
) -> Limb {
    let mut carry = 0;
    // SAFETY: each vector lies within `len`, and is read before it is written.
    unsafe {
        for at in (0..len & !7).step_by(8) {
            let (a, b) =
                (_mm512_loadu_si512(u.add(at).cast()), _mm512_loadu_si512(v.add(at).cast()));
            _mm512_storeu_si512(
                out.add(at).cast(),
                add_lanes::<SUBTRACT>(lanes, [a, b], _mm512_set1_epi64(-1), &mut carry),
            );
        }
        finish::<SUBTRACT>(out, u, v, len, carry as Carry)
    }
}

/// `a + b + carry`, or `a − b − carry`, for numbers of eight limbs. Updates `carry`. Every bit of
/// `ones` must be set.
///
/// One scalar addition finds all the carries, with no branch. Take a bit for each lane that makes
/// a carry, and one for each that would pass a carry on. Then `2 × makes + passes` runs each carry
/// through the passing lanes above it.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn add_lanes<const SUBTRACT: bool>(
    _: Avx512,
    [a, b]: [__m512i; 2],
    ones: __m512i,
    carry: &mut u32,
) -> __m512i {
    // SAFETY: the token proves these instructions, and they touch no memory.
    unsafe {
        let (lanes, makes, passes) = if SUBTRACT {
            (_mm512_sub_epi64(a, b), _mm512_cmplt_epu64_mask(a, b), _mm512_cmpeq_epu64_mask(a, b))
        } else {
            let sum = _mm512_add_epi64(a, b);
            (sum, _mm512_cmplt_epu64_mask(sum, a), _mm512_cmpeq_epu64_mask(sum, ones))
        };
        // Hidden from the compiler, which would move the mask twice, once for each width.
        let mut passes = u32::from(passes);
        std::arch::asm!("/* {:e} */", inout(reg) passes, options(pure, nomem, nostack, preserves_flags));
        let run = 2 * u32::from(makes) + passes + *carry;
        let receives = (run ^ passes) as u8;
        *carry = run >> 8;
        if SUBTRACT {
            _mm512_mask_add_epi64(lanes, receives, lanes, ones)
        } else {
            _mm512_mask_sub_epi64(lanes, receives, lanes, ones)
        }
    }
}

/// A carry chain advances only one limb a cycle. So each group of 8 limbs starts a chain of its
/// own, and the CPU runs several at once. The carry from the group below is added afterwards, and
/// almost never gets past the first limb.
#[inline(never)]
unsafe fn by_groups<const SUBTRACT: bool>(
    out: *mut Limb,
    u: *const Limb,
    v: *const Limb,
    len: usize,
) -> Limb {
    let mut carry: Carry = 0;
    // SAFETY: each group lies within `len`.
    unsafe {
        for at in (0..len & !7).step_by(8) {
            let mut own_carry = 0;
            let first = group::<SUBTRACT, 4>(out, u, v, at, &mut own_carry);
            group::<SUBTRACT, 4>(out, u, v, at + 4, &mut own_carry);
            let ripples;
            (*out.add(at), ripples) = step::<SUBTRACT>(first, carry);
            carry = own_carry;
            if ripples {
                rarely();
                // Volatile, or the compiler keeps the whole group in registers for this.
                carry |= Carry::from((at + 1..at + 8).all(|i| {
                    let ripples;
                    (*out.add(i), ripples) = step::<SUBTRACT>(out.add(i).read_volatile(), 1);
                    ripples
                }));
            }
        }
        finish::<SUBTRACT>(out, u, v, len, carry)
    }
}

/// Does the limbs past the last multiple of 8.
#[inline(always)]
unsafe fn finish<const SUBTRACT: bool>(
    out: *mut Limb,
    u: *const Limb,
    v: *const Limb,
    len: usize,
    mut carry: Carry,
) -> Limb {
    let rest = len % 8;
    for_each_group!(rest, 8, |at, LEN| {
        // SAFETY: the group lies within `len`.
        unsafe {
            // Three limbs make one group, like 1, 2 and 4, so that they too may overlap anyhow.
            if LEN == 2 && len == 3 {
                group::<SUBTRACT, 3>(out, u, v, 0, &mut carry);
                return carry as Limb;
            }
            group::<SUBTRACT, LEN>(out, u, v, len - rest + at, &mut carry)
        };
    });
    carry as Limb
}

/// Does `LEN` limbs from `at`, reading them all before it writes any. Returns the first.
#[inline(always)]
unsafe fn group<const SUBTRACT: bool, const LEN: usize>(
    out: *mut Limb,
    u: *const Limb,
    v: *const Limb,
    at: usize,
    carry: &mut Carry,
) -> Limb {
    // SAFETY: the caller vouches for those limbs at each pointer.
    unsafe {
        let limbs = chain::<SUBTRACT, LEN>(*u.add(at).cast(), &*v.add(at).cast(), carry);
        *out.add(at).cast() = limbs;
        limbs[0]
    }
}

#[inline(always)]
fn step<const SUBTRACT: bool>(limb: Limb, carry: Carry) -> (Limb, bool) {
    if SUBTRACT { limb.overflowing_sub(carry as Limb) } else { limb.overflowing_add(carry as Limb) }
}
