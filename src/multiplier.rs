//! The trait through which algorithms ask for their sub-products.

use crate::{arch::Backend, limb::Limb};

/// The lengths of a product's operands: `long >= short >= 1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub long: usize,
    pub short: usize,
    pub square: bool,
}

impl Shape {
    /// Two lengths in either order.
    #[inline]
    pub fn product(un: usize, vn: usize) -> Self {
        Self { long: un.max(vn), short: un.min(vn), square: false }
    }

    #[inline]
    pub fn square(len: usize) -> Self {
        Self { long: len, short: len, square: true }
    }

    /// The shape of a sub-product that is a square exactly when this product is.
    #[inline]
    pub fn part(self, un: usize, vn: usize) -> Self {
        debug_assert!(!self.square || un == vn);
        Self { square: self.square, ..Self::product(un, vn) }
    }

    #[inline]
    pub fn product_len(self) -> usize {
        self.long + self.short
    }

    /// Whether long : short is less than `numerator` : `denominator`.
    #[inline(always)]
    pub fn ratio_below(self, numerator: usize, denominator: usize) -> bool {
        self.long * denominator < self.short * numerator
    }
}

/// The two factors of a product, neither empty. Top limbs may be zero.
///
/// Whether it is a square is decided once and passed down, never rediscovered from addresses:
/// scratch is planned by shape, and two pieces of different operands may happen to coincide.
#[derive(Clone, Copy, Debug)]
pub struct Operands<'a> {
    pub long: &'a [Limb],
    pub short: &'a [Limb],
    pub square: bool,
}

impl<'a> Operands<'a> {
    /// Two factors in either order.
    #[inline]
    pub fn product(u: &'a [Limb], v: &'a [Limb]) -> Self {
        debug_assert!(!u.is_empty() && !v.is_empty());
        let (long, short) = if u.len() >= v.len() { (u, v) } else { (v, u) };
        Self { long, short, square: false }
    }

    #[inline]
    pub fn square(u: &'a [Limb]) -> Self {
        Self { square: true, ..Self::product(u, u) }
    }

    /// A caller's factors, which are a square if they are the same slice.
    #[inline]
    pub fn given(u: &'a [Limb], v: &'a [Limb]) -> Self {
        Self { square: std::ptr::eq(u, v), ..Self::product(u, v) }
    }

    /// The same, or `None` if one is empty.
    #[inline]
    pub fn detect(u: &'a [Limb], v: &'a [Limb]) -> Option<Self> {
        (!u.is_empty() && !v.is_empty()).then(|| Self::given(u, v))
    }

    /// A sub-product that is the square of `u` exactly when this product is a square.
    #[inline]
    pub fn part<'b>(self, u: &'b [Limb], v: &'b [Limb]) -> Operands<'b> {
        if self.square { Operands::square(u) } else { Operands::product(u, v) }
    }

    #[inline]
    pub fn shape(self) -> Shape {
        Shape { long: self.long.len(), short: self.short.len(), square: self.square }
    }
}

/// Multiplies any shape, without failing, in the scratch that it asks for.
pub trait Multiplier: Sync {
    fn backend(&self) -> Backend;

    /// The limbs of scratch that `mul` needs. A smaller shape may need more.
    fn scratch_len(&self, shape: Shape) -> usize;

    /// Writes all `long + short` limbs of `product`. `scratch` has arbitrary contents and
    /// alignment, and at least `scratch_len` limbs.
    fn mul(&self, product: &mut [Limb], operands: Operands<'_>, scratch: &mut [Limb]);
}

/// The scratch for sub-products that run one after another. A shape that repeats the one before
/// is not asked about again, which keeps planning far cheaper than multiplying.
#[inline(always)]
pub fn most_scratch(parts: &dyn Multiplier, shapes: &[Shape]) -> usize {
    let mut most = parts.scratch_len(shapes[0]);
    for pair in shapes.windows(2).filter(|pair| pair[0] != pair[1]) {
        most = most.max(parts.scratch_len(pair[1]));
    }
    most
}
