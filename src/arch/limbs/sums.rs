//! Addition and subtraction.

use super::for_each_block;
use crate::{
    arch::{Backend, rarely},
    limb::Limb,
};
use std::ops::Range;

/// `out = u + v`, or `u − v` with `SUBTRACT`; returns the carry or borrow.
///
/// # Safety
///
/// Each pointer must be valid for `len` limbs. `out` may be `u` or `v`, and is otherwise apart.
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
            Backend::Avx512Ifma(_) if len >= 16 => by_vectors::<SUBTRACT>(out, u, v, len),
            _ => by_blocks::<SUBTRACT>(out, u, v, len),
        }
    }
}

/// Adds eight lanes at once and finds their carries by one scalar addition: with a bit for each
/// lane that makes a carry and one for each that would pass it on, `2 × makes + passes` runs each
/// carry through the passing lanes above it. On four lanes this is no faster than `by_blocks`.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,avx512dq")]
#[inline(never)]
unsafe fn by_vectors<const SUBTRACT: bool>(
    out: *mut Limb,
    u: *const Limb,
    v: *const Limb,
    len: usize,
) -> Limb {
    use std::arch::x86_64::*;
    let ones = _mm512_set1_epi64(-1);
    let mut carry = 0;
    let whole = len & !7;
    // SAFETY: each vector lies within `len`, and is read before it is written.
    unsafe {
        for at in (0..whole).step_by(8) {
            let (a, b) =
                (_mm512_loadu_si512(u.add(at).cast()), _mm512_loadu_si512(v.add(at).cast()));
            let (lanes, makes, passes) = if SUBTRACT {
                (
                    _mm512_sub_epi64(a, b),
                    _mm512_cmplt_epu64_mask(a, b),
                    _mm512_cmpeq_epu64_mask(a, b),
                )
            } else {
                let sum = _mm512_add_epi64(a, b);
                (sum, _mm512_cmplt_epu64_mask(sum, a), _mm512_cmpeq_epu64_mask(sum, ones))
            };
            let run = 2 * u32::from(makes) + u32::from(passes) + carry;
            let receives = run as u8 ^ passes;
            carry = run >> 8;
            let lanes = if SUBTRACT {
                _mm512_mask_add_epi64(lanes, receives, lanes, ones)
            } else {
                _mm512_mask_sub_epi64(lanes, receives, lanes, ones)
            };
            _mm512_storeu_si512(out.add(at).cast(), lanes);
        }
        let (rest, mut carry) = (len - whole, carry != 0);
        for_each_block!(rest, 4, |at, LEN| for i in (0..LEN).map(|i| whole + at + i) {
            (*out.add(i), carry) = step::<SUBTRACT>(*u.add(i), *v.add(i), carry);
        });
        carry.into()
    }
}

/// One carry chain moves a limb a cycle. So each full block starts its own, and several run at once;
/// the carry from below is added afterwards, and almost never gets past the first limb.
#[inline(never)]
unsafe fn by_blocks<const SUBTRACT: bool>(
    out: *mut Limb,
    u: *const Limb,
    v: *const Limb,
    len: usize,
) -> Limb {
    let mut carry = false;
    // SAFETY: the block lies within `len`, and each limb is read before it is written.
    for_each_block!(len, 8, |at, LEN| unsafe {
        let (out, u, v) = (out.add(at), u.add(at), v.add(at));
        if LEN < 8 {
            for i in 0..LEN {
                (*out.add(i), carry) = step::<SUBTRACT>(*u.add(i), *v.add(i), carry);
            }
        } else {
            let (first, mut own_carry) = step::<SUBTRACT>(*u, *v, false);
            for i in 1..LEN {
                (*out.add(i), own_carry) = step::<SUBTRACT>(*u.add(i), *v.add(i), own_carry);
            }
            let ripples;
            (*out, ripples) = step::<SUBTRACT>(first, carry.into(), false);
            carry = own_carry;
            if ripples {
                carry |= ripple::<SUBTRACT>(out, 1..LEN);
            }
        }
    });
    carry.into()
}

/// Adds or subtracts 1 at the bottom of some limbs of a block; returns whether it left their top.
#[inline(always)]
unsafe fn ripple<const SUBTRACT: bool>(block: *mut Limb, mut limbs: Range<usize>) -> bool {
    rarely();
    limbs.all(|i| {
        // SAFETY: the caller vouches for these limbs. The read is volatile so that the compiler
        // does not keep the whole block in registers for this rare case.
        unsafe {
            let carry;
            (*block.add(i), carry) = step::<SUBTRACT>(block.add(i).read_volatile(), 1, false);
            carry
        }
    })
}

#[inline(always)]
pub(super) fn step<const SUBTRACT: bool>(a: Limb, b: Limb, carry: bool) -> (Limb, bool) {
    // Only the intrinsics reliably become one chain of `adc`.
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{_addcarry_u64, _subborrow_u64};
        let mut result = 0;
        let carry = if SUBTRACT {
            _subborrow_u64(carry.into(), a, b, &mut result)
        } else {
            _addcarry_u64(carry.into(), a, b, &mut result)
        };
        (result, carry != 0)
    }
    #[cfg(not(target_arch = "x86_64"))]
    if SUBTRACT { a.borrowing_sub(b, carry) } else { a.carrying_add(b, carry) }
}
