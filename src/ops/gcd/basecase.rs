//! Lehmer's method: a batch of steps from the heads, and then one pass over the whole numbers.
//!
//! The heads are the top 127 bits of the larger remainder, and the same bits of the other. If a batch
//! leaves them at 2^64 or more, its entries are below 2^63, so the bits below the heads cannot take away
//! as much as half. So a batch takes off less than one limb, and cannot pass a floor that is further away.

use super::{
    digits, division,
    state::{Euclid, Extent, NumberPair},
    words::{self, Batcher, Matrix},
};
use crate::{
    arch::opaque,
    limb::Limb,
    tuning::gcds::{BATCHES_BEFORE_DIGITS, BATCHES_TO_REPAY_DIGITS},
    workspace::Workspace,
};

/// Takes steps until the extent is reached. Returns `false` if it has stopped sooner, because no step
/// respects the floor.
#[inline(never)]
pub fn reduce(mut space: Workspace<'_>, euclid: &mut Euclid<'_, '_>, extent: Extent) -> bool {
    // Digits wait until some batches have gone well, since a large quotient ends a stay on them. If that
    // comes too soon, they wait longer the next time.
    let mut patience = BATCHES_BEFORE_DIGITS;
    while euclid.remainders.len > extent.len {
        let most = if digits::pays(space.tuning(), euclid, extent) { patience } else { usize::MAX };
        let Euclid { remainders, columns, symbol } = euclid;
        let is_stuck = match words::inline_batcher(*symbol) {
            Some(mut divider) => batches(&mut divider, remainders, columns, [extent.len, most]),
            None => batches(symbol, remainders, columns, [extent.len, most]),
        };
        if is_stuck && !division::step(space.lend(), euclid, extent.floor) {
            return false;
        }
        if !is_stuck && digits::pays(space.tuning(), euclid, extent) {
            let stay = digits::reduce(space.lend(), euclid, extent);
            patience =
                if stay < BATCHES_TO_REPAY_DIGITS { 2 * patience } else { BATCHES_BEFORE_DIGITS };
        }
    }
    true
}

/// Takes up to `most` batches, while the remainders have more than `last_len` limbs. Returns whether it
/// has stopped because the heads show no step.
#[inline(never)]
fn batches(
    batcher: &mut impl Batcher,
    remainders: &mut NumberPair<'_>,
    columns: &mut [NumberPair<'_>],
    [last_len, most]: [usize; 2],
) -> bool {
    for _ in 0..most {
        if remainders.len <= last_len {
            break;
        }
        let [x, y] = remainders.starting_with(0, remainders.len);
        let tops = |number: &[Limb]| match *number {
            [.., low, middle, high] => [low, middle, high],
            _ => [0, number[0], number[1]],
        };
        let Some(matrix) = batcher.batch::<64>(words::heads(tops(x), tops(y)).0) else {
            return true;
        };
        apply::<true>([x, y], matrix);
        // A batch takes off less than one limb.
        if x[x.len() - 1] | y[y.len() - 1] == 0 {
            remainders.len -= 1;
        }
        for column in columns.iter_mut() {
            let carries = apply::<false>(column.starting_with(0, column.len), matrix);
            if carries != [0, 0] {
                [column.places[0][column.len], column.places[1][column.len]] = carries;
                column.len += 1;
            }
        }
    }
    false
}

/// Multiplies the pair by a matrix whose entries are below 2^63, and returns the carries. With
/// `SUBTRACT`, q and r count as negative, and the results must not be.
#[inline(always)]
fn apply<const SUBTRACT: bool>(
    [x, y]: [&mut [Limb]; 2],
    [[p, q], [r, s]]: Matrix<Limb>,
) -> [Limb; 2] {
    debug_assert!((p | q | r | s) >> 63 == 0);
    // With z = !y, which is −y − 1 modulo B^len, the results are p·x + q·z + q and !(r·x + s·z + s − 1).
    let (mask, mut carries) = if SUBTRACT { (Limb::MAX, [q, s - 1]) } else { (0, [0, 0]) };
    for (x, y) in x.iter_mut().zip(y) {
        let (old_x, z) = (u128::from(*x), u128::from(*y ^ mask));
        let row = |[a, b]: [Limb; 2], carry: &mut Limb| {
            let sum = u128::from(a) * old_x + u128::from(b) * z;
            // The carry comes in last, so that the next limb waits for only two instructions.
            let (low, overflows) = opaque(sum as Limb).overflowing_add(*carry);
            *carry = (sum >> 64) as Limb + Limb::from(overflows);
            low
        };
        (*x, *y) = (row([p, q], &mut carries[0]), row([r, s], &mut carries[1]) ^ mask);
    }
    debug_assert!(!SUBTRACT || carries == [q, s - 1], "the remainders stay positive");
    carries
}
