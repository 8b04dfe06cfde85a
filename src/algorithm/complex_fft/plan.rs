//! Chooses the transform for a shape, by a cost model in integers.

use crate::{
    arch::Backend,
    multiplier::Shape,
    transform::complex::{Length, Load, Transform, lengths},
};

/// The lengths worth trying for a long operand in pieces: four doublings.
const CANDIDATES: usize = 16;
/// What each piece costs beyond its transforms: at all, and for each limb that overlaps the next.
const PIECE_COST: usize = 2000;
const OVERLAP_COST: usize = 6;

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
    #[inline]
    pub fn new(backend: Backend, shape: Shape, load: Load) -> Self {
        // A square has one forward transform less.
        Self::with_setup(backend, shape.long, shape.short, load, usize::from(!shape.square))
    }

    /// `setup` is the number of times that the transform of the `fixed` operand counts.
    pub fn with_setup(
        backend: Backend,
        other: usize,
        fixed: usize,
        load: Load,
        setup: usize,
    ) -> Self {
        let lengths = lengths(backend);
        let first_with = |limbs| lengths.partition_point(|length| length.capacity(load) < limbs);
        let plan = |length: &'static Length, piece_len, cost| Self {
            transform: Transform::new(backend, length, length.digit_bits(load)),
            piece_len,
            cost,
        };
        let total = other + fixed;
        let whole = first_with(total);
        let mut best = match lengths.get(whole) {
            Some(length) => plan(length, other, (2 + setup) * length.cost + PIECE_COST),
            None => plan(&lengths[0], 0, usize::MAX),
        };

        // A length that falls a little short, and a small product for what wraps around.
        if let Some(length) = lengths.get(whole.wrapping_sub(1))
            && load == Load::Typical
            && total <= length.typical_limbs
            && let excess = total - length.capacity(load)
            && excess < other.min(fixed) / 2
        {
            let low_cost = match excess {
                ..=super::pieces::SCHOOLBOOK_LIMBS => 8 * excess * excess,
                _ => 3 * lengths[first_with(2 * excess)].cost + PIECE_COST,
            };
            let cost = (2 + setup) * length.cost + low_cost + 2 * PIECE_COST;
            if cost < best.cost {
                best = plan(length, other, cost);
            }
        }

        if other >= 2 * fixed {
            for length in lengths[..whole].iter().skip(first_with(2 * fixed)).take(CANDIDATES) {
                let piece_len = length.capacity(load) - fixed;
                let cost =
                    setup * length.cost + other.div_ceil(piece_len) * piece_cost(length, fixed);
                if cost < best.cost {
                    best = plan(length, piece_len, cost);
                }
            }
        } else if best.piece_len == 0 {
            let length = &lengths[lengths.len() - 1];
            let piece_len = length.capacity(load) - fixed;
            let cost = setup * length.cost + other.div_ceil(piece_len) * piece_cost(length, fixed);
            best = plan(length, piece_len, cost);
        }
        best
    }
}

fn piece_cost(length: &Length, fixed: usize) -> usize {
    2 * length.cost + PIECE_COST + OVERLAP_COST * fixed
}
