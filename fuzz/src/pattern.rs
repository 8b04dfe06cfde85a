//! What the fuzzer's bytes mean as lengths and limbs.

use arbitrary::Arbitrary;
use std::ops::Range;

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

    pub fn within(self, range: Range<usize>) -> usize {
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
