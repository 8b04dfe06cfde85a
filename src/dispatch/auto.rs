//! The multiplier that picks the fastest method for each shape.

use super::{halving::Halving, step::Step};
use crate::{
    algorithm::{
        Algorithm, bands, blocks, complex_fft, digits, ntt::Ntt, schoenhage_strassen, schoolbook,
    },
    arch::Backend,
    limb::Limb,
    memory,
    multiplier::{Multiplier, Operands, Shape},
    settings,
    tuning::Tuning,
};

#[derive(Clone, Copy, Debug)]
pub struct Auto<'a> {
    pub backend: Backend,
    pub tuning: &'a Tuning,
    /// The threads that one product may use.
    pub threads: usize,
    /// The limbs of scratch that it tries to stay within.
    pub budget: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Method {
    Schoolbook,
    Digits(digits::DigitKernels),
    DigitKaratsuba(digits::DigitKernels),
    Halving(Halving),
    Divide(Step),
    ComplexFft,
    SchoenhageStrassen,
    Ntt,
    /// So many workers, each on a band of a long operand, for methods that have none of their own.
    Bands(usize),
    /// Blocks of this length, because nothing faster fits the budget.
    Blocks(usize),
}

impl Auto<'static> {
    /// Follows the process's settings.
    #[inline]
    pub fn current() -> Self {
        Self {
            threads: settings::threads(),
            budget: memory::scratch_budget(),
            ..Self::on(Backend::current())
        }
    }

    /// One thread and no memory limit.
    #[inline]
    pub fn on(backend: Backend) -> Self {
        Self { backend, tuning: Tuning::of(backend), threads: 1, budget: usize::MAX }
    }
}

impl Auto<'_> {
    /// The same with a budget below `len`, unless it is as lean as it gets.
    pub fn leaner_than(self, len: usize) -> Option<Self> {
        let budget = self.budget.min(len) / 3 * 2;
        (self.budget > 0).then_some(Self { budget, ..self })
    }

    pub fn algorithm_for(&self, shape: Shape) -> Algorithm {
        match self.method(shape) {
            Method::Schoolbook | Method::Digits(_) => Algorithm::Schoolbook,
            Method::DigitKaratsuba(_) | Method::Halving(_) => Algorithm::Karatsuba,
            Method::Divide(Step::Slices { len }) => {
                self.algorithm_for(Shape::product(len, shape.short))
            }
            Method::Divide(step) => step.algorithm(),
            Method::ComplexFft => Algorithm::ComplexFft,
            Method::SchoenhageStrassen => Algorithm::SchoenhageStrassen,
            Method::Ntt => Algorithm::Ntt,
            Method::Bands(_) => self.for_one_worker().algorithm_for(shape),
            Method::Blocks(len) => self.unlimited().algorithm_for(Shape::product(len, len)),
        }
    }

    pub fn ntt(&self) -> Ntt {
        Ntt { backend: self.backend, threads: self.threads }
    }

    pub fn fermat(&self) -> schoenhage_strassen::Options {
        schoenhage_strassen::Options::tuned(self.backend, self.threads)
    }

    /// The same on one thread and with no memory limit, for the parts of a product.
    pub fn for_one_worker(&self) -> Self {
        Self { threads: 1, ..self.unlimited() }
    }

    pub fn unlimited(&self) -> Self {
        Self { budget: usize::MAX, ..*self }
    }

    #[inline(always)]
    fn method(&self, shape: Shape) -> Method {
        if self.budget != usize::MAX
            && let Some(len) = self.lean_block(shape)
        {
            return Method::Blocks(len);
        }
        if let Some(halving) = Halving::suiting(self.backend, self.tuning, shape) {
            return Method::Halving(halving);
        }
        if self.tuning.ntt.reached_by(shape) {
            return Method::Ntt;
        }
        if self.tuning.schoenhage_strassen.reached_by(shape) && schoenhage_strassen::fits(shape) {
            return Method::SchoenhageStrassen;
        }
        if self.threads > 1
            && let workers @ 2.. = bands::useful_workers_when_lopsided(shape).min(self.threads)
        {
            return Method::Bands(workers);
        }
        if self.tuning.prefers_complex_fft(shape) && complex_fft::fits(self.backend, shape) {
            return Method::ComplexFft;
        }
        if self.tuning.prefers_cutting(shape)
            && let Some(step) = Step::fastest(shape, self.tuning)
        {
            return Method::Divide(step);
        }
        if let Some(lanes) = digits::DigitKernels::of(self.backend) {
            if self.tuning.digit_karatsuba.reached_by(shape) && digits::karatsuba::fits(shape) {
                return Method::DigitKaratsuba(lanes);
            }
            if self.tuning.prefers_digits(shape) {
                return Method::Digits(lanes);
            }
        }
        Method::Schoolbook
    }

    /// The block length to use if the fastest method passes the budget and blocks do not.
    #[inline(never)]
    fn lean_block(&self, shape: Shape) -> Option<usize> {
        let parts = self.unlimited();
        if parts.scratch_len(shape) <= self.budget {
            return None;
        }
        blocks::longest_within(self.budget, shape, &parts)
    }

    #[inline(never)]
    fn method_scratch_len(&self, shape: Shape) -> usize {
        match self.method(shape) {
            Method::Schoolbook => 0,
            Method::Halving(halving) => halving.scratch_len(shape),
            Method::Divide(step) => step.scratch_len(shape, &self.unlimited()),
            Method::ComplexFft => complex_fft::scratch_len(self.backend, shape),
            Method::SchoenhageStrassen => {
                schoenhage_strassen::scratch_len(&self.for_one_worker(), self.fermat(), shape)
            }
            Method::Ntt => self.ntt().plan(shape).scratch_len(shape),
            Method::Bands(workers) => bands::scratch_len(workers, shape, &self.for_one_worker()),
            Method::Blocks(len) => blocks::scratch_len(len, shape, &self.unlimited()),
            Method::Digits(lanes) => digits::schoolbook::scratch_len(lanes, shape),
            Method::DigitKaratsuba(lanes) => digits::karatsuba::scratch_len(lanes, shape),
        }
    }

    #[inline(never)]
    fn mul_by_method(&self, product: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
        match self.method(operands.shape()) {
            Method::Schoolbook => schoolbook::mul(self.backend, product, operands),
            Method::Halving(halving) => halving.mul(product, operands, scratch),
            Method::Divide(step) => step.mul(product, operands, scratch, &self.unlimited()),
            Method::ComplexFft => complex_fft::mul(self.backend, product, operands, scratch),
            Method::SchoenhageStrassen => {
                let parts = self.for_one_worker();
                schoenhage_strassen::mul(&parts, self.fermat(), product, operands, scratch);
            }
            Method::Ntt => {
                self.ntt().plan(operands.shape()).mul(self.backend, product, operands, scratch)
            }
            Method::Bands(workers) => {
                bands::mul(workers, product, operands, scratch, &self.for_one_worker())
            }
            Method::Blocks(len) => blocks::mul(len, product, operands, scratch, &self.unlimited()),
            Method::Digits(lanes) => digits::schoolbook::mul(lanes, product, operands, scratch),
            Method::DigitKaratsuba(lanes) => {
                let threshold = self.tuning.digit_karatsuba.of(operands.shape());
                digits::karatsuba::mul(lanes, threshold, product, operands, scratch);
            }
        }
    }
}

impl Multiplier for Auto<'_> {
    #[inline]
    fn backend(&self) -> Backend {
        self.backend
    }

    // Most sub-products are at the bottom of a recursion, so those skip the choice of a method.
    #[inline]
    fn scratch_len(&self, shape: Shape) -> usize {
        if self.tuning.none_reached_by(shape) { 0 } else { self.method_scratch_len(shape) }
    }

    #[inline]
    fn mul(&self, product: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
        if self.tuning.none_reached_by(operands.shape()) {
            schoolbook::mul(self.backend, product, operands);
        } else {
            self.mul_by_method(product, operands, scratch);
        }
    }
}
