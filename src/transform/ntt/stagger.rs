//! Loops whose turns overlap.
//!
//! A CPU can hold only so many waiting instructions. Where one turn of a loop is a long chain of
//! slow steps, the next turn comes into view too late to fill the gaps. So each turn is cut in two,
//! and the second part of one stands beside the first part of the next.

use super::field::Field;

/// For each index below `count`, which is not 0, hands the result of `start` to `finish`. Both reach
/// what they share through `data`, and `start` must not need what the turn before it finishes.
#[inline(always)]
pub fn staggered<F: Field, Data, Started>(
    (mut data, count): (Data, usize),
    start: impl Fn(&Data, usize) -> Started,
    mut finish: impl FnMut(&mut Data, usize, Started),
) {
    if !F::STAGGERED {
        for index in 0..count {
            let started = start(&data, index);
            finish(&mut data, index, started);
        }
        return;
    }
    let mut started = start(&data, 0);
    for index in 0..count - 1 {
        let next = start(&data, index + 1);
        finish(&mut data, index, started);
        started = next;
    }
    finish(&mut data, count - 1, started);
}
