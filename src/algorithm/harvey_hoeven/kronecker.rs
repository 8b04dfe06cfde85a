//! A product in R = ℂ\[y\]/(y^r + 1) as three integer products (Kronecker substitution).
//!
//! Put y = 2^256 in the real and imaginary parts of the raw coefficients, and the factors become
//! Gaussian integers A + Bi and A′ + B′i. Their product is
//!
//! ```text
//! AA′ − BB′ + ((A + B)(A′ + B′) − AA′ − BB′)·i
//! ```
//!
//! and its signed 256-bit digits are the coefficients of the product of polynomials: each is a sum
//! of r ≤ 2^13 terms below 1.21 × 2^240, so below 2^254, and none disturbs its neighbour.

use super::fixed::{Cell, Complex, PRECISION, Wide};
use crate::{
    limb::Limb,
    memory::take,
    multiplier::{Multiplier, Operands, Shape},
    nat,
};

const DIGIT_LIMBS: usize = 4;

/// The shape of the integer products, for r coefficients.
pub fn shape(r: usize) -> Shape {
    Shape::product(DIGIT_LIMBS * r, DIGIT_LIMBS * r)
}

/// Room for one pair of factors and three products.
pub fn scratch_len(r: usize, inner: &dyn Multiplier) -> usize {
    4 * shape(r).product_len() + inner.scratch_len(shape(r))
}

/// `f = f·g/r`, rounded down.
pub fn mul(f: &mut [Cell], g: &[Cell], scratch: &mut [Limb], inner: &dyn Multiplier) {
    let shift = PRECISION + f.len().ilog2();
    let parts = integer_product(f, g, scratch, inner);
    for (index, cell) in f.iter_mut().enumerate() {
        let [re, im] = parts.map(|part| coefficient(part, index).floor_shift(shift));
        *cell = Complex { re, im }.cell();
    }
}

/// The real and imaginary part of f·g at y = 2^256, in two's complement.
fn integer_product<'a>(
    f: &[Cell],
    g: &[Cell],
    mut scratch: &'a mut [Limb],
    inner: &dyn Multiplier,
) -> [&'a [Limb]; 2] {
    let (backend, shape) = (inner.backend(), shape(f.len()));
    let [u, v] = [shape.long; 2].map(|len| take(&mut scratch, len));
    let selections: [fn(Complex) -> i128; 3] = [|z| z.re, |z| z.im, |z| z.re + z.im];
    let [reals, imaginaries, sums] = selections.map(|select| {
        let product = take(&mut scratch, shape.product_len());
        let negative = substitute(u, f, select) != substitute(v, g, select);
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

/// Writes the size of Σ select(cellⱼ)·2^(256j), and returns whether the sum is negative.
fn substitute(number: &mut [Limb], element: &[Cell], select: fn(Complex) -> i128) -> bool {
    let mut borrow = 0;
    for (digit, cell) in number.as_chunks_mut::<DIGIT_LIMBS>().0.iter_mut().zip(element) {
        let value = select(Complex::load(cell)) + borrow;
        borrow = value >> 127;
        *digit = [value, value >> 64, borrow, borrow].map(|part| part as Limb);
    }
    if borrow != 0 {
        nat::negate(number);
    }
    borrow != 0
}

/// Coefficient `index` modulo y^r + 1, from a number of 2r signed digits.
fn coefficient(number: &[Limb], index: usize) -> Wide {
    let digits = number.as_chunks::<DIGIT_LIMBS>().0;
    let signed_digit = |at: usize| {
        // Where all that lies below is negative, it has borrowed 1.
        let lent = at.checked_sub(1).map_or(0, |below| digits[below][DIGIT_LIMBS - 1] >> 63);
        let digit = Wide::from_limbs(&digits[at]);
        debug_assert!(matches!(digit.high >> 126, 0 | -1));
        digit + Wide::from(i128::from(lent))
    };
    signed_digit(index) - signed_digit(index + digits.len() / 2)
}

#[cfg(test)]
mod tests {
    use super::{super::tests::*, *};
    use crate::{arch::Backend, plan::Context, testing::Counting};

    #[test]
    fn the_digits_are_the_exact_negacyclic_product() {
        let inner = Counting::on(Backend::Portable);
        for plan in small_plans() {
            let r = plan.ring_len();
            let mut scratch = vec![!0; scratch_len(r, &inner)];
            let arrays = hard_arrays(&plan, |axis| axis.t);
            for (f, g) in arrays.iter().flat_map(|f| arrays.iter().map(move |g| (&f[..r], &g[..r])))
            {
                let parts = integer_product(f, g, &mut scratch, &inner);
                for index in 0..r {
                    let [mut re, mut im] = [Wide::default(); 2];
                    for j in 0..r {
                        let (a, b) = (Complex::load(&f[j]), Complex::load(&g[(r + index - j) % r]));
                        let b = if j > index { -b } else { b };
                        re = re + Wide::product(a.re, b.re) - Wide::product(a.im, b.im);
                        im = im + Wide::product(a.re, b.im) + Wide::product(a.im, b.re);
                    }
                    assert_eq!(parts.map(|part| coefficient(part, index)), [re, im]);
                }
            }
        }
    }

    #[test]
    fn the_largest_ring_holds_its_largest_coefficients() {
        let (r, inner) = (8192, Context::builtin(Backend::current()));
        let large = (1 << PRECISION) / 10 * 11;
        let (mut f, g) =
            (vec![Complex::real(large).cell(); r], vec![Complex::real(-large).cell(); r]);
        mul(&mut f, &g, &mut vec![0; scratch_len(r, &inner)], &inner);
        assert_eq!(Complex::load(&f[r - 1]), Complex::real(large).scaled(-large));
    }
}
