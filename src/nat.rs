//! Safe linear-time arithmetic on natural numbers held as limb slices.
//!
//! The second operand may be shorter than the first. A returned carry or borrow is what left the
//! top of the output.

use crate::{
    arch::{Backend, limbs::portable},
    limb::Limb,
};
use std::cmp::Ordering;

/// `sum = u + v`, where `sum` is as long as `u`.
#[inline]
pub fn add(backend: Backend, sum: &mut [Limb], u: &[Limb], v: &[Limb]) -> Limb {
    sum.copy_from_slice(u);
    add_assign(backend, sum, v)
}

/// `difference = u − v`, where `difference` is as long as `u`.
#[inline]
pub fn sub(backend: Backend, difference: &mut [Limb], u: &[Limb], v: &[Limb]) -> Limb {
    difference.copy_from_slice(u);
    sub_assign(backend, difference, v)
}

/// `u += v`
#[inline]
pub fn add_assign(backend: Backend, u: &mut [Limb], v: &[Limb]) -> Limb {
    addmul_1(backend, u, v, 1)
}

/// `u −= v`
#[inline]
pub fn sub_assign(backend: Backend, u: &mut [Limb], v: &[Limb]) -> Limb {
    submul_1(backend, u, v, 1)
}

/// `u = v − u`, for equal lengths.
#[inline]
pub fn sub_from(backend: Backend, u: &mut [Limb], v: &[Limb]) -> Limb {
    negate(u) - add_assign(backend, u, v)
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

/// `u = 0 − u`
#[inline]
pub fn negate(u: &mut [Limb]) -> Limb {
    u.iter_mut().for_each(|limb| *limb = !*limb);
    1 - add_limb(u, 1)
}

/// `product = u × factor`, for equal lengths.
#[inline]
pub fn mul_1(backend: Backend, product: &mut [Limb], u: &[Limb], factor: Limb) -> Limb {
    product.fill(0);
    addmul_1(backend, product, u, factor)
}

/// `u ×= factor`
#[inline]
pub fn mul_1_assign(_backend: Backend, u: &mut [Limb], factor: Limb) -> Limb {
    let mut carry = 0;
    for u in u {
        (*u, carry) = u.carrying_mul(factor, carry);
    }
    carry
}

/// `u += v × factor`
#[inline]
pub fn addmul_1(_backend: Backend, u: &mut [Limb], v: &[Limb], factor: Limb) -> Limb {
    let carry = portable::addmul_1(u, v, factor);
    add_limb(&mut u[v.len()..], carry)
}

/// `u −= v × factor`
#[inline]
pub fn submul_1(_backend: Backend, u: &mut [Limb], v: &[Limb], factor: Limb) -> Limb {
    let borrow = portable::submul_1(u, v, factor);
    sub_limb(&mut u[v.len()..], borrow)
}

/// `u <<= bits`, for `bits` below 64. Returns the bits shifted out, at the bottom of a limb.
#[inline]
pub fn shl_assign(backend: Backend, u: &mut [Limb], bits: u32) -> Limb {
    mul_1_assign(backend, u, 1 << bits)
}

/// `u >>= bits`, for `bits` below 64. Returns the bits shifted out, at the top of a limb.
#[inline]
pub fn shr_assign(_backend: Backend, u: &mut [Limb], bits: u32) -> Limb {
    let mut carry = 0;
    for u in u.iter_mut().rev() {
        (*u, carry) = (*u >> bits | carry, u.unbounded_shl(64 - bits));
    }
    carry
}

/// Compares by value; the lengths may differ either way.
#[inline]
pub fn compare(u: &[Limb], v: &[Limb]) -> Ordering {
    let (u, v) = (trimmed(u), trimmed(v));
    u.len().cmp(&v.len()).then_with(|| u.iter().rev().cmp(v.iter().rev()))
}

/// `difference = |u − v|`, where `difference` is as long as `u`. Returns whether `u < v`.
#[inline]
pub fn abs_diff(backend: Backend, difference: &mut [Limb], u: &[Limb], v: &[Limb]) -> bool {
    let negative = compare(u, v).is_lt();
    if negative {
        let (low, high) = difference.split_at_mut(v.len());
        sub(backend, low, v, &u[..v.len()]);
        high.fill(0);
    } else {
        sub(backend, difference, u, v);
    }
    negative
}

/// `u` without its leading zero limbs.
#[inline]
pub fn trimmed(u: &[Limb]) -> &[Limb] {
    &u[..u.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}
