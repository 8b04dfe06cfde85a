//! Polynomial transforms over R = ℂ\[y\]/(y^r + 1) (Nussbaumer and Quandalle, 1978).
//!
//! In R, y is a root of unity of order 2r, and multiplying by a power of it only moves
//! coefficients and changes signs. So an FFT G over R, of a length up to 2r, has no
//! multiplications. It halves at each level, which keeps the data small, and G⁻¹ does not.
//!
//! An element is r cells. Each function takes `spare` room for one, which tells it r.

use super::fixed::{Cell, FixedComplex};

/// G, along an axis of `len` elements that lie `stride` cells apart. The results come in
/// bit-reversed order. Each level adds an error of at most ε/2 to each real number.
pub fn forward(array: &mut [Cell], len: usize, stride: usize, spare: &mut [Cell]) {
    let r = spare.len();
    for level in (0..len.ilog2()).rev() {
        for_each_pair(array, r, stride, 1 << level, |a, b, exponent| {
            for ((a, b), difference) in a.iter_mut().zip(&*b).zip(&mut *spare) {
                let (x, y) = (FixedComplex::load(a), FixedComplex::load(b));
                (*a, *difference) = ((x + y).halved().cell(), (x - y).halved().cell());
            }
            times_power_of_y(b, spare, 2 * r - exponent);
        });
    }
}

/// G⁻¹, which is exact.
pub fn inverse(array: &mut [Cell], len: usize, stride: usize, spare: &mut [Cell]) {
    for level in 0..len.ilog2() {
        for_each_pair(array, spare.len(), stride, 1 << level, |a, b, exponent| {
            times_power_of_y(spare, b, exponent);
            for ((a, b), turned) in a.iter_mut().zip(b).zip(&*spare) {
                let (x, y) = (FixedComplex::load(a), FixedComplex::load(turned));
                (*a, *b) = ((x + y).cell(), (x - y).cell());
            }
        });
    }
}

/// Passes each two elements that are `span` strides apart, with their twiddle's exponent.
fn for_each_pair(
    array: &mut [Cell],
    r: usize,
    stride: usize,
    span: usize,
    mut butterfly: impl FnMut(&mut [Cell], &mut [Cell], usize),
) {
    for block in array.chunks_mut(2 * span * stride) {
        let (low, high) = block.split_at_mut(span * stride);
        for (index, (a, b)) in low.chunks_mut(r).zip(high.chunks_mut(r)).enumerate() {
            butterfly(a, b, index * r / stride * r / span);
        }
    }
}

/// `turned = element·y^exponent`. A coefficient changes sign each time it passes y^r.
pub fn times_power_of_y(turned: &mut [Cell], element: &[Cell], exponent: usize) {
    let r = element.len();
    for (place, cell) in (exponent..).zip(element) {
        turned[place & (r - 1)] =
            if place & r == 0 { *cell } else { (-FixedComplex::load(cell)).cell() };
    }
}
