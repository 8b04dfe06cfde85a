//! Harvey, van der Hoeven and Lecerf's method ("Even faster integer multiplication", 2014): short
//! DFTs become integer products, so that no ring with cheap roots of unity is needed.
//!
//! It is a plain complex FFT, which Cooley–Tukey cuts into DFTs of length r ≤ 32. Bluestein's chirp
//! makes each of them a cyclic convolution, and Kronecker substitution makes that three integer
//! products. There is no butterfly anywhere.
//!
//! The paper lets r and the precision grow with lg n and recurses, for n·log n·8^(log* n). Each
//! level doubles the data three times: there are forward and inverse transforms, coefficients
//! double in size, and half of each product in fixed point is thrown away. Here r and the precision
//! are fixed, and the chirp is multiplied anew each time, so that bound is not attained.
//!
//! # Error budget
//!
//! In units of ε, for data of modulus at most 1. Each DFT is divided by its length, so no step
//! enlarges the data or magnifies an error.
//!
//! | Step | Adds |
//! |---|---|
//! | Each of two products by the chirp, and the twiddle | 3 |
//! | The convolution: 0.71 from the chirp's table, and 1.25 in each part from rounding | 3 |
//!
//! So a DFT of d layers is off by less than 12d, a pointwise product by 24d + 3, and the result by
//! 36d + 3 < 40d. A coefficient is that times N²·4^b, and so within 1/4 if 160d·N²·4^b·ε ≤ 1.

#[cfg(test)]
pub mod tests;

use super::{
    call::Call,
    reductions::{
        bluestein::{self, Chirped},
        chain::{self, Chain},
        chunks::{Checks, Chunking},
        constants::RootTable,
        cooley_tukey::{self, RADIX},
        fixed::{
            CELL_LIMBS, Cell, FixedComplex, PRECISION, cells, cells_mut, norm_within, take_cells,
        },
        kronecker::Kronecker,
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

pub fn by_name(call: &Call<'_>, product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    chain::run(&METHOD, call, product, operands)
}

/// The method, around some way to make its short convolutions.
pub struct BluesteinKronecker {
    /// The limbs of the longest product.
    pub limit: usize,
    /// The limbs of the longest inner operands.
    pub inner_len: usize,
    /// The scratch of `convolve`, for a length r.
    pub scratch_len: fn(usize, &dyn Multiplier) -> usize,
    pub convolve: ShortConvolution,
}

/// `f = (f ∗ g)/r`, cyclic, with each part within 1.25ε.
type ShortConvolution = fn(&mut [Cell], &[Cell], &mut [Limb], &dyn Multiplier);

pub static METHOD: BluesteinKronecker = BluesteinKronecker {
    limit: limits::BLUESTEIN_KRONECKER,
    inner_len: Kronecker::fixed_point(RADIX, Wrap::Cyclic).inner_len(),
    scratch_len: |r, inner| Kronecker::fixed_point(r, Wrap::Cyclic).scratch_len(inner),
    convolve: |f, g, scratch, inner| {
        Kronecker::fixed_point(f.len(), Wrap::Cyclic).mul(f, g, scratch, inner)
    },
};

fn budget(len: usize) -> u32 {
    40 * cooley_tukey::layers(len)
}

fn nth_chunking(index: usize) -> Chunking {
    let len = cooley_tukey::nth_len(index);
    Chunking::new(len, (1 << PRECISION) / (4 * u128::from(budget(len)) * (len as u128).pow(2)))
}

impl Chain for BluesteinKronecker {
    fn fits(&self, shape: Shape) -> bool {
        shape.product_len() <= self.limit
    }

    fn inner_len(&self, _: Shape) -> Option<usize> {
        Some(self.inner_len)
    }

    fn scratch_len(&self, shape: Shape, inner: &dyn Multiplier) -> usize {
        let len = Chunking::for_shape(shape, nth_chunking).len;
        let last_layer = len / RADIX.pow(cooley_tukey::layers(len) - 1);
        let [first, last] = [RADIX, last_layer].map(|r| (self.scratch_len)(r, inner));
        CELL_LIMBS * (len + ring::ARRAYS * len + RADIX) + first.max(last)
    }

    fn mul(
        &self,
        product: &mut [Limb],
        operands: Operands<'_>,
        mut scratch: &mut [Limb],
        inner: &dyn Multiplier,
    ) -> Checks {
        let chunking @ Chunking { len, bits } = Chunking::for_shape(operands.shape(), nth_chunking);
        let roots = RootTable::new(take_cells(&mut scratch, len));
        let ring = Numbers { roots, convolve: self.convolve, inner };
        let make = |element: &mut [Limb], operand: &[Limb], j: usize| {
            cells_mut(element)[0] = FixedComplex::fraction(chunking.chunk(operand, j), bits).cell();
        };
        let z =
            ring::convolve_operands(&ring, cooley_tukey::radix_32, len, operands, scratch, &make);
        let scale_bits = 2 * (len.ilog2() + bits as u32);
        chunking.add_up(product, operands, &|j| {
            FixedComplex::load(&cells(z)[j]).rounded_within(scale_bits, budget(len))
        })
    }
}

/// ℂ in fixed point.
struct Numbers<'a> {
    roots: RootTable<'a>,
    convolve: ShortConvolution,
    inner: &'a dyn Multiplier,
}

impl Roots for Numbers<'_> {
    fn width(&self) -> usize {
        CELL_LIMBS
    }

    fn turn(&self, element: &mut [Limb], root: Root, _: &mut [Limb]) {
        debug_assert!(norm_within(cells(element), 101));
        self.roots.turn(&mut cells_mut(element)[0], root);
    }
}

impl Ring for Numbers<'_> {
    fn mul(&self, element: &mut [Limb], factor: &[Limb], _: &mut [Limb]) {
        let cell = &mut cells_mut(element)[0];
        *cell = (FixedComplex::load(cell) * FixedComplex::load(&cells(factor)[0])).cell();
    }

    fn short_dft(&self, line: &mut [Limb], scratch: &mut [Limb]) {
        bluestein::dft(self, line, scratch);
    }
}

impl Chirped for Numbers<'_> {
    fn convolve_with_chirp(&self, f: &mut [Limb], mut scratch: &mut [Limb]) {
        let f = cells_mut(f);
        let g = take_cells(&mut scratch, f.len());
        for (j, cell) in g.iter_mut().enumerate() {
            *cell = self.roots.at(bluestein::chirp(j, f.len())).cell();
        }
        (self.convolve)(f, g, scratch, self.inner);
    }
}
