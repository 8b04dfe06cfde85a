//! Limb kernels in plain Rust.

use crate::limb::Limb;

/// `sum += u × factor` over `u.len()` limbs; returns the carry.
#[inline]
pub fn addmul_1(sum: &mut [Limb], u: &[Limb], factor: Limb) -> Limb {
    let mut carry = 0;
    for (sum, &u) in sum[..u.len()].iter_mut().zip(u) {
        (*sum, carry) = u.carrying_mul_add(factor, *sum, carry);
    }
    carry
}

/// `sum −= u × factor` over `u.len()` limbs; returns the borrow.
#[inline]
pub fn submul_1(sum: &mut [Limb], u: &[Limb], factor: Limb) -> Limb {
    let mut borrow = 0;
    for (sum, &u) in sum[..u.len()].iter_mut().zip(u) {
        let (low, high) = u.carrying_mul(factor, borrow);
        let under;
        (*sum, under) = sum.overflowing_sub(low);
        borrow = high + Limb::from(under);
    }
    borrow
}
