//! Exact division by one limb.
//!
//! Each limb of the quotient is the next limb of n, less a carry, times the inverse i of d. That makes a
//! limb wait for two products. But d·i = 1 + h·B for some h, so the quotient q is also n·i − h·B·q. The
//! first product waits for nothing, and a limb of the second only for the low half of one product.

use crate::{
    arch::{limbs::Input, montgomery::negated_inverse},
    limb::Limb,
};

/// Writes (n without the twos of `d`) over the odd part of `d`, modulo B^len. That is also what GMP gives
/// if `d` does not divide, and its Toom–Cook code relies on it. `d` is not zero.
#[inline(always)]
pub fn divide(quotient: &mut [Limb], n: Input<'_>, d: Limb) {
    let twos = d.trailing_zeros();
    let (odd, len) = (d >> twos, quotient.len());
    let inverse = negated_inverse(odd).wrapping_neg();
    let read = |quotient: &[Limb], at: usize| match n {
        Input::Apart(n) => n[..len][at],
        Input::InPlace => quotient[at],
    };
    let Some(last) = len.checked_sub(1) else { return };
    let (mut low, mut carry) = (read(quotient, 0), 0);
    for at in 0..last {
        let high = read(quotient, at + 1);
        let limb = ((u128::from(high) << 64 | u128::from(low)) >> twos) as Limb;
        let (rest, borrow) = limb.overflowing_sub(carry);
        quotient[at] = rest.wrapping_mul(inverse);
        (low, carry) = (high, quotient[at].carrying_mul(odd, 0).1 + Limb::from(borrow));
    }
    quotient[last] = (low >> twos).wrapping_sub(carry).wrapping_mul(inverse);
}
