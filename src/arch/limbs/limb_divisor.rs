//! Division of two limbs by one, with a reciprocal in place of the CPU's divider.
//!
//! For d with its top bit set, B + v = ⌊(B² − 1)/d⌋ is its reciprocal. The high limb of
//! high·(B + v) + low, plus one, is then the quotient, or one too large, or rarely one too small,
//! and the low limb tells which. The method and its proof are those of Möller and Granlund,
//! "Improved division by invariant integers" (2011), algorithms 2 and 4.

use super::native::FastDivider;
use crate::{arch::rarely, limb::Limb};
use std::{
    hint::select_unpredictable,
    sync::atomic::{Ordering::SeqCst, compiler_fence},
};

/// A limb other than zero, prepared for dividing by it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LimbDivisor {
    normalised: Limb,
    reciprocal: Limb,
    shift: u32,
}

impl LimbDivisor {
    /// Prepares `divisor`, which is not 0.
    #[inline(always)]
    pub fn new(divisor: Limb) -> Self {
        #[inline(never)]
        fn by_newton(divisor: Limb) -> Limb {
            // The next divisor may then take the divider.
            FastDivider::ask_cpu();
            reciprocal_by_newton(divisor)
        }

        assert!(divisor != 0);
        let shift = divisor.leading_zeros();
        let normalised = divisor << shift;
        if let Some(divider) = FastDivider::known() {
            // SAFETY: the top bit is set in `normalised`, and clear in its complement.
            let (reciprocal, _) = unsafe { divider.step(!normalised, Limb::MAX, normalised) };
            return Self { normalised, reciprocal, shift };
        }
        Self { normalised, reciprocal: by_newton(normalised), shift }
    }

    /// As [`new`](Self::new), for tables.
    #[inline]
    pub const fn constant(divisor: Limb) -> Self {
        assert!(divisor != 0);
        let shift = divisor.leading_zeros();
        let normalised = divisor << shift;
        Self { normalised, reciprocal: reciprocal_by_newton(normalised), shift }
    }

    /// The divisor itself.
    #[inline(always)]
    pub const fn value(self) -> Limb {
        self.normalised >> self.shift
    }

    /// The divisor's leading zero bits.
    #[inline(always)]
    pub const fn shift(self) -> u32 {
        self.shift
    }

    /// The divisor, shifted so that its top bit is set.
    #[inline(always)]
    pub const fn normalised(self) -> Limb {
        self.normalised
    }

    /// ⌊(B² − 1)/normalised⌋ − B
    #[inline(always)]
    pub const fn reciprocal(self) -> Limb {
        self.reciprocal
    }

    /// The quotient and remainder of high·B + low by the *normalised* divisor, which must exceed
    /// `high`.
    #[inline(always)]
    pub fn step(self, high: Limb, low: Limb) -> (Limb, Limb) {
        let divisor = self.normalised;
        debug_assert!(high < divisor);
        let estimate = (u128::from(high) * u128::from(self.reciprocal))
            .wrapping_add(u128::from(high + 1) << 64 | u128::from(low));
        let (quotient, fraction) = ((estimate >> 64) as Limb, estimate as Limb);
        let rest = low.wrapping_sub(quotient.wrapping_mul(divisor));
        let too_large = rest > fraction;
        let quotient = quotient.wrapping_sub(too_large.into());
        let rest = select_unpredictable(too_large, rest.wrapping_add(divisor), rest);
        if rest >= divisor {
            rarely();
            // The compiler would put conditional moves on the critical path, were it not for this.
            compiler_fence(SeqCst);
            return (quotient + 1, rest - divisor);
        }
        (quotient, rest)
    }
}

/// The reciprocal of `d`, whose top bit is set. The steps are good to 11, 21, 34 and 64 bits, and
/// the last one rounds.
#[inline]
const fn reciprocal_by_newton(d: Limb) -> Limb {
    const FIRST_GUESSES: [u16; 256] = {
        let (mut guesses, mut index) = ([0; 256], 0);
        while index < 256 {
            guesses[index] = (((1 << 19) - (3 << 8)) / (256 + index)) as u16;
            index += 1;
        }
        guesses
    };
    let (odd, top_40, top_63) = (d & 1, (d >> 24) + 1, d.div_ceil(2));
    let v = FIRST_GUESSES[(d >> 55) as usize & 255] as Limb;
    let v = (v << 11) - ((v * v * top_40) >> 40) - 1;
    let v = (v << 13) + ((v * ((1 << 60) - v * top_40)) >> 47);
    let error = (v >> 1 & odd.wrapping_neg()).wrapping_sub(v.wrapping_mul(top_63));
    let v = (v << 31).wrapping_add(((v as u128 * error as u128) >> 65) as Limb);
    v.wrapping_sub(((v as u128 * d as u128 + d as u128) >> 64) as Limb).wrapping_sub(d)
}

impl FastDivider {
    /// The quotient and remainder of high·B + low, if the quotient fits in one limb.
    #[inline(always)]
    pub fn try_step(self, high: Limb, low: Limb, divisor: Limb) -> Option<(Limb, Limb)> {
        // SAFETY: `divisor` exceeds `high`.
        (high < divisor).then(|| unsafe { self.step(high, low, divisor) })
    }
}
