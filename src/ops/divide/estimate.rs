//! Limbs of a quotient from a reciprocal of the divisor's top limbs.
//!
//! Let D be the divisor, shifted so that its top bit is set, and δ in [1/2, 1) its value with the
//! point before its top limb. A *reciprocal of k limbs* is a number I with
//!
//! ```text
//! 1/δ − RECIPROCAL_SHORTFALL/B^k  <  1 + I/B^k  ≤  1/δ
//! ```
//!
//! for every divisor that has the same top k limbs. Let W be below D·B^j, and H its top j + 1 limbs,
//! shifted alike. With k = j + 1, the estimate H + H·I/B^k is then W/D with one limb after the
//! point, the *guard*. Every rounding is downwards, and in units of the guard it loses
//!
//! | Less than | Because |
//! |---|---|
//! | 6 | H falls short by less than 3 (see `rows.rs`), and 1/δ is at most 2 |
//! | 18 | so does the reciprocal |
//! | 3 | the product's low part is left out |
//!
//! So the j limbs before the point are the quotient unless the guard is within [`SHORTFALL`] of
//! carrying. Then they are *in doubt*, and may be one too small. Their remainder then differs from D
//! by less than 27·D/B, and the sign of that small difference decides. So no remainder is needed but
//! modulo B^n, where D has n limbs.
//!
//! # Leaving a doubt open
//!
//! Structured operands put most limbs in doubt: a quotient's runs of ones, and its runs of zeros
//! too, which a low estimate turns into ones. So long division need not resolve each doubt. The
//! table above never uses W < D·B^j, only that H fits in its limbs, so the next estimate is as good
//! from a remainder that is a little above D. That remainder stays in the lazy range [0, D +
//! 27·D/B). Only when its top limbs pass those of D, so that the next limb would overflow, must D
//! be taken away and the quotient raised. The doubt of the last limb is always resolved.

use crate::{
    arch::Backend,
    limb::Limb,
    nat::{self, LimbDivisor},
};

pub const RECIPROCAL_SHORTFALL: Limb = 18;
pub const SHORTFALL: Limb = 6 + RECIPROCAL_SHORTFALL + 3;

#[inline(always)]
pub fn is_in_doubt(guard: Limb) -> bool {
    guard > Limb::MAX - SHORTFALL
}

/// Whether the limb with this guard has left a remainder whose top two limbs, which are known modulo
/// B², pass those of the divisor. It takes one branch, which is rare for any kind of operand.
///
/// With a guard in its top quarter, the remainder is above 3/4 of the divisor, so the sign of the
/// difference shows modulo B². With any other it is below the divisor.
#[inline(always)]
pub fn passes_top(guard: Limb, rest_top: u128, d_top: u128) -> bool {
    ((guard & guard << 1 & (d_top.wrapping_sub(rest_top) >> 64) as Limb) as i64) < 0
}

/// Raises a quotient that is in doubt, if its remainder modulo B^n shows that `d` goes once more.
#[cold]
pub fn resolve_doubt(backend: Backend, quotient: &mut [Limb], rest: &mut [Limb], d: &[Limb]) {
    let (rest_top, d_top) = (rest[rest.len() - 1], d[d.len() - 1]);
    debug_assert!((rest_top.wrapping_sub(d_top) as i64).unsigned_abs() <= SHORTFALL + 1);
    // The remainder is close to `d`, so it has wrapped around past B^n if its top limb is far smaller.
    if rest_top < d_top / 2 || nat::compare(rest, d).is_ge() {
        nat::sub_assign(backend, rest, d);
        nat::add_limb(quotient, 1);
    }
}

/// The limb that `high` becomes when it and the limb `low` below it are shifted left.
#[inline(always)]
pub fn joined(high: Limb, low: Limb, shift: u32) -> Limb {
    (top_pair(&[low, high]) << (shift % Limb::BITS) >> 64) as Limb
}

/// Limb `at` of `u << shift`, which may be the one above the top of `u`.
#[inline(always)]
pub fn shifted_limb(u: &[Limb], at: usize, shift: u32) -> Limb {
    let limb = |at: usize| u.get(at).copied().unwrap_or(0);
    joined(limb(at), limb(at.wrapping_sub(1)), shift)
}

/// The shift that sets the top bit of `d`, whose top limb is not 0.
#[inline(always)]
pub fn normalising_shift(d: &[Limb]) -> u32 {
    (d[d.len() - 1] | 1).leading_zeros()
}

/// The top two limbs.
#[inline(always)]
pub fn top_pair(limbs: &[Limb]) -> u128 {
    let [low, high] = *limbs.last_chunk().expect("there are two limbs");
    u128::from(high) << 64 | u128::from(low)
}

#[inline(always)]
pub fn wide(u: Limb, v: Limb) -> u128 {
    u128::from(u) * u128::from(v)
}

/// Writes the top limbs of `u << shift`, with zeros below them if `u` is too short. The bits that
/// leave the top are zero.
#[inline]
pub fn write_top(backend: Backend, top: &mut [Limb], u: &[Limb], shift: u32) {
    let len = top.len().min(u.len());
    let (zeros, top) = top.split_at_mut(top.len() - len);
    let lost = write_shifted(backend, top, (u, shift), u.len() - len);
    debug_assert_eq!(lost, 0);
    nat::clear(zeros);
}

/// Writes the limbs of `u << shift` from limb `from` on, and returns the bits above them.
#[inline(always)]
pub fn write_shifted(
    backend: Backend,
    limbs: &mut [Limb],
    (u, shift): (&[Limb], u32),
    from: usize,
) -> Limb {
    let above = nat::shl(backend, limbs, &u[from..][..limbs.len()], shift);
    if from > 0 {
        limbs[0] = joined(u[from], u[from - 1], shift);
    }
    above
}

/// A reciprocal of two limbs, which estimates one limb of a quotient.
#[derive(Clone, Copy, Debug)]
pub struct ShortReciprocal(pub [Limb; 2]);

impl ShortReciprocal {
    /// From the divisor's top two limbs T, whose top bit is set.
    ///
    /// It is one of Newton's steps towards B⁴/(T + 1), from the reciprocal B + v of the top limb.
    /// That has the error e = B³ − (B + v)(T + 1), with |e| ≤ 2B². The step falls short, from either
    /// side, by at most 2B²·(e/B³)² = 8. Rounding e/B down by up to 2 loses 4, the last product less
    /// than 1, and B⁴/T is less than 4 larger.
    #[inline(always)]
    pub fn new(top: u128) -> Self {
        let (high, low) = ((top >> 64) as Limb, top as Limb);
        debug_assert!(high >> 63 == 1);
        let v = LimbDivisor::new(high | 1 << 63).reciprocal();
        // B² − 1 − (B + v)·high
        let rest = !v.wrapping_mul(high);
        let error = i128::from(rest) - i128::from(low) - (wide(v, low) >> 64) as i128 - 2;
        let step = error + (error >> 64) * i128::from(v) + (wide(error as Limb, v) >> 64) as i128;
        // 1/δ is at least 1, so 0 is never too large.
        let reciprocal = (u128::from(v) << 64).checked_add_signed(step).unwrap_or(0);
        Self([reciprocal as Limb, (reciprocal >> 64) as Limb])
    }

    /// One limb of the quotient and its guard, from the dividend's top two limbs, which do not pass
    /// those of the divisor.
    #[inline(always)]
    pub fn estimate(self, top: u128) -> (Limb, Limb) {
        let (t1, t0, [v0, v1]) = ((top >> 64) as Limb, top as Limb, self.0);
        let estimate = top + (wide(t0, v1) >> 64) + (wide(t1, v0) >> 64) + wide(t1, v1);
        ((estimate >> 64) as Limb, estimate as Limb)
    }

    /// The same for top limbs that may pass them by a little. The estimate adds at most about B²/2 to
    /// `top`, so it has overflowed exactly if the limb is below the high one of `top`.
    #[inline(always)]
    pub fn wrapping_estimate(self, top: u128) -> (Limb, Limb) {
        let (t1, t0, [v0, v1]) = ((top >> 64) as Limb, top as Limb, self.0);
        let terms = [wide(t1, v1), wide(t1, v0) >> 64, wide(t0, v1) >> 64];
        let estimate = terms.into_iter().fold(top, u128::wrapping_add);
        ((estimate >> 64) as Limb, estimate as Limb)
    }
}
