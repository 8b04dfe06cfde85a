//! Harvey and van der Hoeven's "Faster integer multiplication using short lattice vectors" (2018):
//! cut residues into digits in a way that leaves their products no longer than themselves.
//!
//! The DFTs are modulo q = p⁴, where some θ has θ⁸ = −1. A residue x is held as a polynomial U in
//! ℤ\[y\]/(y⁸ + 1) with U(θ) ≡ 2^32·x and coefficients near q^(1/8): a *θ-representation*.
//! A product of two has eight coefficients, where ordinary digits would give fifteen.
//!
//! The polynomials that vanish at θ form a lattice of determinant q, in which Minkowski's theorem
//! promises a short vector P. It brings coefficients back to size as in Montgomery's reduction:
//!
//! ```text
//! reduced(G) = (G − QP)/2^32      with Q = G/P mod 2^32, signed
//! ```
//!
//! Cooley–Tukey and Bluestein make the DFT out of convolutions of length r ≤ 32. Each is a product
//! of polynomials in two variables with small coefficients, so **DFTs modulo a smaller prime power
//! q′** give it exactly. No integer product is made at all.
//!
//! The paper recurses on those DFTs, lets the degree 8 grow and finds P as it runs. Its data only
//! double at each level, which gives n·log n·4^(log* n). Here they grow 2.7 times, the inner DFTs
//! have radix 2, and that bound is not attained.
//!
//! # Exactness
//!
//! |Q| ≤ 2^31 and P's coefficients add up to 73,153 in size, so those of reduced(G) are at most
//! max |G|/2^32 + 36,577. If all are within B = 36,700, a convolution's are within 32·8·B². That is
//! below q′/2, and reduces to 81 + 36,577 < B. At the end each cⱼ is below N·4^b < q.

#[cfg(test)]
mod tests;

use super::{
    call::Call,
    reductions::{
        bluestein::{self, Chirped},
        chain::{self, Chain},
        chunks::{Checks, Chunking},
        cooley_tukey::{self, RADIX},
        modular::{Polynomials, WordModulus},
        ring::{self, Ring, Root, Roots},
    },
};
use crate::{
    error::Error,
    limb::Limb,
    memory::{carve, take},
    multiplier::{Multiplier, Operands, Shape},
    tuning::limits,
};
use std::array;

const DEGREE: usize = 8;
/// An element of ℤ\[y\]/(y⁸ + 1), lowest coefficient first.
type Polynomial = [i64; DEGREE];

const Q: u128 = 998_244_353_u128.pow(4);
/// Ω^(2^19), where Ω = 3^(119p³) has order 2^23.
const THETA: u128 = 193_104_214_129_640_696_024_807_014_488_333_848;
const OMEGA: Polynomial = [12_583, -4983, 6314, 7158, -3716, -8181, 7832, 4071];
const OMEGA_ORDER: usize = 1 << 23;
/// Found by lattice reduction.
const P: Polynomial = [-966, -7848, 3160, -15_352, -22_286, 16_711, -6317, -513];
/// 1/P modulo 2^32. It exists because P(1) is odd.
const P_INVERSE: Polynomial = [
    -461_674_459,
    855_927_380,
    680_846_181,
    1_971_510_012,
    -1_835_288_503,
    205_701_773,
    -2_045_659_028,
    -1_903_906_477,
];
const BOUND: i64 = 36_700;
/// q′
const SMALLER: WordModulus = WordModulus(257_u64.pow(5));

pub fn by_name(call: &Call<'_>, product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    chain::run(&Lattice, call, product, operands)
}

fn nth_chunking(index: usize) -> Chunking {
    let len = cooley_tukey::nth_len(index);
    Chunking::new(len, Q / len as u128)
}

struct Lattice;

impl Chain for Lattice {
    fn fits(&self, shape: Shape) -> bool {
        shape.product_len() <= limits::LATTICE
    }

    fn scratch_len(&self, shape: Shape, _: &dyn Multiplier) -> usize {
        // Either ring has its roots, its arrays and a spare element.
        DEGREE * (1 + ring::ARRAYS) * (Chunking::for_shape(shape, nth_chunking).len + RADIX)
    }

    fn mul(
        &self,
        product: &mut [Limb],
        operands: Operands<'_>,
        mut scratch: &mut [Limb],
        _: &dyn Multiplier,
    ) -> Checks {
        let chunking @ Chunking { len, .. } = Chunking::for_shape(operands.shape(), nth_chunking);
        let ring = Residues::new(len, &mut scratch);
        // A constant polynomial, reduced twice, stands for chunk/2^96.
        let make = |element: &mut [Limb], operand: &[Limb], j: usize| {
            let mut constant = [0; DEGREE];
            constant[0] = chunking.chunk(operand, j).cast_signed();
            store(element, reduced(&reduced(&constant)));
        };
        let z =
            ring::convolve_operands(&ring, cooley_tukey::radix_32, len, operands, scratch, &make);

        // So cⱼ = zⱼ(θ)·2^(2·96 − 32)/N.
        let mut weights = [times(1 << 80, 1 << (80 - len.ilog2())); DEGREE];
        (1..DEGREE).for_each(|i| weights[i] = times(weights[i - 1], THETA.cast_signed()));
        chunking.add_up(product, operands, &|j| {
            let terms = weights.iter().zip(load(&z[DEGREE * j..]));
            (terms.map(|(&weight, x)| times(weight, x.into())).sum::<u128>() % Q, true)
        })
    }
}

/// x·factor modulo q, by doubling and adding. Only reading the result needs it.
fn times(x: u128, factor: i128) -> u128 {
    let (x, size) = (if factor < 0 { Q - x } else { x }, factor.unsigned_abs());
    let least = |sum: u128| if sum < Q { sum } else { sum - Q };
    let bits = (0..u128::BITS - size.leading_zeros()).rev();
    bits.fold(0, |sum, bit| least(least(2 * sum) + if size >> bit & 1 == 1 { x } else { 0 }))
}

fn load(element: &[Limb]) -> Polynomial {
    array::from_fn(|i| element[i].cast_signed())
}

fn store(element: &mut [Limb], u: Polynomial) {
    debug_assert!(u.iter().all(|x| x.abs() <= BOUND));
    element.copy_from_slice(&u.map(i64::cast_unsigned));
}

/// The product modulo y⁸ + 1 and 2^64.
#[inline(never)]
fn polynomial_product(u: &Polynomial, v: &Polynomial) -> Polynomial {
    let mut sums = [0_i64; 2 * DEGREE];
    for (i, x) in u.iter().enumerate() {
        for (sum, y) in sums[i..].iter_mut().zip(v) {
            *sum = sum.wrapping_add(x.wrapping_mul(*y));
        }
    }
    array::from_fn(|i| sums[i].wrapping_sub(sums[DEGREE + i]))
}

/// A short polynomial whose value at θ is G(θ)/2^32.
fn reduced(g: &Polynomial) -> Polynomial {
    let quotient = polynomial_product(g, &P_INVERSE).map(|x| i64::from(x as i32));
    let multiple = polynomial_product(&quotient, &P);
    debug_assert!((0..DEGREE).all(|i| g[i] as i32 == multiple[i] as i32));
    array::from_fn(|i| (g[i] - multiple[i]) >> 32)
}

fn residue_product(u: &Polynomial, v: &Polynomial) -> Polynomial {
    reduced(&polynomial_product(u, v))
}

/// ℤ/q, in θ-representations.
struct Residues<'a> {
    /// The N powers of ω.
    roots: &'a [Limb],
    smaller: Polynomials<'a>,
}

impl<'a> Residues<'a> {
    /// Takes its tables from the scratch.
    fn new(len: usize, scratch: &mut &'a mut [Limb]) -> Self {
        let omega = (len.ilog2()..OMEGA_ORDER.ilog2()).fold(OMEGA, |x, _| residue_product(&x, &x));
        let (roots, mut power) = (take(scratch, DEGREE * len), omega);
        for k in 1..=len {
            store(&mut roots[k % len * DEGREE..][..DEGREE], power);
            power = residue_product(&power, &omega);
        }
        // 3 generates the 256·257⁴ units.
        let root = SMALLER.pow(3, 256 / RADIX as u64 * 257_u64.pow(4));
        Self { roots, smaller: Polynomials::new(SMALLER, DEGREE, root, take(scratch, RADIX)) }
    }

    fn power(&self, root: Root) -> &[Limb] {
        &self.roots[DEGREE * root.index(self.roots.len() / DEGREE)..][..DEGREE]
    }

    /// `f = f ∗ g` exactly, as signed integers, which ruins g.
    fn convolve(&self, f: &mut [Limb], g: &mut [Limb], scratch: &mut [Limb]) {
        for x in f.iter_mut().chain(&mut *g) {
            *x = x.wrapping_add(if x.cast_signed() < 0 { SMALLER.0 } else { 0 });
        }
        ring::convolve(&self.smaller, cooley_tukey::radix_2, f, Some(g), scratch);
        let over_len = SMALLER.inverse(f.len() / DEGREE);
        for x in f {
            let residue = SMALLER.mul(*x, over_len);
            *x = residue.wrapping_sub(if 2 * residue > SMALLER.0 { SMALLER.0 } else { 0 });
            debug_assert!(x.cast_signed().abs() <= 256 * BOUND * BOUND);
        }
    }
}

impl Roots for Residues<'_> {
    fn width(&self) -> usize {
        DEGREE
    }

    fn turn(&self, element: &mut [Limb], root: Root, scratch: &mut [Limb]) {
        self.mul(element, self.power(root), scratch);
    }
}

impl Ring for Residues<'_> {
    fn mul(&self, element: &mut [Limb], factor: &[Limb], _: &mut [Limb]) {
        store(element, residue_product(&load(element), &load(factor)));
    }

    fn short_dft(&self, line: &mut [Limb], scratch: &mut [Limb]) {
        bluestein::dft(self, line, scratch);
    }
}

impl Chirped for Residues<'_> {
    fn convolve_with_chirp(&self, f: &mut [Limb], scratch: &mut [Limb]) {
        let ([g], scratch) = carve(scratch, [f.len()]);
        for (j, element) in g.chunks_mut(DEGREE).enumerate() {
            element.copy_from_slice(self.power(bluestein::chirp(j, f.len() / DEGREE)));
        }
        self.convolve(f, g, scratch);
        f.chunks_mut(DEGREE).for_each(|element| store(element, reduced(&load(element))));
    }
}
