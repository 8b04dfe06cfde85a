//! The checks that every transform's sums go through.

use super::*;
use crate::{
    arch::Backend,
    multiplier::Shape,
    nat,
    plan::Context,
    testing::{Pattern, Random, poisoned, product_of, reference_product},
    transform::{Factor, Source},
};
use std::panic::{AssertUnwindSafe, catch_unwind};

/// A transform, perhaps on lanes that no back end has.
pub trait Subject {
    fn transform(&self) -> &dyn Summing;

    fn run_forward(&self, spectrum: &mut [Limb], operand: &[Limb], scratch: &mut [Limb]) {
        self.transform().forward_for_sums(spectrum, operand, scratch);
    }

    fn run_sum(
        &self,
        output: &mut [Limb],
        terms: &[Term<Spectrum<'_>>],
        scratch: &mut [Limb],
    ) -> Result<(), Refused> {
        self.transform().sum(output, terms, scratch)
    }
}

impl<T: Summing> Subject for T {
    fn transform(&self) -> &dyn Summing {
        self
    }
}

/// Poisoned limbs of an exact length, at a random alignment.
struct Room(Vec<Limb>, usize);

impl Room {
    fn new(len: usize, random: &mut Random) -> Self {
        let skipped = random.below(8);
        Self(poisoned(skipped + len), skipped)
    }

    fn limbs(&mut self) -> &mut [Limb] {
        &mut self.0[self.1..]
    }

    fn spectrum(&self) -> Spectrum<'_> {
        Spectrum::written_in(&self.0[self.1..])
    }
}

pub fn term<T>(u: T, v: T, is_subtracted: bool) -> Term<T> {
    Term { factors: [u, v], is_subtracted }
}

/// Operands with their spectra. Terms name them by their places.
pub struct Pool<'a> {
    subject: &'a dyn Subject,
    operands: Vec<Vec<Limb>>,
    spectra: Vec<Room>,
    random: Random,
}

impl<'a> Pool<'a> {
    pub fn new(subject: &'a dyn Subject, operands: Vec<Vec<Limb>>) -> Self {
        let (transform, parts) = (subject.transform(), &Context::builtin(Backend::Portable));
        let mut random = Random(operands.iter().flatten().fold(0, |a, &b| a.rotate_left(5) ^ b));
        let forward = |operand: &Vec<Limb>| {
            let [mut spectrum, mut scratch] =
                [transform.spectrum_len(), transform.forward_scratch_len(parts)]
                    .map(|len| Room::new(len, &mut random));
            subject.run_forward(spectrum.limbs(), operand, scratch.limbs());
            spectrum
        };
        Self { subject, spectra: operands.iter().map(forward).collect(), operands, random }
    }

    pub fn sum(&mut self, terms: &[Term<usize>], len: usize) -> Result<Vec<Limb>, Refused> {
        let [mut output, mut scratch] = [len, self.subject.transform().sum_scratch_len()]
            .map(|len| Room::new(len, &mut self.random));
        let spectra = terms.iter().map(|term| Term {
            factors: term.factors.map(|place| self.spectra[place].spectrum()),
            is_subtracted: term.is_subtracted,
        });
        self.subject.run_sum(output.limbs(), &spectra.collect::<Vec<_>>(), scratch.limbs())?;
        Ok(output.limbs().to_vec())
    }

    /// The sum in `len` limbs, which must be right unless it is refused.
    #[track_caller]
    pub fn check(&mut self, terms: &[Term<usize>], len: usize) -> Result<Vec<Limb>, Refused> {
        let (sum, mut expected) = (self.sum(terms, len)?, vec![0; len]);
        for term in terms {
            let [u, v] = term.factors.map(|place| &self.operands[place][..]);
            let multiply =
                if u.len() * v.len() <= 1 << 16 { reference_product } else { product_of };
            let add = if term.is_subtracted { nat::sub_assign } else { nat::add_assign };
            add(Backend::Portable, &mut expected, nat::trimmed(&multiply(u, v)));
        }
        let wrong = sum.iter().zip(&expected).position(|(a, b)| a != b);
        assert_eq!(wrong, None, "first wrong limb of {len}, {terms:?}");
        Ok(sum)
    }
}

/// Checks sums of up to `count` products within `shape`. Only patterned ones may be refused.
pub fn check_sums(subject: &dyn Subject, shape: Shape, count: usize) {
    let (Shape { long, short, .. }, len) = (shape, shape.product_len() + 1);
    let mut random = Random((long as u64) << 32 | (short * count) as u64);

    // The same product many times over makes the largest sums, and the largest carries.
    let mut ones = Pool::new(subject, vec![vec![Limb::MAX; long], vec![Limb::MAX; short]]);
    for is_subtracted in [false, true] {
        ones.check(&vec![term(0, 1, is_subtracted); count], len).unwrap();
    }

    let mut x = random.limbs(short);
    x[0] = x[0] & !3 | 1;
    let [above, below] = [x[0] + 1, x[0] - 1].map(|low| [&[low], &x[1..]].concat());
    let (cut, pattern) = (1 + random.below(long), Pattern::ALL[2 + random.below(4)]);
    let padded = [random.limbs(cut), vec![0; long - cut]].concat();
    let patterned = pattern.operand(long, &mut random);
    let mut pool = Pool::new(subject, vec![random.limbs(long), padded, x, above, below, patterned]);
    let mut mixed = |longs: &[usize]| -> Vec<_> {
        let next = |index: usize| {
            let mut factors = [longs[index % longs.len()], 2 + random.below(3)];
            factors.rotate_left(random.below(2));
            Term { factors, is_subtracted: random.below(2) == 1 }
        };
        (0..count).map(next).collect()
    };
    pool.check(&mixed(&[0, 0, 1]), len).unwrap();
    pool.check(&mixed(&[1]), cut + short + 1).unwrap();
    _ = pool.check(&mixed(&[5, 0]), len);
    if count > 1 {
        let zero = pool.check(&[term(0, 2, false), term(2, 0, true)], len);
        assert_eq!(zero, Ok(vec![0; len]));
        for len in [2 * short + 1, len] {
            let minus_one = pool.check(&[term(2, 2, true), term(3, 4, false)], len);
            assert_eq!(minus_one, Ok(vec![Limb::MAX; len]));
        }
    }
}

/// Each misuse must panic. `other` has spectra of the same length, but of another kind.
pub fn check_misuse<T: Summing>(transform: &T, other: &T) {
    let panics = |work: &mut dyn FnMut()| catch_unwind(AssertUnwindSafe(work)).is_err();
    let (n, parts) = (transform.capacity(), &Context::builtin(Backend::Portable));
    let operands = vec![vec![1; n / 2], vec![1; n - n / 2 + 1], vec![0; n], vec![1; n]];
    let (mut pool, square) = (Pool::new(transform, operands), [term(0, 0, false)]);
    pool.check(&square, n + 1).unwrap();
    assert_eq!(pool.check(&[term(2, 3, true), term(2, 2, false)], n + 1), Ok(vec![0; n + 1]));
    assert!(panics(&mut || _ = pool.sum(&[], n + 1)));
    assert!(panics(&mut || _ = pool.sum(&[square[0]; MAX_TERMS + 1], n + 1)));
    assert!(panics(&mut || _ = pool.sum(&square, n / 2 * 2)));
    assert!(panics(&mut || _ = pool.sum(&square, n + 2)));
    assert!(panics(&mut || _ = pool.sum(&[square[0], term(0, 1, true)], n + 1)));

    assert_eq!(transform.spectrum_len(), other.spectrum_len());
    let scratch = &mut poisoned(transform.scratch_len(n, Source::Limbs, parts));
    let factor = Factor::Spectrum(pool.spectra[0].spectrum());
    // A single product may take such a spectrum only if it comes out right.
    let result = catch_unwind(AssertUnwindSafe(|| {
        let mut product = vec![0; n / 2 + 1];
        transform.mul(&mut product, &[3], factor, scratch, parts).map(|_| product)
    }));
    if let Ok(Ok(product)) = result {
        assert_eq!(product, reference_product(&pool.operands[0], &[3]));
    }
    transform.forward(pool.spectra[0].limbs(), &[1], scratch, parts);
    assert!(panics(&mut || _ = pool.sum(&square, n + 1)));
    other.forward_for_sums(pool.spectra[0].limbs(), &[1], scratch);
    assert!(panics(&mut || _ = pool.sum(&square, n + 1)));
}
