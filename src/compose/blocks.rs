//! The school method on blocks of both operands. It answers any request without ever holding the
//! whole product, so it is what every request falls back on when memory is short.
//!
//! With k blocks to an operand, a fast product takes about k times as long, in 1/k of the memory.

use crate::{
    limb::Limb,
    memory,
    multiplier::{Multiplier, Operands, Shape},
    nat,
    request::{Request, Wanted},
};

/// One term, and for a window the running sum of one diagonal. The top limb of that sum counts
/// the carries of its terms.
fn buffers(block: usize, wanted: Wanted) -> [usize; 2] {
    [2 * block, if let Wanted::Window(_) = wanted { 2 * block + 1 } else { 0 }]
}

pub fn scratch_len(block: usize, request: Request, parts: &dyn Multiplier) -> usize {
    let shape = request.shape;
    let lens = |len: usize| [block.min(len), (len - 1) % block + 1];
    let products = lens(shape.long)
        .into_iter()
        .flat_map(|un| lens(shape.short).map(|vn| Shape::product(un, vn)));
    let squares = lens(shape.long).into_iter().filter(|_| shape.square).map(Shape::square);
    let most = products.chain(squares).map(|part| parts.scratch_len(part)).max().unwrap_or(0);
    buffers(block, request.wanted).iter().sum::<usize>() + most
}

/// Writes what is wanted, exactly, and returns the guard of a window.
pub fn solve(
    block: usize,
    wanted: Wanted,
    result: &mut [Limb],
    operands: Operands<'_>,
    scratch: &mut [Limb],
    parts: &dyn Multiplier,
) -> Limb {
    let ([term, sum], scratch) = memory::carve(scratch, buffers(block, wanted));
    let (backend, Operands { long, short, square }) = (parts.backend(), operands);
    // Passes on each term of the weight B^offset.
    let mut diagonal = |offset: usize, add: &mut dyn FnMut(&[Limb])| {
        for (start, v) in (0..=offset).step_by(block).zip(short.chunks(block)) {
            let Some(u) = long.get(offset - start..).and_then(|rest| rest.chunks(block).next())
            else {
                continue;
            };
            // A square's terms come in equal pairs, but for those of a block with itself.
            let paired = square && 2 * start != offset;
            if !paired || 2 * start < offset {
                let term = &mut term[..u.len() + v.len()];
                let factors = if paired { Operands::product(u, v) } else { operands.part(u, v) };
                parts.mul(term, factors, scratch);
                (0..=usize::from(paired)).for_each(|_| add(term));
            }
        }
    };

    let (offsets, mut guard) = ((0..long.len() + short.len()).step_by(block), 0);
    result.fill(0);
    match wanted {
        Wanted::Whole => offsets.for_each(|offset| {
            diagonal(offset, &mut |term| _ = nat::add_assign(backend, &mut result[offset..], term));
        }),
        Wanted::Residue(modulus) => {
            let mut excess = 0;
            for offset in offsets {
                diagonal(offset, &mut |term| {
                    excess += modulus.add_at(backend, result, offset, term)
                });
            }
            modulus.settle(result, excess);
        }
        Wanted::Window(window) => {
            sum.fill(0);
            for offset in offsets.take_while(|&offset| offset < window.end()) {
                diagonal(offset, &mut |term| _ = nat::add_assign(backend, sum, term));
                // No later diagonal reaches the lowest block of the sum.
                for (place, &limb) in (offset..window.end()).zip(&sum[..block]) {
                    *place.checked_sub(window.from).map_or(&mut guard, |at| &mut result[at]) = limb;
                }
                sum.copy_within(block.., 0);
                sum[block + 1..].fill(0);
            }
        }
    }
    guard
}
