//! Products modulo `k·2^n ± 1` without padding, by a weighted transform (Crandall and Fagin, 1994), with an
//! error bound after Percival (2003). docs/exactness.md has the argument.
//!
//! A residue has `M` digits of two widths. Let `X` be the real root of `X^M = k·2^n`. Weights turn the
//! residue into a polynomial in `X`, whose products wrap around just as the residues' do. What wraps
//! around gets a divisor `k`, so every product is multiplied by `k`.
//!
//! A residue is kept as its weighted digits, laid out as points. So a square runs in place, and needs no
//! scratch: the passes, and then `carry`, which also measures the norm for the next product's check.

mod base;
mod carry;
mod choose;
mod limbs;
mod nodes;
mod real;
mod sum;
#[cfg(test)]
mod tests;
mod weights;

use super::{
    roots::{POINT, Powers},
    twiddle::Angle,
    vector::as_complex_mut,
};
use crate::{
    arch::{
        Backend, float_environment,
        lanes::{
            FloatLanes, as_vectors, as_vectors_mut, bit_fields::BitFieldLanes, with_float_lanes,
        },
    },
    limb::Limb,
    nat::Wrap,
    tuning::costs,
};
use nodes::Node;
use weights::{DigitPlaces, Weights};

/// `k` is below this. It keeps `2^n` within the last two digits, and a wrapped carry within a word.
pub const K_LIMIT: Limb = 1 << 14;
/// A residue may be scaled by a factor below this.
pub const FACTOR_LIMIT: Limb = 1 << 22;

/// `k·2^n − 1` if the wrap is cyclic, and otherwise `k·2^n + 1`, for an odd `k`.
#[derive(Clone, Copy, Debug)]
pub struct WeightedModulus {
    pub k: Limb,
    pub n: usize,
    pub wrap: Wrap,
}

impl WeightedModulus {
    /// The binary logarithm of `k·2^n`, in fixed point.
    fn log(self) -> i128 {
        ((self.n as i128) << POINT) + base::log2(self.k)
    }
}

/// What is known about the words of a residue.
#[derive(Clone, Copy, Debug)]
pub struct Norm {
    /// At least their Euclidean norm.
    pub bound: u32,
    pub kind: WordKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordKind {
    Carried,
    /// Carried, and zero but for the first and the last `END_WORDS`, as those of a small number are.
    Small,
    /// Sums that have not been carried. They have met one more rounding, and their bound is the sum of their
    /// terms' bounds.
    Summed,
}

/// These hold the first 32 digits, and the last 16 even if a gap follows.
const END_WORDS: usize = 64;

impl Norm {
    /// A true residue's norm is below 2^31.7, and `bound::weighted` covers its roundings.
    fn of_squares(squares: f64) -> Self {
        Self { bound: (squares.sqrt() as u32).saturating_add(1), kind: WordKind::Carried }
    }
}

/// The transform for one modulus. Its table, and the words that a method writes or spoils, start on a cache
/// line. Words that it has not written give some result, and nothing worse.
#[derive(Clone, Copy, Debug)]
pub struct WeightedFft {
    backend: Backend,
    modulus: WeightedModulus,
    places: DigitPlaces,
    /// A product is exact if the product of the norms is at most this.
    norm_limit: u64,
}

impl WeightedFft {
    /// `None` if `k` is too large, or no length holds the modulus.
    #[inline(never)]
    pub fn new(backend: Backend, modulus: WeightedModulus) -> Option<Self> {
        fn kind<L: FloatLanes>(_: L) -> (usize, bool) {
            (L::WIDTH, L::FUSED)
        }
        if modulus.k >= K_LIMIT || modulus.n >= 1 << 26 {
            return None;
        }
        let (width, fused) = with_float_lanes!(backend, |lanes| kind(lanes));
        let (places, norm_limit) = choose::digits(modulus, modulus.log(), width, fused)?;
        Some(Self { backend, modulus, places, norm_limit })
    }

    #[inline(always)]
    pub fn modulus(&self) -> WeightedModulus {
        self.modulus
    }

    /// The words of a residue: whole cache lines.
    #[inline(always)]
    pub fn words_len(&self) -> usize {
        self.places.words_len()
    }

    /// The limbs of the numbers that are read and written.
    #[inline(always)]
    pub fn number_len(&self) -> usize {
        self.places.bit(self.places.count).div_ceil(64) + 1
    }

    #[inline(always)]
    fn root(&self) -> Node {
        Node::root(self.places.count / 2, self.modulus.wrap, self.places.width)
    }

    /// The limbs of the weights and the twiddles: whole cache lines.
    pub fn table_len(&self) -> usize {
        self.places.table_len()
            + self.root().twiddle_count() * size_of::<Powers>() / size_of::<Limb>()
    }

    pub fn fill_table(&self, table: &mut [Limb]) {
        self.places.fill_table(table, self.modulus.log(), self.modulus.k);
        let twiddles = as_vectors_mut(&mut table[self.places.table_len()..]);
        float_environment::with_default(|| {
            with_float_lanes!(self.backend, |lanes| {
                self.root().derive(lanes, Angle::RIGHT, twiddles);
            })
        });
    }

    /// Writes the words of `low + top·2^n`, where `low` is below `2^n` and `top` at most `k + 1` in size.
    pub fn read(&self, words: &mut [Limb], (low, top): (&[Limb], i64), table: &[Limb]) -> Norm {
        let weights = &Weights::new(self.places, table);
        self.places.clear_gaps(words);
        let norm = float_environment::with_default(|| {
            match self.places.width {
                8 => limbs::read::<8>(words, weights, low),
                _ => limbs::read::<4>(words, weights, low),
            }
            carry::add_on_top(words, (self.modulus.n, weights), top);
            self.carry(words, weights, weights.up)
        });
        // A zero may have either sign.
        let is_small = words[END_WORDS..words.len() - END_WORDS].iter().all(|word| word << 1 == 0);
        if is_small { Norm { kind: WordKind::Small, ..norm } } else { norm }
    }

    /// Writes some number of the residue's class, in two's complement. Its size is below `2^18·k·2^n`.
    pub fn write(&self, number: &mut [Limb], words: &[Limb], table: &[Limb]) {
        let weights = &Weights::new(self.places, table);
        float_environment::with_default(|| match self.places.width {
            8 => limbs::write::<8>(number, weights, words),
            _ => limbs::write::<4>(number, weights, words),
        });
    }

    /// The norm check: whether [`mul`](Self::mul) is exact for such factors.
    #[inline(always)]
    pub fn takes(&self, [x, y]: [Norm; 2]) -> bool {
        u64::from(x.bound) * u64::from(y.bound) <= self.norm_limit
    }

    /// `x = k·x·y`, or `k·x²` without `y`, for factors that it [`takes`](Self::takes). It spoils `y`.
    pub fn mul(
        &self,
        x: &mut [Limb],
        y: Option<&mut [Limb]>,
        table: &[Limb],
        threads: usize,
    ) -> Norm {
        let workers = threads.min(self.places.count / 2 / costs::complex::POINTS_FOR_A_WORKER);
        let weights = &Weights::new(self.places, table);
        let twiddles = as_vectors(&table[self.places.table_len()..]);
        float_environment::with_default(|| {
            with_float_lanes!(self.backend, |lanes| {
                self.convolve(lanes, (x, y), twiddles, workers)
            });
            self.carry(x, weights, weights.product_up)
        })
    }

    #[inline(always)]
    fn convolve<L: BitFieldLanes>(
        &self,
        lanes: L,
        (x, y): (&mut [Limb], Option<&mut [Limb]>),
        mut twiddles: &[Powers],
        workers: usize,
    ) {
        let factors = (as_complex_mut::<L>(x), y.map(as_complex_mut::<L>));
        self.root().convolve(lanes, factors, &mut twiddles, workers);
    }

    /// `x = x·factor`, for a factor below [`FACTOR_LIMIT`].
    pub fn scale(&self, x: &mut [Limb], factor: Limb, table: &[Limb]) -> Norm {
        assert!(factor < FACTOR_LIMIT);
        let weights = &Weights::new(self.places, table);
        float_environment::with_default(|| {
            let up = weights.up.map(|power| (f64::from_bits(power) * factor as f64).to_bits());
            self.carry(x, weights, &up)
        })
    }

    fn carry(&self, words: &mut [Limb], weights: &Weights<'_>, up: &weights::BlockPowers) -> Norm {
        let are_below = |words: &[Limb], limit: f64| {
            words.iter().all(|&word| f64::from_bits(word).abs() < limit)
        };
        // Only a caller's garbage is out of range to begin with, or has anything in its gaps.
        if cfg!(debug_assertions) {
            self.places.clear_gaps(words);
        }
        let were_in_range = cfg!(debug_assertions)
            && are_below(words, carry::COEFFICIENT_LIMIT / f64::from_bits(up[0]));
        let tables = (self.modulus, weights);
        let squares =
            with_float_lanes!(self.backend, |lanes| carry::carry(lanes, words, tables, up));
        debug_assert!(!were_in_range || are_below(words, carry::WORD_LIMIT));
        Norm::of_squares(squares)
    }
}
