//! The irrational base `X = 2^β` and its powers, computed in integers so that their accuracy is known.

use crate::transform::complex::roots::{ONE, POINT, fixed_mul};

/// The natural logarithm of 2, rounded down.
const LN_2: i128 = 0xb172_17f7_d1cf_79ab_c9e3_b398;

/// The binary logarithm in fixed point, too small by less than 2^−92. Each squaring yields one bit.
pub fn log2(number: u64) -> i128 {
    let whole = number.ilog2();
    let (mut rest, mut log) = (i128::from(number) << (POINT - whole), i128::from(whole) << POINT);
    for bit in (0..POINT).rev() {
        if rest == ONE {
            break;
        }
        rest = fixed_mul(rest, rest);
        let is_set = rest >> (POINT + 1);
        (rest, log) = (rest >> is_set, log | is_set << bit);
    }
    log
}

/// A positive number with a mantissa of 96 fractional bits.
#[derive(Clone, Copy)]
pub struct Precise {
    /// From 1 up to 2.
    mantissa: i128,
    exponent: i64,
}

impl Precise {
    pub const ONE: Self = Self { mantissa: ONE, exponent: 0 };

    /// 2 to a fixed-point power, too small by less than 2^−88 of itself.
    pub const fn exp2(power: i128) -> Self {
        // Taylor's series at less than ln 2 has at most 26 terms, each off by less than 5 units.
        let argument = fixed_mul(power & (ONE - 1), LN_2);
        let (mut mantissa, mut term, mut degree) = (0, ONE, 0);
        while term != 0 {
            (mantissa, degree) = (mantissa + term, degree + 1);
            term = fixed_mul(term, argument) / degree;
        }
        Self { mantissa, exponent: (power >> POINT) as i64 }
    }

    /// The product, too small by less than 2^−94 of itself.
    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        let product = fixed_mul(self.mantissa, other.mantissa);
        let is_long = (product >> (POINT + 1)) as i64;
        let mantissa = std::hint::select_unpredictable(is_long == 0, product, product >> 1);
        Self { mantissa, exponent: self.exponent + other.exponent + is_long }
    }

    /// `numerator / denominator`, both below 2^30, too small by less than 2^−64 of itself.
    pub fn ratio(numerator: u64, denominator: u64) -> Self {
        let fixed = (i128::from(numerator) << POINT) / i128::from(denominator);
        let exponent = i64::from(fixed.ilog2()) - i64::from(POINT);
        Self { mantissa: fixed << (-exponent).max(0) >> exponent.max(0), exponent }
    }

    pub fn power(self, exponent: usize) -> Self {
        (0..=exponent.ilog2()).rev().fold(Self::ONE, |power, bit| {
            let square = power.times(power);
            if exponent >> bit & 1 == 1 { square.times(self) } else { square }
        })
    }

    /// The bits of the double that is nearest to this times `2^shift`.
    #[inline(always)]
    pub fn double(self, shift: i64) -> u64 {
        // The leading 1, and a carry from the rounding, each add 1 to the exponent's field.
        let rounded = ((self.mantissa >> (POINT - 53)) as u64).div_ceil(2);
        (((self.exponent + shift + 1022) as u64) << 52) + rounded
    }

    /// It times `2^shift`, rounded down, if that is at most 2^63.
    pub const fn whole(self, shift: i64) -> u64 {
        (self.mantissa >> (POINT as i64 - self.exponent - shift)) as u64
    }
}
