//! Sums, differences, shifts, and products and quotients by one limb.
//!
//! The second operand may be shorter than the first. A returned carry or borrow is what left the
//! top of the output.

use crate::{
    arch::{
        Backend,
        limbs::{
            self,
            Input::{Apart, InPlace},
            OneLimb,
        },
    },
    limb::Limb,
};

pub use limbs::{LimbDivisor, clear, copy, mod_1};

/// `sum = u + v`, where `sum` is as long as `u`.
#[inline]
pub fn add(backend: Backend, sum: &mut [Limb], u: &[Limb], v: &[Limb]) -> Limb {
    let ((low, high), (u_low, u_high)) = (sum.split_at_mut(v.len()), u.split_at(v.len()));
    let carry = limbs::add_or_sub::<false>(backend, low, Apart(u_low), Apart(v));
    copy_with_carry::<false>(high, u_high, carry)
}

/// `difference = u − v`, where `difference` is as long as `u`.
#[inline]
pub fn sub(backend: Backend, difference: &mut [Limb], u: &[Limb], v: &[Limb]) -> Limb {
    let ((low, high), (u_low, u_high)) = (difference.split_at_mut(v.len()), u.split_at(v.len()));
    let borrow = limbs::add_or_sub::<true>(backend, low, Apart(u_low), Apart(v));
    copy_with_carry::<true>(high, u_high, borrow)
}

/// `u += v`
#[inline]
pub fn add_assign(backend: Backend, u: &mut [Limb], v: &[Limb]) -> Limb {
    let (low, high) = u.split_at_mut(v.len());
    add_limb(high, limbs::add_or_sub::<false>(backend, low, InPlace, Apart(v)))
}

/// `u −= v`
#[inline]
pub fn sub_assign(backend: Backend, u: &mut [Limb], v: &[Limb]) -> Limb {
    let (low, high) = u.split_at_mut(v.len());
    sub_limb(high, limbs::add_or_sub::<true>(backend, low, InPlace, Apart(v)))
}

/// `u = v − u`, for equal lengths.
#[inline]
pub fn sub_from(backend: Backend, u: &mut [Limb], v: &[Limb]) -> Limb {
    limbs::add_or_sub::<true>(backend, u, Apart(v), InPlace)
}

/// `u += limb`
#[inline]
pub fn add_limb(u: &mut [Limb], mut limb: Limb) -> Limb {
    for u in u {
        let carry;
        (*u, carry) = u.overflowing_add(limb);
        if !carry {
            return 0;
        }
        limb = 1;
    }
    limb
}

/// `u −= limb`
#[inline]
pub fn sub_limb(u: &mut [Limb], mut limb: Limb) -> Limb {
    for u in u {
        let borrow;
        (*u, borrow) = u.overflowing_sub(limb);
        if !borrow {
            return 0;
        }
        limb = 1;
    }
    limb
}

/// `u += limb`, wrapping. It does not branch on the sign, which is often unpredictable.
#[inline(always)]
pub fn add_signed_limb(u: &mut [Limb], limb: i64) {
    let Some((lowest, rest)) = u.split_first_mut() else { return };
    let ripples;
    (*lowest, ripples) = lowest.overflowing_add_signed(limb);
    if ripples {
        if limb < 0 {
            sub_limb(rest, 1)
        } else {
            add_limb(rest, 1)
        };
    }
}

/// `u += value`. Returns what is left for the limbs above.
#[inline]
pub fn add_signed(u: &mut [Limb], mut value: i128) -> i128 {
    for limb in u {
        if value == 0 {
            break;
        }
        value += i128::from(*limb);
        (*limb, value) = (value as Limb, value >> 64);
    }
    value
}

/// `u = 0 − u`
#[inline]
pub fn negate(u: &mut [Limb]) -> Limb {
    u.iter_mut().for_each(|limb| *limb = !*limb);
    1 - add_limb(u, 1)
}

/// `product = u × factor`, for equal lengths.
#[inline]
pub fn mul_1(backend: Backend, product: &mut [Limb], u: &[Limb], factor: Limb) -> Limb {
    limbs::mul_1(backend, product, Apart(u), factor)
}

/// `u ×= factor`
#[inline]
pub fn mul_1_assign(backend: Backend, u: &mut [Limb], factor: Limb) -> Limb {
    limbs::mul_1(backend, u, InPlace, factor)
}

/// `u += v × factor`
#[inline]
pub fn addmul_1(backend: Backend, u: &mut [Limb], v: &[Limb], factor: Limb) -> Limb {
    let (low, high) = u.split_at_mut(v.len());
    add_limb(high, limbs::addmul_1(backend, low, v, factor))
}

/// `u −= v × factor`
#[inline]
pub fn submul_1(backend: Backend, u: &mut [Limb], v: &[Limb], factor: Limb) -> Limb {
    let (low, high) = u.split_at_mut(v.len());
    sub_limb(high, limbs::submul_1(backend, low, v, factor))
}

/// `quotient = u / divisor`, for equal lengths. Returns the remainder. The divisor is a limb other
/// than zero, or a [`LimbDivisor`].
#[inline]
pub fn divrem_1(quotient: &mut [Limb], u: &[Limb], divisor: impl OneLimb) -> Limb {
    limbs::divrem_1(quotient, Apart(u), divisor)
}

/// As [`divrem_1`], in place.
#[inline]
pub fn divrem_1_assign(u: &mut [Limb], divisor: impl OneLimb) -> Limb {
    limbs::divrem_1(u, InPlace, divisor)
}

/// `shifted = u << bits`, for equal lengths and `bits` below 64. Returns the bits shifted out, at
/// the bottom of a limb.
#[inline]
pub fn shl(backend: Backend, shifted: &mut [Limb], u: &[Limb], bits: u32) -> Limb {
    limbs::shift::<true>(backend, shifted, Apart(u), bits)
}

/// As [`shl`], in place.
#[inline]
pub fn shl_assign(backend: Backend, u: &mut [Limb], bits: u32) -> Limb {
    limbs::shift::<true>(backend, u, InPlace, bits)
}

/// `shifted = u >> bits`, for equal lengths and `bits` below 64. Returns the bits shifted out, at
/// the top of a limb.
#[inline]
pub fn shr(backend: Backend, shifted: &mut [Limb], u: &[Limb], bits: u32) -> Limb {
    limbs::shift::<false>(backend, shifted, Apart(u), bits)
}

/// As [`shr`], in place.
#[inline]
pub fn shr_assign(backend: Backend, u: &mut [Limb], bits: u32) -> Limb {
    limbs::shift::<false>(backend, u, InPlace, bits)
}

/// `difference = |u − v|`, where `difference` is as long as `u`. Returns whether `u < v`.
#[inline(always)]
pub fn abs_diff(backend: Backend, difference: &mut [Limb], u: &[Limb], v: &[Limb]) -> bool {
    let ((low, high), (u_low, u_high)) = (difference.split_at_mut(v.len()), u.split_at(v.len()));
    let negative = u_high.iter().all(|&limb| limb == 0) && u_low.iter().rev().lt(v.iter().rev());
    let (larger, smaller) = if negative { (v, u_low) } else { (u_low, v) };
    let borrow = limbs::add_or_sub::<true>(backend, low, Apart(larger), Apart(smaller));
    copy_with_carry::<true>(high, u_high, borrow);
    negative
}

/// `out = u + carry`, or `u − carry` with `SUBTRACT`.
#[inline(always)]
fn copy_with_carry<const SUBTRACT: bool>(out: &mut [Limb], u: &[Limb], carry: Limb) -> Limb {
    // Most such tails are too short to be worth a call to `memcpy`.
    match (out, u) {
        ([], []) => carry,
        ([out], [u]) => {
            let (limb, carry) =
                if SUBTRACT { u.overflowing_sub(carry) } else { u.overflowing_add(carry) };
            *out = limb;
            carry.into()
        }
        (out, u) => {
            out.copy_from_slice(u);
            if SUBTRACT { sub_limb(out, carry) } else { add_limb(out, carry) }
        }
    }
}

/// Copies `u` to the low end of `place`, and clears the rest.
#[inline(always)]
pub fn copy_padded(place: &mut [Limb], u: &[Limb]) {
    let (low, high) = place.split_at_mut(u.len());
    copy(low, u);
    clear(high);
}

/// `u` modulo B².
#[inline(always)]
pub fn low_two(u: &[Limb]) -> u128 {
    let limb = |at: usize| u128::from(u.get(at).copied().unwrap_or(0));
    limb(1) << 64 | limb(0)
}

/// The zero limbs at the low end of `u`.
#[inline(always)]
pub fn low_zeros(u: &[Limb]) -> usize {
    u.iter().position(|&limb| limb != 0).unwrap_or(u.len())
}

/// `u` without its leading zero limbs.
#[inline]
pub fn trimmed(u: &[Limb]) -> &[Limb] {
    &u[..u.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}

/// The bits of a number whose top limb is not zero.
#[inline(always)]
pub fn bit_len(u: &[Limb]) -> usize {
    64 * u.len() - u[u.len() - 1].leading_zeros() as usize
}
