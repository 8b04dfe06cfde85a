//! Thresholds are measured on balanced operands. These rules extend them to other shapes.

use super::{
    limits,
    table::{NEVER, Tuning},
};
use crate::multiplier::Shape;

/// How many limbs later an unbalanced cut, which saves less, repays its overhead.
const UNBALANCED_DELAY: usize = 14;

/// Up to about this length, products on digits are straight-line code.
const STRAIGHT_DIGITS: usize = 32;

/// When memory is short, a large transform takes operands from this length on. There it has half
/// the complex FFT's speed, and so beats that FFT on blocks.
pub const FRUGAL_LARGE: usize = 16_000;

/// Whether the lengths are so near each other that Karatsuba's method wastes nothing on padding.
#[inline(always)]
pub fn is_balanced(shape: Shape) -> bool {
    shape.ratio_below(5, 4)
}

/// Whether one step of Karatsuba's method beats cutting the long operand into blocks.
#[inline(always)]
pub fn suits_karatsuba(shape: Shape) -> bool {
    shape.ratio_below(7, 4)
}

/// The same for Toom-2.5, which must also beat Karatsuba's method.
#[inline(always)]
pub fn suits_toom32(shape: Shape) -> bool {
    !shape.ratio_below(4, 3) && shape.ratio_below(7, 4)
}

#[inline(always)]
pub fn suits_toom3(shape: Shape) -> bool {
    shape.ratio_below(5, 2)
}

#[inline(always)]
pub fn suits_toom4(shape: Shape) -> bool {
    shape.ratio_below(7, 2)
}

/// Whether the whole product takes less time than finding out which part of it is needed.
#[inline(always)]
pub fn prefers_whole(shape: Shape) -> bool {
    shape.long <= 8
}

/// Whether a window needs so little of its operands that it is worth estimating before any room is
/// found for the whole product.
#[inline(always)]
pub fn prefers_trying_estimate(shape: Shape, trimmed: Shape) -> bool {
    4 * trimmed.product_len() <= shape.product_len()
}

/// Whether so much of a product wraps around at `n` limbs that a residue costs less than the whole.
#[inline(always)]
pub fn wraps_enough(n: usize, shape: Shape) -> bool {
    shape.product_len() > n + n / 16
}

/// Whether a spectrum that was kept for operands of `planned` limbs suits this length too.
#[inline]
pub fn is_near_planned(len: usize, planned: usize) -> bool {
    (planned / 4 * 3..=planned).contains(&len)
}

/// The longest residues that `schoenhage-1966` leaves to simpler methods. It never beats those, so
/// there is no crossover to measure. This one lets it show its own growth.
pub const SCHOENHAGE_1966_CUTOFF: usize = 32;

/// Past this length the complex FFT wins only on one thread, and only while its longest transform
/// holds nearly the whole product.
const NARROW_LEAD: usize = 200_000;
/// The limbs that this transform holds. Mending adds up to 2/5 of the shorter operand.
const LONGEST_FFT: usize = 573_440;

/// A large transform takes a long operand in blocks of at most so many times the fixed one. A longer
/// transform would save less than its layers cost.
pub const LONGEST_BLOCK: usize = 32;

/// Past this geometric mean of the lengths that meet in one transform, `fft-ntt` has such narrow digits that
/// it gains next to nothing on the NTT, and takes over four times the product in memory.
const LAST_FFT_NTT: usize = 30_000_000;
const _: () = assert!(LAST_FFT_NTT <= limits::FFT_NTT);

impl Tuning {
    /// Whether the school method is faster on digits than on limbs.
    #[inline(always)]
    pub fn prefers_digits(&self, shape: Shape) -> bool {
        let (threshold, area) = (self.digits.of(shape), shape.long.saturating_mul(shape.short));
        // At the threshold itself the gain is too slight to pay for any padding.
        shape.short >= threshold.saturating_add(usize::from(shape.long > shape.short))
            || !shape.square && area - shape.long > self.thin_digits
            // The threshold mostly repays a fixed cost, which a long operand spreads.
            || 8 * shape.short >= threshold.saturating_mul(7) && area / 2 >= threshold.saturating_mul(threshold)
    }

    /// Whether quarters win on a shape that they take. They pad the short operand, which longer ones
    /// can better afford, while a transform's cost follows the sum of the lengths.
    #[inline(always)]
    pub fn prefers_quarters(&self, shape: Shape) -> bool {
        let (threshold, Shape { long, short, .. }) = (self.quarters.of(shape), shape);
        short >= threshold
            && 5 * (long - short) <= 2 * (short - threshold) + threshold / 4
            && 2 * long * long < self.quarters_end.of(shape) * (long + short)
    }

    /// Whether they win on blocks of the long operand, whose products must then be added. Only a few
    /// blocks beat a transform.
    #[inline(always)]
    pub fn prefers_quarters_in_blocks(&self, shape: Shape) -> bool {
        let (Shape { long, short, .. }, end) = (shape, self.quarters_end.product);
        (3 * self.quarters.product / 2..long.min(end / 16 * 9)).contains(&short)
            && (long <= 3 * short || !self.prefers_complex_fft(shape))
    }

    /// Whether Karatsuba's method or a Toom, in blocks if need be, beats the school method.
    #[inline(always)]
    pub fn prefers_cutting(&self, shape: Shape) -> bool {
        let above = shape.short.checked_sub(self.karatsuba.of(shape));
        above.is_some_and(|above| above >= UNBALANCED_DELAY || is_balanced(shape))
    }

    /// Whether the complex FFT beats the simpler methods. Its cost grows with the sum of the
    /// lengths and theirs with the product, so a far longer operand cuts the threshold to a third.
    #[inline(always)]
    pub fn prefers_complex_fft(&self, shape: Shape) -> bool {
        let (threshold, Shape { long, short, .. }) = (self.complex_fft.of(shape), shape);
        // The limit comes first, because it keeps both sides below 2^64.
        (threshold / 4..=limits::COMPLEX_FFT).contains(&short)
            && 3 * long * short >= threshold * (long + 2 * short)
    }

    /// The same if one operand's spectrum is kept. With two transforms in place of three, it pays
    /// for operands that are shorter by a ninth, and it beats quarters.
    #[inline]
    pub fn prefers_kept_complex_fft(&self, Shape { long, short, .. }: Shape) -> bool {
        self.prefers_complex_fft(Shape::product(long + long / 8, short + short / 8))
    }

    /// The same for sums of products, in which each product takes about half of its three transforms.
    /// Those cannot go in blocks, so they do not suit a lopsided shape.
    #[inline]
    pub fn prefers_complex_fft_for_sums(&self, shape: Shape) -> bool {
        2 * shape.short >= self.complex_fft.product && shape.ratio_below(8, 1)
    }

    /// Whether any request of this shape or a smaller one can gain from a kept spectrum.
    #[inline(always)]
    pub fn may_keep_spectrum(&self, shape: Shape) -> bool {
        let first = self.first_transform(Shape::product(1, 1));
        4 * shape.short >= first && 2 * shape.long >= first
    }

    /// Whether a whole product takes a *large* transform, which is the NTT or `fft-ntt`.
    #[inline(always)]
    pub fn prefers_large(&self, shape: Shape, threads: usize) -> bool {
        self.ntt.reached_by(shape)
            || self.fft_ntt.reached_by(shape)
            || shape.short > NARROW_LEAD
                && self.ntt.of(shape) < NEVER
                && (threads > 1 || shape.product_len() > LONGEST_FFT + shape.short / 5 * 2)
    }

    /// Whether `fft-ntt` goes before the NTT for a shape that one of the two will take.
    #[inline]
    pub fn prefers_fft_ntt(&self, shape: Shape) -> bool {
        let threshold = self.fft_ntt.of(shape);
        (shape.short >= threshold || threshold <= self.ntt.of(shape))
            && threshold < NEVER
            && shape.short.saturating_mul(shape.long.min(LONGEST_BLOCK * shape.short))
                <= LAST_FFT_NTT.pow(2)
    }

    /// The length from which a balanced product of this kind goes through some transform.
    #[inline(always)]
    pub fn first_transform(&self, shape: Shape) -> usize {
        let large = self.ntt.of(shape).min(self.fft_ntt.of(shape));
        self.complex_fft.of(shape).min(self.schoenhage_strassen.of(shape)).min(large)
    }

    /// Whether a transform that wraps around at `n` limbs beats the whole product. It costs half as
    /// much as the whole product's transform, so it pays from about half the length.
    #[inline(always)]
    pub fn prefers_wrapping_transform(&self, n: usize, shape: Shape) -> bool {
        let first = self.first_transform(shape);
        2 * shape.short >= first && n >= first * 3 / 5 && wraps_enough(n, shape)
    }

    /// Whether even the second-best transform does, which holds well past the first threshold.
    #[inline(always)]
    pub fn prefers_any_wrapping_transform(&self, n: usize, shape: Shape) -> bool {
        n / 4 >= self.first_transform(shape).max(limits::LEAST_LARGE / 4)
    }

    /// The length of the corners in Mulders' split of a half product. Triangles are so cheap that the
    /// corners may as well be the largest of them.
    #[inline(always)]
    pub fn mulders_corner(&self, n: usize) -> usize {
        (n / 3).max(self.triangle.min((n - 1) / 2))
    }

    /// The n/2 from which products modulo B^n + 1 take the Fermat transform, and the NTT.
    #[inline]
    pub fn large_wraps(&self, shape: Shape) -> (usize, usize) {
        match self.fermat_wrap.of(shape) {
            NEVER => (self.schoenhage_strassen.of(shape), self.ntt.of(shape)),
            fermat => (fermat, NEVER),
        }
    }

    /// Whether a window gains by asking again with shorter operands. That takes a moment, and gives
    /// up the straight-line code that digits have for the shortest products.
    #[inline(always)]
    pub fn prefers_trimming(&self, shape: Shape, trimmed: Shape) -> bool {
        let eighths =
            if shape.long <= STRAIGHT_DIGITS && self.digits.reached_by(shape) { 5 } else { 7 };
        8 * trimmed.product_len() <= eighths * shape.product_len()
    }

    /// Whether a window that needs `area` of the shape's limb products is fastest on digits. It
    /// must leave out as many as a half product does, and have no more for each limb of the operands
    /// than the longest half product that goes on digits.
    #[inline(always)]
    pub fn prefers_window_on_digits(&self, shape: Shape, area: impl FnOnce() -> usize) -> bool {
        (self.half_digits.of(shape)..=limits::DIGITS).contains(&shape.short) && {
            let area = area();
            20 * area <= 11 * shape.long * shape.short
                && 4 * area < self.half_digits_end.of(shape).saturating_mul(shape.product_len())
        }
    }

    /// Whether any method modulo B^n − 1 can beat the whole product.
    #[inline(always)]
    pub fn prefers_cyclic_methods(&self, n: usize, shape: Shape) -> bool {
        n >= self.cyclic_split && shape.product_len() > n + n / 8
    }

    /// Whether splitting B^n − 1 into its factors pays without a transform that wraps around. By the
    /// school method, the products that it leaves take 3n²/8 steps, and its folds eat the whole gain
    /// at the threshold. Further up, two whole products of half the length cost as much as one
    /// transform.
    #[inline(always)]
    pub fn prefers_cyclic_split(&self, n: usize, shape: Shape) -> bool {
        let first = self.first_transform(shape);
        n / 2 < first + first / 4 && {
            let [long, short, n] = [shape.long, shape.short, n].map(|len| len as u128);
            8 * long * short >= (3 * n + 5 * self.cyclic_split as u128) * n
        }
    }
}
