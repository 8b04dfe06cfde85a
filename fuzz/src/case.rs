//! What the fuzzer's bytes mean.

use arbitrary::Arbitrary;
use bigmul::Algorithm;

#[derive(Arbitrary, Debug)]
pub struct Case {
    pub operation: Operation,
    pub un: Length,
    pub vn: Length,
    pub square: bool,
    pub workers: Option<u8>,
    /// In 32nds of the product's size.
    pub memory_limit: Option<u8>,
    pub u: Pattern,
    pub v: Pattern,
}

#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Operation {
    Mul,
    MpnMul,
    Named { algorithm: u8, cutoff: u8 },
    Toom { ku: u8, kv: u8 },
    Prepared { expected: Length },
    Wrapped { n: Length, negacyclic: bool, suggested_size: bool },
    LowHalf,
    HighHalf,
    Pow { exponent: u8 },
}

pub fn algorithm_numbered(number: u8) -> Algorithm {
    let number = usize::from(number) % Algorithm::all().count();
    Algorithm::all().nth(number).expect("the number is in range")
}

/// Long enough for workers.
const LONGEST: usize = 100_000;

impl Operation {
    /// The most limbs for which a run stays short.
    pub fn longest(self) -> usize {
        match self {
            Self::Named { algorithm, cutoff } => {
                let longest = match algorithm_numbered(algorithm) {
                    Algorithm::DoubleAndAdd | Algorithm::HarveyHoeven => 60,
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
}

/// Runs of limbs, repeated to fill an operand.
#[derive(Arbitrary, Debug)]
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
