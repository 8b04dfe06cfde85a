//! Fürer's method ("Faster integer multiplication", 2007): an FFT whose root of unity has a high
//! order, as a complex one does, while most of its powers are shifts, as in Schönhage–Strassen.
//!
//! The ring is R = ℂ\[x\]/(x^16 + 1), where x has order 32. An element is fixed by its values at
//! the 16 roots of x^16 + 1. Let ω have the value e^(2πij/N) at e^(2πij/32), for each odd j. Every
//! value has order N, so ω supports a DFT, and **ω^(N/32) = x**. In Cooley–Tukey with radix 32 the
//! short DFTs then only add and rotate. One level in five has twiddles, which are true products
//! in R, and become integer products by Kronecker substitution.
//!
//! In the paper the degree of R and the precision grow as lg n, and the inner products recurse,
//! which gives n·log n·2^O(log* n). Here both are fixed, so that bound is not attained. Padding
//! with zeros replaces the weights by which the paper works modulo 2^n + 1.
//!
//! # Error budget
//!
//! In units of ε, and in the Euclidean norm of an element's 16 coefficients. Data start below
//! √8/4 < 0.71. They stay there: short DFTs take means, and a power of ω keeps the norm, since all
//! its values have modulus 1. So neither magnifies an error.
//!
//! | Step | Adds |
//! |---|---|
//! | A level of a short DFT: 32 real numbers are halved | √32/2 < 3 |
//! | A twiddle: 32 are rounded down, and 16 in the table are off by 0.71 | √32 + 16·0.71² < 14 |
//!
//! With fewer than lg N/5 twiddles, a DFT is off by e < 5.8·lg N. Since ‖uv‖ ≤ 4‖u‖‖v‖, a
//! pointwise product over 16 is off by 2·0.71e/4 + √32, and the result by 1.36e + 6 < 9·lg N.
//! A coefficient is that times N²·4^(b+4), and so within 1/4 if 36·lg N·N²·4^(b+4)·ε ≤ 1.

#[cfg(test)]
mod tests;

use super::{
    call::Call,
    reductions::{
        chain::{self, Chain},
        chunks::{Checks, Chunking},
        constants::RootTable,
        cooley_tukey::{self, RADIX},
        fixed::{CELL_LIMBS, FixedComplex, PRECISION, cells, cells_mut, norm_within, take_cells},
        kronecker::Kronecker,
        nussbaumer,
        ring::{self, Ring, Root, Roots},
    },
};
use crate::{
    error::Error,
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
    nat::Wrap,
    tuning::limits,
};

const DEGREE: usize = RADIX / 2;
const WIDTH: usize = DEGREE * CELL_LIMBS;
/// The chunks in an element. They fill its lower half, so that products do not wrap around in x.
const FILLED: usize = DEGREE / 2;
/// A product in R, over 16.
const PRODUCT: Kronecker = Kronecker::fixed_point(DEGREE, Wrap::Negacyclic);

pub fn by_name(call: &Call<'_>, product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    chain::run(&Fuerer, call, product, operands)
}

fn budget(len: usize) -> u32 {
    9 * len.ilog2()
}

fn nth_chunking(index: usize) -> Chunking {
    let len = cooley_tukey::nth_len(index);
    let loss = 4 * u128::from(budget(len)) * (16 * len as u128).pow(2);
    Chunking::new(FILLED * len, (1 << PRECISION) / loss)
}

struct Fuerer;

impl Chain for Fuerer {
    fn fits(&self, shape: Shape) -> bool {
        shape.product_len() <= limits::FUERER
    }

    fn inner_len(&self, _: Shape) -> Option<usize> {
        Some(PRODUCT.inner_len())
    }

    fn scratch_len(&self, shape: Shape, inner: &dyn Multiplier) -> usize {
        let len = Chunking::for_shape(shape, nth_chunking).len / FILLED;
        WIDTH * (len / RADIX + ring::ARRAYS * len) + PRODUCT.scratch_len(inner)
    }

    fn mul(
        &self,
        product: &mut [Limb],
        operands: Operands<'_>,
        scratch: &mut [Limb],
        inner: &dyn Multiplier,
    ) -> Checks {
        let chunking = Chunking::for_shape(operands.shape(), nth_chunking);
        let (len, bits) = (chunking.len / FILLED, chunking.bits);
        let (powers, scratch) = scratch.split_at_mut(len / RADIX * WIDTH);
        let ring = FastRoots::new(powers, scratch, inner);
        let make = |element: &mut [Limb], operand: &[Limb], j: usize| {
            for (m, cell) in cells_mut(element).iter_mut().enumerate() {
                let chunk = if m < FILLED { chunking.chunk(operand, FILLED * j + m) } else { 0 };
                *cell = FixedComplex::fraction(chunk, bits + 2).cell();
            }
        };
        let z =
            ring::convolve_operands(&ring, cooley_tukey::radix_32, len, operands, scratch, &make);

        let scale_bits = 2 * (len.ilog2() + bits as u32 + 4);
        let rounded = |j: usize, m: usize| {
            FixedComplex::load(&cells(z)[j % len * DEGREE + m])
                .rounded_within(scale_bits, budget(len))
        };
        // The upper half of each element overlaps the lower half of the next.
        chunking.add_up(product, operands, &|index| {
            let (j, m) = (index / FILLED, index % FILLED);
            let (lower, upper) = (rounded(j, m), rounded(j + len - 1, FILLED + m));
            (lower.0 + upper.0, lower.1 && upper.1)
        })
    }
}

/// R, with its root ω of order N.
struct FastRoots<'a> {
    /// 16·ω^k for k < N/32. The other powers are these times powers of x.
    powers: &'a [Limb],
    inner: &'a dyn Multiplier,
}

impl<'a> FastRoots<'a> {
    /// It borrows N cells of scratch.
    fn new(powers: &'a mut [Limb], scratch: &mut [Limb], inner: &'a dyn Multiplier) -> Self {
        let len = powers.len() / WIDTH * RADIX;
        let roots = RootTable::new(&mut cells_mut(scratch)[..len]);
        // From values to coefficients: 16·(ω^k)ₘ = Σ e^(2πij(k/N − m/32)), over odd j < 32.
        for (index, cell) in cells_mut(powers).iter_mut().enumerate() {
            let angle = len + index / DEGREE - index % DEGREE * (len / RADIX);
            let terms = (1..RADIX).step_by(2).map(|j| roots.at(Root::new(j * angle, len)));
            *cell = terms.fold(FixedComplex::default(), |sum, term| sum + term).cell();
        }
        Self { powers, inner }
    }
}

impl Roots for FastRoots<'_> {
    fn width(&self) -> usize {
        WIDTH
    }

    fn turn(&self, element: &mut [Limb], root: Root, mut scratch: &mut [Limb]) {
        let count = self.powers.len() / WIDTH;
        let exponent = root.index(RADIX * count);
        if !exponent.is_multiple_of(count) {
            self.mul(element, &self.powers[exponent % count * WIDTH..][..WIDTH], scratch);
        }
        let turned = take_cells(&mut scratch, DEGREE);
        nussbaumer::times_power_of_y(turned, cells(element), exponent / count);
        element.copy_from_slice(turned.as_flattened());
    }
}

impl Ring for FastRoots<'_> {
    fn mul(&self, element: &mut [Limb], factor: &[Limb], scratch: &mut [Limb]) {
        debug_assert!(norm_within(cells(element), 71) && norm_within(cells(factor), 1601));
        PRODUCT.mul(cells_mut(element), cells(factor), scratch, self.inner);
    }

    fn short_dft(&self, line: &mut [Limb], mut scratch: &mut [Limb]) {
        let elements = line.as_chunks_mut::<WIDTH>().0;
        let (len, spare) = (elements.len(), take_cells(&mut scratch, DEGREE));
        nussbaumer::forward(cells_mut(elements.as_flattened_mut()), len, DEGREE, spare);
        for k in 0..len {
            let reversed = k.reverse_bits() >> (usize::BITS - len.ilog2());
            if k < reversed {
                elements.swap(k, reversed);
            }
        }
    }
}
