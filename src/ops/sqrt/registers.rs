//! Roots of one or two limbs, from radicands of any size. They stay in registers.

use super::words;
use crate::{
    limb::Limb,
    ops::{
        divide::estimate::{top_pair, wide},
        dividend::Dividend,
    },
};

/// As [`sqrtrem`](super::sqrtrem), for a radicand of one or two limbs.
#[inline(always)]
pub fn of_one_limb(root: &mut Limb, mut n: Dividend<'_>) -> usize {
    let rest = match *n.limbs() {
        [a] => {
            let shift = a.leading_zeros() / 2;
            *root = words::of_one(a << (2 * shift)) >> shift;
            u128::from(a - *root * *root)
        }
        [low, high] => {
            let (a, shift) =
                (u128::from(high) << 64 | u128::from(low), high.leading_zeros() / 2 % 32);
            // Shifted back, the estimate is still the root or one less.
            let rest;
            (*root, rest) = words::corrected(a, words::estimate_of_two(a << (2 * shift)) >> shift);
            rest
        }
        _ => unreachable!("such a root has more limbs"),
    };
    match n.remainder(n.limbs().len()) {
        Some([low]) => *low = rest as Limb,
        Some([low, high]) => (*low, *high) = (rest as Limb, (rest >> 64) as Limb),
        _ => {}
    }
    usize::from(rest > 0) + usize::from(rest >> 64 > 0)
}

/// The same for a radicand of three or four.
#[inline(never)]
pub fn of_two_limbs(root: &mut [Limb], mut n: Dividend<'_>) -> usize {
    let ([a0, a1, a2], limbs) =
        (*n.limbs().first_chunk().expect("it has three or four"), n.limbs());
    let (top, below) = match limbs.get(3) {
        Some(&a3) => ([a3, a2, a1, a0], 0),
        None => ([a2, a1, a0, 0], Limb::BITS),
    };
    let shift = (top[0] | 1).leading_zeros() & !1;
    let join = |high: Limb, low: Limb| (top_pair(&[low, high]) << shift >> 64) as Limb;
    let shifted =
        [top[3] << shift, join(top[2], top[3]), join(top[1], top[2]), join(top[0], top[1])];
    let whole = words::of_four(shifted).0 >> ((shift + below) / 2);
    let (low, high) = (whole as Limb, (whole >> 64) as Limb);
    root.copy_from_slice(&[low, high]);

    // The remainder is at most twice the root, so it shows modulo B³.
    let (square, cross) = (wide(low, low), wide(low, high) << 1);
    let above =
        cross.wrapping_add(square >> 64).wrapping_add(u128::from(high.wrapping_mul(high)) << 64);
    let (first, borrow) = a0.overflowing_sub(square as Limb);
    let above = top_pair(&[a1, a2]).wrapping_sub(above).wrapping_sub(borrow.into());
    let rest = [first, above as Limb, (above >> 64) as Limb];
    if let Some(place) = n.remainder(3) {
        place.copy_from_slice(&rest);
    }
    usize::from(first != 0 || above != 0) + usize::from(above != 0) + usize::from(rest[2] != 0)
}
