//! The school method as straight-line code for one length: no loop, and next to no bookkeeping.
//!
//! The steps are those of [`columns`](super::columns), chosen by constants so that the compiler
//! never sees the others.

use super::{
    carry::{Delayed, Sink},
    columns::Sums,
    digits_in, keep_in_memory, vectors_in,
};
use crate::{
    arch::lanes::{Lanes, SummingLanes},
    limb::Limb,
};

/// The most vectors in an operand.
const VECTORS: usize = 7;

/// The digits in vector `index` of a number of `limbs` limbs.
const fn digits_at<L: SummingLanes>(limbs: usize, index: usize) -> usize {
    let left = digits_in::<L>(limbs).saturating_sub(L::WIDTH.saturating_mul(index));
    if left < L::WIDTH { left } else { L::WIDTH }
}

/// The vectors of both operands. Once they are made, the product may overwrite the limbs.
pub type Unpacked<L> = [[<L as Lanes>::Words; VECTORS]; 2];

/// Pads the operands to `N` limbs. A `SQUARE` ignores `v`.
#[inline(always)]
pub fn unpack<L: SummingLanes, const N: usize, const SQUARE: bool>(
    lanes: L,
    u: &[Limb],
    v: &[Limb],
) -> Unpacked<L> {
    const { assert!(vectors_in::<L>(N) <= VECTORS && vectors_in::<L>(2 * N) < 2 * VECTORS) };
    assert!(u.len() <= N && v.len() <= N);
    let [mut a, mut b] = [[lanes.splat(0); VECTORS]; 2];
    unroll!(I in [0 1 2 3 4 5 6] {
        if const { I < vectors_in::<L>(N) } {
            a[I] = lanes.unpack(u, I);
            if const { !SQUARE } {
                b[I] = lanes.unpack(v, I);
            }
        }
    });
    [a, b]
}

/// Sends the columns of the product, or of the first operand's `SQUARE`, to `sink`. If only the
/// `LOW` part is wanted, they end after `N` limbs.
#[inline(always)]
pub fn mul<L: SummingLanes, const N: usize, const SQUARE: bool, const LOW: bool>(
    lanes: L,
    [mut a, mut b]: Unpacked<L>,
    sink: &mut impl Sink<L>,
) {
    if const { vectors_in::<L>(N) <= 2 } {
        // Arrays are stored whole, and small products would feel the stores of unused vectors.
        mul_stored::<L, N, SQUARE, LOW>(lanes, [&mut [a[0], a[1]], &mut [b[0], b[1]]], sink);
    } else {
        mul_stored::<L, N, SQUARE, LOW>(lanes, [&mut a, &mut b], sink);
    }
}

#[inline(always)]
fn mul_stored<L: SummingLanes, const N: usize, const SQUARE: bool, const LOW: bool>(
    lanes: L,
    [a, b]: [&mut [L::Words]; 2],
    sink: &mut impl Sink<L>,
) {
    let (mut before, mut sink) = (Sums::zero(lanes), Delayed::new(sink));
    unroll!(INDEX in [0 1 2 3 4 5 6 7 8 9 10 11 12] {
        if const { INDEX < vectors_in::<L>(if LOW { N } else { 2 * N }) } {
            keep_in_memory(a);
            if const { !SQUARE } {
                keep_in_memory(b);
            }
            let b = if SQUARE { &*a } else { &*b };
            let mut sums = Sums::zero(lanes);
            // The higher of two vectors supplies single digits, so that its padding costs nothing.
            unroll!(J in [1 2 3 4 5 6] {
                const I: usize = INDEX.saturating_sub(J) % VECTORS;
                if const { I + J == INDEX && I < J && J < vectors_in::<L>(N) } {
                    sums.add(a[I], &b[J], const { digits_at::<L>(N, J) });
                    if const { !SQUARE } {
                        sums.add(b[I], &a[J], const { digits_at::<L>(N, J) });
                    }
                }
            });
            if const { SQUARE && INDEX != 0 } {
                sums.double();
            }
            if const { INDEX.is_multiple_of(2) } {
                sums.add(a[INDEX / 2], &b[INDEX / 2], const { digits_at::<L>(N, INDEX / 2) });
            }
            sink.put(before.advance(sums));
        }
    });
    sink.flush();
}
