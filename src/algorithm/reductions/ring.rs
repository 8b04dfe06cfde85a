//! A cyclic convolution as three DFTs, over any ring that has the roots of unity for them.
//!
//! With ω of order N, the DFT is (Fu)ₖ = Σ uⱼ·ω^(−jk). It turns a convolution into products of
//! single elements, and applying it twice reverses an array and multiplies it by N. So
//!
//! ```text
//! F(Fu · Fv)₋ⱼ = N·(u ∗ v)ⱼ
//! ```
//!
//! and no inverse transform is needed. In fixed point F is also divided by N, so that data never
//! grow, and the factor is N^−2.
//!
//! An element is a fixed number of limbs, and an array is a slice of them. Every function here
//! needs scratch for one more array, and beyond that what the ring itself needs.

use crate::{limb::Limb, memory::take, multiplier::Operands};

/// ω^exponent, where ω is a ring's root of unity of this order. That of order N/k is the k-th power
/// of that of order N.
#[derive(Clone, Copy, Debug)]
pub struct Root {
    pub exponent: isize,
    pub order: usize,
}

impl Root {
    pub fn new(exponent: usize, order: usize) -> Self {
        Self { exponent: exponent.cast_signed(), order }
    }

    pub fn inverse(self) -> Self {
        Self { exponent: -self.exponent, ..self }
    }

    /// Its place among all the powers of the root of order `len`.
    #[inline]
    pub fn index(self, len: usize) -> usize {
        debug_assert!(len.is_multiple_of(self.order));
        self.exponent.rem_euclid(self.order.cast_signed()).cast_unsigned() * (len / self.order)
    }
}

pub trait Roots {
    /// The limbs of an element.
    fn width(&self) -> usize;

    /// `element *= root`
    fn turn(&self, element: &mut [Limb], root: Root, scratch: &mut [Limb]);
}

pub trait Ring: Roots {
    /// `element *= factor`
    fn mul(&self, element: &mut [Limb], factor: &[Limb], scratch: &mut [Limb]);

    /// The DFT of a length that a [`Dft`] does not split.
    fn short_dft(&self, line: &mut [Limb], scratch: &mut [Limb]);
}

/// A way to transform an array, given scratch.
pub type Dft = fn(&dyn Ring, &mut [Limb], &mut [Limb]);

/// `u = N·(u ∗ v)`. A square needs no `v`, which is otherwise left transformed.
pub fn convolve(
    ring: &dyn Ring,
    dft: Dft,
    u: &mut [Limb],
    mut v: Option<&mut [Limb]>,
    scratch: &mut [Limb],
) {
    if let Some(v) = &mut v {
        dft(ring, v, scratch);
    }
    convolve_with_spectrum(ring, dft, u, v.as_deref(), scratch);
}

/// The same, given Fv.
pub fn convolve_with_spectrum(
    ring: &dyn Ring,
    dft: Dft,
    u: &mut [Limb],
    spectrum: Option<&[Limb]>,
    scratch: &mut [Limb],
) {
    let width = ring.width();
    dft(ring, u, scratch);
    let (factor, rest) = scratch.split_at_mut(width);
    for (index, point) in u.chunks_mut(width).enumerate() {
        factor.copy_from_slice(spectrum.map_or(point, |v| &v[index * width..][..width]));
        ring.mul(point, factor, rest);
    }
    dft(ring, u, scratch);
    // Element j changes places with element −j.
    u[width..].reverse();
    u[width..].chunks_mut(width).for_each(<[Limb]>::reverse);
}

/// The arrays that [`convolve_operands`] takes from its scratch.
pub const ARRAYS: usize = 3;

/// Writes the element that stands for an operand's chunks at an index.
pub type MakeElement<'a> = &'a dyn Fn(&mut [Limb], &[Limb], usize);

/// N·(u ∗ v), for arrays of N = `len` elements made from the operands.
pub fn convolve_operands<'a>(
    ring: &dyn Ring,
    dft: Dft,
    len: usize,
    operands: Operands<'_>,
    mut scratch: &'a mut [Limb],
    make: MakeElement<'_>,
) -> &'a [Limb] {
    let mut array_of = |operand| {
        let array = take(&mut scratch, len * ring.width());
        for (index, element) in array.chunks_mut(ring.width()).enumerate() {
            make(element, operand, index);
        }
        array
    };
    let (u, v) = (array_of(operands.long), (!operands.square).then(|| array_of(operands.short)));
    convolve(ring, dft, u, v, scratch);
    u
}
