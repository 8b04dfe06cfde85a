//! A product by DFTs of prime length, each made by Rader's trick ("Discrete Fourier transforms when
//! the number of data samples is prime", 1968).
//!
//! The trick is a way to take a DFT, and no method of multiplication. This is the plainest exact
//! method around it. For a prime s, the indices other than 0 are the powers of a generator γ, and
//! multiplying indices adds their exponents. So with fₐ = u_(γ^a) and gₐ = ω^(−γ^(−a)),
//!
//! ```text
//! (Fu)₀ = Σ uⱼ      (Fu)_(γ^(−a)) = u₀ + (f ∗ g)ₐ
//! ```
//!
//! where the convolution is cyclic of length s − 1. Permutations stand where Bluestein has chirps.
//!
//! The field is that of ℓ = 2^64 − 2^32 + 1. Since ℓ − 1 = 2^32·3·5·17·257·65537, it has roots of
//! order s and s − 1 for each of those Fermat primes, and s − 1 suits a transform of radix 2. The
//! length N is a product of some of them, with one axis for each. The result is exact if N·4^b < ℓ.

#[cfg(test)]
mod tests;

use super::{
    call::Call,
    reductions::{
        chain::{self, Chain},
        chunks::{Checks, Chunking},
        cooley_tukey,
        modular::{Polynomials, WordModulus},
        prime_factor,
        ring::{self, Ring, Root, Roots},
    },
};
use crate::{
    error::Error,
    limb::Limb,
    memory::carve,
    multiplier::{Multiplier, Operands, Shape},
    tuning::limits,
};
use std::iter::successors;

const FIELD: WordModulus = WordModulus(0xffff_ffff_0000_0001);
const FERMAT_PRIMES: [usize; 5] = [3, 5, 17, 257, 65537];

pub fn by_name(call: &Call<'_>, product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    chain::run(&Rader, call, product, operands)
}

/// Each prime exceeds the product of those before it, so counting in binary sorts the lengths.
fn nth_chunking(index: usize) -> Chunking {
    let chosen = FERMAT_PRIMES.iter().enumerate().filter(|(bit, _)| (index + 1) >> bit & 1 == 1);
    let len = chosen.map(|(_, prime)| prime).product();
    Chunking::new(len, u128::from(FIELD.0) / len as u128)
}

/// The length of the longest inner transform.
fn longest_convolution(len: usize) -> usize {
    prime_factor::primes(len).fold(0, usize::max) - 1
}

/// 7 generates the field's units.
fn root_of_order(order: usize) -> Limb {
    FIELD.pow(7, (FIELD.0 - 1) / order as u64)
}

/// γ⁰, γ¹, … modulo s. The generator is 3, or 2 for s = 3.
fn units(s: usize) -> impl Iterator<Item = usize> {
    successors(Some(1), move |unit| Some(unit * 3.min(s - 1) % s)).take(s - 1)
}

struct Rader;

impl Chain for Rader {
    fn fits(&self, shape: Shape) -> bool {
        shape.product_len() <= limits::RADER
    }

    fn scratch_len(&self, shape: Shape, _: &dyn Multiplier) -> usize {
        let len = Chunking::for_shape(shape, nth_chunking).len;
        // The inner roots, twice as much for the spectra, and f with its transform's scratch.
        ring::ARRAYS * len + 5 * longest_convolution(len) + 1
    }

    fn mul(
        &self,
        product: &mut [Limb],
        operands: Operands<'_>,
        scratch: &mut [Limb],
        _: &dyn Multiplier,
    ) -> Checks {
        let chunking @ Chunking { len, .. } = Chunking::for_shape(operands.shape(), nth_chunking);
        let longest = longest_convolution(len);
        let ([roots, spectra], scratch) = carve(scratch, [longest, 2 * longest]);
        let radix_2 = Polynomials::new(FIELD, 1, root_of_order(longest), roots);
        let ring = PrimeLines::new(len, &radix_2, spectra, scratch);
        let make = |x: &mut [Limb], operand: &[Limb], j: usize| x[0] = chunking.chunk(operand, j);
        let z =
            ring::convolve_operands(&ring, prime_factor::transform, len, operands, scratch, &make);
        let over_len = FIELD.inverse(len);
        chunking.add_up(product, operands, &|j| (FIELD.mul(z[j], over_len).into(), true))
    }
}

/// The field, with its DFTs of prime length.
struct PrimeLines<'a> {
    /// The same field, with those of length 2.
    radix_2: &'a dyn Ring,
    /// Fg/(s − 1) for each axis s, from limb s − 1 on.
    spectra: &'a [Limb],
}

impl<'a> PrimeLines<'a> {
    fn new(
        len: usize,
        radix_2: &'a dyn Ring,
        spectra: &'a mut [Limb],
        scratch: &mut [Limb],
    ) -> Self {
        for s in prime_factor::primes(len) {
            let (g, scale) = (&mut spectra[s - 1..][..s - 1], FIELD.inverse(s - 1));
            let omega = root_of_order(s);
            for (a, unit) in units(s).enumerate() {
                g[(s - 1 - a) % (s - 1)] = FIELD.mul(scale, FIELD.pow(omega, (s - unit) as u64));
            }
            cooley_tukey::radix_2(radix_2, g, scratch);
        }
        Self { radix_2, spectra }
    }
}

impl Roots for PrimeLines<'_> {
    fn width(&self) -> usize {
        1
    }

    fn turn(&self, element: &mut [Limb], root: Root, _: &mut [Limb]) {
        let power = FIELD.pow(root_of_order(root.order), root.index(root.order) as u64);
        element[0] = FIELD.mul(element[0], power);
    }
}

impl Ring for PrimeLines<'_> {
    fn mul(&self, element: &mut [Limb], factor: &[Limb], _: &mut [Limb]) {
        element[0] = FIELD.mul(element[0], factor[0]);
    }

    fn short_dft(&self, line: &mut [Limb], scratch: &mut [Limb]) {
        let (s, first) = (line.len(), line[0]);
        let ([f], scratch) = carve(scratch, [s - 1]);
        f.iter_mut().zip(units(s)).for_each(|(x, unit)| *x = line[unit]);
        let spectrum = Some(&self.spectra[s - 1..][..s - 1]);
        ring::convolve_with_spectrum(self.radix_2, cooley_tukey::radix_2, f, spectrum, scratch);
        line[0] = FIELD.sum(line);
        for (a, unit) in units(s).enumerate() {
            line[unit] = FIELD.add(first, f[(s - 1 - a) % (s - 1)]);
        }
    }
}
