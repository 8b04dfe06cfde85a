//! Sums and differences of [residues on digits](super::digits), which stay below `X = 128βm`.
//!
//! Let `C = X/2`. A sum, or a difference plus `2C`, is some `D` from 0 up to `4C`. It loses `q·C`, with `q`
//! estimated from *heads*: the parts from bit `p` on, where `C`'s head `h` has 8 bits.
//!
//! # Range
//!
//! The head `s` of the terms' two top columns leaves out from −1 to 3 units of `2^p`, and `2h` falls short
//! of `2C` by less than 2. So with `t = s − 1`, plus `2h` for a difference, `t < D/2^p < t + 6`. Let `q` be
//! `⌊t/(h + 1)⌋`, or 0 if that is negative. Then `q·C ≤ D`, so `q ≤ 3`, and `(D − q·C)/2^p < h + q + 6 < 2h`.

use super::digits::DigitSizes;
use crate::{
    arch::{
        Backend,
        digits::carry::ColumnCarry,
        lanes::{DigitLanes, with_digit_lanes},
        limbs::{self, Input},
        named,
    },
    limb::Limb,
};

/// The bits of `C`'s head, and those that `C` has more than `βm`.
const HEAD_BITS: usize = 8;
const EXTRA_BITS: usize = 6;

impl DigitSizes {
    /// Writes `C` as a residue, for [`sum`](Self::sum). The scratch has a limb more than the modulus.
    pub fn fill_half_range(
        self,
        backend: Backend,
        half_range: &mut [Limb],
        m: &[Limb],
        scratch: &mut [Limb],
    ) {
        let (n, bits) = (m.len(), (self.digit_bits + EXTRA_BITS) as u32);
        scratch[n] = limbs::shift::<true>(backend, &mut scratch[..n], Input::Apart(m), bits);
        self.unpack(half_range, &scratch[..=n]);
    }

    /// `x = a ± b`, for a modulus of `modulus_bits`. The digits may have any alignment.
    #[inline]
    pub fn sum(
        self,
        x: &mut [Limb],
        terms: [Input<'_>; 2],
        is_subtracted: bool,
        (half_range, modulus_bits): (&[Limb], usize),
    ) {
        let (x, head_bit) =
            (&mut x[..self.digits], modulus_bits + self.digit_bits + EXTRA_BITS - HEAD_BITS);
        with_digit_lanes!(self.kernels, 52, |lanes| sum(
            lanes,
            x,
            terms,
            is_subtracted,
            (half_range, head_bit)
        ));
    }

    /// Whether all words of a residue are in the range of digits.
    pub fn are_digits(self, x: &[Limb]) -> bool {
        fn are_digits<L: DigitLanes>(lanes: L, x: &[Limb]) -> bool {
            lanes.run(
                named!(are_digits),
                #[inline(always)]
                || {
                    let mut all = lanes.splat(0);
                    for words in x.chunks_exact(L::WIDTH) {
                        all = lanes.or(all, lanes.digits(lanes.load(words)));
                    }
                    lanes.is_zero(lanes.shr(all, L::BITS))
                },
            )
        }
        self.shielded(|| {
            with_digit_lanes!(self.kernels, 52, |lanes| are_digits(lanes, &x[..self.digits]))
        })
    }
}

/// The first vector of factors as digits. A caller's garbage gives digits too.
#[inline(always)]
fn digits_at<L: DigitLanes>(lanes: L, factors: &[Limb]) -> L::Words {
    lanes.and(lanes.digits(lanes.load(factors)), lanes.largest_digit())
}

#[inline(always)]
fn sum<L: DigitLanes>(
    lanes: L,
    x: &mut [Limb],
    [a, b]: [Input<'_>; 2],
    is_subtracted: bool,
    (half_range, head_bit): (&[Limb], usize),
) {
    lanes.run(
        named!(sum),
        #[inline(always)]
        || {
            let (len, bits) = (x.len(), L::BITS as usize);
            // Two digits hold every head, since `X` is below `R` and below `2^(p + 9)`.
            let low = (head_bit / bits).min(len - 2);
            let [own, first, second] = [half_range, a.or(x), b.or(x)].map(
                #[inline(always)]
                |factors| {
                    let (mut digits, at) = ([0; 8], low.min(len - L::WIDTH));
                    lanes.store(&mut digits, digits_at(lanes, &factors[at..]));
                    (i128::from(digits[low - at + 1]) << bits) + i128::from(digits[low - at])
                },
            );
            let head = |top: i128| (top >> (head_bit - low * bits)) as i64;
            let (h, lent) = (head(own), 2 * i64::from(is_subtracted));
            let t = head(if is_subtracted { first - second } else { first + second })
                .wrapping_add(lent * h - 1);
            let multiple = lent - (1..=3).map(|q| i64::from(t >= q * (h + 1))).sum::<i64>();

            let mask = |is_set: bool| lanes.splat(Limb::from(is_set).wrapping_neg());
            let signed =
                |digits: L::Words, sign: L::Words| lanes.sub(lanes.xor(digits, sign), sign);
            let (once, twice) = (mask(multiple % 2 != 0), mask(multiple.abs() >= 2));
            let (sign, multiple_sign) = (mask(is_subtracted), mask(multiple < 0));
            let mut carry = ColumnCarry::new(lanes, true);
            for at in (0..len).step_by(L::WIDTH) {
                let [c, a, b] = [half_range, a.or(x), b.or(x)].map(
                    #[inline(always)]
                    |factors| digits_at(lanes, &factors[at..]),
                );
                let multiple = lanes.add(lanes.and(c, once), lanes.and(lanes.add(c, c), twice));
                let columns =
                    lanes.add(lanes.add(a, signed(b, sign)), signed(multiple, multiple_sign));
                lanes.store(&mut x[at..], lanes.factors(carry.fully(columns)));
            }
        },
    );
}
