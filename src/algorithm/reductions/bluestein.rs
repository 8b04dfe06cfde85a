//! From a DFT to a cyclic convolution of the same length (Bluestein, 1970).
//!
//! Let η² be the DFT's root, and call gⱼ = η^(j²) the chirp. Since −2jk = (k − j)² − j² − k²,
//!
//! ```text
//! (Fu)ₖ = (f ∗ g)ₖ/gₖ      with fⱼ = uⱼ/gⱼ
//! ```
//!
//! The chirp has period r, the DFT's length, if η has order 2r for an even r, and r for an odd one.

use super::ring::{Root, Roots};
use crate::limb::Limb;

pub trait Chirped: Roots {
    /// `f = f ∗ g`, which in fixed point is also divided by the length.
    fn convolve_with_chirp(&self, f: &mut [Limb], scratch: &mut [Limb]);
}

/// gⱼ, for a line of `len` elements.
pub fn chirp(j: usize, len: usize) -> Root {
    if len.is_multiple_of(2) {
        Root::new(j * j, 2 * len)
    } else {
        Root::new(j * j * len.div_ceil(2), len)
    }
}

/// The DFT of one line.
pub fn dft(ring: &dyn Chirped, line: &mut [Limb], scratch: &mut [Limb]) {
    let len = line.len() / ring.width();
    dft_with(ring, line, &|j| [chirp(j, len).inverse(); 2], scratch);
}

/// The DFT of any array, given the factors of each element before and after the convolution.
pub fn dft_with(
    ring: &dyn Chirped,
    array: &mut [Limb],
    factors: &dyn Fn(usize) -> [Root; 2],
    scratch: &mut [Limb],
) {
    for (j, element) in array.chunks_mut(ring.width()).enumerate() {
        ring.turn(element, factors(j)[0], scratch);
    }
    ring.convolve_with_chirp(array, scratch);
    for (k, element) in array.chunks_mut(ring.width()).enumerate() {
        ring.turn(element, factors(k)[1], scratch);
    }
}
