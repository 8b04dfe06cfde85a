//! Lazy arithmetic modulo B^n + 1.
//!
//! An element has n + 1 limbs. The last is a signed *excess* of weight B^n = −1, into which carries
//! fall. No operation here makes it larger than the sum of its inputs' excesses plus 8, so it stays
//! below 2^40 through the 24 layers of the longest transform, of which 6 may be truncated and take
//! two such steps. A shift brings it back to at most 1.

use crate::{
    arch::{Backend, limbs::butterfly},
    limb::Limb,
    nat::{self, negacyclic},
};

const EXCESS_BOUND: u64 = 1 << 40;

/// A power of √2 = 2^(3N/4) − 2^(N/4), by its exponent below 4N. An odd one needs an even n.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RootOfTwo(pub usize);

impl RootOfTwo {
    pub const ONE: Self = Self(0);
}

/// The integers modulo B^`len` + 1, for `len` of at least 2.
#[derive(Clone, Copy, Debug)]
pub struct FermatRing {
    pub backend: Backend,
    pub len: usize,
}

/// A root as ± B^`limbs` · 2^`bits`, times 1 + 2^(N/2) if `odd`.
struct Shift {
    negative: bool,
    limbs: usize,
    bits: u32,
    odd: bool,
}

impl FermatRing {
    /// The limbs in an element.
    #[inline]
    pub fn stride(self) -> usize {
        self.len + 1
    }

    #[inline]
    pub fn minus_one(self) -> RootOfTwo {
        RootOfTwo(128 * self.len)
    }

    #[inline]
    pub fn half(self) -> RootOfTwo {
        self.reciprocal(RootOfTwo(2))
    }

    /// The two square roots of `root`, w and −w.
    #[inline]
    pub fn square_roots(self, root: RootOfTwo) -> (RootOfTwo, RootOfTwo) {
        debug_assert!(root.0.is_multiple_of(2));
        (RootOfTwo(root.0 / 2), RootOfTwo(root.0 / 2 + self.minus_one().0))
    }

    #[inline]
    fn reciprocal(self, root: RootOfTwo) -> RootOfTwo {
        if root == RootOfTwo::ONE { root } else { RootOfTwo(256 * self.len - root.0) }
    }

    #[inline]
    fn shift_for(self, root: RootOfTwo) -> Shift {
        let (odd, width) = (root.0 % 2 == 1, 64 * self.len);
        // √2 = 2^(3N/4) · (1 + 2^(N/2))
        let (mut exponent, mut negative) =
            (root.0 / 2 + if odd { width / 4 * 3 } else { 0 }, false);
        while exponent >= width {
            (exponent, negative) = (exponent - width, !negative);
        }
        Shift { negative, limbs: exponent / 64, bits: (exponent % 64) as u32, odd }
    }

    /// `(x, y) = (x + root·y, x − root·y)`
    pub fn forward_butterfly(
        self,
        x: &mut [Limb],
        y: &mut [Limb],
        root: RootOfTwo,
        spare: &mut [Limb],
    ) {
        let (n, shift) = (self.len, self.shift_for(root));
        let (x, y, shifted) = (&mut x[..=n], &mut y[..=n], &mut spare[..=n]);
        if shift.odd {
            self.times_one_plus_i(y, shifted);
        }
        self.shift_bits(shifted, y, shift.bits);
        // The limbs that pass B^n come round to the bottom, negated.
        let cut = shift.limbs;
        let (staying, passing) = shifted[..n].split_at(n - cut);
        let lower = self.both_signs(&mut x[..cut], &mut y[..cut], passing, !shift.negative);
        let upper = self.both_signs(&mut x[cut..n], &mut y[cut..n], staying, shift.negative);
        let passing_excess = if shift.negative { excess(shifted) } else { -excess(shifted) };
        (x[n], y[n]) = (x[n].wrapping_add_signed(upper.0), x[n].wrapping_add_signed(upper.1));
        add_small(&mut x[cut..], lower.0 + passing_excess);
        add_small(&mut y[cut..], lower.1 - passing_excess);
    }

    /// `(x, y) = (x + y, (x − y) / root)`
    pub fn inverse_butterfly(
        self,
        x: &mut [Limb],
        y: &mut [Limb],
        root: RootOfTwo,
        spare: &mut [Limb],
    ) {
        let (n, shift) = (self.len, self.shift_for(self.reciprocal(root)));
        let (x, y, rotated) = (&mut x[..=n], &mut y[..=n], &mut spare[..=n]);
        let (cut, kept) = (shift.limbs, n - shift.limbs);
        let (passing, staying) = rotated[..n].split_at_mut(cut);
        let lower = self.sum_and_gap(&mut x[..kept], &y[..kept], staying, shift.negative);
        let upper = self.sum_and_gap(&mut x[kept..n], &y[kept..n], passing, !shift.negative);
        let passing_excess = (excess(y) - excess(x)) * if shift.negative { -1 } else { 1 };
        rotated[n] = lower.1 as Limb;
        add_small(&mut rotated[cut..], upper.1 + passing_excess);
        x[n] = (excess(x) + excess(y) + upper.0) as Limb;
        add_small(&mut x[kept..], lower.0);
        self.shift_bits(y, rotated, shift.bits);
        if shift.odd {
            self.times_one_plus_i(y, rotated);
        }
    }

    /// `x ×= root`
    pub fn scale(self, x: &mut [Limb], root: RootOfTwo, spare: &mut [Limb]) {
        if root == RootOfTwo::ONE {
            return;
        }
        let (n, shift) = (self.len, self.shift_for(root));
        let (x, shifted) = (&mut x[..=n], &mut spare[..=n]);
        if shift.odd {
            self.times_one_plus_i(x, shifted);
        }
        self.shift_bits(shifted, x, shift.bits);
        let cut = shift.limbs;
        x[..cut].copy_from_slice(&shifted[n - cut..n]);
        x[cut..n].copy_from_slice(&shifted[..n - cut]);
        x[n] = 0;
        if shift.negative {
            nat::negate(&mut x[cut..]);
            add_small(&mut x[cut..], excess(shifted));
        } else {
            let borrow = nat::negate(&mut x[..cut]) as i64;
            add_small(&mut x[cut..], -borrow - excess(shifted));
        }
    }

    /// `x += y`
    #[inline]
    pub fn add(self, x: &mut [Limb], y: &[Limb]) {
        nat::add_assign(self.backend, x, y);
    }

    /// `x = y − x`
    #[inline]
    pub fn sub_from(self, x: &mut [Limb], y: &[Limb]) {
        nat::sub_from(self.backend, x, y);
    }

    /// Makes `x` its least residue.
    #[inline]
    pub fn normalize(self, x: &mut [Limb]) {
        negacyclic::normalize(x, excess(x));
    }

    /// `shifted = x · 2^bits`, for `bits` below 64.
    #[inline]
    fn shift_bits(self, shifted: &mut [Limb], x: &[Limb], bits: u32) {
        let n = self.len;
        let spilled = nat::shl(self.backend, &mut shifted[..n], &x[..n], bits);
        let spilled = i128::from(spilled) + (i128::from(excess(x)) << bits);
        let low = i128::from(shifted[0]) - spilled;
        (shifted[0], shifted[n]) = (low as Limb, 0);
        add_small(&mut shifted[1..], (low >> 64) as i64);
    }

    /// `x ×= 1 + i`, where i = 2^(N/2) is a square root of −1: `(low − high) + (low + high)·i`.
    fn times_one_plus_i(self, x: &mut [Limb], spare: &mut [Limb]) {
        debug_assert!(self.len.is_multiple_of(2));
        let (n, half, before) = (self.len, self.len / 2, excess(x));
        let (low, high) = x[..n].split_at_mut(half);
        spare[..half].copy_from_slice(high);
        let (borrow, carry) = self.both_signs(low, high, &spare[..half], true);
        x[n] = (before + carry) as Limb;
        add_small(&mut x[half..], borrow - before);
    }

    /// `(x, y) = (x + term, x − term)`, with −`term` if `negative`. Returns the signed carries.
    #[inline(always)]
    fn both_signs(
        self,
        x: &mut [Limb],
        y: &mut [Limb],
        term: &[Limb],
        negative: bool,
    ) -> (i64, i64) {
        if negative {
            let (carry, borrow) = butterfly::sub_in_place(self.backend, x, term, y);
            (-(borrow as i64), carry as i64)
        } else {
            let (carry, borrow) = butterfly::add_in_place(self.backend, x, term, y);
            (carry as i64, -(borrow as i64))
        }
    }

    /// `(x, gap) = (x + y, x − y)`, with −`gap` if `negative`. Returns the signed carries.
    #[inline(always)]
    fn sum_and_gap(
        self,
        x: &mut [Limb],
        y: &[Limb],
        gap: &mut [Limb],
        negative: bool,
    ) -> (i64, i64) {
        let (carry, borrow) = if negative {
            butterfly::add_in_place_reversed(self.backend, x, y, gap)
        } else {
            butterfly::add_in_place(self.backend, x, y, gap)
        };
        (carry as i64, -(borrow as i64))
    }
}

#[inline]
fn excess(x: &[Limb]) -> i64 {
    let excess = x[x.len() - 1] as i64;
    debug_assert!(excess.unsigned_abs() < EXCESS_BOUND);
    excess
}

/// `x += small` in two's complement. The sign is as often plus as minus, so a branch on it would be
/// mispredicted; the branch here is on a carry out of the first limb, which is rare.
#[inline]
fn add_small(x: &mut [Limb], small: i64) {
    let overflowed;
    (x[0], overflowed) = x[0].overflowing_add_signed(small);
    if overflowed {
        if small < 0 {
            nat::sub_limb(&mut x[1..], 1)
        } else {
            nat::add_limb(&mut x[1..], 1)
        };
    }
}
