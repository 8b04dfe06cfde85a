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

/// Estimates y = 1/√α in units of 2^−30, where α = a/B. One of Newton's steps from the table makes it
/// good to 2^−17, so α·y² is within 2^−16 of 1.
#[inline(always)]
fn inverse_root(a: Limb) -> i64 {
    debug_assert!(a >> 62 != 0);
    let (top, y) = ((a >> 32) as i64, i64::from(INVERSE_ROOTS[(a >> 55) as usize]));
    (y << 15) + ((y * (((1 << 62) - top * y * y) >> 20)) >> 28)
}

/// The root of one limb.
///
/// s = α·y has a relative error ε within 2^−17, and s + y·(α − s²)/2 falls short by about 3ε²/2, under
/// half a unit (Karp and Markstein, 1997). The roundings before that step could turn its sign, but by
/// under 2^−28 of a unit, and 2^−13 is taken off.
#[inline(always)]
pub fn of_one(a: Limb) -> Limb {
    let y = inverse_root(a);
    let root = ((a >> 32) as i64 * y) >> 30;
    let excess = (a as i64).wrapping_sub(root.wrapping_mul(root));
    let root = (root + ((y * ((excess >> 20) - 1)) >> 43)) as Limb;
    let rest = a - root * root;
    debug_assert!(rest <= 4 * root + 3);
    root + Limb::from(rest > 2 * root)
}

/// The root of two limbs or one less. It is the method of [`of_one`] with a finer y, and α is the top
/// limb's. A division would give the low half of the root more simply, but later.
///
/// 1. The defect δ = 1 − α·y² is within ±2^−16. A second step of Newton's makes y·(1 + δ/2), which falls
///    short of 1/√α by about 3δ²/8 of itself, so by under 0.76·2^−33.
/// 2. Between 2^−48 and 2^−47 more is taken off. That outweighs the rounding of δ and the low limb of a,
///    which α leaves out. So the finer y is surely too small, by under 2^−33 of itself.
/// 3. The first root s = α·y·B falls short of √a by as small a share, which is under 2^31 units. So the
///    excess a − s² is from 0 to 2^96.
/// 4. What s lacks is excess/(√a + s), and excess·y/2B is added for it. That is never too much, and is
///    too little by under 1.5·2^−33 of those 2^31 units, which is 3/8.
/// 5. Rounding down loses barely over 1 more. So the result is at most √a, and within 1.4 of it.
#[inline(always)]
pub fn estimate_of_two(a: u128) -> Limb {
    let high = (a >> 64) as Limb;
    let y = inverse_root(high);
    // The defect is in units of 2^−60.
    let defect = (1 << 60) - (wide(high, (y * y) as Limb) >> 64) as i64;
    debug_assert!(defect.abs() < 1 << 44);
    // The finer y is in units of 2^−62, and is at most 2^63 of them.
    let finer_y = ((y as Limb) << 32).wrapping_add_signed((y * ((defect >> 13) - 1)) >> 16);
    let root = ((wide(high, finer_y) >> 64) as Limb) << 2;
    let excess = a - wide(root, root);
    debug_assert!(excess >> 96 == 0);
    root + (wide((excess >> 32) as Limb, finer_y) >> 95) as Limb
}

/// The root of any two limbs and its remainder, from an `estimate` that is the root or one less.
#[inline(always)]
pub fn corrected(a: u128, estimate: Limb) -> (Limb, u128) {
    let rest = a - wide(estimate, estimate);
    let (less, is_right) = rest.overflowing_sub(2 * u128::from(estimate) + 1);
    let (root, rest) =
        (estimate + Limb::from(!is_right), select_unpredictable(is_right, rest, less));
    debug_assert!(rest <= 2 * u128::from(root));
    (root, rest)
}

/// The root of four limbs, and its remainder of three.
#[inline(always)]
pub fn of_four([a0, a1, a2, a3]: [Limb; 4]) -> (u128, [Limb; 3]) {
    let pair = |high: Limb, low: Limb| u128::from(high) << 64 | u128::from(low);
    let (high, rest) = corrected(pair(a3, a2), estimate_of_two(pair(a3, a2)));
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
