//! Chooses the transform for a shape, by a cost model in integers.

use super::unwrap;
use crate::{
    arch::Backend,
    multiplier::Shape,
    transform::complex::{Length, OperandKind, Transform, first_holding, lengths},
};

/// The lengths worth trying for a long operand in pieces: four doublings.
const CANDIDATES: usize = 16;
/// What each piece costs beyond its transforms, in the units of [`Length::cost`].
const PIECE_COST: usize = 200;

/// Where the transform of the fixed operand comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fixed {
    /// It has yet to be paid for.
    Fresh,
    /// It is the other operand's, since this is a square.
    Same,
    Prepared,
}

/// How to multiply one fixed operand by another.
#[derive(Clone, Copy, Debug)]
pub struct Plan {
    pub transform: Transform,
    /// The most limbs of the other operand that go into one transform. Their product may pass the
    /// transform's capacity by less than either operand's length.
    pub piece_len: usize,
    pub cost: usize,
}

impl Plan {
    /// The fastest plan for typical operands.
    #[inline]
    pub fn new(backend: Backend, shape: Shape) -> Self {
        let fixed_is = if shape.square { Fixed::Same } else { Fixed::Fresh };
        Self::with_fixed(backend, shape.long, shape.short, fixed_is)
    }

    /// The same for operands of `other` and `fixed` limbs, either of which may be the longer.
    pub fn with_fixed(backend: Backend, other: usize, fixed: usize, fixed_is: Fixed) -> Self {
        let setup = usize::from(fixed_is == Fixed::Fresh);
        let lengths = lengths(backend);
        let in_pieces = |length: &'static Length| {
            let piece_len = length.capacity(OperandKind::Typical) - fixed;
            // Each limb of overlap is copied and added.
            let piece_cost = 2 * length.cost + PIECE_COST + fixed;
            let cost = setup * length.cost + other.div_ceil(piece_len) * piece_cost;
            Self {
                transform: Transform::widest(backend, length, OperandKind::Typical),
                piece_len,
                cost,
            }
        };
        let in_one = |length: &'static Length, further_cost: usize| Self {
            transform: Transform::widest(backend, length, OperandKind::Typical),
            piece_len: other,
            cost: (2 + setup) * length.cost + PIECE_COST + further_cost,
        };

        let total = other + fixed;
        let whole = first_holding(lengths, total, OperandKind::Typical);
        let mut best = match lengths.get(whole) {
            Some(length) => in_one(length, 0),
            None => in_pieces(&lengths[whole - 1]),
        };
        // A length that falls a little short, and a small product for what wraps around.
        if let Some(length) = lengths.get(whole.wrapping_sub(1))
            && total <= length.typical_limbs
            && let excess = total - length.capacity(OperandKind::Typical)
            && excess < other.min(fixed) / 2
        {
            let unwrapping = unwrap::cost(backend, excess, fixed_is == Fixed::Same);
            best = best.or_cheaper(in_one(length, unwrapping));
        }
        if other >= 2 * fixed {
            let first = first_holding(lengths, 2 * fixed, OperandKind::Typical);
            for length in lengths[first..whole].iter().take(CANDIDATES) {
                best = best.or_cheaper(in_pieces(length));
            }
        }
        best
    }

    /// One transform for any operands of `total` limbs together, if there is such a length.
    #[inline]
    pub fn whole_for_worst(backend: Backend, total: usize) -> Option<Self> {
        let lengths = lengths(backend);
        let length = lengths.get(first_holding(lengths, total, OperandKind::Worst))?;
        let transform = Transform::widest(backend, length, OperandKind::Worst);
        Some(Self { transform, piece_len: total, cost: 3 * length.cost })
    }

    /// What stands in for [`Plan::new`] when the operands are not typical.
    #[inline]
    pub fn for_worst(self, shape: Shape) -> Self {
        let backend = self.transform.backend();
        if self.piece_len >= shape.long
            && let Some(whole) = Self::whole_for_worst(backend, shape.product_len())
        {
            return whole;
        }
        let transform = Transform::widest(backend, self.transform.length(), OperandKind::Worst);
        // `self` holds over 1.5 × `short`, and `Length` asserts that 2/3 of a capacity remain.
        debug_assert!(transform.capacity() > shape.short);
        Self { transform, piece_len: transform.capacity() - shape.short, ..self }
    }

    fn or_cheaper(self, other: Self) -> Self {
        if other.cost < self.cost { other } else { self }
    }
}
