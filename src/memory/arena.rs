//! Scratch as a bump arena: buffers come off its front, and what is left goes to the callee.

use crate::limb::Limb;

/// Cuts `len` limbs off the front of `rest`.
#[inline(always)]
pub fn take<'a>(rest: &mut &'a mut [Limb], len: usize) -> &'a mut [Limb] {
    let front;
    (front, *rest) = std::mem::take(rest).split_at_mut(len);
    front
}

/// Buffers of these lengths, and the rest of the scratch.
#[inline(always)]
pub fn carve<const N: usize>(
    mut scratch: &mut [Limb],
    lens: [usize; N],
) -> ([&mut [Limb]; N], &mut [Limb]) {
    let mut buffers = [(); N].map(|()| Default::default());
    for (buffer, len) in buffers.iter_mut().zip(lens) {
        *buffer = take(&mut scratch, len);
    }
    (buffers, scratch)
}
