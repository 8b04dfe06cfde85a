//! The one place where the method of a division is chosen.

use super::halves;
use crate::{
    arch::limbs::FastDivider,
    limb::Limb,
    tuning::{Tuning, limits::SCHOOL_DIVISOR},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DivisionMethod {
    /// The kernels for a divisor of one limb.
    OneLimb,
    /// The quotient is 0 or 1.
    Comparison,
    TwoLimbs(FastDivider),
    Registers,
    /// With the limbs of the quotient that can be other than zero.
    TruncatedInRegisters(usize),
    Truncated,
    School,
    Long(Long),
}

/// A method that needs a workspace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Long {
    /// The low limbs of each operand that are left out at first, so that only the
    /// [heads](super::heads) are divided. It may be 0.
    pub tail: usize,
    /// Whether the division goes by [blocks](super::blocks), or else by [halves].
    pub in_blocks: bool,
}

/// All that the choice depends on: the lengths, and the top limbs of the dividend and the divisor.
#[derive(Clone, Copy, Debug)]
pub struct Sizes {
    pub qn: usize,
    pub dn: usize,
    pub n_top: Limb,
    pub d_top: Limb,
}

impl Sizes {
    #[inline(always)]
    pub fn of(n: &[Limb], d: &[Limb]) -> Self {
        let top = |limbs: &[Limb]| limbs.last().copied().unwrap_or(0);
        Self { qn: n.len() - d.len() + 1, dn: d.len(), n_top: top(n), d_top: top(d) }
    }
}

/// The fastest method. The first rule that applies decides. The shortest divisions take a few
/// nanoseconds, so they are chosen before the tuning is fetched.
#[inline(always)]
pub fn choose<'t>(
    tuning: impl FnOnce() -> &'t Tuning,
    Sizes { qn, dn, n_top, d_top }: Sizes,
    wants_remainder: bool,
) -> DivisionMethod {
    if dn == 1 {
        return DivisionMethod::OneLimb;
    }
    if qn == 1 && n_top / 2 < d_top {
        return DivisionMethod::Comparison;
    }
    if dn == 2 {
        let is_short = qn <= 3 || qn < tuning().two_limb_reciprocal;
        return FastDivider::known()
            .filter(|_| is_short)
            .map_or(DivisionMethod::Registers, DivisionMethod::TwoLimbs);
    }

    let tuning = tuning();
    let fits_registers = dn < tuning.school_division;
    let truncates = tuning.prefers_truncated(qn, dn, wants_remainder);
    if truncates && qn < tuning.truncated_division && !(fits_registers && wants_remainder) {
        // Most steps of Euclid's algorithm have a quotient below B, even if the dividend is longer.
        return DivisionMethod::TruncatedInRegisters(qn - usize::from(qn == 2 && n_top < d_top));
    }
    if fits_registers {
        return DivisionMethod::Registers;
    }
    if truncates {
        return DivisionMethod::Truncated;
    }
    if dn <= SCHOOL_DIVISOR && tuning.prefers_school_division(qn, dn, wants_remainder) {
        return DivisionMethod::School;
    }

    let tail = if tuning.prefers_heads(qn, dn, wants_remainder) { dn - qn - 2 } else { 0 };
    DivisionMethod::Long(Long { tail, in_blocks: tuning.prefers_division_in_blocks(qn, dn - tail) })
}

impl Long {
    /// Whether it goes by blocks once it is known that `room` limbs are left. Halves need a copy of
    /// the whole dividend, whereas blocks hold only a little of it at a time.
    #[inline(always)]
    pub fn takes_blocks(self, [qn, dn]: [usize; 2], room: usize) -> bool {
        self.in_blocks || room < halves::least_len(qn, dn - self.tail)
    }
}
