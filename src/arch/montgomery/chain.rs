//! What the reduction on digits asks of its lanes: the columns of a product, and *chains* of up to
//! [`CHAIN`] products whose low and high halves are summed in two vectors.
//!
//! A chain takes its products two at a time, so that lanes may use Winograd's identity (1968):
//!
//! ```text
//! t₀·r₀ + t₁·r₁ = (t₀ − r₁)(r₀ − t₁) + t₀·t₁ + r₀·r₁
//! ```
//!
//! The last two terms are the *dues* of the pairs `t` and `r`. Each is shared by many chains.

use crate::arch::{
    digits::{DigitBasecase, Number, carry::Sink, columns::Sums},
    lanes::{Lanes, SummingLanes},
};

/// The most products in a chain.
pub const CHAIN: usize = 16;

/// The low and the high sum.
pub type ChainSums<L> = [<L as Lanes>::Words; 2];

pub trait ChainLanes: DigitBasecase {
    /// The chains that must run side by side to keep the multipliers busy.
    const GROUP: usize;

    /// A chain without products. The words of any chain less these are its sums, as integers.
    fn empty_chain(self) -> ChainSums<Self>;
    /// Adds `t₀·r₀ + t₁·r₁`, less the dues of `t` and `r`.
    fn add_pair(
        self,
        chain: ChainSums<Self>,
        t: [Self::Words; 2],
        r: [Self::Words; 2],
    ) -> ChainSums<Self>;
    /// Adds the dues of a pair.
    fn add_dues(self, chain: ChainSums<Self>, pair: [Self::Words; 2]) -> ChainSums<Self>;
    /// The sums of the dues of all pairs of neighbouring factors, as integers in every lane.
    fn total_dues(self, factors: &[Self::Words]) -> ChainSums<Self>;

    /// Sends all columns of `a × b`, of equal lengths, with the scratch of [`DigitBasecase::leaf_mul`].
    #[inline(always)]
    fn columns(
        self,
        [a, b]: [Number<'_, Self>; 2],
        sink: &mut impl Sink<Self>,
        scratch: &mut [Self::Words],
    ) {
        self.leaf_mul(a, b, 2 * a.vectors.len(), sink, scratch);
    }
}

/// Digits of 52 bits leave no room for sums or differences, so nothing is due.
impl<L: SummingLanes> ChainLanes for L {
    const GROUP: usize = 4;

    #[inline(always)]
    fn empty_chain(self) -> ChainSums<L> {
        const { assert!(L::SPARE_BITS == 0) };
        [self.splat(0); 2]
    }

    #[inline(always)]
    fn add_pair(self, chain: ChainSums<L>, t: [L::Words; 2], r: [L::Words; 2]) -> ChainSums<L> {
        self.add_halves(self.add_halves(chain, t[0], r[0]), t[1], r[1])
    }

    #[inline(always)]
    fn add_dues(self, chain: ChainSums<L>, _: [L::Words; 2]) -> ChainSums<L> {
        chain
    }

    #[inline(always)]
    fn total_dues(self, _: &[L::Words]) -> ChainSums<L> {
        self.empty_chain()
    }

    #[inline(always)]
    fn columns(self, [a, b]: [Number<'_, L>; 2], sink: &mut impl Sink<L>, _: &mut [L::Words]) {
        Sums::zero(self).product(a, b, 0..2 * a.vectors.len(), sink);
    }
}

/// Chains of doubles, as `digits/chained/passes.rs` explains them. A pair takes 6 operations for 8.
///
/// # Range
///
/// The high sum must stay from 2^100 to 2^101, and the low sum from 2^52 to 2^53. Both start in the
/// middle. Each of 8 pairs adds at most two products, the dues of `r` and then the pair's own. With
/// digits up to `D = 2^48 − 1`, the first is from 0 to `D²`. Together they are `t₀r₀ + t₁r₁ − t₀t₁`,
/// which is linear in each digit, and so is extreme at a corner, where it is within `±D²`. With two
/// roundings of at most 2^47, a pair so moves the high sum by less than 2^96, and the low sum by at
/// most 2^48.
#[cfg(target_arch = "x86_64")]
const _: () = {
    use crate::arch::{
        Avx2,
        lanes::{DigitLanes, FloatLanes},
    };
    use std::arch::x86_64::*;

    const PAIRS: u128 = CHAIN as u128 / 2;
    const LARGEST: u128 = (1 << 48) - 1;
    const ROUNDINGS: u128 = 2 << 47;
    assert!(PAIRS * (LARGEST * LARGEST + ROUNDINGS) <= 1 << 99 && PAIRS * ROUNDINGS <= 1 << 51);

    /// Whether all doubles are from `least` to twice that.
    #[inline(always)]
    fn is_in_binade(lanes: Avx2, sums: __m256i, least: u128) -> bool {
        let [below, above] = [(least as f64).to_bits() - 1, (2.0 * least as f64).to_bits() + 1];
        lanes.below(lanes.splat(below), sums) & lanes.below(sums, lanes.splat(above)) == 0b1111
    }

    /// Adds `a·b`, or with `NEGATED` subtracts it.
    #[inline(always)]
    fn extend<const NEGATED: bool>(
        lanes: Avx2,
        [low, high]: ChainSums<Avx2>,
        a: __m256d,
        b: __m256d,
    ) -> ChainSums<Avx2> {
        let high = lanes.floats(high);
        let next = if NEGATED { lanes.neg_mul_add(a, b, high) } else { lanes.mul_add(a, b, high) };
        let moved = lanes.fsub(high, next);
        let half =
            if NEGATED { lanes.neg_mul_add(a, b, moved) } else { lanes.mul_add(a, b, moved) };
        let (low, high) = (lanes.bits(lanes.fadd(lanes.floats(low), half)), lanes.bits(next));
        debug_assert!(is_in_binade(lanes, low, 1 << 52) && is_in_binade(lanes, high, 1 << 100));
        [low, high]
    }

    impl ChainLanes for Avx2 {
        const GROUP: usize = 3;

        #[inline(always)]
        fn empty_chain(self) -> ChainSums<Self> {
            let (low, high) = ((3_u128 << 51) as f64, (3_u128 << 99) as f64);
            [self.bits(self.fsplat(low)), self.bits(self.fsplat(high))]
        }

        #[inline(always)]
        fn add_pair(
            self,
            chain: ChainSums<Self>,
            t: [__m256i; 2],
            r: [__m256i; 2],
        ) -> ChainSums<Self> {
            let a = self.fsub(self.floats(t[0]), self.floats(r[1]));
            extend::<true>(self, chain, a, self.fsub(self.floats(t[1]), self.floats(r[0])))
        }

        #[inline(always)]
        fn add_dues(self, chain: ChainSums<Self>, [a, b]: [__m256i; 2]) -> ChainSums<Self> {
            extend::<false>(self, chain, self.floats(a), self.floats(b))
        }

        #[inline(always)]
        fn total_dues(self, factors: &[__m256i]) -> ChainSums<Self> {
            let (empty, mut chain) = (self.empty_chain(), self.empty_chain());
            for &factors in factors {
                // SAFETY: `self` is the token for this instruction, which touches no memory.
                chain = self
                    .add_dues(chain, [factors, unsafe { _mm256_shuffle_epi32::<0x4e>(factors) }]);
            }
            for (sum, empty) in chain.iter_mut().zip(empty) {
                *sum = self.sub(*sum, empty);
                // SAFETY: likewise.
                *sum = self.add(*sum, unsafe { _mm256_permute2x128_si256::<1>(*sum, *sum) });
            }
            chain
        }
    }
};
