//! The half-gcd: Lehmer's method with heads of any length, which are reduced by the same method.
//!
//! Take heads of t limbs, and reduce them with a floor of B^f, where f = ⌊t/2⌋ + 1. The matrix then has
//! entries below B^(t − f), which is at most B^(f − 1). So the limbs below the heads change a remainder
//! by less than the B-th part of the floor, and the whole remainders stay above B^(f − 1), counted in
//! the heads' last limb. Heads of t limbs thus take about t/2 limbs off each number.
//!
//! To halve numbers of n limbs takes two such heads of n/2 limbs, and some products of n/4, so the time
//! is O(M(n) log n). The method is Knuth's and Schönhage's (1971). Stopping at a floor, which spares all
//! corrections of steps, is from Möller's "On Schönhage's algorithm and subquadratic integer gcd
//! computation" (2008).

use super::{
    basecase, digits, division, matrix,
    state::{Euclid, Extent, NumberPair},
};
use crate::{
    nat,
    plan::{Bounds, Context},
    tuning::gcds,
    workspace::Workspace,
};
use std::iter;

/// The bounds of [`reduce`] for remainders of `len` limbs, and for `columns` of no more than that.
#[inline]
pub fn bounds(context: &Context<'_>, len: usize, columns: usize) -> Bounds {
    // A head has at most 0.6·len + 3 limbs, so its matrix takes about 1.2·len. Beside that, the head's own
    // reduction and the matrix's products take about 2.5·len each. A division takes 3.2·len with its
    // quotient. The 240 covers the constant terms, which matter only for a few dozen limbs.
    let least = 4 * len + 240;
    let (head, on_digits) =
        (gcds::longest_head(len), digits::scratch_len(len, iter::repeat_n(len, columns)));
    let entry = head / 2 + 1;
    let by_halves = match head < context.tuning.half_gcd {
        true => 0,
        false => {
            4 * entry
                + matrix::bounds(context, entry, gcds::longest_matrix_block(entry).min(len)).fastest
        }
    };
    Bounds {
        fastest: least.max(on_digits).max(by_halves).max(division::fastest_len(context, len)),
        least,
    }
}

/// As [`reduce`] for whole operands, which have no floor.
#[inline(always)]
pub fn start(mut space: Workspace<'_>, euclid: &mut Euclid<'_, '_>, goal: usize) -> bool {
    let (len, to) = (euclid.remainders.len, |len: usize| Extent { floor: 0, len });
    if gcds::head_len(len, goal) < space.tuning().half_gcd {
        return basecase::reduce(space, euclid, to(goal));
    }
    // Many operands in practice have a short ratio, and then a few steps end the work.
    basecase::reduce(space.lend(), euclid, to(len - 1)) && reduce(space, euclid, to(goal))
}

/// Takes steps until the remainders are at most an eighth longer than the extent. Returns `false` if it
/// has stopped sooner, because no step respects the floor.
fn reduce(mut space: Workspace<'_>, euclid: &mut Euclid<'_, '_>, extent: Extent) -> bool {
    while !gcds::is_near_enough(euclid.remainders.len, extent.len) {
        let head = gcds::head_len(euclid.remainders.len, extent.len);
        if head < space.tuning().half_gcd {
            return basecase::reduce(space, euclid, extent);
        }
        // The whole remainders then stay above the floor.
        debug_assert!(head <= 2 * (euclid.remainders.len - extent.floor));
        if !by_heads(space.lend(), euclid, head)
            && !division::step(space.lend(), euclid, extent.floor)
        {
            return false;
        }
    }
    true
}

/// Takes the steps that the top `head` limbs show, and returns whether there were any.
fn by_heads(mut space: Workspace<'_>, euclid: &mut Euclid<'_, '_>, head: usize) -> bool {
    let (len, floor, mut space) = (euclid.remainders.len, head / 2 + 1, space.lend());
    let [x, y] = euclid.remainders.starting_with(0, len);
    let (x, y) = (&x[len - head + floor..], &y[len - head + floor..]);
    // The first step would pass the floor.
    if nat::is_zero(x) || nat::is_zero(y) || nat::compare(x, y).is_eq() {
        return false;
    }
    let remainders = NumberPair::new(
        euclid.remainders.starting_with(0, len).map(|number| &mut number[len - head..]),
    );
    let room = head - floor;
    let [first, second] = [(); 2].map(|()| space.take(2 * room));
    let mut columns = [NumberPair::unit(first, 0), NumberPair::unit(second, 1)];
    let mut heads = Euclid { remainders, columns: &mut columns, symbol: euclid.symbol };
    reduce(space.lend(), &mut heads, Extent { floor, len: floor + 1 });
    euclid.symbol = heads.symbol;

    let [p, r, q, s] =
        [&first[..room], &first[room..], &second[..room], &second[room..]].map(nat::trimmed);
    if q.is_empty() && r.is_empty() {
        return false;
    }
    matrix::apply(space, euclid, [[p, q], [r, s]], len - head);
    true
}
