//! Harvey and van der Hoeven's "Faster integer and polynomial multiplication using cyclotomic
//! coefficient rings" (2017): the recursion stays among polynomials over one field F_p.
//!
//! F_p has no root of unity of order q = 3, 5, 7 or 13. But each q − 1 divides 12, so the field of
//! p¹² elements has them all. For α = 37 or 13 and φ = 1 + Y + … + Y^(α−1), the ring R = F_p\[Y\]/φ
//! consists of such fields, because p has order 12 modulo α. With m a product of some q:
//!
//! 1. A cyclic convolution of length αm over F_p is one of length m over F_p\[Y\]/(Y^α − 1).
//! 2. That splits into one over R, and a short one at Y = 1.
//! 3. The one over R takes three DFTs, with an axis for each q. Their roots are polynomials.
//! 4. Bluestein's chirp makes each line's DFT a convolution of length q, which by step 1 read
//!    backwards is **a cyclic convolution of length αq over F_p** again.
//!
//! So integers are cut into chunks, which doubles their size, only once for two levels: α = 37, and
//! then α = 13. Hence 32 in place of 8², and n·log n·(4√2)^(log* n). What is left goes to
//! Kronecker substitution. Three primes p give the coefficients by the Chinese remainder theorem.
//!
//! The paper has a growing number of far smaller p, far larger q and any number of levels, and
//! weights that let it work modulo 2^n − 1. Here all are fixed, so that bound is not attained.
//!
//! Every step is an identity of rings, so the result is exact if N·4^b ≤ p₁p₂p₃.

#[cfg(test)]
mod tests;

use super::{
    call::Call,
    reductions::{
        bluestein::{self, Chirped},
        chain::{self, Chain},
        chunks::{Checks, Chunking},
        kronecker,
        modular::WordModulus,
        prime_factor::{self, place},
        ring::{self, Ring, Root, Roots},
    },
};
use crate::{
    error::Error,
    limb::Limb,
    memory::{carve, take},
    multiplier::{Multiplier, Operands, Shape},
    nat,
    tuning::limits,
};

/// Below 2^26, so that a sum of 1365 products of residues fits a limb.
const PRIMES: [Limb; 3] = [67_107_389, 67_106_279, 67_106_189];
const ORDERS: [usize; 4] = [3, 5, 7, 13];
/// α for the two levels, and the m that each can have.
const OUTER: usize = 37;
const INNER: usize = 13;
const OUTER_LENS: [usize; 11] = [15, 21, 35, 39, 65, 91, 105, 195, 273, 455, 1365];
const INNER_LENS: [usize; 3] = [21, 35, 105];

pub fn by_name(call: &Call<'_>, product: &mut [Limb], operands: Operands<'_>) -> Result<(), Error> {
    chain::run(&Cyclotomic, call, product, operands)
}

fn nth_chunking(index: usize) -> Chunking {
    let len = OUTER * OUTER_LENS[index];
    Chunking::new(len, PRIMES.map(u128::from).iter().product::<u128>() / len as u128)
}

/// The length for the inner level in which a convolution of `len` entries does not wrap around.
fn padded_len(len: usize) -> usize {
    INNER * INNER_LENS.into_iter().find(|m| INNER * m >= 2 * len - 1).expect("the last is enough")
}

struct Cyclotomic;

impl Chain for Cyclotomic {
    fn fits(&self, shape: Shape) -> bool {
        shape.product_len() <= limits::CYCLOTOMIC
    }

    fn scratch_len(&self, shape: Shape, inner: &dyn Multiplier) -> usize {
        let len = Chunking::for_shape(shape, nth_chunking).len;
        let [a, b, c] = INNER_LENS;
        let products = [len / OUTER, OUTER, INNER, a, b, c, 3 * INNER, 5 * INNER, 7 * INNER];
        let products = products.map(|len| kronecker::residues_scratch_len(len, inner));
        // Each level has two sequences, two arrays, their sums, and a line with its table of roots.
        let level = |alpha: usize, m: usize| (4 * alpha + 2) * m + alpha * (13 + TABLE_LEN);
        // Two results wait for the third.
        2 * len
            + level(OUTER, len / OUTER)
            + level(INNER, c)
            + 2 * 7 * INNER
            + products.into_iter().fold(0, usize::max)
    }

    fn mul(
        &self,
        product: &mut [Limb],
        operands: Operands<'_>,
        mut scratch: &mut [Limb],
        inner: &dyn Multiplier,
    ) -> Checks {
        let chunking = Chunking::for_shape(operands.shape(), nth_chunking);
        let [first, second, third] = PRIMES.map(|p| {
            let u = take(&mut scratch, chunking.len);
            let (v, mut rest) = scratch.split_at_mut(chunking.len);
            for (j, (u, v)) in u.iter_mut().zip(&mut *v).enumerate() {
                [*u, *v] = [operands.long, operands.short].map(|x| chunking.chunk(x, j) % p);
            }
            let below = CyclotomicRing::new(p, INNER, &INNER_LENS, None, &mut rest, inner);
            let top = CyclotomicRing::new(
                p,
                OUTER,
                &[chunking.len / OUTER],
                Some(&below),
                &mut rest,
                inner,
            );
            top.convolve(u, (!operands.square).then_some(v), rest);
            u
        });

        // Garner's form of the Chinese remainder theorem.
        let [p1, p2, _] = PRIMES;
        let steps = [(p1, 1, &*second), (p1 * p2, 2, third)].map(|(known, index, residues)| {
            let modulus = WordModulus(PRIMES[index]);
            (known, modulus, modulus.inverse(known as usize), residues)
        });
        chunking.add_up(product, operands, &|j| {
            let value =
                steps.iter().fold(first[j].into(), |value, &(known, p, inverse, residues)| {
                    let digit = p.mul(p.sub(residues[j], p.reduce(value)), inverse);
                    value + u128::from(known) * u128::from(digit)
                });
            (value, true)
        })
    }
}

/// The powers of the root of order q start at element `table_start(q)`.
fn table_start(order: usize) -> usize {
    ORDERS.iter().filter(|&&q| q < order).sum()
}

/// The elements in a table of the powers of all four roots.
const TABLE_LEN: usize = 3 + 5 + 7 + 13;

/// R for one p and α. An element is any of its lifts modulo Y^α − 1. The convolutions of its DFTs
/// go to the level `below`, or without one to Kronecker substitution.
#[derive(Clone, Copy)]
struct CyclotomicRing<'a> {
    p: WordModulus,
    alpha: usize,
    roots: &'a [Limb],
    below: Option<&'a CyclotomicRing<'a>>,
    inner: &'a dyn Multiplier,
}

impl<'a> CyclotomicRing<'a> {
    /// Takes from the scratch a table of the roots that these m need.
    fn new(
        p: Limb,
        alpha: usize,
        lens: &[usize],
        below: Option<&'a Self>,
        scratch: &mut &'a mut [Limb],
        inner: &'a dyn Multiplier,
    ) -> Self {
        let level = Self { p: WordModulus(p), alpha, roots: &[], below, inner };
        let roots = take(scratch, alpha * TABLE_LEN);
        for q in ORDERS.into_iter().filter(|q| lens.iter().any(|m| m % q == 0)) {
            let powers = &mut roots[alpha * table_start(q)..][..alpha * q];
            (1..p).find(|&a| level.try_root(a, powers, scratch)).expect("R has such a root");
        }
        Self { roots, ..level }
    }

    /// Writes the q powers of (Y + a)^((p¹² − 1)/q). They suit a DFT if their sum is 0 in R.
    fn try_root(&self, a: Limb, powers: &mut [Limb], scratch: &mut [Limb]) -> bool {
        let (alpha, q) = (self.alpha, powers.len() / self.alpha);
        let ([base, copy], scratch) = carve(scratch, [alpha; 2]);
        // Rounding down drops the −1.
        let mut exponent = [1, 0, 0, 0, 0];
        for _ in 0..12 {
            let before = exponent;
            nat::mul_1(self.inner.backend(), &mut exponent, &before, self.p.0);
        }
        nat::divrem_1_assign(&mut exponent, q as Limb);

        base.fill(0);
        powers.fill(0);
        (base[0], base[1], powers[0], powers[alpha]) = (a, 1, 1, 1);
        let root = &mut powers[alpha..2 * alpha];
        for bit in (0..64 * exponent.len()).rev() {
            copy.copy_from_slice(root);
            self.mul(root, copy, scratch);
            if exponent[bit / 64] >> (bit % 64) & 1 == 1 {
                self.mul(root, base, scratch);
            }
        }
        copy.copy_from_slice(root);
        for start in (2 * alpha..q * alpha).step_by(alpha) {
            powers.copy_within(start - alpha..start, start);
            self.mul(&mut powers[start..start + alpha], copy, scratch);
        }
        let sum = |i: usize| powers[i..].iter().step_by(alpha).sum::<Limb>() % self.p.0;
        (1..alpha).all(|i| sum(i) == sum(0))
    }

    fn power(&self, root: Root) -> &[Limb] {
        &self.roots[self.alpha * (table_start(root.order) + root.index(root.order))..][..self.alpha]
    }

    /// Step 1: the place in a sequence of each coefficient of an array of `len` limbs, in turn.
    fn places(&self, len: usize) -> impl Iterator<Item = usize> {
        let (alpha, m) = (self.alpha, len / self.alpha);
        (0..m).flat_map(move |j| (0..alpha).map(move |i| place([j, i], [m, alpha])))
    }

    /// Makes an array of a sequence, and gives the value of each element at Y = 1.
    fn gather(&self, array: &mut [Limb], at_one: &mut [Limb], sequence: &[Limb]) {
        array.iter_mut().zip(self.places(sequence.len())).for_each(|(x, at)| *x = sequence[at]);
        at_one.iter_mut().zip(array.chunks(self.alpha)).for_each(|(sum, x)| *sum = self.p.sum(x));
    }

    /// `u = u ∗ v`, cyclic of length αm over F_p. A square needs no `v`.
    fn convolve(&self, u: &mut [Limb], v: Option<&[Limb]>, scratch: &mut [Limb]) {
        let (p, len, m) = (self.p, u.len(), u.len() / self.alpha);
        let ([f, g, f_at_one, g_at_one], scratch) = carve(scratch, [len, len, m, m]);
        self.gather(f, f_at_one, u);
        self.gather(g, g_at_one, v.unwrap_or(u));
        kronecker::convolve_residues(p.0, f_at_one, g_at_one, scratch, self.inner);
        ring::convolve(self, prime_factor::transform, f, v.map(|_| g), scratch);

        // An element is right modulo φ, and the right multiple of φ mends it at Y = 1.
        let (over_m, over_alpha) = (p.inverse(m), p.inverse(self.alpha));
        for (element, &at_one) in f.chunks_mut(self.alpha).zip(&*f_at_one) {
            let multiple = p.mul(p.sub(at_one, p.mul(p.sum(element), over_m)), over_alpha);
            element.iter_mut().for_each(|x| *x = (*x * over_m + multiple) % p.0);
        }
        f.iter().zip(self.places(len)).for_each(|(&x, at)| u[at] = x);
    }
}

impl Roots for CyclotomicRing<'_> {
    fn width(&self) -> usize {
        self.alpha
    }

    fn turn(&self, element: &mut [Limb], root: Root, scratch: &mut [Limb]) {
        if root.exponent != 0 {
            self.mul(element, self.power(root), scratch);
        }
    }
}

impl Ring for CyclotomicRing<'_> {
    fn mul(&self, element: &mut [Limb], factor: &[Limb], scratch: &mut [Limb]) {
        kronecker::convolve_residues(self.p.0, element, factor, scratch, self.inner);
    }

    fn short_dft(&self, line: &mut [Limb], scratch: &mut [Limb]) {
        bluestein::dft(self, line, scratch);
    }
}

impl Chirped for CyclotomicRing<'_> {
    fn convolve_with_chirp(&self, f: &mut [Limb], scratch: &mut [Limb]) {
        let (len, q) = (f.len(), f.len() / self.alpha);
        let ([u, v], scratch) = carve(scratch, [self.below.map_or(len, |_| padded_len(len)); 2]);
        u.fill(0);
        v.fill(0);
        let g = (0..q).flat_map(|j| self.power(bluestein::chirp(j, q)));
        for ((&x, &y), at) in f.iter().zip(g).zip(self.places(len)) {
            (u[at], v[at]) = (x, y);
        }
        if let Some(below) = self.below {
            below.convolve(u, Some(v), scratch);
            (0..len - 1).for_each(|at| u[at] = self.p.add(u[at], u[at + len]));
        } else {
            kronecker::convolve_residues(self.p.0, u, v, scratch, self.inner);
        }
        f.iter_mut().zip(self.places(len)).for_each(|(x, at)| *x = u[at]);
    }
}
