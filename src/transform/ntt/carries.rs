//! Adds up the coefficients of a product into limbs, a vector at a time. Each arrives as five
//! digits whose carries have not been propagated.
//!
//! A coefficient's place is two digits above that of the one before, so digits 2 and 3 belong to
//! the next record and digit 4 to the one after.

use super::format::DIGITS;
use crate::arch::lanes::{Lanes, records::RecordLanes};

/// What the coefficients so far hand on to the following ones. Only the last lane of each vector
/// matters, since the others were added to their neighbours within the vector.
#[derive(Clone, Copy)]
pub struct Pending<V> {
    /// Digit 4, signed.
    far: V,
    /// Digit 2 with the digit 4 before it, and digit 3.
    near: [V; 2],
    carry: V,
}

/// The vectors that a [`Pending`] is stored in. Zeros mean that nothing is pending.
pub const PENDING_VECTORS: usize = 4;

impl<V: Copy> Pending<V> {
    #[inline(always)]
    pub fn load([far, even, odd, carry]: [V; PENDING_VECTORS]) -> Self {
        Self { far, near: [even, odd], carry }
    }

    #[inline(always)]
    pub fn vectors(self) -> [V; PENDING_VECTORS] {
        [self.far, self.near[0], self.near[1], self.carry]
    }

    /// Takes the next coefficients and writes as many records.
    ///
    /// Digits 0 to 3 lie in [2^54, 2^56) and digit 4 within ±2^54, so each sum is positive and
    /// below 2^58.
    #[inline(always)]
    pub fn push<L: RecordLanes<Words = V>, const BYTES: usize>(
        &mut self,
        l: L,
        digits: [V; DIGITS],
        records: &mut [u8],
    ) {
        let bits = 4 * BYTES as u32;
        let mask = l.splat((1 << bits) - 1);
        let near = [l.add(digits[2], l.shift_in(self.far, digits[4])), digits[3]];
        let mut even = l.add(digits[0], l.shift_in(self.near[0], near[0]));
        let mut odd = l.add(digits[1], l.shift_in(self.near[1], near[1]));
        debug_assert!(l.is_zero(l.shr(l.or(even, odd), 58)));

        odd = l.add(odd, l.shr(even, bits));
        let mut carry = l.shr(odd, bits);
        even = l.add(l.and(even, mask), l.shift_in(self.carry, carry));
        odd = l.add(l.and(odd, mask), l.shr(even, bits));
        // A record overflows again only if its top digit was all ones.
        while !l.is_zero(l.shr(odd, bits)) {
            let ripple = l.shr(odd, bits);
            carry = l.add(carry, ripple);
            even = l.add(l.and(even, mask), l.shift_in(l.splat(0), ripple));
            odd = l.add(l.and(odd, mask), l.shr(even, bits));
        }
        *self = Self { far: digits[4], near, carry };

        even = l.and(even, mask);
        let first = l.or(even, l.shl(odd, bits));
        let last = l.or(l.shr(even, 2 * bits - 64), l.shl(odd, 64 - bits));
        l.store_records::<BYTES>(records, [first, last]);
    }
}

/// The value of a stored [`Pending`], counted from the end of the records written.
///
/// That is their sum's quotient by its place, below 2^(200 − 80) + 1 in size. So is each term:
/// digit 4 stands above 16·`bytes` of a coefficient's 200 bits, which leaves it below 2^29 for 11
/// bytes and 2^44 for 10, and with three primes it is below 2^26.
pub fn pending_value<L: Lanes>(stored: &[u64], bytes: usize) -> i128 {
    let [far, even, odd, carry] =
        std::array::from_fn(|vector| i128::from(stored[(vector + 1) * L::WIDTH - 1] as i64));
    (far << (8 * bytes)) + (odd << (4 * bytes)) + even + carry
}
