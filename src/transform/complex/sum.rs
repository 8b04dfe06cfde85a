//! Sums of products: what their spectra record, and the check of their norms.

use super::{Fft, digits::Operand, shared::CrewedWalk, vector::as_complex, walk::Goal};
use crate::{
    arch::{
        float_environment,
        lanes::{bit_fields::BitFieldLanes, with_float_lanes},
    },
    limb::Limb,
    memory::{self, LINE_LIMBS},
    multiplier::Shape,
    nat,
    transform::{
        Refused, Spectrum, Summing, Term, Transform,
        sum::{assert_room, held_as},
        tally,
    },
};

/// What the word after a spectrum's points says about its operand.
#[derive(Clone, Copy)]
struct Summary {
    /// The Euclidean norm of the digits, rounded up. Its square is about 2^51 at most.
    norm: u64,
    /// The limbs, without zeros at the top.
    len: usize,
    /// Whether the digits end with the limbs, and the top bit adds a digit 1 past them.
    overhangs: bool,
}

impl Summary {
    /// The label stands above every word of [`Transform::forward`]. If a single product is given
    /// this word, it reads no multiple and too large a norm, and so cannot go wrong.
    fn word(self, label: u64) -> u64 {
        assert!(self.norm < 1 << 26 && self.len < 1 << 24);
        label << 52 | u64::from(self.overhangs) << 51 | (self.len as u64) << 27 | self.norm << 1
    }

    fn from_word(word: u64, label: u64) -> Self {
        assert!(word >> 52 == label, "the spectrum must be for this transform's sums");
        Self {
            norm: (word >> 1) % (1 << 26),
            len: (word >> 27) as usize % (1 << 24),
            overhangs: word >> 51 & 1 == 1,
        }
    }
}

impl Fft {
    /// Whether the norms of random factors of this shape pass, in a sum of so many products.
    pub fn suits_typical_sums(self, shape: Shape, terms: usize) -> bool {
        // In units of the largest, a random digit's square has a mean of 1/3 and a standard deviation
        // below 0.3. So this leaves more than six of those for chance, and 1 for the top digit.
        let squares = |len: usize| {
            let digits = (64 * len / self.digit_bits + 1) as u64;
            digits.min(digits / 3 + 2 * root_above(digits) + 2)
        };
        let norms = root_above(squares(shape.long) * squares(shape.short));
        let [_, checked_limit] = self.length.limits_for_sums(terms);
        (terms as u64 * norms) << (2 * self.digit_bits - 2) <= checked_limit
    }

    /// Twelve bits that tell this length and digit width from all others, and are never 0.
    fn label(self) -> u64 {
        (1 << 11 | self.length.index() << 5 | self.digit_bits) as u64
    }

    /// The words of a spectrum's points, and its summary.
    fn open(self, spectrum: Spectrum<'_>) -> (&[Limb], Summary) {
        let words = spectrum.words();
        let (points, rest) = words[memory::misalignment(words)..].split_at(self.points_len());
        (points, Summary::from_word(rest[0], self.label()))
    }

    /// The digits are always the operand's own, since terms with different factors B − 1 could not
    /// be added.
    pub(super) fn forward_for_sums_on<L: BitFieldLanes>(
        self,
        walk: &mut CrewedWalk<'_, L>,
        spectrum: &mut [Limb],
        operand: &[Limb],
        scratch: &mut [Limb],
    ) {
        let (points, rest) = memory::aligned(spectrum).split_at_mut(self.points_len());
        let (operand, bits) = (nat::trimmed(operand), self.digit_bits);
        let squares = walk.read(points, Operand::Plain(operand), bits, memory::aligned(scratch));
        let (len, has_top_bit) = (operand.len(), operand.last().is_some_and(|top| top >> 63 == 1));
        let overhangs = has_top_bit && (64 * len).is_multiple_of(bits);
        rest[0] = Summary { norm: root_above(squares), len, overhangs }.word(self.label());
        walk.convolve(points, Goal::Keep);
    }

    /// Whether the coefficients of this sum need the check, and its coefficient 2N, which wraps.
    fn examine(
        self,
        output: &[Limb],
        terms: &[Term<Spectrum<'_>>],
    ) -> Result<(bool, i64), Refused> {
        let (mut norms, mut wrapped) = (0, 0);
        for term in terms {
            let [u, v] = term.factors.map(|spectrum| self.open(spectrum).1);
            assert_room([u.len, v.len], output, self.capacity());
            // Each of these is below 2^52.
            norms += u.norm * v.norm;
            if u.overhangs && v.overhangs && u.len + v.len == self.capacity() {
                wrapped += if term.is_subtracted { -1 } else { 1 };
            }
        }
        let [limit, checked_limit] = self.length.limits_for_sums(terms.len());
        if norms <= checked_limit { Ok((norms > limit, wrapped)) } else { Err(Refused) }
    }

    pub(super) fn sum_on<L: BitFieldLanes>(
        self,
        walk: &mut CrewedWalk<'_, L>,
        output: &mut [Limb],
        terms: &[Term<Spectrum<'_>>],
        scratch: &mut [Limb],
    ) -> Result<(), Refused> {
        let spectra = &held_as(terms, |spectrum| as_complex::<L>(self.open(spectrum).0));
        let (checked, wrapped) = self.examine(output, terms)?;
        let points = &mut memory::aligned(scratch)[..self.points_len()];
        walk.sum(points, &spectra[..terms.len()]);
        let (limbs, top) = output.split_at_mut(self.capacity().min(output.len()));
        let excess = walk.write(limbs, points, self.digit_bits, checked).ok_or(Refused)?;
        if let [top] = top {
            // Wrapping has taken away `wrapped`·(B^capacity + 1).
            *top = (excess + wrapped) as Limb;
            nat::add_signed_limb(output, wrapped);
        }
        Ok(())
    }
}

impl Summing for Fft {
    fn forward_for_sums(&self, spectrum: &mut [Limb], operand: &[Limb], scratch: &mut [Limb]) {
        tally::add(1);
        float_environment::with_default(|| {
            with_float_lanes!(self.backend, |lanes| {
                self.with_walk(lanes, |walk| {
                    self.forward_for_sums_on(walk, spectrum, operand, scratch)
                })
            })
        })
    }

    fn sum_scratch_len(&self) -> usize {
        LINE_LIMBS - 1 + self.points_len()
    }

    fn sum(
        &self,
        output: &mut [Limb],
        terms: &[Term<Spectrum<'_>>],
        scratch: &mut [Limb],
    ) -> Result<(), Refused> {
        tally::add(1);
        float_environment::with_default(|| {
            with_float_lanes!(self.backend, |lanes| {
                self.with_walk(lanes, |walk| self.sum_on(walk, output, terms, scratch))
            })
        })
    }
}

/// The square root, rounded up.
fn root_above(square: u64) -> u64 {
    square.checked_sub(1).map_or(0, |less| less.isqrt() + 1)
}

#[cfg(test)]
mod tests;
