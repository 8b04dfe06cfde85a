//! Which way a division or a root goes. The rules follow from the thresholds of the products, so
//! they move with the back end and with a tuning file.

use super::table::Tuning;
use crate::{multiplier::Shape, nat::Wrap};

/// The longest divisor for the school method. Its loop on x86-64 beats every product up to here.
const SCHOOL_DIVISOR: usize = 32;
/// The same for a quotient alone, where halving saves work.
const SCHOOL_DIVISOR_ALONE: usize = 14;
/// The longest root by the school method.
const SCHOOL_ROOT: usize = 23;

/// The blocks in which a long root is found. Five cost as much, and three a tenth more.
pub const ROOT_BLOCKS: usize = 4;

/// Whether the school method is fastest for this many limbs of quotient and divisor.
#[inline(always)]
pub fn prefers_school_division(qn: usize, dn: usize, wants_remainder: bool) -> bool {
    qn < 3 || dn <= if wants_remainder { SCHOOL_DIVISOR } else { SCHOOL_DIVISOR_ALONE }
}

/// Whether a recursive division puts off the divisor's low limbs, or first halves the quotient.
#[inline(always)]
pub fn prefers_putting_off(qn: usize, dn: usize, wants_remainder: bool) -> bool {
    dn > qn + 1 + if wants_remainder { qn / 4 } else { 0 }
}

/// Whether to leave out the low limbs of a long divisor at first, and so not to shift them.
#[inline(always)]
pub fn prefers_heads(qn: usize, dn: usize, wants_remainder: bool) -> bool {
    dn >= if wants_remainder { 2 * qn + 20 } else { qn + 6 }
}

#[inline(always)]
pub fn prefers_school_root(len: usize) -> bool {
    len <= SCHOOL_ROOT
}

impl Tuning {
    #[inline(always)]
    fn transform_from(&self) -> usize {
        self.first_transform(Shape::product(1, 1))
    }

    /// The limbs of quotient to find at a time from a reciprocal, if having one pays. Short blocks
    /// make the reciprocal cheap, but each takes a product as long as the divisor.
    #[inline(always)]
    pub fn division_block(&self, qn: usize, dn: usize) -> Option<usize> {
        // A lone top limb goes by itself.
        let (first, qn) = (self.transform_from(), qn - 1);
        let pays = 2 * qn.min(dn) >= 3 * first || 3 * dn >= 2 * first && qn >= 4 * dn;
        pays.then(|| qn.div_ceil((7 * qn).div_ceil(3 * dn).min(qn.div_ceil(dn) + 2)))
    }

    /// Whether a reciprocal that is already there is worth using.
    #[inline]
    pub fn prefers_kept_reciprocal(&self, qn: usize, dn: usize) -> bool {
        dn > SCHOOL_DIVISOR.min(2 * self.digits.product + 8) && 3 * qn >= dn
    }

    /// Whether Newton's iteration beats a division for a reciprocal of this length.
    #[inline]
    pub fn prefers_newton(&self, len: usize) -> bool {
        len >= self.transform_from()
    }

    #[inline]
    pub fn prefers_root_in_blocks(&self, len: usize) -> bool {
        2 * len >= 5 * self.transform_from()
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
