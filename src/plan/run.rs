//! Runs the method that was chosen, in the scratch that `size` gives for it.

use super::{
    context::Context,
    engine::{Engine, Fallback},
    method::{Method, TransformRing},
    size::from_whole_needs,
};
use crate::{
    algorithm::{
        convolution::{Convolution, Factors, Task},
        digits,
        partial::{cyclic_split, mulders, shorten, two_residues},
        schoolbook,
    },
    arch::Backend,
    compose::blocks,
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
    request::{Request, Solver, Wanted},
    transform::Transform,
};
use std::convert::Infallible;

impl Context<'_> {
    /// Runs a method that never asks this context for a sub-product.
    #[inline(always)]
    pub(super) fn run_leaf(
        &self,
        method: Method,
        product: &mut [Limb],
        operands: Operands<'_>,
        scratch: &mut [Limb],
    ) {
        let shape = operands.shape();
        match method {
            Method::Schoolbook => schoolbook::mul(self.backend, product, operands),
            Method::Digits(lanes) => digits::schoolbook::mul(lanes, product, operands, scratch),
            Method::DigitKaratsuba(lanes) => {
                let threshold = self.tuning.digit_karatsuba.of(shape);
                digits::karatsuba::mul(lanes, threshold, product, operands, scratch);
            }
            Method::Quarters(lanes) => digits::quarters::mul(lanes, product, operands, scratch),
            Method::SmallKaratsuba => self.small_karatsuba(shape).split(product, operands, scratch),
            _ => unreachable!("this method has sub-products"),
        }
    }

    /// Writes what is wanted by `method`, and returns the guard of an estimate.
    #[inline(never)]
    pub(super) fn run(
        &self,
        method: Method,
        wanted: Wanted,
        result: &mut [Limb],
        operands: Operands<'_>,
        scratch: &mut [Limb],
    ) -> Limb {
        self.run_inline(method, wanted, result, operands, scratch)
    }

    /// It takes the operands as separate arguments, so that a caller can pass them in registers.
    #[inline(never)]
    fn run_whole(
        &self,
        method: Method,
        product: &mut [Limb],
        long: &[Limb],
        short: &[Limb],
        square: bool,
        scratch: &mut [Limb],
    ) {
        self.run_inline(method, Wanted::Whole, product, Operands { long, short, square }, scratch);
    }

    #[inline(always)]
    fn run_inline(
        &self,
        method: Method,
        wanted: Wanted,
        result: &mut [Limb],
        operands: Operands<'_>,
        scratch: &mut [Limb],
    ) -> Limb {
        let (window, guard) = match method {
            Method::Trim(window) => {
                (window, shorten::estimate(window, result, operands, scratch, self))
            }
            Method::Triangle(window) => {
                (window, schoolbook::estimate_half(window, result, operands))
            }
            Method::DigitWindow(window, lanes) => {
                (window, digits::window::estimate(lanes, window, result, operands, scratch))
            }
            Method::Mulders(window, corner) => {
                (window, mulders::estimate(corner, window, result, operands, scratch, self))
            }

            Method::Transform(ring) => {
                return self.transform(ring, wanted, result, operands, scratch);
            }
            Method::Blocks(block) => {
                return blocks::solve(block, wanted, result, operands, scratch, self);
            }
            Method::FromWhole => return self.run_from_whole(wanted, result, operands, scratch),
            Method::Schoolbook
            | Method::Digits(_)
            | Method::DigitKaratsuba(_)
            | Method::Quarters(_)
            | Method::SmallKaratsuba => {
                self.run_leaf(method, result, operands, scratch);
                return 0;
            }
            Method::Cut(_, cut, piece) => {
                (cut.mul)(piece, result, operands, scratch, self);
                return 0;
            }
            Method::Bands(bands) => {
                bands.mul_by(result, operands, scratch, &self.on_one_thread());
                return 0;
            }
            Method::Fold(modulus) => {
                shorten::fold_once(modulus, result, operands, scratch, self);
                return 0;
            }
            Method::TwoResidues(lens) => {
                two_residues::mul(lens, result, operands, scratch, self);
                return 0;
            }
            Method::CyclicSplit(_) => {
                cyclic_split::mul(result, operands, scratch, self);
                return 0;
            }
        };
        if window.accepts(operands.shape(), guard) {
            return guard;
        }
        self.run(Method::FromWhole, wanted, result, operands, scratch)
    }

    #[inline(always)]
    fn run_from_whole(
        &self,
        wanted: Wanted,
        result: &mut [Limb],
        operands: Operands<'_>,
        scratch: &mut [Limb],
    ) -> Limb {
        let shape = operands.shape();
        let ([room], scratch) = from_whole_needs(Request { shape, wanted }).carve(scratch);
        let Ok(guard) = wanted.via_whole(
            self.backend,
            shape.product_len(),
            [result, room],
            #[inline(always)]
            |product| {
                self.mul(product, operands, scratch);
                Ok::<(), Infallible>(())
            },
        );
        guard
    }

    #[inline(never)]
    fn transform(
        &self,
        ring: TransformRing,
        wanted: Wanted,
        result: &mut [Limb],
        operands: Operands<'_>,
        scratch: &mut [Limb],
    ) -> Limb {
        let engine = Engine::new(self, ring, Task::of(Request { shape: operands.shape(), wanted }));
        self.run_engine(&engine, result, operands.into(), scratch)
    }

    pub(super) fn run_engine(
        &self,
        engine: &Engine,
        result: &mut [Limb],
        factors: Factors<'_>,
        scratch: &mut [Limb],
    ) -> Limb {
        let convolution = engine.convolution();
        convolution.solve(result, factors, scratch, &engine.parts(self)).unwrap_or_else(|_| {
            match engine.fallback(self.threads) {
                Fallback::NeverNeeded => unreachable!("this transform takes any operands"),
                Fallback::NarrowerDigits(plan) => (&plan as &Convolution<dyn Transform>)
                    .solve(result, factors, scratch, &self.on_one_thread())
                    .expect("no operand has a norm above the worst"),
                Fallback::FromWhole => {
                    let square = convolution.task.shape().square;
                    let operands =
                        Operands { square, ..Operands::product(factors.other, factors.fixed) };
                    self.run_from_whole(convolution.task.wanted, result, operands, scratch)
                }
            }
        })
    }
}

/// Each sub-request gets the fastest method. It need not look at the budget, because the plan above
/// it was sized with that method.
impl Multiplier for Context<'_> {
    #[inline(always)]
    fn backend(&self) -> Backend {
        self.backend
    }

    fn scratch_len(&self, shape: Shape) -> usize {
        let method = self.choose(shape.whole());
        self.leaf_scratch_len(method, shape)
            .unwrap_or_else(|| self.method_scratch_len(method, shape.whole()))
    }

    #[inline(always)]
    fn mul(&self, product: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]) {
        // Most sub-products are at the bottom of a recursion, and should not pay for a large frame.
        match self.choose(operands.shape().whole()) {
            Method::Schoolbook => schoolbook::mul(self.backend, product, operands),
            method => self.run_whole(
                method,
                product,
                operands.long,
                operands.short,
                operands.square,
                scratch,
            ),
        }
    }
}

impl Solver for Context<'_> {
    #[inline]
    fn scratch_for(&self, request: Request) -> usize {
        match request.wanted {
            Wanted::Whole => self.scratch_len(request.shape),
            _ => self.method_scratch_len(self.choose(request), request),
        }
    }

    // Inlined, so that a caller which knows the kind of request reaches the quickest methods at once.
    #[inline(always)]
    fn solve(
        &self,
        wanted: Wanted,
        result: &mut [Limb],
        operands: Operands<'_>,
        scratch: &mut [Limb],
    ) -> Limb {
        let method = self.choose(Request { shape: operands.shape(), wanted });
        self.run_inline(method, wanted, result, operands, scratch)
    }
}
