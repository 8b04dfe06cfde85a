//! Addition and subtraction, with the contract of
//! [`add_or_sub`](crate::arch::limbs::raw::add_or_sub).

use super::{chains::Carry, linear::by_one_chain};
use crate::{
    arch::{
        Avx2, Avx512, Backend,
        lanes::Lanes,
        limbs::sum_groups::{finish, group},
        rarely,
    },
    limb::Limb,
    tuning::kernels::{SUMS_BY_EIGHT_LANES, SUMS_BY_FOUR_LANES},
};
use std::arch::x86_64::*;

/// On the back end's vectors if the length repays them, and otherwise in one carry chain.
///
/// `select` names each back end that comes here. Naming them again in the last arm would change
/// what the compiler inlines, and nearly double the size of some Toom steps.
#[inline(always)]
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
            Backend::Avx512Ifma(lanes) if len >= SUMS_BY_EIGHT_LANES => {
                by_vectors::<SUBTRACT>(lanes, out, u, v, len)
            }
            _ if len < SUMS_BY_FOUR_LANES => by_one_chain::<SUBTRACT>(out, u, v, len),
            Backend::Avx2(lanes) | Backend::Avx2WithAdx(lanes, _) => {
                by_four_lanes::<SUBTRACT>(lanes, out, u, v, len)
            }
            _ => by_one_chain::<SUBTRACT>(out, u, v, len),
        }
    }
}

/// Each lane takes the carry that the lane below it makes. That almost never makes another, and a
/// group of 8 limbs in which it does goes through a carry chain instead.
#[target_feature(enable = "avx2")]
#[inline(never)]
unsafe fn by_four_lanes<const SUBTRACT: bool>(
    l: Avx2,
    out: *mut Limb,
    u: *const Limb,
    v: *const Limb,
    len: usize,
) -> Limb {
    // Lanes compare as signed numbers, so limbs have their top bit flipped meanwhile.
    let flip = l.splat(1 << 63);
    let wrapped = |before, after| {
        if SUBTRACT { _mm256_cmpgt_epi64(after, before) } else { _mm256_cmpgt_epi64(before, after) }
    };
    let signs = |lanes| _mm256_movemask_pd(_mm256_castsi256_pd(lanes)) as Carry;
    // A lane that carries holds −1.
    let mut carries = l.splat(0);
    // SAFETY: each group lies within `len`, and is read before it is written.
    unsafe {
        for at in (0..len & !7).step_by(8) {
            let below = carries;
            let (mut results, mut ripples) = ([flip; 2], l.splat(0));
            for (half, result) in results.iter_mut().enumerate() {
                let a = l.xor(_mm256_loadu_si256(u.add(at + 4 * half).cast()), flip);
                let b = _mm256_loadu_si256(v.add(at + 4 * half).cast());
                let plain = if SUBTRACT { l.sub(a, b) } else { l.add(a, b) };
                let mut between = _mm256_permute2x128_si256::<0x21>(carries, wrapped(a, plain));
                // This is `shift_in`, hidden from the compiler, which would choose slower shuffles.
                std::arch::asm!("/* {} */", inout(ymm_reg) between, options(pure, nomem, nostack, preserves_flags));
                carries = wrapped(a, plain);
                let received = _mm256_alignr_epi8::<8>(carries, between);
                let whole = if SUBTRACT { l.add(plain, received) } else { l.sub(plain, received) };
                ripples = l.or(ripples, wrapped(plain, whole));
                *result = l.xor(whole, flip);
            }
            if signs(ripples) == 0 {
                _mm256_storeu_si256(out.add(at).cast(), results[0]);
                _mm256_storeu_si256(out.add(at + 4).cast(), results[1]);
            } else {
                rarely();
                let mut carry = signs(below) >> 3;
                // Hidden from the compiler, which would take the limbs out of the vectors.
                std::arch::asm!("", options(nostack, preserves_flags));
                group::<SUBTRACT, 4>(out, u, v, at, &mut carry);
                group::<SUBTRACT, 4>(out, u, v, at + 4, &mut carry);
                carries = l.splat(Limb::from(carry).wrapping_neg());
            }
        }
        finish::<SUBTRACT>(out, u, v, len, signs(carries) >> 3)
    }
}

/// Eight limbs at a time.
#[target_feature(enable = "avx512f,avx512dq")]
#[inline(never)]
pub(super) unsafe fn by_vectors<const SUBTRACT: bool>(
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
