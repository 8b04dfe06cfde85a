//! How many bytes go in a coefficient, over how many primes, and how long a sum they can hold.

use super::primes::PRIMES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    pub primes: usize,
    pub bytes: usize,
}

/// A recombined coefficient is held as this many digits of half its width.
pub const DIGITS: usize = 5;

/// Keeps the first four digits positive: before it, each is below 2^53 + 2^48 in size.
const BIAS_LOG: u32 = 55;

/// What the Chinese remainder step needs, in digits of half a coefficient's width. M is the
/// product of the primes.
pub struct Recombination {
    pub digit_bits: u32,
    /// M/p for each prime.
    pub cofactors: [[u64; DIGITS - 1]; 4],
    pub modulus: [u64; DIGITS],
    /// Digits whose value is 0, of which only the top one is negative.
    pub bias: [u64; DIGITS],
}

impl Format {
    pub const ALL: [Self; 3] = [
        Self { primes: 3, bytes: 8 },
        Self { primes: 4, bytes: 11 },
        Self { primes: 4, bytes: 10 },
    ];

    /// How many products of two coefficients one sum may have.
    ///
    /// Then |sum| < (63/128)·2^(50·primes) < 0.4932 M, as M > 0.998·2^(50·primes).
    pub const fn max_terms(self) -> usize {
        63 << (50 * self.primes - 16 * self.bytes - 7)
    }

    /// The coefficients that hold `limbs` limbs.
    pub const fn coefficients(self, limbs: usize) -> usize {
        (8 * limbs).div_ceil(self.bytes)
    }

    /// The limbs that `coefficients`, a multiple of eight, fill.
    pub const fn limbs(self, coefficients: usize) -> usize {
        coefficients / 8 * self.bytes
    }

    pub const fn recombination(self) -> Recombination {
        let digit_bits = 4 * self.bytes as u32;
        let mut cofactors = [[0; DIGITS - 1]; 4];
        let mut index = 0;
        while index < self.primes {
            let [a, b, c, d, top] = self.product_without(index);
            assert!(top == 0);
            cofactors[index] = [a, b, c, d];
            index += 1;
        }
        let (bias, borrow) = (1 << BIAS_LOG, 1 << (BIAS_LOG - digit_bits));
        Recombination {
            digit_bits,
            cofactors,
            modulus: self.product_without(usize::MAX),
            bias: [bias, bias - borrow, bias - borrow, bias - borrow, u64::wrapping_neg(borrow)],
        }
    }

    const fn product_without(self, skipped: usize) -> [u64; DIGITS] {
        let mut digits = [1, 0, 0, 0, 0];
        let mut index = 0;
        while index < self.primes {
            let factor = if index == skipped { 1 } else { PRIMES[index] as u128 };
            let (mut place, mut carry) = (0, 0);
            while place < DIGITS {
                carry += digits[place] as u128 * factor;
                digits[place] = carry as u64 & ((1 << (4 * self.bytes)) - 1);
                carry >>= 4 * self.bytes;
                place += 1;
            }
            assert!(carry == 0);
            index += 1;
        }
        digits
    }
}
