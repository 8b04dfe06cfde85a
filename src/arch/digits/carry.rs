//! From columns to digits and limbs.

use super::BITS;
use crate::{
    arch::lanes::{DigitLanes, MASK_52},
    limb::Limb,
};

/// Carries along a row of columns, a vector at a time from the lowest.
pub struct Carry<L: DigitLanes> {
    lanes: L,
    /// What left each lane of the last vector: at most 2^12.
    excess: L::Words,
}

impl<L: DigitLanes> Carry<L> {
    /// `carry`, at most 2^12, goes into the lowest column.
    #[inline(always)]
    pub fn new(lanes: L, carry: u64) -> Self {
        Self { lanes, excess: lanes.splat(carry) }
    }

    /// Moves each column's excess one place up, which leaves it below 2^52 + 2^12.
    #[inline(always)]
    pub fn once(&mut self, columns: L::Words) -> L::Words {
        let lanes = self.lanes;
        let excess = lanes.shr(columns, BITS);
        let incoming = lanes.shift_in(self.excess, excess);
        self.excess = excess;
        lanes.add(lanes.and(columns, lanes.splat(MASK_52)), incoming)
    }

    /// Carries all the way, which leaves digits.
    #[inline(always)]
    pub fn fully(&mut self, columns: L::Words) -> L::Words {
        let lanes = self.lanes;
        let (mask, one) = (lanes.splat(MASK_52), lanes.splat(1));
        let sums = self.once(columns);
        let overflowing = lanes.below(mask, sums);
        if overflowing == 0 {
            return sums;
        }
        // Rare but for long runs of equal bits. A lane that overflows is not full, so one addition
        // of the two sets sends each carry through the full lanes above it.
        rarely();
        let full = u32::from(lanes.equal(sums, mask));
        let carried = ((u32::from(overflowing) << 1) + full) ^ full;
        self.excess = lanes.add_in((carried >> 1) as u8, self.excess, one);
        lanes.and(lanes.add_in(carried as u8, sums, one), mask)
    }
}

#[cold]
#[inline(always)]
fn rarely() {}

/// Where a kernel sends its columns, a vector at a time from the lowest.
pub trait Sink<L: DigitLanes> {
    fn put(&mut self, columns: L::Words);
}

/// Writes columns as limbs, and drops what does not fit.
pub struct Packer<'a, L: DigitLanes> {
    carry: Carry<L>,
    limbs: &'a mut [Limb],
    index: usize,
}

impl<'a, L: DigitLanes> Packer<'a, L> {
    #[inline(always)]
    pub fn new(lanes: L, limbs: &'a mut [Limb]) -> Self {
        Self::with_carry(lanes, limbs, 0)
    }

    #[inline(always)]
    pub fn with_carry(lanes: L, limbs: &'a mut [Limb], carry: u64) -> Self {
        Self { carry: Carry::new(lanes, carry), limbs, index: 0 }
    }
}

impl<L: DigitLanes> Sink<L> for Packer<'_, L> {
    #[inline(always)]
    fn put(&mut self, columns: L::Words) {
        let digits = self.carry.fully(columns);
        self.carry.lanes.pack(self.limbs, self.index, digits);
        self.index += 1;
    }
}
