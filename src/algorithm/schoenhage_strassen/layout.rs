//! Chooses the length of the transform and its ring, by a model of their cost.

use crate::{arch::Backend, multiplier::Shape, tuning::costs::FermatCosts as Costs};

/// The fewest limbs of an operand. With fewer, the pointwise products would be no shorter than the
/// operands, and the recursion would never end.
pub const SHORTEST: usize = 8;
/// A limit: the bounds on the coefficients and on the ring's excess assume at most 2^24 points.
const MAX_DEPTH: u32 = 24;
/// A truncated transform skips whole rows, so more rows waste less. But a column, which has one
/// element of each row, must stay in cache.
pub const MAX_ROWS: usize = 64;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Pointwise products of more limbs than this recurse.
    pub cutoff: usize,
    /// The most threads to use.
    pub threads: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct FermatLayout {
    /// The transform has 2^depth points.
    pub depth: u32,
    /// It works modulo x^K + 1 rather than x^K − 1.
    pub negacyclic: bool,
    /// The limbs of an operand that make one coefficient.
    pub piece_len: usize,
    /// Coefficients are taken modulo B^ring_len + 1.
    pub ring_len: usize,
    /// The rows of points that are computed.
    pub used_rows: usize,
}

/// About the best depth for a product modulo B^n + 1. It never falls as n grows.
#[inline]
fn usual_depth(n: usize) -> u32 {
    (n.ilog2() * 5 / 8).max(2)
}

/// A shallower transform than this leaves rings so long that it does not pay.
#[inline]
fn least_depth(n: usize) -> u32 {
    (usual_depth(n) * 3 / 4).max(2)
}

/// The least length from `n` up that has enough factors of two for the best negacyclic transform.
#[inline]
pub fn next_wrapping_len(n: usize) -> usize {
    n.next_multiple_of(1 << usual_depth(n))
}

/// Whether `n` has enough factors of two for a worthwhile negacyclic transform.
#[inline]
pub fn wraps_at(n: usize) -> bool {
    n >= SHORTEST && n.trailing_zeros() >= least_depth(n)
}

impl FermatLayout {
    /// The layout for a whole product, and the limbs of the long operand that it takes at once.
    pub fn whole(backend: Backend, options: Options, shape: Shape) -> (Self, usize) {
        let costs = Costs::of(backend);
        let mut best: Option<(u128, Self, usize)> = None;
        // The long operand is tried in blocks of 1 to 32 times the short one. Longer ones gain
        // nothing.
        let ratio = shape.long / shape.short;
        for blocks in (0..=5).map(|step| (ratio >> step).max(1)).take(ratio.ilog2() as usize + 1) {
            let block_len = shape.long.div_ceil(blocks);
            let usual = usual_depth(block_len + shape.short);
            for depth in (usual - 1).max(2)..=(usual + 3).min(MAX_DEPTH) {
                let layout = Self::holding(options, depth, block_len, shape.short);
                let transforms = if shape.square { 2 } else { 2 * blocks + 1 };
                let cost = layout.cost(costs, options, transforms, blocks);
                // Blocks hold two spectra and an overlap, which must fit in three times the product.
                let held = 2 * layout.used_rows * layout.row_len() + shape.short;
                let is_lean = blocks == 1 || held <= shape.product_len() / 10 * 28;
                if is_lean
                    && layout.ring_len < shape.short
                    && best.is_none_or(|(least, ..)| cost < least)
                {
                    best = Some((cost, layout, block_len));
                }
            }
        }
        let (_, layout, block_len) = best.expect("the shape fits");
        (layout, block_len)
    }

    /// The layout for a product modulo B^n + 1.
    pub fn negacyclic(backend: Backend, options: Options, n: usize) -> Self {
        let deepest = (usual_depth(n) + 2).min(n.trailing_zeros()).min(MAX_DEPTH);
        (least_depth(n)..=deepest)
            .map(|depth| Self::wrapping(options, depth, n))
            .filter(|layout| layout.ring_len < n)
            .min_by_key(|layout| layout.cost(Costs::of(backend), options, 3, 1))
            .expect("the length fits")
    }

    #[inline]
    pub fn rows(self) -> usize {
        MAX_ROWS.min(1 << self.depth)
    }

    #[inline]
    pub fn columns(self) -> usize {
        (1 << self.depth) >> self.rows().ilog2()
    }

    /// The coefficients in the whole product of operands of these lengths.
    #[inline]
    fn coefficients(self, un: usize, vn: usize) -> usize {
        un.div_ceil(self.piece_len) + vn.div_ceil(self.piece_len) - 1
    }

    /// The limbs in one row.
    #[inline]
    pub fn row_len(self) -> usize {
        self.columns() * (self.ring_len + 1)
    }

    /// The cyclic layout of this depth that holds the whole product of `un` by `vn` limbs.
    fn holding(options: Options, depth: u32, un: usize, vn: usize) -> Self {
        let ring_len = ring_len(options, (un + vn).div_ceil(1 << depth), 1 << depth);
        // The ring was rounded up, so it has room for longer pieces. Then there are fewer of them,
        // and the truncated transform computes fewer rows.
        let piece_len = (ring_len - 1) / 2;
        let layout = Self { depth, negacyclic: false, piece_len, ring_len, used_rows: 0 };
        Self { used_rows: layout.coefficients(un, vn).div_ceil(layout.columns()), ..layout }
    }

    /// The negacyclic layout of this depth for the modulus B^n + 1.
    fn wrapping(options: Options, depth: u32, n: usize) -> Self {
        let piece_len = n >> depth;
        let ring_len = ring_len(options, piece_len, 2 << depth);
        Self { depth, negacyclic: true, piece_len, ring_len, used_rows: MAX_ROWS.min(1 << depth) }
    }

    /// In cycles, for so many transforms and rounds of pointwise products.
    pub fn cost(self, costs: &Costs, options: Options, transforms: usize, rounds: usize) -> u128 {
        let len = self.ring_len;
        let inner = (len > options.cutoff && wraps_at(len))
            .then(|| Self::wrapping(options, usual_depth(len).min(len.trailing_zeros()), len))
            .filter(|inner| inner.ring_len < len);
        let pointwise =
            inner.map_or_else(|| costs.product(len), |inner| inner.cost(costs, options, 3, 1));
        // Loading and carrying cost about as much as two layers.
        let transform = costs.butterfly(len) * u128::from(self.depth + 2) / 2;
        let points = (self.used_rows * self.columns()) as u128;
        points * (transforms as u128 * transform + rounds as u128 * pointwise)
    }
}

/// The shortest ring that holds products of two pieces, has a root of unity of this `order`, and
/// can itself be cut up well if it is to recurse.
fn ring_len(options: Options, piece_len: usize, order: usize) -> usize {
    // Modulo B^len + 1 the number 2 has order 128·len. √2 has twice that order, but exists only if
    // len is even. `order` must divide one of the two.
    let step = if order <= 128 { 1 } else { (order / 256).max(2) };
    let len = (2 * piece_len + 1).next_multiple_of(step);
    // Both roundings are to powers of two, so the result is still a multiple of `step`.
    if len > options.cutoff.max(SHORTEST) { next_wrapping_len(len) } else { len }
}
