//! What is measured for each field of [`Tuning`].
//!
//! The fields are settled from the simplest method up. Each method does just the top level, and
//! competes with the best of those before it.

use crate::{
    crossover::{self, Crossover},
    timing::log_ratio,
};
use bigmul::{
    Limb,
    internals::{
        algorithm::{digits, schoolbook},
        arch::Backend,
        dispatch::Auto,
        memory,
        multiplier::{Multiplier, Operands, Shape},
        tuning::{Threshold, Tuning},
    },
};
use std::{iter, mem, ops::RangeInclusive};

const NEVER: usize = usize::MAX;

/// Where the search for the NTT ends. It is used from here in any case: nothing else scales on.
const LONGEST: usize = 300_000;

type Field = fn(&mut Tuning) -> &mut Threshold;

pub fn measure_all(backend: Backend) -> Tuning {
    let tuning = Tuning {
        digits: Threshold::NEVER,
        thin_digits: NEVER,
        digit_karatsuba: Threshold::NEVER,
        karatsuba: Threshold::NEVER,
        toom32: Threshold::NEVER,
        toom3: Threshold::NEVER,
        toom4: Threshold::NEVER,
        complex_fft: Threshold::NEVER,
        schoenhage_strassen: Threshold::NEVER,
        ntt: Threshold::NEVER,
    };
    let mut tuner = Tuner { backend, tuning, square: false };
    tuner.settle_all();
    tuner.square = true;
    tuner.settle_all();
    tuner.tuning
}

struct Tuner {
    backend: Backend,
    tuning: Tuning,
    /// Which half of each threshold is being settled.
    square: bool,
}

impl Tuner {
    fn settle_all(&mut self) {
        let start = self.tuning;
        let mut fft = self.settle_up_to_fft(12);
        // Digits and limbs each have a ladder, and one table cannot interleave the two.
        if let Some(lanes) = digits::DigitKernels::of(self.backend) {
            let on_limbs = mem::replace(&mut self.tuning, start);
            self.settle_digits(lanes);
            let least =
                self.settle_balanced("digit_karatsuba", |t| &mut t.digit_karatsuba, 24..=1000);
            let fft_over_digits = self.settle_up_to_fft(least.min(1000));
            if self.beats(&on_limbs, 8..=fft.max(fft_over_digits).min(1000)) {
                fft = fft_over_digits;
            } else {
                self.tuning = on_limbs;
            }
        }

        let fermat: Field = |t| &mut t.schoenhage_strassen;
        let fermat_from = self.settle_balanced("schoenhage_strassen", fermat, 1000..=50_000);
        let ntt = self.settle_balanced("ntt", |t| &mut t.ntt, fft.min(1000)..=LONGEST).min(LONGEST);
        self.tuning = self.with(|t| &mut t.ntt, ntt);
        if fermat_from >= ntt {
            self.tuning = self.with(fermat, NEVER);
        }
    }

    /// From Karatsuba's method on limbs, at `least` or more. Returns the FFT's threshold.
    fn settle_up_to_fft(&mut self, least: usize) -> usize {
        let karatsuba = self.settle_balanced("karatsuba", |t| &mut t.karatsuba, least..=10_000);
        if !self.square {
            let three_to_two = |mean| Shape::product(mean + mean / 5, mean - mean / 5);
            let least = karatsuba.saturating_add(karatsuba / 4);
            self.settle("toom32", |t| &mut t.toom32, least..=10_000, three_to_two);
        }
        let toom3 = self.settle_balanced("toom3", |t| &mut t.toom3, karatsuba..=10_000);
        self.settle_balanced("toom4", |t| &mut t.toom4, toom3..=10_000);
        self.settle_balanced("complex_fft", |t| &mut t.complex_fft, 48..=10_000)
    }

    /// Whether the table so far is faster than `other`, taken over all these lengths.
    fn beats(&self, other: &Tuning, lengths: RangeInclusive<usize>) -> bool {
        let tried = iter::successors(Some(*lengths.start()), |len| Some(len + len / 8));
        let total: f64 = tried
            .take_while(|len| lengths.contains(len))
            .map(|len| self.compare(self.balanced(len), other, &self.tuning))
            .sum();
        eprintln!("The ladder on {} is faster.", if total < 0.0 { "digits" } else { "limbs" });
        total < 0.0
    }

    fn compare(&self, shape: Shape, incumbent: &Tuning, challenger: &Tuning) -> f64 {
        let (incumbent, challenger) = (self.auto(incumbent), self.auto(challenger));
        log_ratio(
            shape,
            |product, operands| mul(&incumbent, product, operands),
            |product, operands| mul(&challenger, product, operands),
        )
    }

    fn balanced(&self, len: usize) -> Shape {
        Shape { square: self.square, ..Shape::product(len, len) }
    }

    fn settle_balanced(
        &mut self,
        name: &str,
        field: Field,
        lengths: RangeInclusive<usize>,
    ) -> usize {
        let square = self.square;
        self.settle(name, field, lengths, |len| Shape { square, ..Shape::product(len, len) })
    }

    /// Sets one threshold and returns it.
    fn settle(
        &mut self,
        name: &str,
        field: Field,
        lengths: RangeInclusive<usize>,
        shape_at: impl Fn(usize) -> Shape,
    ) -> usize {
        let found = self.search(name, lengths, |len| {
            self.compare(shape_at(len), &self.tuning, &self.with(field, len))
        });
        // If the incumbent reaches its size limit between two lengths, take over exactly there.
        let algorithm_at = |len| self.auto(&self.tuning).algorithm_for(shape_at(len));
        let threshold = found.map_or(NEVER, |Crossover { before, from }| {
            let changes = algorithm_at(before) != algorithm_at(from);
            (before..from)
                .find(|&len| changes && algorithm_at(len) == algorithm_at(from))
                .unwrap_or(from)
        });
        self.tuning = self.with(field, threshold);
        threshold
    }

    /// Products this small go straight to their kernels, so `Auto` is left out of the timing.
    fn settle_digits(&mut self, lanes: digits::DigitKernels) {
        let (backend, square) = (self.backend, self.square);
        let compare = |shape| {
            log_ratio(
                shape,
                |product, operands| schoolbook::mul(backend, product, operands),
                |product, operands| assert!(digits::schoolbook::try_mul(lanes, product, operands)),
            )
        };
        let found = self.search("digits", 2..=64, |len| compare(self.balanced(len)));
        let threshold = found.map_or(NEVER, |found| found.from);
        self.tuning = self.with(|t| &mut t.digits, threshold);
        if !square {
            // The mean over the thinnest shapes at which `long × (short − 1)` has this value.
            let found = self.search("thin_digits", 16..=1000, |value| {
                (2..=4).map(|short| compare(Shape::product(value / (short - 1), short)) / 3.0).sum()
            });
            self.tuning.thin_digits = found.map_or(NEVER, |found| found.from - 1);
        }
    }

    /// Finds a crossover and shows the progress.
    fn search(
        &self,
        name: &str,
        lengths: RangeInclusive<usize>,
        mut log_ratio: impl FnMut(usize) -> f64,
    ) -> Option<Crossover> {
        eprint!("{name:>19} {:7} ", if self.square { "square" } else { "product" });
        let found = crossover::find(lengths, |len| {
            let ratio = log_ratio(len);
            eprint!("{}", if ratio < 0.0 { '+' } else { '.' });
            ratio
        });
        match found {
            Some(found) => eprintln!(" {}", found.from),
            None => eprintln!(" never"),
        }
        found
    }

    /// The table so far, with one more threshold.
    fn with(&self, field: Field, len: usize) -> Tuning {
        let mut tuning = self.tuning;
        let threshold = field(&mut tuning);
        *(if self.square { &mut threshold.square } else { &mut threshold.product }) = len;
        tuning
    }

    fn auto<'a>(&self, tuning: &'a Tuning) -> Auto<'a> {
        Auto { tuning, ..Auto::on(self.backend) }
    }
}

/// One whole call, its plan included.
fn mul(auto: &Auto<'_>, product: &mut [Limb], operands: Operands<'_>) {
    let len = auto.scratch_len(operands.shape());
    memory::with_scratch(len, |scratch| auto.mul(product, operands, scratch))
        .expect("tuning needs a few megabytes; is BIGMUL_MEMORY_LIMIT set?");
}
