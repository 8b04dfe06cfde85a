use super::*;
use crate::{
    arch::{Backend, lanes::Scalar},
    testing::Random,
    transform::{
        MAX_TERMS,
        complex::{
            Length, MIN_DIGIT_BITS, OperandKind, lengths, lengths_on,
            tests::{backends, with_digits},
        },
        sum::tests::{Pool, Subject, check_misuse, check_sums, term},
    },
};

/// On eight emulated lanes.
struct Emulated(Fft);

impl Subject for Emulated {
    fn transform(&self) -> &dyn Summing {
        &self.0
    }

    fn run_forward(&self, spectrum: &mut [Limb], operand: &[Limb], scratch: &mut [Limb]) {
        self.0.with_walk(Scalar::<8>, |walk| {
            self.0.forward_for_sums_on(walk, spectrum, operand, scratch)
        });
    }

    fn run_sum(
        &self,
        output: &mut [Limb],
        terms: &[Term<Spectrum<'_>>],
        scratch: &mut [Limb],
    ) -> Result<(), Refused> {
        self.0.with_walk(Scalar::<8>, |walk| self.0.sum_on(walk, output, terms, scratch))
    }
}

/// Tests each length of up to `most_points` on every kind of lanes, with the digits that `bits` picks.
fn on_all_lanes(
    most_points: usize,
    bits: fn(&Length) -> usize,
    mut test: impl FnMut(Fft, &dyn Subject),
) {
    for backend in backends().into_iter().map(Some).chain([None]) {
        let lengths = backend.map_or(lengths_on(Scalar::<8>), lengths);
        for length in lengths.iter().take_while(|length| length.points <= most_points) {
            let (digit_bits, threads) = (bits(length), 1 + length.index() % 3);
            let fft = Fft {
                backend: backend.unwrap_or(Backend::Portable),
                length,
                digit_bits,
                workers: 1,
            }
            .on_threads(threads);
            if backend.is_some() { test(fft, &fft) } else { test(fft, &Emulated(fft)) }
        }
    }
}

#[test]
fn sums_are_exact_up_to_the_capacity() {
    // One bit fewer than for any single product makes room for four.
    let bits = |length: &Length| length.digit_bits(OperandKind::Worst) - 1 - length.index() % 2;
    let mut random = Random(1);
    on_all_lanes(5 << 10, bits, |fft, subject| {
        let (n, index) = (fft.capacity(), fft.length.index());
        let total = n - [0, 0, 1, 0, random.below(n / 2)][index % 5];
        let short = if index % 3 == 2 { 1 + random.below(total / 2) } else { total / 2 };
        check_sums(
            subject,
            Shape::product(total - short, short),
            MAX_TERMS - index / 2 % MAX_TERMS,
        );
    });
}

#[test]
fn long_transforms_share_their_sums() {
    for backend in backends() {
        let length = lengths(backend).iter().find(|length| length.points == 3 << 13).unwrap();
        let fft = Fft::new(backend, length, MIN_DIGIT_BITS).on_threads(3);
        let (half, mut random) = (fft.capacity() / 2, Random(2));
        let mut pool = Pool::new(&fft, vec![random.limbs(half), random.limbs(half)]);
        pool.check(&[term(0, 1, true), term(1, 1, false)], 2 * half + 1).unwrap();
    }
}

#[test]
fn norms_add_up_to_the_limit_and_no_further() {
    let (mut random, mut tried) = (Random(3), [0; MAX_TERMS]);
    let bits = |length: &Length| length.digit_bits(OperandKind::Typical);
    on_all_lanes(1 << 11, bits, |fft, subject| {
        let (len, points, bits) = (fft.capacity() / 2, fft.length.points, fft.digit_bits);
        let count = 1 + random.below(MAX_TERMS);
        // An operand has `points` digits, and no 1 on top if the last is positive.
        let [sure, checked] = fft
            .length
            .limits_for_sums(count)
            .map(|limit| ((limit / count as u64).isqrt().pow(2) / points as u64).isqrt());
        if checked + 3 > 1 << (bits - 1) {
            return;
        }
        let mut signed = |magnitude| {
            with_digits(len, bits, magnitude, |at| at < points - 1 && random.below(2) == 1)
        };
        let equal = |magnitude| with_digits(len, bits, magnitude, |_| false);
        let operands = vec![equal(sure), signed(checked), equal(checked), signed(checked + 1)];
        let mut pool = Pool::new(subject, operands);
        for is_subtracted in [false, true] {
            let mut check =
                |place| pool.check(&vec![term(place, place, is_subtracted); count], 2 * len + 1);
            assert!(check(0).is_ok() && check(1).is_ok(), "{fft:?}");
            // Equal digits may round too far from integers, but must never give a wrong sum.
            _ = check(2);
            assert_eq!(check(3), Err(Refused), "{fft:?}");
        }
        for (magnitude, needs_check) in [(sure, false), (sure + 1, true)] {
            let (spectrum, scratch) =
                (&mut vec![7; fft.spectrum_len()], &mut vec![7; 4 * len + 32]);
            subject.run_forward(spectrum, &equal(magnitude), scratch);
            let spectrum = Spectrum::written_in(spectrum);
            let terms = vec![term(spectrum, spectrum, false); count];
            assert_eq!(fft.examine(&vec![0; 2 * len + 1], &terms), Ok((needs_check, 0)));
        }
        tried[count - 1] += 1;
    });
    assert!(tried.iter().all(|&tried| tried > 0), "{tried:?}");
}

#[test]
fn each_further_term_costs_one_rounding() {
    on_all_lanes(
        usize::MAX,
        |_| MIN_DIGIT_BITS,
        |Fft { length, .. }, _| {
            assert_eq!(length.limits_for_sums(1), [length.norm_limit, length.checked_norm_limit]);
            for terms in 1..=MAX_TERMS {
                let error = 2_f64.powi(52) / length.norm_limit as f64 + (terms - 1) as f64;
                let [limit, checked] = length.limits_for_sums(terms);
                let reach = |limit: u64| limit as f64 * error / 2_f64.powi(53);
                assert!((reach(limit) - 0.5).abs() < 1e-12 && reach(checked) < 15.0 / 16.0 + 1e-12);
                assert!(limit <= checked && checked <= length.checked_norm_limit);
            }
        },
    );
}

#[test]
fn repeating_limbs_are_summed_as_they_are() {
    let bits = |length: &Length| length.digit_bits(OperandKind::Typical);
    on_all_lanes(512, bits, |fft, subject| {
        let (n, fives) = (fft.capacity(), 0x5555_5555_5555_5555);
        let operands = vec![vec![fives; n - 1], Random(4).limbs(n - 1), vec![fives]];
        let terms = [term(0, 2, false), term(2, 1, true)];
        Pool::new(subject, operands).check(&terms, n + 1).unwrap();
    });
}

#[test]
fn misuse_panics() {
    let backend = Backend::current();
    let [fft, other] = [16, 15].map(|bits| Fft::new(backend, &lengths(backend)[2], bits));
    check_misuse(&fft, &other);
}
