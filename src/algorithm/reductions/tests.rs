//! What the tests of the chains share, and the steps that need no particular method.

use super::{
    chain::{self, Chain, Level},
    chunks::{Checks, Chunking},
    constants::root_of_unity,
    cooley_tukey,
    fixed::{Cell, FixedComplex, PRECISION},
    modular::{Polynomials, WordModulus},
    prime_factor, ring,
};
use crate::{
    algorithm::call::Call,
    arch::Backend,
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
    plan::Context,
    testing::{Counting, Pattern, Random, check_shape},
};
use std::collections::BTreeMap;

pub fn counting() -> Counting {
    Counting::on(Backend::Portable)
}

/// The largest modulus of a difference, in units of ε.
pub fn distance(found: &[Cell], expected: &[Cell]) -> f64 {
    assert_eq!(found.len(), expected.len());
    let differences =
        found.iter().zip(expected).map(|(a, b)| FixedComplex::load(a) - FixedComplex::load(b));
    differences.map(|z| (z.re as f64).hypot(z.im as f64)).fold(0.0, f64::max)
}

/// A random line, a constant one and a pure wave, all of modulus 1.
pub fn hard_lines(len: usize) -> [Vec<Cell>; 3] {
    let mut random = Random(len as u64);
    [0, 1, 2].map(|kind| {
        let entry = |index: usize| match kind {
            0 => root_of_unity(random.below(2000), 1000),
            1 => FixedComplex::real(-1 << PRECISION),
            _ => root_of_unity(2 * index, len),
        };
        (0..len).map(entry).map(FixedComplex::cell).collect()
    })
}

/// The DFT of lines of length n by its definition, divided by n. Its own error is below 5ε.
pub fn direct_line_dft(n: usize) -> impl Fn(&[Cell]) -> Vec<Cell> {
    let roots = Vec::from_iter((0..n).map(|j| root_of_unity(2 * (n - j), n)));
    move |line| {
        let entry = |k| mean((0..n).map(|j| FixedComplex::load(&line[j]) * roots[j * k % n]), n);
        (0..n).map(entry).collect()
    }
}

/// Σ term/count, within 2ε.
pub fn mean(terms: impl Iterator<Item = FixedComplex>, count: usize) -> Cell {
    let n = count as i128;
    let over = |z: FixedComplex| FixedComplex { re: z.re / n, im: z.im / n };
    let (high, low) =
        terms.fold(Default::default(), |(high, low): (FixedComplex, FixedComplex), z| {
            (high + over(z), low + FixedComplex { re: z.re % n, im: z.im % n })
        });
    (high + over(low)).cell()
}

/// The cyclic convolution by its definition.
pub fn direct_convolution(modulus: WordModulus, f: &[Limb], g: &[Limb]) -> Vec<Limb> {
    let n = f.len();
    let term = |k: usize, j: usize| modulus.mul(f[j], g[(n + k - j) % n]);
    (0..n).map(|k| (0..n).fold(0, |sum, j| modulus.add(sum, term(k, j)))).collect()
}

pub fn residues(modulus: WordModulus, len: usize, seed: u64) -> Vec<Limb> {
    Random(seed).limbs(len).iter().map(|limb| limb % modulus.0).collect()
}

pub fn check(chain: &dyn Chain, inner: &dyn Multiplier, shape: Shape, patterns: &[Pattern]) {
    let level = Level { chain, cutoff: 0, inner };
    check_shape(shape, patterns, level.scratch_len(shape), |p, o, s| level.mul(p, o, s));
}

/// Checks products that fill a chunking, where its coefficients are largest.
pub fn check_capacity(chain: &dyn Chain, chunking: Chunking) {
    let (inner, len) = (&Context::builtin(Backend::current()), chunking.capacity());
    check(chain, inner, Shape::product(len - len / 2, len / 2), &[Pattern::Random]);
    check(chain, inner, Shape::square(len / 2), &[Pattern::AllOnes]);
    if len < 400 {
        check(chain, inner, Shape::product(len - 1, 1), &[Pattern::AllOnes]);
    }
}

/// Each length of inner operand in one product of `len` limbs by `len`, and how often it occurs.
pub fn inner_products(chain: &dyn Chain, len: usize) -> Vec<(usize, usize)> {
    let (inner, mut counts) = (counting(), BTreeMap::new());
    check(chain, &inner, Shape::product(len, len), &[Pattern::Random]);
    for shape in inner.take_shapes() {
        assert_eq!(shape.long, shape.short);
        *counts.entry(shape.long).or_default() += 1;
    }
    counts.into_iter().collect()
}

/// (N, b) for two operands of 10, 1,000 and 10,000 limbs.
pub fn sample_chunkings(nth: fn(usize) -> Chunking) -> [(usize, usize); 3] {
    let chunkings = [10, 1000, 10_000].map(|len| Chunking::for_shape(Shape::square(len), nth));
    chunkings.map(|Chunking { len, bits }| (len, bits))
}

#[test]
fn a_cutoff_sends_the_longer_inner_products_down_the_chain_once() {
    /// Only asks for two inner products.
    struct Asking;
    impl Chain for Asking {
        fn fits(&self, _: Shape) -> bool {
            true
        }

        fn inner_len(&self, _: Shape) -> Option<usize> {
            Some(8)
        }

        fn scratch_len(&self, _: Shape, inner: &dyn Multiplier) -> usize {
            16 + [2, 8].map(|len| inner.scratch_len(Shape::square(len))).iter().sum::<usize>()
        }

        fn mul(
            &self,
            _: &mut [Limb],
            _: Operands<'_>,
            scratch: &mut [Limb],
            inner: &dyn Multiplier,
        ) -> Checks {
            let (product, scratch) = scratch.split_at_mut(16);
            for len in [2, 8] {
                inner.mul(&mut product[..2 * len], Operands::square(&[1; 8][..len]), scratch);
            }
            Checks::PASSED
        }
    }

    for (cutoff, len, expected) in [
        (None, 9, &[2, 8][..]),
        (Some(8), 9, &[2, 8]),
        (Some(1), 8, &[2, 8]),
        (Some(7), 9, &[2, 2, 8]),
        (Some(1), 9, &[2, 8, 2, 8]),
    ] {
        let (parts, tuning) = (&counting(), Context::builtin(Backend::Portable).tuning);
        let call = Call { tuning, threads: 1, cutoff, parts };
        chain::run(&Asking, &call, &mut [], Operands::square(&[1; 9][..len])).unwrap();
        assert!(parts.take_shapes().iter().map(|shape| &shape.short).eq(expected), "{cutoff:?}");
    }
}

#[test]
fn three_forward_dfts_make_a_convolution() {
    let (modulus, mut table) = (WordModulus(257), [0; 256]);
    let field = Polynomials::new(modulus, 1, 3, &mut table);
    for len in [2, 4, 32, 256] {
        let [u, v] = [1, 2].map(|seed| residues(modulus, len, seed));
        let (scratch, mut spectrum) = (&mut vec![!0; len + 1], v.clone());
        for (other, expected) in [(Some(&mut spectrum[..]), &v), (None, &u)] {
            let mut found = u.clone();
            ring::convolve(&field, cooley_tukey::radix_2, &mut found, other, scratch);
            found.iter_mut().for_each(|x| *x = modulus.mul(*x, modulus.inverse(len)));
            assert_eq!(found, direct_convolution(modulus, &u, expected));
        }
        let root = modulus.pow(3, 256 - 256 / len as u64);
        let value_at = |x| v.iter().rev().fold(0, |sum, &c| modulus.add(modulus.mul(sum, x), c));
        assert!((0..len as u64).map(|k| value_at(modulus.pow(root, k))).eq(spectrum));
    }
}

#[test]
fn coordinates_add_as_places_do() {
    assert!(prime_factor::primes(u32::MAX as usize).eq([3, 5, 17, 257, 65537]));
    let place = |n: usize| prime_factor::place([n % 4, n % 7], [4, 7]);
    assert!((0..28).all(|n| place(n) == n * place(1) % 28 && (n == 0 || place(n) != 0)));
}

#[test]
fn only_coprime_numbers_have_inverses() {
    for modulus in [WordModulus(2), WordModulus(90), WordModulus(127), WordModulus(Limb::MAX)] {
        for x in (0..200).chain([Limb::MAX - 1]) {
            let shares_a_factor = [2, 3, 5, 17, 127].iter().any(|p| x % p + modulus.0 % p == 0);
            let product = modulus.try_inverse(x).map(|inverse| modulus.mul(inverse, x));
            assert_eq!(product, (!shares_a_factor).then_some(1), "{modulus:?} {x}");
        }
    }
}
