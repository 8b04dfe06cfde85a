use super::{
    Factor, Format, NttLayout, NttMatrix, Wrap,
    engine::{Convolver, Schedule},
    field::{self, Field, Vector},
    format::DIGITS,
    primes::PRIMES,
    twiddles::constant,
};
use crate::{
    arch::{
        Backend,
        lanes::{Lanes, Scalar},
    },
    multiplier::Shape,
    testing::{Pattern, Random, check_shape},
};

/// Runs a check on every field that the CPU has, and on emulated IFMA.
macro_rules! on_every_field {
    ($check:ident) => {
        $check::<field::Ifma<Scalar<8>>>(Scalar);
        // `adx` has the same field as `portable`.
        for backend in Backend::available().filter(|backend| backend.name() != "adx") {
            with_field!(backend, |lanes: F| $check::<F>(lanes));
        }
    };
}

fn layout<F: Field>(format: Format, columns: usize, rows: usize, strip: usize) -> NttLayout {
    let matrix = NttMatrix::new(Wrap::Cyclic, F::WIDTH, [rows, columns], strip);
    NttLayout { format, matrix, middle_from: None }
}

fn check<F: Field>(lanes: F::Lanes, plan: Schedule, shape: Shape, patterns: &[Pattern]) {
    let len = plan.multiply_scratch_len(shape.product_len(), !shape.square);
    check_shape(shape, patterns, len, |product, operands, scratch| {
        let factor = if operands.square { Factor::Itself } else { Factor::Limbs(operands.short) };
        Convolver::<F>::multiply(lanes, &plan, product, operands.long, factor, scratch);
    });
}

fn every_truncation<F: Field>(lanes: F::Lanes) {
    let mut random = Random(3);
    for rows in 1..=33 {
        let format = Format::ALL[rows % 3];
        let layout = layout::<F>(format, 128, rows, 64);
        let len = layout.capacity() - random.below(2) * random.below(100);
        let short = 1 + random.below(len / 2);
        let plan = Schedule { layout, workers: 1 + rows % 2 * usize::from(rows > 1) };
        check::<F>(lanes, plan, Shape::product(len - short, short), &Pattern::ALL[..2]);
        check::<F>(lanes, plan, Shape::square(len / 2), &[Pattern::ALL[rows % 6]]);
    }
}

#[test]
fn every_number_of_rows_is_exact() {
    on_every_field!(every_truncation);
}

fn past_the_cache<F: Field>(lanes: F::Lanes) {
    for (columns, rows, strip, workers) in [(8192, 3, 64, 3), (4096, 1, 32, 1), (128, 300, 16, 8)] {
        let layout = layout::<F>(Format::ALL[workers % 3], columns, rows, strip);
        let shape = Shape::product(layout.capacity() / 2, layout.capacity() / 2);
        check::<F>(lanes, Schedule { layout, workers }, shape, &[Pattern::Random]);
    }
}

#[test]
fn a_matrix_written_around_the_caches_is_exact() {
    fn streamed<F: Field>(lanes: F::Lanes) {
        let layout = NttLayout::new(Format::ALL[0], Wrap::Cyclic, F::WIDTH, 400_000);
        assert!(layout.matrix.outgrows_caches() && layout.matrix.needs_lookahead());
        let shape = Shape::square(layout.capacity() / 2);
        check::<F>(lanes, Schedule { layout, workers: 2 }, shape, &[Pattern::AllOnes]);
    }
    with_field!(Backend::current(), |lanes: F| streamed::<F>(lanes));
}

#[test]
fn long_rows_and_tall_strips_are_exact() {
    on_every_field!(past_the_cache);
}

/// Recombines ±(the largest sum) from its residues, for formats too large to multiply in a test.
fn extreme_sums<F: Field>(lanes: F::Lanes) {
    fn check_format<F: Field, const K: usize>(lanes: F::Lanes, format: Format) {
        let constants = format.recombination();
        let (largest, terms) = ((1_u128 << (8 * format.bytes)) - 1, format.max_terms() as u128);
        for (negative, terms) in [(false, terms), (true, terms), (true, 1), (false, 0)] {
            // The residues that the transform would give, but for the seeds' radix.
            let y: [Vector<F>; K] = std::array::from_fn(|index| {
                let (prime, p) = (&F::PRIMES[index], u128::from(PRIMES[index]));
                let sum = (largest % p).pow(2) % p * terms % p;
                let sum = if negative { p - sum } else { sum } as u64;
                let field = F::new(lanes, prime);
                let weight = constant(field, prime.high_part_weight);
                let sum =
                    field.combine(lanes.splat(sum % (1 << 48)), lanes.splat(sum >> 48), weight);
                let one = field.factor(field.combine(lanes.splat(1), lanes.splat(0), weight));
                let sum = field.settle(field.add_product(field.empty_sum(), sum, one));
                field.mul(sum, constant(field, prime.scale(K, 0)))
            });
            let digits: [i128; DIGITS] = F::recombine(lanes, y, &constants).map(|digit| {
                let mut words = [0; 8];
                lanes.store(&mut words, digit);
                i128::from(words[0] as i64)
            });
            // (R² − 1)²·terms, in radix R.
            let terms = if negative { -(terms as i128) } else { terms as i128 };
            let mut excess = 0;
            for (digit, expected) in digits.into_iter().zip([terms, 0, -2 * terms, 0, terms]) {
                excess += digit - expected;
                assert_eq!(excess % (1 << constants.digit_bits), 0, "{format:?} {terms}");
                excess >>= constants.digit_bits;
            }
            assert_eq!(excess, 0, "{format:?} {terms}");
        }
    }
    for format in Format::ALL {
        match format.primes {
            3 => check_format::<F, 3>(lanes, format),
            _ => check_format::<F, 4>(lanes, format),
        }
    }
}

#[test]
fn the_largest_sums_of_each_format_recombine() {
    on_every_field!(extreme_sums);
}

#[test]
fn the_primes_are_as_close_to_2_to_the_50_as_the_bounds_assume() {
    assert!(PRIMES.iter().all(|p| (1 << 50) - p < 21 << 35));
    assert!(PRIMES.iter().map(|&p| p as f64 / 2_f64.powi(50)).product::<f64>() > 0.998);
    let widest = Format::ALL[2];
    assert!(widest.coefficients(crate::MAX_LIMBS / 2) <= widest.max_terms());
}
