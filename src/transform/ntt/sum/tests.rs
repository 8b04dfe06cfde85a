use super::*;
use crate::{
    arch::{
        Backend,
        lanes::{Lanes, MASK_52, Scalar},
    },
    multiplier::Shape,
    nat::Wrap,
    testing::Random,
    transform::{
        MAX_TERMS, Transform,
        ntt::{
            Format,
            field::Vector,
            layout::NttLayout,
            leaves::{self, LeafFactors, Moduli},
            matrix::NttMatrix,
        },
        sum::tests::{Pool, Subject, check_misuse, check_sums, term},
    },
};

type EmulatedField = field::Ifma<Scalar<8>>;

/// On emulated IFMA.
struct Emulated(Ntt);

impl Subject for Emulated {
    fn transform(&self) -> &dyn Summing {
        &self.0
    }

    fn run_forward(&self, spectrum: &mut [Limb], operand: &[Limb], scratch: &mut [Limb]) {
        forward_on::<EmulatedField>(Scalar, &self.0.schedule, spectrum, operand, scratch);
    }

    fn run_sum(
        &self,
        output: &mut [Limb],
        terms: &[Term<Spectrum<'_>>],
        scratch: &mut [Limb],
    ) -> Result<(), Refused> {
        sum_on::<EmulatedField>(Scalar, &self.0.schedule, output, terms, scratch)
    }
}

/// One back end for each field. `adx` has the same as `portable`.
fn backends() -> impl Iterator<Item = Backend> {
    Backend::available().filter(|backend| backend.name() != "adx")
}

/// Tests one matrix on every field that the CPU has, and on emulated IFMA.
fn on_every_field(
    format: Format,
    [columns, rows, strip, workers]: [usize; 4],
    mut test: impl FnMut(&dyn Subject),
) {
    for backend in backends().map(Some).chain([None]) {
        let mut ntt = Ntt::new(backend.unwrap_or(Backend::Portable), format, Wrap::Cyclic, 1);
        let width = if backend.is_some() { ntt.schedule.layout.matrix.width } else { 8 };
        let matrix = NttMatrix::new(Wrap::Cyclic, width, [rows, columns], strip);
        let layout = NttLayout { matrix, ..ntt.schedule.layout };
        ntt.schedule = Schedule { layout, workers };
        if backend.is_some() { test(&ntt) } else { test(&Emulated(ntt)) }
    }
}

#[test]
fn sums_are_exact_at_every_truncation() {
    let mut random = Random(1);
    for rows in 1..=17 {
        let workers = if rows % 4 == 3 { 2 } else { 1 };
        on_every_field(Format::ALL[rows % 3], [128, rows, 32, workers], |subject| {
            let total = subject.transform().capacity() - [0, 0, 1, 100][random.below(4)];
            let short = [total / 2, 1 + random.below(total / 2)][random.below(2)];
            check_sums(
                subject,
                Shape::product(total - short, short),
                MAX_TERMS - rows / 3 % MAX_TERMS,
            );
        });
    }
}

#[test]
fn long_rows_and_tall_strips_are_summed() {
    let mut random = Random(2);
    for (format, matrix) in [(0, [8192, 2, 64, 2]), (1, [128, 150, 16, 3])] {
        on_every_field(Format::ALL[format], matrix, |subject| {
            let half = subject.transform().capacity() / 2;
            let mut pool = Pool::new(subject, vec![random.limbs(half), random.limbs(half)]);
            pool.check(&[term(0, 1, true), term(1, 1, false)], 2 * half + 1).unwrap();
        });
    }
}

/// A field's lazy ranges, as its own file states them.
trait Ranges: Field {
    /// Words at the ends of the wide range, and those that reduce to the largest factors.
    fn extremes(p: u64) -> Vec<u64>;
    fn narrow_value(word: u64, p: u64) -> Option<i64>;
}

impl Ranges for field::Word {
    fn extremes(p: u64) -> Vec<u64> {
        vec![73 * p - 1, 0, 72 * p + 1, 1]
    }

    fn narrow_value(word: u64, p: u64) -> Option<i64> {
        (word < 2 * p).then_some(word as i64)
    }
}

impl<L> Ranges for field::Ifma<L>
where
    Self: Field,
{
    fn extremes(p: u64) -> Vec<u64> {
        vec![u64::MAX, 0, 4 * p - 1, MASK_52]
    }

    fn narrow_value(word: u64, p: u64) -> Option<i64> {
        field::Word::narrow_value(word & MASK_52, p)
    }
}

impl<L> Ranges for field::Fma<L>
where
    Self: Field,
{
    fn extremes(p: u64) -> Vec<u64> {
        let sizes = [3 * p / 2, 3 * p / 2 + 1, 2 * p - 1, 2 * p].map(|size| size as f64);
        sizes.into_iter().flat_map(|size| [size.to_bits(), (-size).to_bits()]).collect()
    }

    fn narrow_value(word: u64, p: u64) -> Option<i64> {
        Some(f64::from_bits(word) as i64).filter(|value| value.unsigned_abs() <= p)
    }
}

/// Compares sums of leaves at the ends of the wide range with their single products.
fn extreme_leaves<F: Ranges>(lanes: F::Lanes) {
    let mut random = Random(3);
    for (prime, turn) in F::PRIMES.iter().flat_map(|prime| (0..64).map(move |turn| (prime, turn))) {
        let (field, p, extremes) = (F::new(lanes, prime), prime.value, F::extremes(prime.value));
        let moduli = Moduli { seeds: &prime.first_squares, factor: prime.forward.first[turn % 8] };
        let values = |vectors: &[Vector<F>]| -> Vec<i64> {
            let mut words = vec![0; 8 * F::WIDTH];
            words.chunks_mut(F::WIDTH).zip(vectors).for_each(|(to, &from)| lanes.store(to, from));
            words.iter().map(|&word| F::narrow_value(word, p).expect("it is narrow")).collect()
        };
        // The first turns have one extreme everywhere.
        let mut pick = || {
            extremes[if turn < 24 { turn % extremes.len() } else { random.below(extremes.len()) }]
        };
        let factors = [(); MAX_TERMS]
            .map(|()| [(); 2].map(|()| [(); 8].map(|()| lanes.load(&[(); 8].map(|()| pick())))));
        let (mut terms, mut expected) = (vec![], vec![0; 8 * F::WIDTH]);
        for (index, [x, y]) in factors.iter().enumerate() {
            let is_subtracted = [false, true, index % 2 == 0][turn % 3];
            terms.push(term(&x[..], &y[..], is_subtracted));
            let mut product = *x;
            leaves::transpose(field, &mut product);
            leaves::multiply(
                field,
                &mut product,
                Some(LeafFactors { leaves: y, transposed: true }),
                moduli,
                0,
            );
            for (sum, value) in expected.iter_mut().zip(values(&product)) {
                *sum += if is_subtracted { -value } else { value };
            }
        }
        let mut sum = factors[0][0];
        leaves::sum(field, &mut sum, &terms, moduli, 0);
        assert!(values(&sum).iter().zip(expected).all(|(a, b)| (a - b) % p as i64 == 0));
    }
}

#[test]
fn sums_of_the_widest_residues_are_narrow() {
    extreme_leaves::<EmulatedField>(Scalar);
    for backend in backends() {
        with_field!(backend, |lanes: F| extreme_leaves::<F>(lanes));
    }
}

/// The longest factors of which `format` holds the most terms, and a transform for them.
fn fullest(format: Format) -> (usize, Ntt) {
    let len = format.limbs(format.max_terms() / MAX_TERMS);
    (len, Ntt::new(Backend::current(), format, Wrap::Cyclic, format.coefficients(2 * len + 2)))
}

#[test]
fn the_largest_coefficients_of_three_primes_come_out_in_both_signs() {
    let (len, ntt) = fullest(Format::ALL[0]);
    let ntt = ntt.on_threads(2);
    let mut pool = Pool::new(&ntt, vec![vec![Limb::MAX; len]]);
    // So many times B^2n − 2·B^n + 1.
    let (mut expected, count) = (vec![0; 2 * len + 1], MAX_TERMS as Limb);
    (expected[0], expected[2 * len]) = (count, count);
    nat::sub_limb(&mut expected[len..], 2 * count);
    for is_subtracted in [false, true] {
        let sum = pool.sum(&[term(0, 0, is_subtracted); MAX_TERMS], 2 * len + 1);
        assert!(sum.as_ref() == Ok(&expected));
        nat::negate(&mut expected);
    }
}

#[test]
fn one_product_past_a_format_is_refused() {
    // The last format holds any sum.
    for format in &Format::ALL[..2] {
        let (len, Ntt { schedule, .. }) = fullest(*format);
        // Only the last words are read, so the matrices never take up memory.
        let rooms = [len, len + 1].map(|len| {
            let mut room = vec![0; memory::LINE_LIMBS + schedule.spectrum_len()];
            memory::aligned(&mut room)[schedule.spectrum_len()] = schedule.word_for(len);
            room
        });
        let [full, over] = rooms.each_ref().map(|room| Spectrum::written_in(room));
        let (output, mut terms) = (vec![0; 2 * len + 3], [term(full, over, true); MAX_TERMS]);
        assert_eq!(schedule.examine(&output, &terms), Ok(()));
        terms[0] = term(over, over, false);
        assert_eq!(schedule.examine(&output, &terms), Err(Refused));
    }
}

#[test]
fn misuse_panics() {
    let [ntt, other] =
        [1, 2].map(|format| Ntt::new(Backend::current(), Format::ALL[format], Wrap::Cyclic, 256));
    assert!(ntt.capacity() > other.capacity());
    check_misuse(&ntt, &other);
}
