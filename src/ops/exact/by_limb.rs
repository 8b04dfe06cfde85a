//! Exact division by one limb.
//!
//! Each limb of the quotient is the next limb of n, less a carry, times the inverse i of d. That makes a
//! limb wait for two products. But d·i = 1 + h·B for some h, so the quotient q is also n·i − h·B·q. There
//! the first product waits for nothing, and a limb of the second only for the low half of one product.

use crate::{
    arch::{
        Backend,
        limbs::{self, Input},
        montgomery::negated_inverse,
        opaque,
    },
    limb::Limb,
    tuning::kernels::EXACT_BY_ONE_CHAIN,
};

/// Writes (n without the twos of `d`) over the odd part of `d`, modulo B^len. That is also what GMP gives
/// if `d` does not divide, and its Toom–Cook code relies on it. `d` is not zero.
#[inline(always)]
pub fn divide(quotient: &mut [Limb], n: Input<'_>, d: Limb) {
    let (len, twos) = (quotient.len(), opaque(d.trailing_zeros().into()) as u32 % 64);
    if len > EXACT_BY_ONE_CHAIN {
        return long(quotient, n, d);
    }
    let (odd, inverse) = (d >> twos, negated_inverse(d >> twos).wrapping_neg());
    let read = |quotient: &[Limb], at: usize| match n {
        Input::Apart(n) => n[..len][at],
        Input::InPlace => quotient[at],
    };
    let Some(last) = len.checked_sub(1) else { return };
    let (mut low, mut carry) = (read(quotient, 0), 0);
    for at in 0..last {
        let high = read(quotient, at + 1);
        let (rest, borrow) =
            (((u128::from(high) << 64 | u128::from(low)) >> twos) as Limb).overflowing_sub(carry);
        quotient[at] = rest.wrapping_mul(inverse);
        (low, carry) = (high, quotient[at].carrying_mul(odd, 0).1 + Limb::from(borrow));
    }
    quotient[last] = (low >> twos).wrapping_sub(carry).wrapping_mul(inverse);
}

#[inline(never)]
fn long(quotient: &mut [Limb], n: Input<'_>, d: Limb) {
    let odd = d >> d.trailing_zeros();
    let inverse = negated_inverse(odd).wrapping_neg();
    limbs::shift::<false>(Backend::current(), quotient, n, d.trailing_zeros());
    // `owed` is what h·B·q has in this limb, apart from the low half of h times the last one.
    let (h, mut carry, mut owed, mut last) = (odd.carrying_mul(inverse, 0).1, 0, 0, 0);
    for limb in quotient {
        let (product, (taken, high));
        ((product, carry), (taken, high)) =
            (limb.carrying_mul(inverse, carry), h.carrying_mul(last, 0));
        let (rest, first_borrow) = product.overflowing_sub(owed);
        let (found, second_borrow) = opaque(rest).overflowing_sub(taken);
        // A product and a limb together are at most B² − B, so this fits.
        (*limb, last, owed) =
            (found, found, opaque(high + Limb::from(first_borrow)) + Limb::from(second_borrow));
    }
}
