//! A convolution as integer products (Kronecker substitution).
//!
//! Evaluate two polynomials at a power of two and multiply the values. If the slots that this gives
//! the coefficients are wide enough, the product's digits are the coefficients of the product of
//! polynomials. Folding its upper half onto the lower reduces it modulo y^r ∓ 1.
//!
//! Complex coefficients make Gaussian integers A + Bi and A′ + B′i, which take three products:
//!
//! ```text
//! AA′ − BB′ + ((A + B)(A′ + B′) − AA′ − BB′)·i
//! ```

use super::fixed::{Cell, FixedComplex, PRECISION, Wide};
use crate::{
    limb::Limb,
    memory::take,
    multiplier::{Multiplier, Operands, Shape},
    nat::{self, Wrap},
};

/// A convolution of complex numbers. The digits are signed, and must stay below a quarter of
/// 2^(64·slot_limbs) in size.
#[derive(Clone, Copy, Debug)]
pub struct Kronecker {
    /// r
    pub len: usize,
    pub wrap: Wrap,
    /// 2 or 4.
    pub slot_limbs: usize,
    /// The bits that are dropped from each exact result.
    pub shift: u32,
}

impl Kronecker {
    /// (f ∗ g)/r in fixed point, for a power of two r. By Cauchy's inequality the digits fit if the
    /// Euclidean norms of f and g have a product below 2^14.
    pub const fn fixed_point(len: usize, wrap: Wrap) -> Self {
        Self { len, wrap, slot_limbs: 4, shift: PRECISION + len.ilog2() }
    }

    /// The limbs of each operand of the integer products.
    pub const fn inner_len(self) -> usize {
        self.slot_limbs * self.len
    }

    /// Room for one pair of factors and three products.
    pub fn scratch_len(self, inner: &dyn Multiplier) -> usize {
        let len = self.inner_len();
        8 * len + inner.scratch_len(Shape::product(len, len))
    }

    /// `f = (f ∗ g)/2^shift`, rounded down.
    pub fn mul(self, f: &mut [Cell], g: &[Cell], scratch: &mut [Limb], inner: &dyn Multiplier) {
        debug_assert!(f.len() == self.len && g.len() == self.len);
        let parts = self.integer_product(f, g, scratch, inner);
        for (index, cell) in f.iter_mut().enumerate() {
            let [re, im] = parts.map(|part| self.coefficient(part, index).floor_shift(self.shift));
            *cell = FixedComplex { re, im }.cell();
        }
    }

    /// The real and imaginary part of the product of the values, in two's complement.
    fn integer_product<'a>(
        self,
        f: &[Cell],
        g: &[Cell],
        mut scratch: &'a mut [Limb],
        inner: &dyn Multiplier,
    ) -> [&'a [Limb]; 2] {
        let (backend, len) = (inner.backend(), self.inner_len());
        let [u, v] = [len; 2].map(|len| take(&mut scratch, len));
        let selections: [fn(FixedComplex) -> i128; 3] = [|z| z.re, |z| z.im, |z| z.re + z.im];
        let [reals, imaginaries, sums] = selections.map(|select| {
            let product = take(&mut scratch, 2 * len);
            let negative = self.substitute(u, f, select) != self.substitute(v, g, select);
            inner.mul(product, Operands::product(u, v), scratch);
            if negative {
                nat::negate(product);
            }
            product
        });
        nat::sub_assign(backend, sums, reals);
        nat::sub_assign(backend, sums, imaginaries);
        nat::sub_assign(backend, reals, imaginaries);
        [reals, sums]
    }

    /// Writes the size of the value of `select(cells)`, and returns whether that is negative.
    fn substitute(
        self,
        number: &mut [Limb],
        cells: &[Cell],
        select: fn(FixedComplex) -> i128,
    ) -> bool {
        let mut borrow = 0;
        for (slot, cell) in number.chunks_mut(self.slot_limbs).zip(cells) {
            let value = select(FixedComplex::load(cell)) + borrow;
            borrow = value >> 127;
            for (limb, part) in slot.iter_mut().zip([value, value >> 64, borrow, borrow]) {
                *limb = part as Limb;
            }
        }
        if borrow != 0 {
            nat::negate(number);
        }
        borrow != 0
    }

    /// Coefficient `index` modulo y^r ∓ 1, from a number of 2r signed digits.
    fn coefficient(self, number: &[Limb], index: usize) -> Wide {
        let signed_digit = |at: usize| {
            let (below, above) = number.split_at(at * self.slot_limbs);
            let top = above[self.slot_limbs - 1].cast_signed();
            debug_assert!(matches!(top >> 62, 0 | -1));
            let sign = (top >> 63).cast_unsigned();
            let limbs = std::array::from_fn(|i| if i < self.slot_limbs { above[i] } else { sign });
            // Where all that lies below is negative, it has borrowed 1.
            let lent = below.last().map_or(0, |limb| limb >> 63);
            Wide::from_limbs(&limbs) + Wide::from(i128::from(lent))
        };
        let (low, high) = (signed_digit(index), signed_digit(index + self.len));
        if self.wrap == Wrap::Cyclic { low + high } else { low - high }
    }
}

/// The scratch for [`convolve_residues`].
pub fn residues_scratch_len(len: usize, inner: &dyn Multiplier) -> usize {
    2 * len + inner.scratch_len(Shape::product(len, len))
}

/// `f = f ∗ g`, cyclic and modulo a prime with len·prime² ≤ 2^64. The slots are then single limbs,
/// so the arrays are the integers already.
pub fn convolve_residues(
    prime: Limb,
    f: &mut [Limb],
    g: &[Limb],
    scratch: &mut [Limb],
    inner: &dyn Multiplier,
) {
    debug_assert!(f.len() == g.len() && (prime * prime).checked_mul(f.len() as Limb).is_some());
    debug_assert!(f.iter().chain(g).all(|&residue| residue < prime));
    let (product, scratch) = scratch.split_at_mut(2 * f.len());
    inner.mul(product, Operands::product(f, g), scratch);
    let (low, high) = product.split_at(f.len());
    for ((residue, low), high) in f.iter_mut().zip(low).zip(high) {
        *residue = (low + high) % prime;
    }
}

#[cfg(test)]
mod tests {
    use super::{super::tests::*, *};
    use crate::{arch::Backend, plan::Context};

    #[test]
    fn the_digits_are_the_exact_convolution() {
        for (len, slot_limbs) in [(2, 4), (8, 4), (32, 4), (2, 2), (7, 2), (28, 2)] {
            // Narrow slots hold 28 products of 60 bits by 60.
            let arrays = hard_lines(len).map(|line| {
                let drop = if slot_limbs == 2 { 60 } else { 0 };
                let narrowed =
                    |z: FixedComplex| FixedComplex { re: z.re >> drop, im: z.im >> drop }.cell();
                Vec::from_iter(line.iter().map(FixedComplex::load).map(narrowed))
            });
            for wrap in [Wrap::Cyclic, Wrap::Negacyclic] {
                let (kronecker, inner) =
                    (Kronecker { len, wrap, slot_limbs, shift: 1 }, counting());
                let mut scratch = vec![!0; kronecker.scratch_len(&inner)];
                for (f, g) in arrays.iter().flat_map(|f| arrays.iter().map(move |g| (f, g))) {
                    let parts = kronecker.integer_product(f, g, &mut scratch, &inner);
                    for index in 0..len {
                        let found = parts.map(|part| kronecker.coefficient(part, index));
                        assert_eq!(found, exact_coefficient(f, g, wrap, index));
                    }
                }
            }
        }
    }

    fn exact_coefficient(f: &[Cell], g: &[Cell], wrap: Wrap, index: usize) -> [Wide; 2] {
        (0..f.len()).fold(Default::default(), |[re, im], j| {
            let (a, b) = (
                FixedComplex::load(&f[j]),
                FixedComplex::load(&g[(f.len() + index - j) % f.len()]),
            );
            let b = if j > index && wrap == Wrap::Negacyclic { -b } else { b };
            [
                re + Wide::product(a.re, b.re) - Wide::product(a.im, b.im),
                im + Wide::product(a.re, b.im) + Wide::product(a.im, b.re),
            ]
        })
    }

    #[test]
    fn the_largest_ring_holds_its_largest_coefficients() {
        let (r, inner) = (8192, Context::builtin(Backend::current()));
        let kronecker = Kronecker::fixed_point(r, Wrap::Negacyclic);
        let large = (1 << PRECISION) / 10 * 11;
        let (mut f, g) =
            (vec![FixedComplex::real(large).cell(); r], vec![FixedComplex::real(-large).cell(); r]);
        kronecker.mul(&mut f, &g, &mut vec![0; kronecker.scratch_len(&inner)], &inner);
        assert_eq!(FixedComplex::load(&f[r - 1]), FixedComplex::real(large).scaled(-large));
    }
}
