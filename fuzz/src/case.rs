//! What the fuzzer's bytes mean.

use crate::{
    operation::{LONGEST, Operation, Product},
    pattern::{Length, Pattern},
};
use arbitrary::Arbitrary;
use std::ops::Range;

#[derive(Arbitrary, Debug)]
pub struct Case {
    pub operation: Operation,
    /// A few of its values ask for operands above [`LONGEST`].
    reach: u8,
    un: Length,
    vn: Length,
    pub square: bool,
    workers: Option<u8>,
    memory_limit: Option<u8>,
    pub u: Pattern,
    pub v: Pattern,
}

pub struct Sizes {
    pub un: usize,
    pub vn: usize,
    /// The limbs that a wrap-around product asks for.
    pub modulus: usize,
    pub workers: usize,
}

impl Case {
    /// Sets the case's limit for an operation on `limbs` limbs, and tells whether that may refuse.
    /// The mpn functions would abort, so they get at least the multiple that always `suffices`.
    pub fn limit_memory(&self, limbs: usize, suffices: usize, is_checked: bool) -> bool {
        let least = if is_checked { 1 } else { 96 };
        let bytes = |n| (least + usize::from(n)) * limbs * suffices / 12;
        bigmul::set_memory_limit(self.memory_limit.map_or(0, bytes));
        is_checked && self.memory_limit.is_some()
    }

    pub fn sizes(&self) -> Sizes {
        let longest = self.operation.longest();
        let modulus = match self.operation {
            Operation::Product(Product::Wrapped { n, .. }) => n,
            _ => self.un,
        };
        let usual = Sizes {
            un: self.un.at_most(longest),
            vn: self.vn.at_most(longest),
            modulus: modulus.at_most(longest).max(1),
            workers: self.workers.map_or(1, |n| usize::from(n % 9)),
        };
        let is_balanced = self.square
            || matches!(self.operation, Operation::Product(Product::LowHalf | Product::HighHalf));
        // These runs take seconds, so each has a few values that the fuzzer does not favour.
        match self.reach {
            90 | 91 if longest == LONGEST => Sizes {
                un: self.un.within(NTT_LIMBS),
                vn: self.vn.within(NTT_LIMBS),
                // A wrap-around product costs about as much as a whole one of half the length.
                modulus: 2 * modulus.within(NTT_LIMBS),
                ..usual
            },
            170 | 171 if longest == LONGEST && !is_balanced => Sizes {
                un: self.un.within(BANDED_LIMBS),
                vn: self.vn.at_most(BANDED_LIMBS.start / 16),
                workers: usual.workers.max(2),
                ..usual
            },
            _ => usual,
        }
    }
}

/// From [`LONGEST`] to past the lengths from which `auto` takes the NTT.
const NTT_LIMBS: Range<usize> = LONGEST..330_000;

/// Long operands that `auto` cuts into bands for two to four workers, if the other one is short.
const BANDED_LIMBS: Range<usize> = 250_000..1_200_000;
