//! Any length times a few limbs, in one pass and without scratch.
//!
//! With so few digits in the short operand, shifting an accumulator for each offset, as
//! [`columns`](super::columns) does, would cost more than the products. Here each vector of the
//! long operand is shifted instead, so that its products land in the right lanes.

use super::{
    carry::{Delayed, Sink},
    digits_in, keep_in_memory, vectors_in,
};
use crate::{arch::lanes::SummingLanes, limb::Limb};

/// The most vectors in the short operand.
const VECTORS: usize = 2;

/// Sends the columns of `long × short` to `sink`.
#[inline(always)]
pub fn mul<L: SummingLanes, const N: usize>(
    lanes: L,
    long: &[Limb],
    short: &[Limb; N],
    sink: &mut impl Sink<L>,
) {
    const { assert!(L::WIDTH == 8 && L::BITS == 52 && vectors_in::<L>(N) <= VECTORS) };
    let zero = lanes.splat(0);
    let mut b = [zero; VECTORS];
    unroll!(J in [0 1] {
        if const { J < vectors_in::<L>(N) } {
            b[J] = lanes.unpack(short, J);
        }
    });
    keep_in_memory(&mut b);
    // The shifts reach one vector past the long operand.
    let total = vectors_in::<L>(long.len() + N);
    let steps = total.min(vectors_in::<L>(long.len()) + 1);
    let mut delayed = Delayed::new(sink);
    // The low and the high halves of the next vectors of columns.
    let mut sums = [[zero; 2]; VECTORS];
    let (mut previous, mut current) = (zero, lanes.unpack(long, 0));
    for index in 1..steps + 1 {
        let next = lanes.unpack(long, index);
        unroll!(R in [0 1 2 3 4 5 6 7] {
            let here = lanes.shift_in_by::<R>(previous, current);
            let above = lanes.shift_in_by::<{ R + 1 }>(previous, current);
            unroll!(J in [0 1] {
                if const { 8 * J + R < digits_in::<L>(N) } {
                    let digit = lanes.splat_lane(&b[J], R);
                    sums[J][0] = lanes.add_halves(sums[J], here, digit)[0];
                    sums[J][1] = lanes.add_halves(sums[J], above, digit)[1];
                }
            });
        });
        (previous, current) = (current, next);
        delayed.put(lanes.add(sums[0][0], sums[0][1]));
        sums = [sums[1], [zero; 2]];
    }
    delayed.flush();
    if const { vectors_in::<L>(N) > 1 } && steps < total {
        sink.put(lanes.add(sums[0][0], sums[0][1]));
    }
}
