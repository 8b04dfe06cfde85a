//! A DFT of power-of-two length as layers of short ones (Cooley and Tukey, 1965).
//!
//! Write an array of length N = RM as R rows of M, and let ω have order N. Then
//!
//! ```text
//! (Fu)_(k + Rl) = Σⱼ ω^(−Rjl) · ω^(−jk) · Σᵢ ω^(−Mik)·u_(Mi + j)
//! ```
//!
//! From right to left, that is a short DFT of each column j, a twiddle, and a DFT of each row k.

use super::ring::{Ring, Root};
use crate::limb::Limb;

/// The R of the methods since Fürer's, which all gain by having few twiddles.
pub const RADIX: usize = 32;

/// The lengths 64, 128, … in turn. They are the ones that have twiddles.
pub fn nth_len(index: usize) -> usize {
    (2 * RADIX) << index
}

/// d, the layers of short DFTs. Twiddles lie between them.
pub fn layers(len: usize) -> u32 {
    len.ilog2().div_ceil(RADIX.ilog2())
}

pub fn radix_32(ring: &dyn Ring, array: &mut [Limb], scratch: &mut [Limb]) {
    transform(RADIX, ring, array, scratch);
}

pub fn radix_2(ring: &dyn Ring, array: &mut [Limb], scratch: &mut [Limb]) {
    transform(2, ring, array, scratch);
}

fn transform(radix: usize, ring: &dyn Ring, array: &mut [Limb], scratch: &mut [Limb]) {
    let (width, limbs) = (ring.width(), array.len());
    let len = limbs / width;
    if len <= radix {
        return ring.short_dft(array, scratch);
    }
    let (columns, rest) = scratch.split_at_mut(limbs);
    transpose(columns, array, radix, width);
    for (j, column) in columns.chunks_mut(radix * width).enumerate() {
        ring.short_dft(column, rest);
        for (k, element) in column.chunks_mut(width).enumerate().filter(|(k, _)| j * k != 0) {
            ring.turn(element, Root::new(j * k, len).inverse(), rest);
        }
    }
    transpose(array, columns, len / radix, width);
    for row in array.chunks_mut(limbs / radix) {
        transform(radix, ring, row, scratch);
    }
    scratch[..limbs].copy_from_slice(array);
    transpose(array, &scratch[..limbs], radix, width);
}

/// Lists a matrix of so many rows column by column.
#[inline(never)]
fn transpose(columns: &mut [Limb], matrix: &[Limb], rows: usize, width: usize) {
    let row_limbs = matrix.len() / rows;
    for row in 0..rows {
        let (mut from, mut to) = (row * row_limbs, row * width);
        while to < matrix.len() {
            columns[to..to + width].copy_from_slice(&matrix[from..from + width]);
            (from, to) = (from + width, to + rows * width);
        }
    }
}
