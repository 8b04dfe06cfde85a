//! Roots of one, two and four limbs, in registers. They use no floating point, which would raise
//! the host's flags. In each, one of the radicand's top two bits is set.

use crate::{limb::Limb, nat::LimbDivisor, ops::divide::estimate::wide};
use std::hint::select_unpredictable;

/// 2^15/√α at the middle of each range [i, i + 1)/512 of α, from 1/4 on. It errs by less than
/// 2^−8.9. The first quarter of the table is never read, but with it any index of nine bits is
/// valid.
const INVERSE_ROOTS: [u16; 512] = {
    let (mut roots, mut index) = ([0; 512], 128);
    while index < 512 {
        roots[index] = ((1_u64 << 40) / (2 * index as u64 + 1)).isqrt() as u16;
        index += 1;
    }
    roots
};

/// The root of one limb, and its remainder.
///
/// One of Newton's steps makes y = 1/√α good to 2^−17. Then s = α·y has a relative error ε as small,
/// and s + y·(α − s²)/2 falls short by about 3ε²/2, under half a unit (Karp and Markstein, 1997).
/// The roundings before that step could turn its sign, but by under 2^−28 of a unit, and 2^−13 is
/// taken off.
#[inline(always)]
pub fn of_one(a: Limb) -> (Limb, Limb) {
    debug_assert!(a >> 62 != 0);
    let top = (a >> 32) as i64;
    let y = i64::from(INVERSE_ROOTS[(a >> 55) as usize]);
    let y = (y << 15) + ((y * (((1 << 62) - top * y * y) >> 20)) >> 28);
    let root = (top * y) >> 30;
    let excess = (a as i64).wrapping_sub(root.wrapping_mul(root));
    let root = (root + ((y * ((excess >> 20) - 1)) >> 43)) as Limb;
    let rest = a - root * root;
    let is_short = rest > 2 * root;
    let rest = select_unpredictable(is_short, rest.wrapping_sub(2 * root + 1), rest);
    debug_assert!(rest <= 2 * (root + Limb::from(is_short)));
    (root + Limb::from(is_short), rest)
}

/// The same for two limbs, by [Zimmermann's step](super::halves) on half limbs.
#[inline(always)]
pub fn of_two(a: u128) -> (Limb, u128) {
    let ((high, rest), low) = (of_one((a >> 64) as Limb), a as Limb);
    let halved = rest << 31 | low >> 33;
    let found = (halved / (high | 1 << 31)).min(u32::MAX.into());
    let root = high << 32 | found;
    let rest = a.wrapping_sub(wide(root, root));
    let is_over = (rest as i128) < 0;
    let root = root - Limb::from(is_over);
    (root, select_unpredictable(is_over, rest.wrapping_add(2 * u128::from(root) + 1), rest))
}

/// The same for four limbs. The remainder has three.
#[inline(always)]
pub fn of_four([a0, a1, a2, a3]: [Limb; 4]) -> (u128, [Limb; 3]) {
    let pair = |high: Limb, low: Limb| u128::from(high) << 64 | u128::from(low);
    let (high, rest) = of_two(pair(a3, a2));
    let (top, next) = ((rest >> 1) as Limb, (rest as Limb) << 63 | a1 >> 1);
    let (found, left) = if top == high {
        (Limb::MAX, u128::from(next) + u128::from(high))
    } else {
        let (found, left) = LimbDivisor::new(high | 1 << 63).step(top, next);
        (found, left.into())
    };
    let (mut root, left) = (pair(high, found), left << 1 | u128::from(a1 & 1));
    let (mut rest, borrow) = pair(left as Limb, a0).overflowing_sub(wide(found, found));
    let mut top = (left >> 64) as i64 - i64::from(borrow);
    if top < 0 {
        root -= 1;
        let carry;
        (rest, carry) = rest.overflowing_add(root << 1 | 1);
        top += 1 + i64::from(carry);
    }
    (root, [rest as Limb, (rest >> 64) as Limb, top as Limb])
}
