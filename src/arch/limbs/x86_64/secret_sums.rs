//! Addition and subtraction with no branch or address that depends on a limb.

use super::{chains::Carry, linear::by_one_chain, sums::by_vectors};
use crate::{
    arch::{Avx2, Backend, lanes::Lanes, limbs::sum_groups::finish, opaque},
    limb::Limb,
    tuning::kernels::fresh_operands::SUMS_BY_LANES,
};
use std::arch::x86_64::*;

/// As [`add_or_sub`](crate::arch::limbs::raw::add_or_sub), in constant time.
///
/// # Safety
///
/// As for that.
#[inline(always)]
pub unsafe extern "C" fn add_or_sub_secrets<const SUBTRACT: bool>(
    out: *mut Limb,
    u: *const Limb,
    v: *const Limb,
    len: usize,
) -> Limb {
    // SAFETY: passed on from the caller; the back end proves the instructions.
    unsafe {
        match Backend::chosen().filter(|_| len >= SUMS_BY_LANES) {
            Some(Backend::Avx512Ifma(lanes)) => by_vectors::<SUBTRACT>(lanes, out, u, v, len),
            Some(Backend::Avx2(lanes) | Backend::Avx2WithAdx(lanes, _)) => {
                by_four_lanes_without_branches::<SUBTRACT>(lanes, out, u, v, len)
            }
            Some(Backend::Portable | Backend::Adx(_)) | None => {
                by_one_chain::<SUBTRACT>(out, u, v, len)
            }
        }
    }
}

/// One scalar addition finds the carries of eight limbs. Each lane gives it a digit of two bits: 2 if
/// the lane makes a carry, 1 if it would pass one on, and else 0. With 2 added, those digits do just
/// the same, and the low bit of each changes if it receives a carry.
///
/// It takes an eighth longer than the library's own kernel, which branches on a carry that is passed on.
#[target_feature(enable = "avx2")]
#[inline(never)]
unsafe fn by_four_lanes_without_branches<const SUBTRACT: bool>(
    l: Avx2,
    out: *mut Limb,
    u: *const Limb,
    v: *const Limb,
    len: usize,
) -> Limb {
    // Lanes compare as signed numbers, so limbs have their top bit flipped meanwhile.
    let flip = l.splat(1 << 63);
    let passing = if SUBTRACT { flip } else { l.splat(!(1 << 63)) };
    let places = [_mm256_setr_epi64x(0, 2, 4, 6), _mm256_setr_epi64x(8, 10, 12, 14)];
    let mut carry: u64 = 0;
    // SAFETY: each group lies within `len`, and is read before it is written.
    unsafe {
        for at in (0..len & !7).step_by(8) {
            let (mut plain, mut digits) = ([flip; 2], 0);
            for (half, plain) in plain.iter_mut().enumerate() {
                let a = l.xor(_mm256_loadu_si256(u.add(at + 4 * half).cast()), flip);
                let b = _mm256_loadu_si256(v.add(at + 4 * half).cast());
                *plain = if SUBTRACT { l.sub(a, b) } else { l.add(a, b) };
                let [more, less] = if SUBTRACT { [*plain, a] } else { [a, *plain] };
                let (makes, passes) =
                    (_mm256_cmpgt_epi64(more, less), _mm256_cmpeq_epi64(*plain, passing));
                let bits = _mm256_castsi256_ps(_mm256_blend_epi32::<0xaa>(passes, makes));
                // Hidden from the compiler, which would pack the two vectors by slower shuffles.
                digits |= opaque(_mm256_movemask_ps(bits) as u64) << (8 * half);
            }
            let run = opaque(digits + 0xaaaa) + carry;
            carry = run >> 16;
            let changes = _mm256_set1_epi32((run ^ digits) as i32);
            for half in 0..2 {
                let received = l.and(_mm256_srlv_epi64(changes, places[half]), l.splat(1));
                let plain = l.xor(plain[half], flip);
                let whole = if SUBTRACT { l.sub(plain, received) } else { l.add(plain, received) };
                _mm256_storeu_si256(out.add(at + 4 * half).cast(), whole);
            }
        }
        finish::<SUBTRACT>(out, u, v, len, carry as Carry)
    }
}
