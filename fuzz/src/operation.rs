//! The calls that the fuzzer can choose, and how long their operands may be.

use crate::pattern::{Length, Pattern};
use arbitrary::Arbitrary;
use bigmul::Algorithm;

#[expect(clippy::large_enum_variant, reason = "only one is alive at a time")]
#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Operation {
    Product(Product),
    Division(Division),
    Root(Root),
    Conversion(Conversion),
    Modular(Modular),
    Gcd(Gcd),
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

#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct Division {
    pub call: DivisionCall,
    /// The dividend is u v plus this, in place of u.
    pub beside_multiple: Option<i8>,
}

#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum DivisionCall {
    Checked { prepared: bool, no_quotient: bool, no_remainder: bool },
    Mpn { in_place: bool },
    Exact,
}

#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct Root {
    pub call: RootCall,
    /// The operand is u^2 plus this, in place of u.
    pub beside_square: Option<i8>,
}

#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum RootCall {
    Checked { no_remainder: bool },
    Mpn { in_place: bool },
    MpnWithoutRemainder,
}

#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct Conversion {
    /// Decimal if there is none.
    pub base: Option<u8>,
    pub is_checked: bool,
    /// The pattern gives the digits, and not the limbs, so that its runs are runs of digits.
    pub by_digits: bool,
    /// Room beyond what the result takes.
    pub spare: u8,
}

#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct Modular {
    pub call: ModularCall,
    pub form: Form,
    /// The second factor, or the exponent.
    pub w: Pattern,
}

#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum ModularCall {
    Mul {
        in_place: bool,
    },
    Pow {
        prepared: bool,
        bits: Length,
    },
    /// Steps on three residues. Garbage in place of the second must only do no harm.
    Residues {
        steps: [ResidueStep; 6],
        has_garbage: bool,
    },
}

#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct ResidueStep {
    /// A product, a sum or a difference, modulo 3.
    pub arithmetic: u8,
    /// The result and the operands, modulo 3.
    pub places: [u8; 3],
    /// How often a sum or a difference is repeated.
    pub repeats: u8,
    /// Where in a cache line the result is moved to afterwards.
    pub moved_to: u8,
}

#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct Gcd {
    pub call: GcdCall,
    /// Each takes (u, v) to (q u + v, u), which gives Euclid's algorithm a quotient that is chosen.
    pub quotients: [Option<(Pattern, Length)>; 3],
    /// Both operands are multiplied by it.
    pub factor: Option<(Pattern, Length)>,
}

#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum GcdCall {
    Gcd,
    Gcdext { no_s: bool, no_t: bool },
    Invert,
    Jacobi,
    Mpn,
}

/// What is made of v to give the modulus.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Form {
    AsItIs,
    Odd,
    /// k 2^n + c or k 2^n - c, in as many limbs.
    Special {
        k: u64,
        shift: u8,
        c: u64,
        minus: bool,
    },
    /// The same with a c of 1 and a small k, as the weighted transform takes it.
    Weighted {
        k: u16,
        shift: u8,
        minus: bool,
    },
}

pub fn algorithm_numbered(number: u8) -> Algorithm {
    let number = usize::from(number) % Algorithm::all().count();
    Algorithm::all().nth(number).expect("the number is in range")
}

/// The most limbs in an ordinary run. It is enough for the workers of a named transform.
pub const LONGEST: usize = 100_000;

impl Operation {
    /// The most limbs for which a run stays short.
    pub fn longest(self) -> usize {
        match self {
            Self::Product(product) => product.longest(),
            Self::Division(_) | Self::Root(_) => LONGEST,
            Self::Conversion(_) => LONGEST / 4,
            Self::Modular(_) | Self::Gcd(_) => LONGEST / 10,
        }
    }
}

impl Product {
    fn longest(self) -> usize {
        match self {
            Self::Named { algorithm, cutoff } => {
                let longest = match algorithm_numbered(algorithm) {
                    Algorithm::DoubleAndAdd => 60,
                    Algorithm::Auto | Algorithm::Ntt | Algorithm::FftNtt => LONGEST,
                    historical if historical as u8 >= Algorithm::HarveyHoeven as u8 => 60,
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
