//! Sums of products in three limbs.

use crate::{arch::limbs::terms::terms, limb::Limb};

/// Adds the [`terms`] `u[i] × v[INDEX − i]`.
#[inline(always)]
pub fn add_terms<const N: usize, const INDEX: usize, const WHICH: u8>(
    sum: &mut [Limb; 3],
    u: &[Limb; N],
    v: &[Limb; N],
) {
    let (first, count) = const { terms(N, INDEX, WHICH) };
    for i in first..first + count {
        let (low, high) = u[i].carrying_mul(v[INDEX - i], 0);
        add(sum, [low, high, 0]);
    }
}

/// `sum += 2 × other`
#[inline(always)]
pub fn add_twice(sum: &mut [Limb; 3], other: [Limb; 3]) {
    add(sum, other);
    add(sum, other);
}

#[inline(always)]
fn add(sum: &mut [Limb; 3], other: [Limb; 3]) {
    let mut carry = false;
    for (limb, other) in sum.iter_mut().zip(other) {
        (*limb, carry) = limb.carrying_add(other, carry);
    }
}

/// `sum += a × b`
#[inline(always)]
pub fn add_product([low, high, top]: &mut [Limb; 3], a: Limb, b: Limb) {
    let product = u128::from(a) * u128::from(b);
    let (sum, over) = (u128::from(*high) << 64 | u128::from(*low)).overflowing_add(product);
    (*low, *high, *top) = (sum as Limb, (sum >> 64) as Limb, *top + Limb::from(over));
}

/// The same for a sum that stays within two limbs.
#[inline(always)]
pub fn add_narrow_product([low, high]: [&mut Limb; 2], a: Limb, b: Limb) {
    let sum = (u128::from(*high) << 64 | u128::from(*low)) + u128::from(a) * u128::from(b);
    (*low, *high) = (sum as Limb, (sum >> 64) as Limb);
}
