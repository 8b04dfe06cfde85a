//! Linear-time passes over digits and columns.

use super::{Block, WIDTH};
use crate::{
    arch::lanes::{DigitLanes, MASK_52},
    limb::Limb,
};

/// As [`unpack`](super::unpack), with nothing above the digits.
#[inline(always)]
pub fn unpack_clean<L: DigitLanes>(lanes: L, blocks: &mut [Block], limbs: &[Limb], first: usize) {
    for (index, block) in blocks.iter_mut().enumerate() {
        lanes.store(block, lanes.and(lanes.unpack(limbs, first + index), lanes.splat(MASK_52)));
    }
}

/// Block `index`, or zeros past the end.
#[inline(always)]
pub fn padded<L: DigitLanes>(lanes: L, blocks: &[Block], index: usize) -> L::Words {
    lanes.load(blocks.get(index).unwrap_or(&[0; WIDTH]))
}

/// `difference = |u − v|` on clean digits, where neither is longer than `difference`. Returns
/// whether `u < v`.
#[inline(always)]
pub fn abs_diff<L: DigitLanes>(
    lanes: L,
    difference: &mut [Block],
    u: &[Block],
    v: &[Block],
) -> bool {
    let mut negative = false;
    for index in (0..difference.len()).rev() {
        let (u, v) = (padded(lanes, u, index), padded(lanes, v, index));
        let (less, more) = (lanes.below(u, v), lanes.below(v, u));
        if less != more {
            negative = less > more;
            break;
        }
    }
    let (u, v) = std::hint::select_unpredictable(negative, (v, u), (u, v));
    let mut borrowed = 0;
    for (index, block) in difference.iter_mut().enumerate() {
        let (u, v) = (padded(lanes, u, index), padded(lanes, v, index));
        // One addition of the two sets sends each borrow through the equal lanes above it.
        let (short, equal) = (u32::from(lanes.below(u, v)), u32::from(lanes.equal(u, v)));
        borrowed = ((short << 1) + equal + (borrowed >> WIDTH)) ^ equal;
        let digits = lanes.add_in(borrowed as u8, lanes.sub(u, v), lanes.splat(u64::MAX));
        lanes.store(block, lanes.and(digits, lanes.splat(MASK_52)));
    }
    negative
}

/// `sum += columns`, over the shorter of the two.
#[inline(always)]
pub fn add_columns<L: DigitLanes>(lanes: L, sum: &mut [Block], columns: &[Block]) {
    for (sum, columns) in sum.iter_mut().zip(columns) {
        let total = lanes.add(lanes.load(sum), lanes.load(columns));
        lanes.store(sum, total);
    }
}
