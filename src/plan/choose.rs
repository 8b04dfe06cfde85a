//! The one place where a method is chosen.

use super::{
    context::{Context, Thrift},
    method::{Method, TransformRing},
};
use crate::{
    algorithm::{
        Algorithm, complex_fft,
        cut::{BLOCKS, Rule},
        digits, fft_ntt, karatsuba, ntt,
        partial::shorten,
        schoenhage_strassen,
        toom::{toom3, toom4, toom32},
    },
    arch::lanes::DigitKernels,
    compose::bands::Bands,
    multiplier::Shape,
    nat::{Wrap, WrapModulus},
    request::{Request, Wanted},
    tuning::{NEVER, Tuning, limits, rules},
};

impl Context<'_> {
    /// The fastest method for the top level of a request, whatever memory it takes. The first rule
    /// that applies decides.
    // Inlined, so that a caller which knows the kind of request keeps only that part.
    #[inline(always)]
    pub(super) fn choose(&self, Request { shape, wanted }: Request) -> Method {
        let (backend, tuning, lanes) = (self.backend, self.tuning, DigitKernels::of(self.backend));
        match wanted {
            Wanted::Whole => {
                let beyond_school = shape.short > limits::SCHOOL_ONLY;
                let quarters = quarters_for(tuning, lanes, shape);
                // A transform shares its work between threads by itself.
                if beyond_school
                    && quarters.is_none()
                    && let Some(ring) = self.ring_for_whole(shape)
                {
                    return Method::Transform(ring);
                }
                if let Some(bands) = Bands::for_lopsided(self.threads, shape, 1) {
                    return Method::Bands(bands);
                }
                if let Some(method) = quarters {
                    return method;
                }
                if beyond_school
                    && tuning.prefers_cutting(shape)
                    && let Some(cut) = cut_for(tuning, shape)
                {
                    return cut;
                }
                let Some(lanes) = lanes else { return Method::Schoolbook };
                if tuning.digit_karatsuba.reached_by(shape) && shape.short <= limits::DIGITS {
                    Method::DigitKaratsuba(lanes)
                } else if !tuning.prefers_digits(shape) {
                    Method::Schoolbook
                } else if shape.short <= digits::schoolbook::MAX_SHORT {
                    Method::Digits(lanes)
                } else {
                    Method::Blocks(digits::schoolbook::MAX_SHORT)
                }
            }

            Wanted::Window(window) if rules::prefers_whole(shape) && !window.is_half_of(shape) => {
                Method::FromWhole
            }
            Wanted::Residue(_) if rules::prefers_whole(shape) => Method::FromWhole,

            Wanted::Window(window) => {
                let (n, half) = (shape.short, window.is_half_of(shape));
                if half && n <= tuning.triangle {
                    return Method::Triangle(window);
                }
                if !half && tuning.prefers_trimming(shape, shorten::trimmed(shape, window).shape) {
                    return Method::Trim(window);
                }
                if let Some(lanes) = lanes
                    && (digits::window::has_kernel(lanes, shape, window)
                        || tuning.prefers_window_on_digits(shape, || {
                            digits::window::area(shape, window)
                        }))
                {
                    return Method::DigitWindow(window, lanes);
                }
                if half && quarters_for(tuning, lanes, shape).is_some() {
                    return Method::FromWhole;
                }
                let splits = half && tuning.half_split.reached_by(shape);
                match self.ring_for_whole(shape) {
                    None if splits => Method::Mulders(window, tuning.mulders_corner(n)),
                    None => Method::FromWhole,
                    // Only the complex FFT's cost rises in steps, so only there can a half product
                    // gain by reaching a shorter length.
                    Some(TransformRing::Complex) if splits => {
                        complex_fft::corner_for_shorter_length(
                            backend,
                            n,
                            tuning.complex_fft.of(shape),
                        )
                        .map_or(Method::Transform(TransformRing::Complex), |corner| {
                            Method::Mulders(window, corner)
                        })
                    }
                    Some(ring) => Method::Transform(ring),
                }
            }

            // Only the operands' residues matter, so long operands are reduced first.
            Wanted::Residue(modulus) if shape.long > modulus.n => {
                if modulus.n >= limits::LEAST_LARGE && self.ntt_folds(shape, modulus) {
                    Method::Transform(TransformRing::Primes)
                } else {
                    Method::Fold(modulus)
                }
            }

            Wanted::Residue(modulus) if modulus.wrap == Wrap::Negacyclic => {
                self.ring_wrapping_at(modulus.n, shape).map_or(Method::FromWhole, Method::Transform)
            }

            Wanted::Residue(modulus) => {
                let (n, half) = (modulus.n, modulus.n / 2);
                if n % 2 == 1 || !tuning.prefers_cyclic_methods(n, shape) {
                    return Method::FromWhole;
                }
                // Only the NTT multiplies modulo B^n − 1 itself. The other transforms serve its
                // factor B^half + 1.
                let folded = shape.part(shape.long.min(half), shape.short.min(half));
                let for_factor = self.ring_wrapping_at(half, folded);
                if (matches!(for_factor, None | Some(TransformRing::Primes))
                    || half >= self.ntt_from(shape))
                    && self.ring_wrapping_at(n, shape) == Some(TransformRing::Primes)
                {
                    return Method::Transform(TransformRing::Primes);
                }
                if for_factor.is_some() || tuning.prefers_cyclic_split(n, shape) {
                    Method::CyclicSplit(n)
                } else {
                    Method::FromWhole
                }
            }
        }
    }

    /// Whether the product of the reduced operands would take the NTT, and that can reduce them as
    /// it reads them, without copies.
    #[inline(never)]
    fn ntt_folds(&self, shape: Shape, modulus: WrapModulus) -> bool {
        let folded = shorten::folding_needs(shape, modulus).requests[0];
        ntt::reaches(modulus.n, shape.long)
            && matches!(self.choose(folded), Method::Transform(TransformRing::Primes))
    }

    /// The transform to use modulo B^n + 1, if n suits one and that beats the whole product.
    #[inline(always)]
    fn ring_wrapping_at(&self, n: usize, shape: Shape) -> Option<TransformRing> {
        #[inline(never)]
        fn first_suited(context: &Context<'_>, n: usize, shape: Shape) -> Option<TransformRing> {
            let tuning = context.tuning;
            let (fermat, ntt) = match context.thrift {
                Thrift::Lavish => tuning.large_wraps(shape),
                _ => (tuning.schoenhage_strassen.of(shape), context.ntt_from(shape)),
            };
            let large = tuning.prefers_any_wrapping_transform(n, shape);
            // The whole product of these operands has the same length.
            let halves = shape.part(n / 2, n / 2);
            let has_hybrid = context.large_ring(halves) == TransformRing::Hybrid;
            let candidates = [
                (TransformRing::Primes, n / 2 >= ntt),
                (TransformRing::Hybrid, has_hybrid && context.takes_large(halves)),
                (TransformRing::Fermat, n / 2 >= fermat),
                (TransformRing::Complex, tuning.complex_fft.of(shape) < NEVER),
                (TransformRing::Primes, large && context.ntt_from(shape) < NEVER),
                (TransformRing::Hybrid, large && has_hybrid),
                (TransformRing::Fermat, large && fermat < NEVER),
            ];
            let wraps = |ring: TransformRing| match ring {
                TransformRing::Complex => complex_fft::wrapping_at(context.backend, n).is_some(),
                TransformRing::Primes => ntt::next_wrapping_len(n) == Some(n),
                TransformRing::Hybrid => fft_ntt::next_wrapping_len(context.backend, n) == Some(n),
                TransformRing::Fermat => schoenhage_strassen::wraps_at(n),
            };
            candidates.into_iter().find(|&(ring, fast)| fast && wraps(ring)).map(|(ring, _)| ring)
        }

        let pays = self.tuning.prefers_wrapping_transform(n, shape);
        if pays { first_suited(self, n, shape) } else { None }
    }

    /// The length of the shorter operand from which the NTT is used.
    #[inline(always)]
    fn ntt_from(&self, shape: Shape) -> usize {
        self.tuning.ntt.of(shape).min(self.saving_from())
    }

    /// The same for taking a large transform only to save memory.
    #[inline(always)]
    fn saving_from(&self) -> usize {
        if self.thrift == Thrift::Lavish { usize::MAX } else { rules::FRUGAL_LARGE }
    }

    /// Whether a whole product takes a large transform.
    #[inline(always)]
    pub fn takes_large(&self, shape: Shape) -> bool {
        shape.short >= self.saving_from() || self.tuning.prefers_large(shape, self.threads)
    }

    /// Which of the two it then takes.
    #[inline(always)]
    pub(super) fn large_ring(&self, shape: Shape) -> TransformRing {
        let is_hybrid = self.thrift != Thrift::Leanest && self.tuning.prefers_fft_ntt(shape);
        if is_hybrid { TransformRing::Hybrid } else { TransformRing::Primes }
    }

    /// The transform for a whole product, if one beats the simpler methods.
    #[inline(always)]
    fn ring_for_whole(&self, shape: Shape) -> Option<TransformRing> {
        if self.takes_large(shape) {
            Some(self.large_ring(shape))
        } else if self.tuning.schoenhage_strassen.reached_by(shape) {
            Some(TransformRing::Fermat)
        } else {
            self.tuning.prefers_complex_fft(shape).then_some(TransformRing::Complex)
        }
    }

    /// The transform in which it pays to keep an operand's spectrum for requests like this one. That
    /// saves a third of the work, so it can pay where a single request takes a simpler method.
    pub(super) fn ring_for_kept(&self, request: Request) -> Option<TransformRing> {
        match (self.choose(request), request.wanted) {
            (Method::Transform(ring), _) => Some(ring),
            (_, Wanted::Residue(_)) => None,
            _ if self.takes_large(request.shape) => Some(self.large_ring(request.shape)),
            _ => self
                .tuning
                .prefers_kept_complex_fft(request.shape)
                .then_some(TransformRing::Complex),
        }
    }

    /// The transform in which it pays to add products of this shape before transforming them back.
    pub(super) fn ring_for_sums(&self, shape: Shape) -> Option<TransformRing> {
        if self.takes_large(shape) {
            return Some(self.large_ring(shape));
        }
        self.tuning.prefers_complex_fft_for_sums(shape).then_some(TransformRing::Complex)
    }

    /// The method for a request, in words that differ whenever the method does.
    #[cfg(feature = "internals")]
    pub fn describe(&self, request: Request) -> String {
        format!("{:?}", self.choose(request))
    }

    /// The algorithm that does most of the work of a method.
    pub(super) fn algorithm_of(&self, method: Method, request: Request) -> Algorithm {
        let Request { shape, .. } = request;
        let instead = match method {
            Method::Schoolbook
            | Method::Digits(_)
            | Method::Triangle(_)
            | Method::DigitWindow(..) => {
                return Algorithm::Schoolbook;
            }
            Method::DigitKaratsuba(_) | Method::Quarters(_) | Method::SmallKaratsuba => {
                return Algorithm::Karatsuba;
            }
            Method::Transform(ring) => return ring.algorithm(),
            Method::Cut(Algorithm::Split, _, block) => Shape::product(block, shape.short).whole(),
            Method::Cut(algorithm, ..) => return algorithm,
            Method::Blocks(block) => Shape::product(block, block).whole(),
            Method::Bands(_) | Method::Mulders(..) | Method::FromWhole => shape.whole(),
            Method::Trim(window) => shorten::trimmed(shape, window),
            Method::Fold(modulus) => shorten::folding_needs(shape, modulus).requests[0],
            Method::TwoResidues([a, _]) => shape.modulo(WrapModulus::negacyclic(a)),
            Method::CyclicSplit(n) => shape.modulo(WrapModulus::negacyclic(n / 2)),
        };
        self.algorithm_of(self.on_one_thread().choose(instead), instead)
    }
}

/// Quarters for the whole shape or for its blocks, if they are the fastest.
#[inline(always)]
fn quarters_for(tuning: &Tuning, lanes: Option<DigitKernels>, shape: Shape) -> Option<Method> {
    let lanes = lanes.filter(|lanes| tuning.quarters.reached_by(shape) && lanes.has_quarters())?;
    if shape.long <= digits::quarters::MAX_LIMBS && tuning.prefers_quarters(shape) {
        return Some(Method::Quarters(lanes));
    }
    (shape.short <= digits::quarters::MAX_LIMBS && tuning.prefers_quarters_in_blocks(shape))
        .then_some(Method::Cut(Algorithm::Split, &BLOCKS, shape.short))
}

/// The best way to cut a shape that is worth cutting, if there is any.
#[inline(always)]
fn cut_for(tuning: &Tuning, shape: Shape) -> Option<Method> {
    let rivals = tuning.digits.of(shape).min(tuning.toom3.of(shape)).min(tuning.toom4.of(shape));
    if shape.long < rivals.min(karatsuba::SMALL_LIMBS + 1) && rules::is_balanced(shape) {
        return Some(Method::SmallKaratsuba);
    }

    toom_or_karatsuba(tuning, shape)
}

#[inline(never)]
fn toom_or_karatsuba(tuning: &Tuning, shape: Shape) -> Option<Method> {
    let Shape { long, short, .. } = shape;
    let [toom3_from, toom4_from] = [tuning.toom3.of(shape), tuning.toom4.of(shape)];
    // A Toom step pays by the length of its pieces, which follows the mean length.
    let pays = |threshold: usize, long: usize| long.midpoint(short) >= threshold;
    let by = |algorithm: Algorithm, rule: Rule<'_>, suits: bool| {
        Some(Method::Cut(algorithm, rule.cut, suits.then(|| (rule.piece_len)(shape))??))
    };
    let blocks = |len: usize| (len < long).then_some(Method::Cut(Algorithm::Split, &BLOCKS, len));
    let toom32_from = if shape.square { NEVER } else { tuning.toom32 };

    by(Algorithm::Toom4, toom4::RULE, pays(toom4_from, long) && rules::suits_toom4(shape)).or_else(
        || {
            if !rules::suits_toom3(shape) {
                // Each of Toom's methods is best at the ratio of lengths at which all its pieces
                // are full.
                let suited = [
                    (toom4_from, 3 * short),
                    (toom3_from, 2 * short),
                    (toom32_from, short + short / 2),
                ];
                let best =
                    suited.into_iter().find(|&(threshold, len)| len < long && pays(threshold, len));
                return blocks(best.map_or(short, |(_, len)| len));
            }
            by(
                Algorithm::Toom32,
                toom32::RULE,
                pays(toom32_from, long) && rules::suits_toom32(shape),
            )
            .or_else(|| by(Algorithm::Toom3, toom3::RULE, pays(toom3_from, long)))
            .or_else(|| by(Algorithm::Karatsuba, karatsuba::RULE, rules::suits_karatsuba(shape)))
            .or_else(|| blocks(short))
        },
    )
}
