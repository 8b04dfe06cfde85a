//! The school method from limbs to limbs, for any length of the long operand.

use super::{Block, blocks_in, carry::Packer, columns::Sums, digits_in, unpack};
use crate::{arch::lanes::DigitLanes, limb::Limb};

/// The blocks of the long operand that are unpacked at a time, beyond the short one's length.
const STRIDE: usize = 32;

/// The blocks of scratch that [`mul`] needs.
#[inline(always)]
pub const fn scratch_blocks(long: usize, short: usize) -> usize {
    let (long, short) = (blocks_in(long), blocks_in(short));
    short + if long < 2 * short + STRIDE { long } else { 2 * short + STRIDE }
}

/// Writes the low `product.len()` limbs of `long × short`. `short` has at most
/// [`MAX_DIGITS`](super::columns::MAX_DIGITS) digits.
#[inline(always)]
pub fn mul<L: DigitLanes>(
    lanes: L,
    product: &mut [Limb],
    long: &[Limb],
    short: &[Limb],
    scratch: &mut [Block],
) {
    let scratch = &mut scratch[..scratch_blocks(long.len(), short.len())];
    let (b, window) = scratch.split_at_mut(blocks_in(short.len()));
    unpack(lanes, b, short, 0);
    let (overlap, b) = (b.len(), &b.as_flattened()[..digits_in(short.len())]);
    let (long_blocks, product_blocks) = (blocks_in(long.len()), blocks_in(product.len()));
    let (mut sums, mut packer) = (Sums::zero(lanes), Packer::new(lanes, product));
    // The window holds the blocks of `long` from `first` on, and `done` of its columns are out.
    let (mut first, mut done) = (0, 0);
    loop {
        let len = window.len().min(long_blocks - first);
        let last = first + len == long_blocks;
        unpack(lanes, &mut window[..len], long, first);
        let end = if last { product_blocks - first } else { len };
        sums.product(&window[..len], b, done..end, &mut packer);
        if last {
            return;
        }
        (first, done) = (first + len - overlap, overlap);
    }
}

/// Writes `u²`, in `blocks_in(u.len())` blocks of scratch.
#[inline(always)]
pub fn square<L: DigitLanes>(lanes: L, product: &mut [Limb], u: &[Limb], scratch: &mut [Block]) {
    let a = &mut scratch[..blocks_in(u.len())];
    unpack(lanes, a, u, 0);
    let range = 0..blocks_in(product.len());
    Sums::zero(lanes).square(a, digits_in(u.len()), range, &mut Packer::new(lanes, product));
}
