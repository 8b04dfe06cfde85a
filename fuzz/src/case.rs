//! What the fuzzer's bytes mean.

use crate::{
    division::{Division, Root},
    modular::Modular,
    text::Conversion,
};
use arbitrary::Arbitrary;
use bigmul::Algorithm;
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

#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Operation {
    Product(Product),
    Division(Division),
    Root(Root),
    Conversion(Conversion),
    Modular(Modular),
}

#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Product {
    Mul,
    MpnMul,
    Named { algorithm: u8, cutoff: u8 },
    Toom { ku: u8, kv: u8 },
    Prepared { expected: Length },
    Wrapped { n: Length, negacyclic: bool, suggested_size: bool },
    Window { from: u16, count: u16 },
    LowHalf,
    HighHalf,
    Pow { exponent: u8 },
}

pub fn algorithm_numbered(number: u8) -> Algorithm {
    let number = usize::from(number) % Algorithm::all().count();
    Algorithm::all().nth(number).expect("the number is in range")
}

/// The most limbs in an ordinary run. It is enough for the workers of a named transform.
const LONGEST: usize = 100_000;

/// From there to past the lengths from which `auto` takes the NTT.
const NTT_LIMBS: Range<usize> = LONGEST..330_000;

/// Long operands that `auto` cuts into bands for two to four workers, if the other one is short.
const BANDED_LIMBS: Range<usize> = 250_000..1_200_000;

impl Operation {
    /// The most limbs for which a run stays short.
    fn longest(self) -> usize {
        match self {
            Self::Product(product) => product.longest(),
            Self::Division(_) | Self::Root(_) => LONGEST,
            Self::Conversion(_) => LONGEST / 4,
            Self::Modular(_) => LONGEST / 10,
        }
    }
}

impl Product {
    fn longest(self) -> usize {
        match self {
            Self::Named { algorithm, cutoff } => {
                let longest = match algorithm_numbered(algorithm) {
                    Algorithm::DoubleAndAdd => 60,
                    historical if historical as u8 >= Algorithm::HarveyHoeven as u8 => 60,
                    Algorithm::Auto | Algorithm::Ntt => LONGEST,
                    Algorithm::ComplexFft | Algorithm::SchoenhageStrassen => 20_000,
                    _ => 2000,
                };
                if cutoff == 0 { longest } else { longest.min(64 * usize::from(cutoff)) }
            }
            Self::Toom { .. } => 2000,
            Self::Pow { exponent } => 4000 / (usize::from(exponent) + 1),
            _ => LONGEST,
        }
    }
}

/// Mostly short, so that most runs are quick.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct Length {
    scale: u8,
    value: u32,
}

impl Length {
    pub fn at_most(self, longest: usize) -> usize {
        // The fuzzer favours bytes near 0, 128 and 255, so the costly scales avoid them.
        let bound = match self.scale {
            20..80 => 700,
            150..162 => 7000,
            200 => longest,
            _ => 70,
        };
        self.value as usize % (bound.min(longest) + 1)
    }

    fn within(self, range: Range<usize>) -> usize {
        range.start + self.value as usize % range.len()
    }
}

/// Runs of limbs, repeated to fill an operand.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct Pattern(Run, [Option<Run>; 5]);

#[derive(Arbitrary, Clone, Copy, Debug)]
struct Run(Fill, Length);

#[derive(Arbitrary, Clone, Copy, Debug)]
enum Fill {
    Zeros,
    Ones,
    Limb(u64),
    Digits(u16),
    Random(u8),
}

impl Fill {
    fn limb(self, index: usize) -> u64 {
        match self {
            Self::Zeros => 0,
            Self::Ones => u64::MAX,
            Self::Limb(limb) => limb,
            Self::Digits(digit) => u64::from(digit) * 0x0001_0001_0001_0001,
            Self::Random(seed) => {
                let mixed =
                    ((index as u64) << 8 | u64::from(seed)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
                (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9).rotate_left(32)
            }
        }
    }
}

impl Pattern {
    pub fn operand(&self, len: usize) -> Vec<u64> {
        let runs = [self.0].into_iter().chain(self.1.into_iter().flatten()).cycle();
        let fills = runs.flat_map(|Run(fill, run)| std::iter::repeat_n(fill, run.at_most(len) + 1));
        fills.take(len).enumerate().map(|(index, fill)| fill.limb(index)).collect()
    }
}
