//! An exponent, read from the top in windows.

use crate::limb::Limb;

/// An exponent other than zero. Only the low `bits` bits of its limbs count, and the highest of
/// those is set.
#[derive(Clone, Copy, Debug)]
pub struct Exponent<'a> {
    limbs: &'a [Limb],
    pub bits: usize,
    /// How many of them are set.
    pub ones: usize,
}

impl<'a> Exponent<'a> {
    /// `None` for zero.
    #[inline]
    pub fn new(limbs: &'a [Limb]) -> Option<Self> {
        Self::below(limbs, 64 * limbs.len())
    }

    /// This exponent modulo 2^`bits`, unless that is zero.
    pub fn truncated(self, bits: usize) -> Option<Self> {
        Self::below(self.limbs, bits.min(self.bits))
    }

    #[inline]
    fn below(limbs: &'a [Limb], end: usize) -> Option<Self> {
        let (mut bits, mut ones) = (0, 0);
        for (index, &limb) in limbs[..end.div_ceil(64)].iter().enumerate() {
            let limb = limb & Limb::MAX >> (64 * index + 64).saturating_sub(end);
            if limb != 0 {
                bits = 64 * index + 64 - limb.leading_zeros() as usize;
                ones += limb.count_ones() as usize;
            }
        }
        (bits > 0).then_some(Self { limbs, bits, ones })
    }

    pub fn is_below(self, value: usize) -> bool {
        self.bits <= 64 && self.top(self.bits) >> (64 - self.bits) < value as Limb
    }

    /// How many squares and products the plain binary method takes.
    pub fn steps(self) -> usize {
        self.bits + self.ones - 2
    }

    /// The 64 bits below bit `end`, which is not 0, with zeros past the lowest.
    #[inline(always)]
    fn top(self, end: usize) -> Limb {
        let index = (end - 1) / 64;
        let below = if index > 0 { self.limbs[index - 1] } else { 0 };
        let pair = u128::from(self.limbs[index]) << 64 | u128::from(below);
        (pair << (end.wrapping_neg() % 64) >> 64) as Limb
    }

    /// Takes the zeros below bit `end` and an odd window of at most `width` bits, and returns that
    /// window. If only zeros are left, it takes them all and returns 0.
    #[inline(always)]
    pub fn next_window(self, end: &mut usize, width: u32) -> usize {
        while *end > 0 {
            let top = self.top(*end);
            let zeros = top.leading_zeros();
            if zeros + width <= 64 {
                let window = top << zeros >> (64 - width);
                let spare = window.trailing_zeros();
                *end -= (zeros + width - spare) as usize;
                return (window >> spare) as usize;
            }
            *end = end.saturating_sub(zeros as usize);
        }
        0
    }
}
