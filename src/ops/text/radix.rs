//! A base, and the sizes that follow from its logarithm.
//!
//! A *chunk* is the value of as many digits as always fit in a limb: 19 in decimal. So a number's
//! chunks are its digits in a large base, which is called β throughout.

use crate::{limb::Limb, nat::LimbDivisor};

/// A base from 2 to 256.
#[derive(Clone, Copy, Debug)]
pub struct Radix {
    /// β.
    pub(super) chunk_base: LimbDivisor,
    /// log₂ of the base in units of 2^−`LOG_BITS`, too small by less than `LOG_ERROR`.
    log: u64,
    /// At least 1/log₂ of the base, in units of 2^−63, and within 2^−58 of it.
    inverse_log: u64,
    /// B divided by the base, rounded up.
    pub(super) inverse: Limb,
    base: u16,
    chunk_digits: u8,
    limb_digits: u8,
    /// 0 unless the base is a power of two.
    digit_bits: u8,
}

const LOG_BITS: u32 = 60;
const LOG_ERROR: u64 = 2;

static RADICES: [Radix; 255] = {
    let (mut radices, mut index) = ([Radix::DECIMAL; 255], 0);
    while index < radices.len() {
        radices[index] = Radix::of(index as u16 + 2);
        index += 1;
    }
    radices
};

#[inline(always)]
fn bits_by(log: u64, exponent: usize) -> usize {
    ((exponent as u64) << (64 - LOG_BITS)).carrying_mul(log, 0).1 as usize + 1
}

impl Radix {
    /// For code that is compiled for this base alone.
    pub(super) const DECIMAL: Self = Self::of(10);

    #[inline(always)]
    pub fn new(base: i32) -> Option<&'static Self> {
        RADICES.get(base.wrapping_sub(2) as usize)
    }

    const fn of(base: u16) -> Self {
        let (mut chunk_base, mut chunk_digits) = (1 as Limb, 0);
        while let Some(next) = chunk_base.checked_mul(base as Limb) {
            (chunk_base, chunk_digits) = (next, chunk_digits + 1);
        }
        // Squaring a number in [1, 2) moves the next bit of its logarithm before the point. The
        // rounding in step i takes less than 2^(−62−i) from the result.
        let (mut log, mut bit) = (base.ilog2() as u64, 0);
        let mut mantissa = (base as u128) << (63 - base.ilog2());
        while bit < LOG_BITS {
            let square = mantissa * mantissa;
            let passes_two = (square >> 127) as u64;
            (mantissa, log, bit) = (square >> (63 + passes_two), 2 * log + passes_two, bit + 1);
        }
        let inverse_log = (1u128 << (63 + LOG_BITS)).div_ceil(log as u128) as u64;
        let chunk_base = LimbDivisor::constant(chunk_base);
        let digit_bits = if base.is_power_of_two() { base.ilog2() as u8 } else { 0 };
        let limb_digits = chunk_digits + digit_bits.is_power_of_two() as u8;
        let inverse = Limb::MAX / base as Limb + 1;
        Self { chunk_base, log, inverse_log, inverse, base, chunk_digits, limb_digits, digit_bits }
    }

    #[inline(always)]
    pub(super) fn base(&self) -> Limb {
        self.base.into()
    }

    #[inline(always)]
    pub(super) fn chunk_digits(&self) -> usize {
        self.chunk_digits.into()
    }

    /// The most digits whose value always fits in a limb. That is one more than a chunk has, if the next
    /// power of the base is B itself.
    #[inline(always)]
    pub(super) fn limb_digits(&self) -> usize {
        self.limb_digits.into()
    }

    /// The bits in a digit, if the base is a power of two.
    #[inline(always)]
    pub(super) fn digit_bits(&self) -> Option<u32> {
        (self.digit_bits != 0).then_some(self.digit_bits.into())
    }

    /// The digits of a number of `bits` ≥ 1 bits, or one more. It is exact for a power of two.
    #[inline(always)]
    pub(super) fn most_digits(&self, bits: usize) -> usize {
        // The number is below 2^bits, or in such a base has the length of 2^(bits − 1).
        let exponent = bits - usize::from(self.digit_bits != 0);
        (2 * exponent as u64).carrying_mul(self.inverse_log, 0).1 as usize + 1
    }

    /// The bits of base^`exponent`, or very rarely one more.
    #[inline(always)]
    pub(super) fn most_bits_of_power(&self, exponent: usize) -> usize {
        bits_by(self.log + LOG_ERROR, exponent)
    }

    /// The same, or very rarely one less.
    #[inline(always)]
    pub(super) fn least_bits_of_power(&self, exponent: usize) -> usize {
        bits_by(self.log, exponent)
    }

    /// Limbs that suffice for any number of so many digits: at most one more than the largest has.
    #[inline(always)]
    pub fn most_limbs(&self, digits: usize) -> usize {
        match self.digit_bits() {
            Some(bits) => (digits * bits as usize).div_ceil(64),
            None => self.most_bits_of_power(digits).div_ceil(64),
        }
    }

    /// The chunks that so many digits take.
    #[inline(always)]
    pub(super) fn chunks_for(&self, digits: usize) -> usize {
        self.specialised(
            #[inline(always)]
            |radix| digits.div_ceil(radix.chunk_digits()),
        )
    }

    /// Runs `work`, which is compiled a second time with the constants of base 10.
    #[inline(always)]
    pub(super) fn specialised<R>(&self, work: impl FnOnce(&Self) -> R) -> R {
        if self.base == 10 { work(&Self::DECIMAL) } else { work(self) }
    }
}
