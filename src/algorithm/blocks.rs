//! The school method on large blocks, for when memory is short.
//!
//! With k blocks to an operand, a fast product takes about k times as long, in 1/k of the memory.

use crate::{
    limb::Limb,
    multiplier::{Multiplier, Operands, Shape},
    nat,
};

/// More blocks to the shorter operand than this would be too slow to be of use.
pub const MAX_BLOCKS: usize = 64;

/// The longest block that cuts the shorter operand evenly and needs no more scratch than `budget`.
pub fn longest_within(budget: usize, shape: Shape, parts: &dyn Multiplier) -> Option<usize> {
    (1..=MAX_BLOCKS)
        .map(|count| shape.short.div_ceil(count))
        .find(|&block| scratch_len(block, shape, parts) <= budget)
}

pub fn scratch_len(block: usize, shape: Shape, parts: &dyn Multiplier) -> usize {
    let lens = |len: usize| [block.min(len), (len - 1) % block + 1];
    let products = lens(shape.long)
        .into_iter()
        .flat_map(|un| lens(shape.short).map(|vn| Shape::product(un, vn)));
    let squares = lens(shape.long).into_iter().filter(|_| shape.square).map(Shape::square);
    2 * block + products.chain(squares).map(|part| parts.scratch_len(part)).max().unwrap_or(0)
}

pub fn mul(
    block: usize,
    product: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
    parts: &dyn Multiplier,
) {
    let (term, scratch) = scratch.split_at_mut(2 * block);
    product.fill(0);
    for (i, u) in operands.long.chunks(block).enumerate() {
        // A square's terms above the diagonal equal those below it.
        let row = if operands.square { i + 1 } else { usize::MAX };
        for (j, v) in operands.short.chunks(block).enumerate().take(row) {
            let term = &mut term[..u.len() + v.len()];
            let factors = if i == j { operands.part(u, v) } else { Operands::product(u, v) };
            parts.mul(term, factors, scratch);
            for _ in 0..if operands.square && i != j { 2 } else { 1 } {
                nat::add_assign(parts.backend(), &mut product[(i + j) * block..], term);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{
        arch::Backend,
        multiplier::Shape,
        testing::{Counting, Pattern, check_shape},
    };

    #[test]
    fn every_block_length_gives_the_product() {
        let parts = Counting::on(Backend::current());
        for shape in [Shape::square(13), Shape::product(13, 13), Shape::product(31, 9)] {
            for block in 1..=shape.short {
                check_shape(
                    shape,
                    &Pattern::ALL,
                    super::scratch_len(block, shape, &parts),
                    |p, o, s| super::mul(block, p, o, s, &parts),
                );
            }
        }
    }
}
