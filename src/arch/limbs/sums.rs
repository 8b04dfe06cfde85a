//! Addition and subtraction.

use super::for_each_block;
use crate::{arch::Backend, limb::Limb};

/// Vectors pay from these lengths.
#[cfg(target_arch = "x86_64")]
const AVX512_FROM: usize = 16;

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
            Backend::Avx512Ifma(_) if len >= AVX512_FROM => by_vectors::<SUBTRACT>(out, u, v, len),
            _ => by_blocks::<SUBTRACT>(out, u, v, len, false),
        }
    }
}

/// Adds eight lanes at once and finds their carries by one scalar addition: with a bit for each
/// lane that makes a carry and one for each that would pass it on, `2 × makes + passes` runs each
/// carry through the passing lanes above it.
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
        by_blocks::<SUBTRACT>(out.add(whole), u.add(whole), v.add(whole), len - whole, carry != 0)
    }
}

/// One carry chain moves a limb a cycle. So each block starts its own, and several run at once;
/// the carry from below is added afterwards, and almost never gets past the first limb.
#[inline(never)]
unsafe fn by_blocks<const SUBTRACT: bool>(
    out: *mut Limb,
    u: *const Limb,
    v: *const Limb,
    len: usize,
    mut carry: bool,
) -> Limb {
    // SAFETY: the block lies within `len`, and each limb is read before it is written.
    for_each_block!(len, |at, LEN| unsafe {
        let (out, u, v) = (out.add(at), u.add(at), v.add(at));
        let (first, mut own_carry) = step::<SUBTRACT>(*u, *v, false);
        for i in 1..LEN {
            (*out.add(i), own_carry) = step::<SUBTRACT>(*u.add(i), *v.add(i), own_carry);
        }
        let ripples;
        (*out, ripples) = step::<SUBTRACT>(first, carry.into(), false);
        carry = own_carry;
        if ripples {
            carry |= ripple::<SUBTRACT>(std::slice::from_raw_parts_mut(out.add(1), LEN - 1));
        }
    });
    carry.into()
}

#[cold]
#[inline(always)]
fn ripple<const SUBTRACT: bool>(limbs: &mut [Limb]) -> bool {
    // Otherwise the compiler keeps the whole block in registers for this rare case.
    std::hint::black_box(());
    limbs.iter_mut().all(|limb| {
        let carry;
        (*limb, carry) = step::<SUBTRACT>(*limb, 1, false);
        carry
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
