//! The school method from limbs to limbs, for any length of the long operand.
//!
//! The short operand has at most [`MAX_DIGITS`](super::columns::MAX_DIGITS) digits. The product
//! may be cut short at the top. It may also start at vector `from` of the columns: the products of
//! vectors `i` and `j` with `i + j < from` are then left out, and the limbs below are of no use.

use super::{Number, carry::Packer, columns::Sums, vectors_in};
use crate::{arch::lanes::SummingLanes, limb::Limb};

/// The long operand is unpacked into a buffer, a stretch at a time. Each stretch advances by the
/// short operand's length plus this many vectors.
const STRIDE: usize = 24;

/// The vectors of scratch that [`mul`] needs.
#[inline(always)]
pub const fn scratch_vectors<L: SummingLanes>(long: usize, short: usize) -> usize {
    let (long, short) = (vectors_in::<L>(long), vectors_in::<L>(short));
    short + if long < 2 * short + STRIDE { long } else { 2 * short + STRIDE }
}

/// Writes `long × short`. Vector `from` must lie in the short operand.
#[inline(always)]
pub fn mul<L: SummingLanes>(
    lanes: L,
    product: &mut [Limb],
    from: usize,
    long: &[Limb],
    short: &[Limb],
    scratch: &mut [L::Words],
) {
    let scratch = &mut scratch[..scratch_vectors::<L>(long.len(), short.len())];
    let (b, buffer) = scratch.split_at_mut(vectors_in::<L>(short.len()));
    let b = Number::unpack(lanes, b, short, 0);
    let (long_vectors, product_vectors) =
        (vectors_in::<L>(long.len()), vectors_in::<L>(product.len()));
    let (mut sums, mut packer) = (Sums::zero(lanes), Packer::new(lanes, product, from));
    // The buffer holds the vectors of `long` from `first` on, and `done` of its columns are out.
    let (mut first, mut done) = (0, from);
    loop {
        let len = buffer.len().min(long_vectors - first);
        let last = first + len == long_vectors;
        let a = Number::unpack(lanes, &mut buffer[..len], long, first);
        sums.product(a, b, done..if last { product_vectors - first } else { len }, &mut packer);
        if last {
            return;
        }
        (first, done) = (first + len - b.vectors.len(), b.vectors.len());
    }
}

/// Writes `u²`, in as many vectors of scratch as hold `u`.
#[inline(always)]
pub fn square<L: SummingLanes>(
    lanes: L,
    product: &mut [Limb],
    from: usize,
    u: &[Limb],
    scratch: &mut [L::Words],
) {
    let a = Number::unpack(lanes, &mut scratch[..vectors_in::<L>(u.len())], u, 0);
    let range = from..vectors_in::<L>(product.len());
    Sums::zero(lanes).square(a, range, &mut Packer::new(lanes, product, from));
}
