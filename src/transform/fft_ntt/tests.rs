use super::{bound::PRIME, join::Results, layout::STRIP, *};
use crate::{
    arch::{
        float_environment,
        lanes::{Scalar, as_vectors},
    },
    multiplier::Shape,
    parallel::Grid,
    plan::Context,
    testing::{
        Pattern, Random, assert_product, check_shape, poisoned, product_of, reference_residue,
    },
    transform::{
        MAX_TERMS, MIDDLE_MARGIN,
        complex::{
            tests::{backends, with_digits},
            vector::as_complex,
        },
        sum::tests::{Pool, Subject, check_misuse, check_sums, term},
    },
    tuning::{Threshold, Tuning, limits},
};

type EmulatedField = field::Ifma<Scalar<8>>;
const EMULATED: (Scalar<8>, Scalar<8>) = (Scalar, Scalar);

/// On a back end's lanes, or on eight emulated ones with IFMA.
#[derive(Clone, Copy, Debug)]
struct OnLanes {
    hybrid: FftNtt,
    is_emulated: bool,
}

fn kinds() -> impl Iterator<Item = Option<Backend>> {
    backends().into_iter().map(Some).chain([None])
}

impl OnLanes {
    fn new(
        kind: Option<Backend>,
        workers: usize,
        layout: impl FnOnce(LaneKind) -> HybridLayout,
    ) -> Self {
        let layout = layout(match kind {
            Some(backend) => with_both_lanes!(backend, |lanes: F| lane_kind::<_, F>(lanes)),
            None => lane_kind::<_, EmulatedField>(EMULATED),
        });
        let schedule = HybridSchedule { layout, workers };
        let hybrid = FftNtt { backend: kind.unwrap_or(Backend::Portable), schedule };
        Self { hybrid, is_emulated: kind.is_none() }
    }

    fn of_shape(
        kind: Option<Backend>,
        wrap: Wrap,
        bits: usize,
        shape: [usize; 2],
        workers: usize,
    ) -> Self {
        Self::new(kind, workers, |lanes| HybridLayout::new(lanes, wrap, bits, shape))
    }

    fn multiply(
        &self,
        output: (&mut [Limb], Option<usize>),
        factors: (&[Limb], Factor<'_>),
        scratch: &mut [Limb],
    ) -> Result<i128, Refused> {
        let Self { hybrid, is_emulated } = self;
        if *is_emulated {
            return hybrid.mul_on::<_, EmulatedField>(EMULATED, output, factors, scratch);
        }
        with_both_lanes!(hybrid.backend, |lanes: F| hybrid
            .mul_on::<_, F>(lanes, output, factors, scratch))
    }

    fn scratch(&self, output_len: usize, source: Source) -> Vec<Limb> {
        poisoned(self.hybrid.scratch_len(output_len, source, &Context::simple()))
    }

    fn spectrum(&self, operand: &[Limb]) -> Vec<Limb> {
        let (hybrid, parts) = (&self.hybrid, &Context::simple());
        let [mut spectrum, mut scratch] =
            [hybrid.spectrum_len(), hybrid.forward_scratch_len(parts)].map(poisoned);
        match self.is_emulated {
            true => hybrid.forward_on::<_, EmulatedField>(
                EMULATED,
                &mut spectrum,
                (operand, Scale::Whole),
                &mut scratch,
            ),
            false => hybrid.forward(&mut spectrum, operand, &mut scratch, parts),
        }
        spectrum
    }

    fn product(
        &self,
        len: usize,
        u: &[Limb],
        factor: Factor<'_>,
    ) -> Result<(Vec<Limb>, i128), Refused> {
        let (mut output, mut scratch) = (poisoned(len), self.scratch(len, factor.source()));
        let excess = self.multiply((&mut output, None), (u, factor), &mut scratch)?;
        Ok((output, excess))
    }

    fn check(&self, shape: Shape, patterns: &[Pattern]) {
        let source = if shape.square { Source::Itself } else { Source::Limbs };
        let len = self.scratch(shape.product_len(), source).len();
        check_shape(shape, patterns, len, |product, operands, scratch| {
            let factor = if shape.square { Factor::Itself } else { Factor::Limbs(operands.short) };
            assert_eq!(self.multiply((product, None), (operands.long, factor), scratch), Ok(0));
        });
    }
}

impl Subject for OnLanes {
    fn transform(&self) -> &dyn Summing {
        &self.hybrid
    }

    fn run_forward(&self, spectrum: &mut [Limb], operand: &[Limb], scratch: &mut [Limb]) {
        match self.is_emulated {
            true => self.hybrid.forward_on::<_, EmulatedField>(
                EMULATED,
                spectrum,
                (nat::trimmed(operand), Scale::Root),
                scratch,
            ),
            false => self.hybrid.forward_for_sums(spectrum, operand, scratch),
        }
    }

    fn run_sum(
        &self,
        output: &mut [Limb],
        terms: &[Term<Spectrum<'_>>],
        scratch: &mut [Limb],
    ) -> Result<(), Refused> {
        match self.is_emulated {
            true => self.hybrid.sum_on::<_, EmulatedField>(EMULATED, output, terms, scratch),
            false => self.hybrid.sum(output, terms, scratch),
        }
    }
}

fn width(index: usize) -> usize {
    MIN_DIGIT_BITS + index % DIGIT_WIDTHS.count()
}

#[test]
fn every_number_of_rows_is_exact() {
    let mut random = Random(1);
    for kind in kinds() {
        let mut passes = std::collections::HashSet::new();
        for rows in (1..=34).chain((47..=365).step_by(15)).chain([198, 400]) {
            let hybrid =
                OnLanes::of_shape(kind, Wrap::Cyclic, width(rows), [rows, 128], 1 + rows % 3);
            let len = hybrid.hybrid.capacity() - random.below(2) * random.below(60);
            let short = 1 + random.below(len / 2);
            hybrid.check(Shape::product(len - short, short), &[Pattern::ALL[rows % 2]]);
            hybrid.check(Shape::square(len / 2), &[Pattern::ALL[rows % 6]]);
            let HybridLayout { blocks, block_levels, .. } = hybrid.hybrid.schedule.layout;
            passes.insert((blocks, block_levels % 2));
        }
        assert_eq!(passes.len(), 14, "every odd radix meets an odd and an even number of halvings");
    }
}

#[test]
fn long_rows_tall_strips_and_short_outputs_are_exact() {
    for kind in kinds() {
        for (index, shape) in [[3, 256], [5, 2048], [2, 16384], [1100, 128]].into_iter().enumerate()
        {
            let hybrid =
                OnLanes::of_shape(kind, Wrap::Cyclic, width(2 * index), shape, 1 + index % 2);
            let len = hybrid.hybrid.capacity();
            hybrid.check(Shape::product(len / 2, len / 2), &[Pattern::Random]);
            hybrid.check(Shape::product(len / 5, 1), &[Pattern::AllOnes]);
        }
    }
}

#[test]
fn full_operands_wrap_around() {
    let mut random = Random(2);
    for kind in kinds() {
        for bits in DIGIT_WIDTHS {
            let n = (MIN_WRAPPING_DIGITS / 64 * bits) << (bits % 3);
            let hybrid =
                OnLanes::new(kind, 1 + bits % 2, |lanes| HybridLayout::wrapping(lanes, n).unwrap());
            let mut operands = Pattern::ALL.map(|pattern| pattern.operand(n, &mut random)).to_vec();
            // Its first digit is the one that passes the range of the others.
            operands.push(with_digits(n, bits, 1 << (bits - 1), |_| true));
            for (index, u) in operands.iter().enumerate() {
                let v = &operands[[0, 1, 6][index % 3]];
                let spectrum = hybrid.spectrum(v);
                let factors = [
                    Factor::Itself,
                    Factor::Limbs(v),
                    Factor::Spectrum(Spectrum::written_in(&spectrum)),
                ];
                for (factor, v) in factors.into_iter().zip([u, v, v]) {
                    let (mut residue, excess) = hybrid.product(n, u, factor).unwrap();
                    residue.push(0);
                    nat::WrapModulus::negacyclic(n).settle(&mut residue, excess);
                    assert!(
                        residue == reference_residue(&product_of(u, v), n, -1),
                        "{hybrid:?}, {index}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_middle_product_spoils_only_the_limbs_of_its_factor() {
    let mut random = Random(3);
    for kind in kinds() {
        for rows in [2, 3, 7, 8, 15, 16, 17, 29, 48, 77] {
            let wrap = if rows == 16 { Wrap::Negacyclic } else { Wrap::Cyclic };
            let hybrid = OnLanes::of_shape(kind, wrap, width(rows), [rows, 128], 1 + rows % 2);
            let (n, row_limbs) =
                (hybrid.hybrid.capacity(), hybrid.hybrid.schedule.layout.row_limbs());
            for (len, pattern) in
                [n / 2, row_limbs, row_limbs - 1, n - 9].into_iter().zip(Pattern::ALL)
            {
                let (u, v) = (pattern.operand(n, &mut random), random.limbs(len));
                let spectrum = hybrid.spectrum(&v);
                for factor in [Factor::Limbs(&v), Factor::Spectrum(Spectrum::written_in(&spectrum))]
                {
                    let (mut output, mut scratch) =
                        (poisoned(n), hybrid.scratch(n, factor.source()));
                    hybrid
                        .multiply((&mut output, Some(len / row_limbs)), (&u, factor), &mut scratch)
                        .unwrap();
                    nat::sub_assign(Backend::Portable, &mut output, &product_of(&u, &v)[..n]);
                    let above = &output[len + MIDDLE_MARGIN..];
                    assert!(
                        [0, Limb::MAX].iter().any(|sign| above.iter().all(|limb| limb == sign)),
                        "{hybrid:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn sums_are_exact() {
    for kind in kinds() {
        for (rows, terms) in [(1, 4), (2, 1), (5, 2), (16, 3), (21, 2), (47, 4)] {
            let hybrid =
                OnLanes::of_shape(kind, Wrap::Cyclic, width(rows), [rows, 128], 1 + rows % 2);
            let len = hybrid.hybrid.capacity();
            check_sums(&hybrid, Shape::product(len - len / 3, len / 3), terms);
        }
    }
}

#[test]
fn a_sum_panics_on_spectra_of_another_kind() {
    let [first, second] = [37, 38].map(|bits| {
        OnLanes::of_shape(Some(Backend::current()), Wrap::Cyclic, bits, [3, 128], 1).hybrid
    });
    check_misuse(&first, &second);
}

/// The transform for a sum of so many squares of the longest operand that these digits take.
fn longest(kind: Option<Backend>, bits: usize, terms: usize) -> (OnLanes, usize) {
    let holding =
        |len: usize| OnLanes::new(kind, 2, |lanes| HybridLayout::holding(lanes, bits, 2 * len));
    // The error does not grow steadily with the length, so each number of rows is tried, from above.
    let mut len = limits::FFT_NTT;
    loop {
        let (hybrid, layout) = (holding(len), holding(len).hybrid.schedule.layout);
        let mut lens = ((layout.capacity() - layout.row_limbs()) / 2 + 1..=len).rev();
        let takes = |&len: &usize| hybrid.hybrid.takes_sum([len, len], terms);
        len = lens.clone().next_back().unwrap();
        if takes(&len) {
            return (hybrid, lens.find(takes).unwrap());
        }
        len -= 1;
    }
}

/// The fastest back end that takes this transform by itself, or else the fastest of all.
fn main_user() -> Option<Backend> {
    let uses = |backend: &Backend| Tuning::builtin(*backend).fft_ntt != Threshold::NEVER;
    Backend::available().filter(uses).last().or(Some(Backend::current()))
}

/// All digits of one sign make the largest coefficients. Only alternating ones all reach ±2^(b−1), and
/// random signs make the largest rounding errors.
fn extreme_operands(len: usize, bits: usize) -> impl Iterator<Item = Vec<Limb>> {
    let mut random = Random(len as u64);
    (0..4).map(move |signs| {
        with_digits(len, bits, 1 << (bits - 1), |digit| match signs {
            0 | 1 => signs == 0,
            2 => digit % 2 == 0,
            _ => random.below(2) == 0,
        })
    })
}

fn check_longest(kind: Option<Backend>, bits: usize) {
    let (hybrid, len) = longest(kind, bits, 1);
    let context = &format!("{len} limbs on {hybrid:?}");
    let negative = extreme_operands(len, bits).next().unwrap();
    for (index, u) in extreme_operands(len, bits).enumerate() {
        let (factor, v) =
            if index == 1 { (Factor::Limbs(&negative), &negative) } else { (Factor::Itself, &u) };
        assert_product(&hybrid.product(2 * len, &u, factor).unwrap().0, &u, v, context);
    }
}

#[test]
fn the_largest_digits_are_exact_at_the_longest_length_of_the_widest() {
    kinds().for_each(|kind| check_longest(kind, 38));
    check_longest(main_user(), 37);
}

#[test]
#[ignore = "it takes minutes, and 15 GB"]
fn the_largest_digits_are_exact_at_the_longest_length_of_every_width() {
    DIGIT_WIDTHS.rev().for_each(|bits| check_longest(main_user(), bits));
}

#[test]
fn the_largest_sum_is_exact() {
    let (hybrid, len) = longest(main_user(), 38, MAX_TERMS);
    let mut pool = Pool::new(&hybrid, extreme_operands(len, 38).take(1).collect());
    for is_subtracted in [false, true] {
        pool.check(&[term(0, 0, is_subtracted); MAX_TERMS], 2 * len + 1).unwrap();
    }
}

#[test]
fn operands_that_are_too_long_for_the_digits_are_refused() {
    for kind in kinds() {
        let len = longest(kind, 38, 1).1 + 1;
        let hybrid = OnLanes::new(kind, 1, |lanes| HybridLayout::holding(lanes, 38, 2 * len));
        assert_eq!(hybrid.product(2 * len, &vec![1; len], Factor::Itself), Err(Refused));
        if kind == main_user() {
            let mut pool = Pool::new(&hybrid, vec![vec![1; len / 2 + 1]]);
            assert_eq!(pool.sum(&[term(0, 0, false); 2], 2 * len), Err(Refused));
        }
    }
}

#[test]
fn the_largest_digits_are_exact_at_the_longest_length_at_which_the_widest_wrap() {
    let wrapping =
        |n: usize| OnLanes::new(main_user(), 2, |lanes| HybridLayout::wrapping(lanes, n).unwrap());
    let n = (5..20).rev().map(|log| 38 << log).find(|&n| wrapping(n).hybrid.takes([n, n])).unwrap();
    for u in extreme_operands(n, 38).step_by(3) {
        let (mut residue, excess) = wrapping(n).product(n, &u, Factor::Itself).unwrap();
        residue.push(0);
        nat::WrapModulus::negacyclic(n).settle(&mut residue, excess);
        assert!(residue == reference_residue(&product_of(&u, &u), n, -1));
    }
}

/// Joins made-up results: coefficients of the largest size that any length allows, whose estimates are
/// off by all but the last rounding's share of p/2, with residues at both ends of their range.
fn join_extremes<L: BitFieldLanes, F: Field>(lanes: (L, F::Lanes)) {
    const ROWS: usize = 8;
    let (p, mut random) = (i128::from(PRIME), Random(4));
    for bits in DIGIT_WIDTHS {
        let layout = HybridLayout::new(lane_kind::<L, F>(lanes), Wrap::Cyclic, bits, [ROWS, 128]);
        let error = bound::error(layout.row_length, (1, 3), L::FUSED);
        let largest = (bound::most_digits(error, 1, bits) << (2 * bits - 2)) as i128;
        // Making a double of the estimate rounds it once more.
        let off = p / 2 - 5 * ((largest + 2 * p) >> 53) - 2;
        let [mut points, mut residues] =
            [vec![0; 8 + points::strip_words(&layout)], vec![0; 8 + ROWS * STRIP]];
        let (points, residues) = (
            &mut memory::aligned(&mut points)[..points::strip_words(&layout)],
            &mut memory::aligned(&mut residues)[..ROWS * STRIP],
        );
        let mut coefficients = [[0; STRIP]; ROWS];
        for (index, c) in coefficients.as_flattened_mut().iter_mut().enumerate() {
            let mut sign = || 2 * random.below(2) as i128 - 1;
            let signs =
                [[1, -1, sign(), 1 - 2 * (index as i128 % 2)][index / STRIP % 4], sign(), sign()];
            let near = [0, 1, p - 1, random.limb() as i128 % p][random.below(4)];
            *c = signs[0] * (largest / p * p - near);
            let y = c.rem_euclid(p) - if signs[1] < 0 { p } else { 0 };
            residues[index] = if F::IS_FLOAT { (y as f64).to_bits() } else { (y + p) as u64 };
            let estimate = (*c + signs[2] * off) as f64 * (layout.point_rows() * 128) as f64;
            points[index / L::WIDTH * 2 * L::WIDTH + index % L::WIDTH] = estimate.to_bits();
        }
        let (mut limbs, mut carries) = (poisoned(ROWS * bits), [join::NO_CARRY; ROWS]);
        let results = Results { points: as_complex::<L>(points), residues: as_vectors(residues) };
        float_environment::with_default(|| {
            let output = &mut Grid::new(&mut limbs, ROWS, bits, bits);
            join::write_strip::<L, F>(
                lanes.0,
                &layout,
                (results, 0..ROWS),
                (&mut carries, Default::default()),
                (output, 0),
            );
        });
        for (row, coefficients) in coefficients.iter().enumerate() {
            let (mut carry, mut expected) = (0, vec![0; bits + 1]);
            for (index, c) in coefficients.iter().enumerate() {
                carry += c;
                let digit = ((carry & ((1 << bits) - 1)) as u128) << (index * bits % 64);
                expected[index * bits / 64] |= digit as Limb;
                expected[index * bits / 64 + 1] |= (digit >> 64) as Limb;
                carry >>= bits;
            }
            assert_eq!(
                (&limbs[row * bits..][..bits], join::carry_value(carries[row])),
                (&expected[..bits], carry)
            );
        }
    }
}

#[test]
fn the_largest_coefficients_are_joined_from_the_worst_estimates() {
    join_extremes::<_, EmulatedField>(EMULATED);
    for backend in backends() {
        with_both_lanes!(backend, |lanes: F| join_extremes::<_, F>(lanes));
    }
}
