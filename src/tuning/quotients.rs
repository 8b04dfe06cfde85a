//! Which way a division or a root goes. A quotient has `qn` limbs, and a divisor `dn`.

use super::table::Tuning;
use crate::{multiplier::Shape, nat::Wrap};

/// The blocks in which a long root is found. Five cost as much, and three a tenth more.
pub const ROOT_BLOCKS: usize = 4;

/// Whether a division by halves puts off the divisor's low limbs, or first halves the quotient.
#[inline(always)]
pub fn prefers_putting_off(qn: usize, dn: usize, wants_remainder: bool) -> bool {
    dn > qn + 1 + if wants_remainder { qn / 4 } else { 0 }
}

/// The limbs of quotient to find at a time from a reciprocal. Short blocks make the reciprocal cheap,
/// but each takes a product as long as the divisor. The top limb of the quotient goes by itself.
#[inline]
pub fn division_block(qn: usize, dn: usize) -> usize {
    let qn = (qn - 1).max(1);
    qn.div_ceil((7 * qn).div_ceil(3 * dn).min(qn.div_ceil(dn) + 2))
}

/// Whether the top block of a quotient is so short that products of its own length beat padding it.
#[inline(always)]
pub fn prefers_shorter_block(len: usize, block: usize) -> bool {
    4 * len < 3 * block
}

/// The limbs of the divisor to multiply at a time, to check a quotient whose remainder is not wanted.
/// Longer pieces would take more memory and save no time.
#[inline(always)]
pub fn checking_piece(qn: usize) -> usize {
    32 * qn
}

/// Up to this length of quotient, that check is about as fast in a locker as in any larger workspace.
pub const CHECKED_IN_LOCKER: usize = 40;

impl Tuning {
    /// Whether the school method beats halving the quotient.
    #[inline(always)]
    pub fn prefers_school_division(&self, qn: usize, dn: usize, wants_remainder: bool) -> bool {
        qn < 3 || dn < if wants_remainder { self.division_by_halves } else { self.halves_alone }
    }

    /// Whether to estimate the quotient by truncated rows, and take any remainder from a product.
    #[inline(always)]
    pub fn prefers_truncated(&self, qn: usize, dn: usize, wants_remainder: bool) -> bool {
        let (short, exact) = match wants_remainder {
            true => (self.short_quotient, self.exact_heads),
            false => (self.short_quotient_alone, self.exact_heads_alone),
        };
        qn < short.min(dn) || qn < exact && self.prefers_heads(qn, dn, wants_remainder)
    }

    /// Whether to leave out the low limbs of a long divisor at first, and so not to shift them.
    #[inline(always)]
    pub fn prefers_heads(&self, qn: usize, dn: usize, wants_remainder: bool) -> bool {
        dn >= if wants_remainder { 2 * qn + self.heads_lead } else { qn + self.heads_lead_alone }
    }

    /// Whether a reciprocal repays itself within one division.
    #[inline(always)]
    pub fn prefers_division_in_blocks(&self, qn: usize, dn: usize) -> bool {
        (qn - 1).min(dn) >= self.division_in_blocks
            || dn >= self.long_division_in_blocks && qn > 4 * dn
    }

    /// Whether a reciprocal that is already there is worth using. With products on digits, a long
    /// quotient gains from a shorter one.
    #[inline]
    pub fn prefers_kept_reciprocal(&self, qn: usize, dn: usize) -> bool {
        qn.min(dn) >= self.kept_reciprocal
            || qn / 5 > dn && dn >= self.digits.product.max(3 * self.kept_reciprocal / 5)
    }

    /// The wrap-around product that gives a difference of `len` limbs faster than a low half does.
    #[inline]
    pub fn wrap_for_residual(&self, shape: Shape, len: usize) -> Option<Wrap> {
        if 2 * shape.short >= self.first_transform(shape) {
            Some(Wrap::Negacyclic)
        } else {
            (len >= 4 * self.cyclic_split).then_some(Wrap::Cyclic)
        }
    }
}
