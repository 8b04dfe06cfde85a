//! A cyclic convolution over R = ℂ\[y\]/(y^r + 1), by polynomial transforms (Nussbaumer and
//! Quandalle, 1978).
//!
//! In R, y is a root of unity of order 2r, and multiplying by a power of it only moves
//! coefficients and changes signs. So an FFT G over R, along every axis but the last, has no
//! multiplications. It halves at each level, which keeps the data small, and G⁻¹ does not:
//!
//! ```text
//! (f ∗ g)/T = G⁻¹((Gf · Gg)/r)
//! ```

use super::{
    fixed::{CELL_LIMBS, Cell, Complex, take_cells},
    kronecker,
    plan::{Axis, Plan},
};
use crate::{limb::Limb, multiplier::Multiplier};

/// Convolution with one array g, divided by T.
pub struct Convolution<'a> {
    plan: &'a Plan,
    transformed_g: &'a [Cell],
    spare: &'a mut [Cell],
    scratch: &'a mut [Limb],
    inner: &'a dyn Multiplier,
}

impl<'a> Convolution<'a> {
    pub fn scratch_len(plan: &Plan, inner: &dyn Multiplier) -> usize {
        CELL_LIMBS * plan.ring_len() + kronecker::scratch_len(plan.ring_len(), inner)
    }

    pub fn new(
        plan: &'a Plan,
        g: &'a mut [Cell],
        mut scratch: &'a mut [Limb],
        inner: &'a dyn Multiplier,
    ) -> Self {
        let spare = take_cells(&mut scratch, plan.ring_len());
        forward(plan, g, spare);
        Self { plan, transformed_g: g, spare, scratch, inner }
    }

    pub fn apply(&mut self, f: &mut [Cell]) {
        let r = self.plan.ring_len();
        forward(self.plan, f, self.spare);
        for (element, factor) in f.chunks_mut(r).zip(self.transformed_g.chunks(r)) {
            kronecker::mul(element, factor, self.scratch, self.inner);
        }
        inverse(self.plan, f, self.spare);
    }
}

/// G. Along each axis the results come in bit-reversed order.
fn forward(plan: &Plan, array: &mut [Cell], spare: &mut [Cell]) {
    let r = plan.ring_len();
    for (axis, span) in levels(plan).rev() {
        for_each_pair(array, r, axis, span, |a, b, exponent| {
            for ((a, b), difference) in a.iter_mut().zip(&*b).zip(&mut *spare) {
                let (x, y) = (Complex::load(a), Complex::load(b));
                (*a, *difference) = ((x + y).halved().cell(), (x - y).halved().cell());
            }
            times_power_of_y(b, spare, 2 * r - exponent);
        });
    }
}

/// G⁻¹
fn inverse(plan: &Plan, array: &mut [Cell], spare: &mut [Cell]) {
    for (axis, span) in levels(plan) {
        for_each_pair(array, plan.ring_len(), axis, span, |a, b, exponent| {
            times_power_of_y(spare, b, exponent);
            for ((a, b), turned) in a.iter_mut().zip(b).zip(&*spare) {
                let (x, y) = (Complex::load(a), Complex::load(turned));
                (*a, *b) = ((x + y).cell(), (x - y).cell());
            }
        });
    }
}

/// Every axis but the last, with each distance 1, 2, … t/2 between the two ends of a butterfly.
fn levels(plan: &Plan) -> impl DoubleEndedIterator<Item = (Axis, usize)> {
    let outer = &plan.axes()[..plan.axes().len() - 1];
    outer.iter().flat_map(|&axis| (0..axis.t.ilog2()).map(move |level| (axis, 1 << level)))
}

/// Passes each two elements that are `span` apart along `axis`, with their twiddle's exponent.
fn for_each_pair(
    array: &mut [Cell],
    r: usize,
    axis: Axis,
    span: usize,
    mut butterfly: impl FnMut(&mut [Cell], &mut [Cell], usize),
) {
    for block in array.chunks_mut(2 * span * axis.stride) {
        let (low, high) = block.split_at_mut(span * axis.stride);
        for (index, (a, b)) in low.chunks_mut(r).zip(high.chunks_mut(r)).enumerate() {
            butterfly(a, b, axis.coordinate(index * r) * r / span);
        }
    }
}

/// `turned = element·y^exponent`. A coefficient changes sign each time it passes y^r.
fn times_power_of_y(turned: &mut [Cell], element: &[Cell], exponent: usize) {
    let r = element.len();
    for (place, cell) in (exponent..).zip(element) {
        turned[place & (r - 1)] =
            if place & r == 0 { *cell } else { (-Complex::load(cell)).cell() };
    }
}

#[cfg(test)]
mod tests {
    use super::{super::tests::*, *};
    use crate::{arch::Backend, testing::Counting};

    /// Σ term/count, for a power of two. Its own error is below 2ε.
    fn mean(terms: impl Iterator<Item = Complex>, count: usize) -> Cell {
        let bits = count.ilog2();
        let (high, low) = terms.fold(Default::default(), |(high, low): (Complex, Complex), z| {
            let top = Complex { re: z.re >> bits, im: z.im >> bits };
            (high + top, low + z - Complex { re: top.re << bits, im: top.im << bits })
        });
        (high + Complex { re: low.re >> bits, im: low.im >> bits }).cell()
    }

    /// Coefficient `place` of the element at `start` times y^exponent.
    fn turned(array: &[Cell], start: usize, r: usize, place: usize, exponent: usize) -> Complex {
        let from = place.wrapping_sub(exponent) % (2 * r);
        let value = Complex::load(&array[start + from % r]);
        if from < r { value } else { -value }
    }

    #[test]
    fn the_transform_is_a_dft_with_y_as_its_root_and_the_inverse_undoes_it() {
        for plan in small_plans() {
            let (r, cells) = (plan.ring_len(), plan.cells());
            let (elements, outer) = (cells / r, &plan.axes()[..plan.axes().len() - 1]);
            let [f, ..] = hard_arrays(&plan, |axis| axis.t);
            let expected = (0..cells).map(|k| {
                let terms = (0..cells).step_by(r).map(|j| {
                    let exponents = outer.iter().map(|axis| {
                        let reversed = axis.coordinate(k).reverse_bits() >> (64 - axis.t.ilog2());
                        2 * r / axis.t * axis.coordinate(j) * reversed
                    });
                    turned(&f, j, r, k % r, exponents.sum::<usize>().wrapping_neg())
                });
                mean(terms, elements)
            });
            let (mut array, mut spare) = (f.clone(), vec![[1; 4]; r]);
            let halvings = f64::from(elements.ilog2());
            forward(&plan, &mut array, &mut spare);
            assert!(distance(&array, &expected.collect::<Vec<_>>()) <= halvings + 2.0);
            inverse(&plan, &mut array, &mut spare);
            assert!(distance(&array, &f) <= elements as f64 * halvings);
        }
    }

    #[test]
    fn the_convolution_is_within_its_budget() {
        for plan in small_plans() {
            let (r, cells) = (plan.ring_len(), plan.cells());
            let outer = &plan.axes()[..plan.axes().len() - 1];
            let [mut f, mut g, ..] = hard_arrays(&plan, |axis| axis.t);
            let expected = Vec::from_iter((0..cells).map(|k| {
                let terms = (0..cells).map(|j| {
                    let offsets = outer.iter().map(|axis| {
                        (axis.t + axis.coordinate(k) - axis.coordinate(j)) % axis.t * axis.stride
                    });
                    Complex::load(&f[j]) * turned(&g, offsets.sum(), r, k % r, j % r)
                });
                mean(terms, cells)
            }));
            let inner = Counting::on(Backend::Portable);
            let mut scratch = vec![!0; Convolution::scratch_len(&plan, &inner)];
            Convolution::new(&plan, &mut g, &mut scratch, &inner).apply(&mut f);
            assert!(distance(&f, &expected) <= (plan.power_of_two_error() - 10) as f64);
        }
    }
}
