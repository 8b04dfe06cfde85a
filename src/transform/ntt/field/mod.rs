//! Lazy arithmetic modulo one prime, on a vector of residues.
//!
//! A residue is *narrow* or *wide*; each field says what ranges those are. Narrow residues are
//! wide too. The forward transform works on wide residues, the inverse on narrow ones.

#[allow(dead_code, reason = "some targets have no lanes for it")]
mod fma;
#[allow(dead_code, reason = "some targets have no lanes for it")]
mod ifma;
mod word;

pub use word::Word;
#[allow(unused_imports, reason = "some targets have no lanes for them")]
pub use {fma::Fma, ifma::Ifma};

use super::{
    format::{DIGITS, Recombination},
    primes::Prime,
};
use crate::arch::lanes::{Lanes, records::RecordLanes};

pub type Vector<F> = <<F as Field>::Lanes as Lanes>::Words;

/// A constant factor w, with w/p in some form so that multiplying needs no division.
#[derive(Clone, Copy)]
pub struct Twiddle<V> {
    pub value: V,
    pub quotient: V,
}

pub trait Field: Copy + Send + Sync {
    type Lanes: RecordLanes;
    /// A residue made ready to be multiplied by several others.
    type Factor: Copy;
    /// An unreduced sum of at most `WIDTH` products.
    type Sum: Copy;

    const WIDTH: usize = Self::Lanes::WIDTH;
    const PRIMES: &'static [Prime; 4];
    /// Whether a residue is a signed integer in a double. Otherwise it is in the low 52 bits of a word,
    /// and narrow means [0, 2p).
    const IS_FLOAT: bool = false;
    /// Whether the steps are so slow that [`staggered`](super::stagger::staggered) loops pay.
    const STAGGERED: bool = false;

    fn new(lanes: Self::Lanes, prime: &Prime) -> Self;
    fn lanes(self) -> Self::Lanes;

    /// Runs `work` in the state of the CPU that this arithmetic needs.
    fn guard<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    /// `low + high·2^48`, wide, from integers below 2^48. `weight` is the twiddle of 2^48.
    fn combine(
        self,
        low: Vector<Self>,
        high: Vector<Self>,
        weight: Twiddle<Vector<Self>>,
    ) -> Vector<Self>;
    /// From a narrow seed that is not 0. A seed times a twiddle is the seed of the product.
    fn twiddle(self, seed: Vector<Self>) -> Twiddle<Vector<Self>>;
    /// Wide to narrow.
    fn mul(self, x: Vector<Self>, w: Twiddle<Vector<Self>>) -> Vector<Self>;
    /// Narrow to narrow.
    fn add(self, x: Vector<Self>, y: Vector<Self>) -> Vector<Self>;
    /// Narrow to narrow.
    fn sub(self, x: Vector<Self>, y: Vector<Self>) -> Vector<Self>;
    /// (x + wy, x − wy), wide to wide.
    fn forward2(self, x: [Vector<Self>; 2], w: Twiddle<Vector<Self>>) -> [Vector<Self>; 2];
    /// (x + y, w(x − y)), narrow to narrow.
    fn inverse2(self, x: [Vector<Self>; 2], w: Twiddle<Vector<Self>>) -> [Vector<Self>; 2];

    /// The steps of two layers that a staggered loop does early. Only the rest, in `forward4` or
    /// `inverse4`, may use the result.
    #[inline(always)]
    fn start4<const FORWARD: bool>(
        self,
        x: [Vector<Self>; 4],
        _: [Twiddle<Vector<Self>>; 3],
    ) -> [Vector<Self>; 4] {
        x
    }

    /// Two layers, after `start4`: a node, then its two children.
    #[inline(always)]
    fn forward4(self, x: [Vector<Self>; 4], w: [Twiddle<Vector<Self>>; 3]) -> [Vector<Self>; 4] {
        let [a, c] = self.forward2([x[0], x[2]], w[0]);
        let [b, d] = self.forward2([x[1], x[3]], w[0]);
        let [a, b] = self.forward2([a, b], w[1]);
        let [c, d] = self.forward2([c, d], w[2]);
        [a, b, c, d]
    }

    /// Two layers, after `start4`: a node's two children, then the node.
    #[inline(always)]
    fn inverse4(self, x: [Vector<Self>; 4], w: [Twiddle<Vector<Self>>; 3]) -> [Vector<Self>; 4] {
        let [a, b] = self.inverse2([x[0], x[1]], w[1]);
        let [c, d] = self.inverse2([x[2], x[3]], w[2]);
        let [a, c] = self.inverse2([a, c], w[0]);
        let [b, d] = self.inverse2([b, d], w[0]);
        [a, b, c, d]
    }

    /// From a wide residue.
    fn factor(self, x: Vector<Self>) -> Self::Factor;
    /// The factor for a wide residue times a twiddle.
    #[inline(always)]
    fn factor_times(self, x: Vector<Self>, w: Twiddle<Vector<Self>>) -> Self::Factor {
        self.factor(self.mul(x, w))
    }
    fn empty_sum(self) -> Self::Sum;
    /// `x` is wide.
    fn add_product(self, sum: Self::Sum, x: Vector<Self>, y: Self::Factor) -> Self::Sum;
    fn double_sum(self, sum: Self::Sum) -> Self::Sum;
    /// The sum divided by the seeds' radix, narrow.
    fn settle(self, sum: Self::Sum) -> Vector<Self>;

    /// The biased digits of the integer c = Σ y·M/p − t·M, given y = c/(M/p) for each prime,
    /// narrow.
    ///
    /// Σ y/p = t + c/M, and |c/M| < 0.4932 by [`max_terms`](super::Format::max_terms). With
    /// |y| < 2p, using 2^50 for p moves the sum by under 8·21·2^−15 < 0.006, so rounding gives t.
    fn recombine<const K: usize>(
        lanes: Self::Lanes,
        y: [Vector<Self>; K],
        constants: &Recombination,
    ) -> [Vector<Self>; DIGITS];
}
